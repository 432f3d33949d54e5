// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/scenario-pane.h"

#include "app/controls/kinds.h"
#include "app/widgets/template.h"
#include "app/window/found-cluster.h"
#include "study/common/format.h"
#include "study/study.h"

#include <glib/gi18n.h>

struct _QsScenarioPane {
    GtkBox parent_instance;
    GtkBox *main, *jobs, *cluster, *more;
    GtkExpander *cluster_group, *more_group;
    QsFoundCluster *found;
    GtkWidget *what_if_note;

    QsDocument *document;
    QsProject *defaults;
    GHashTable *controls; /* by option; each is built when it is first on show */
    gboolean cluster_is_set;
};

G_DEFINE_FINAL_TYPE(QsScenarioPane, qs_scenario_pane, GTK_TYPE_BOX)

static gboolean on_edit(QsControl *control, GVariant *value, QsEdit edit, gpointer data,
                        GError **error)
{
    QsScenarioPane *self = data;

    return self->document &&
           qs_document_set(self->document, qs_control_get_option(control)->key, value, edit, error);
}

static GtkWidget *updated_control(QsScenarioPane *self, const QsOption *option)
{
    const QsProject *project = qs_document_get_project(self->document);
    const QsTrace *in_use = qs_project_trace(project);
    const QsControlState state = {
        qs_project_value(project, option->key),
        qs_document_get_mean_size(self->document),
        qs_project_whole_trace(project),
        in_use ? qs_trace_n_jobs(in_use) : 0,
        option->kind == QS_OPTION_SIZE ? qs_size_control_idle_parts(project) : 0,
        option->flags & QS_OPTION_CLUSTER ? qs_document_get_recovery(self->document) : NULL};
    QsControl *control = g_hash_table_lookup(self->controls, option);

    if (!control) {
        control = qs_control_new(qs_control_kind_for(option), option, on_edit, self);
        g_hash_table_insert(self->controls, (gpointer)option, g_object_ref_sink(control));
    }
    qs_control_show(control, &state);
    return GTK_WIDGET(control);
}

/* A control that is in the box already stays there, and so keeps the focus or the pointer. */
static void fill(QsScenarioPane *self, GtkBox *box, const GPtrArray *options)
{
    GtkWidget *previous = NULL, *spare = NULL;

    for (guint i = 0; i < options->len; i++) {
        GtkWidget *control = updated_control(self, options->pdata[i]);
        GtkWidget *parent = gtk_widget_get_parent(control);

        if (parent && parent != GTK_WIDGET(box))
            gtk_box_remove(GTK_BOX(parent), control);
        if (parent != GTK_WIDGET(box))
            gtk_box_insert_child_after(box, control, previous);
        else if (gtk_widget_get_prev_sibling(control) != previous)
            gtk_box_reorder_child_after(box, control, previous);
        previous = control;
    }
    while ((spare = gtk_widget_get_last_child(GTK_WIDGET(box))) != previous)
        gtk_box_remove(box, spare);
    gtk_widget_set_visible(GTK_WIDGET(box), previous != NULL);
}

static void fold(QsScenarioPane *self, GtkExpander *group, GtkBox *box, const GPtrArray *options)
{
    gtk_widget_set_visible(GTK_WIDGET(group), options->len > 0);
    if (gtk_expander_get_expanded(group))
        fill(self, box, options);
}

/* An expander makes a new label each time, and then lays out the whole pane. */
static void set_label(GtkExpander *group, const char *label)
{
    if (g_strcmp0(label, gtk_expander_get_label(group)) != 0)
        gtk_expander_set_label(group, label);
}

/* A setting that is out of sight must not change the answer unnoticed. */
static void label_more(QsScenarioPane *self, const GPtrArray *options)
{
    const QsProject *project = qs_document_get_project(self->document);
    guint changed = 0;

    for (guint i = 0; i < options->len; i++) {
        const char *key = ((const QsOption *)options->pdata[i])->key;
        changed +=
            !g_variant_equal(qs_project_value(project, key), qs_project_value(self->defaults, key));
    }
    g_autofree char *label =
        changed
            ? g_strdup_printf(ngettext("More (%u changed)", "More (%u changed)", changed), changed)
            : g_strdup(_("More"));
    set_label(self->more_group, label);
}

static void refresh(QsScenarioPane *self)
{
    if (!self->document)
        return;

    const QsProject *project = qs_document_get_project(self->document);
    const char *const *main_keys = qs_project_study(project)->main_keys;
    g_autoptr(GPtrArray) main = g_ptr_array_new(), jobs = g_ptr_array_new();
    g_autoptr(GPtrArray) cluster = g_ptr_array_new(), more = g_ptr_array_new();
    const QsOption *option = NULL;

    for (const char *const *key = main_keys; *key; key++) {
        option = qs_project_find_option(*key);
        if (qs_study_shows_option(project, option))
            g_ptr_array_add(main, (gpointer)option);
    }
    for (gsize i = 0; (option = qs_project_option_at(i)); i++)
        if (qs_study_shows_option(project, option) && !qs_found_cluster_holds(option) &&
            !g_strv_contains(main_keys, option->key))
            g_ptr_array_add(option->kind == QS_OPTION_SIZE      ? jobs
                            : option->flags & QS_OPTION_CLUSTER ? cluster
                                                                : more,
                            (gpointer)option);

    fill(self, self->main, main);
    fill(self, self->jobs, jobs);
    fold(self, self->cluster_group, self->cluster, cluster);
    fold(self, self->more_group, self->more, more);
    label_more(self, more);
}

void qs_scenario_pane_show(QsScenarioPane *self, QsDocument *document)
{
    const QsProject *project = qs_document_get_project(document);
    const QsRecovery *recovery = qs_document_get_recovery(document);
    const gboolean is_found = recovery && recovery->recovered;
    g_autofree char *cluster = qs_format_cluster(project);

    g_set_object(&self->document, document);
    qs_found_cluster_show(self->found, document);
    set_label(self->cluster_group,
              is_found ? _("Try another cluster") : _("Servers and balancers"));
    gtk_widget_set_visible(self->what_if_note, is_found);
    /* It opens when the user's cluster becomes a real one, and is otherwise as they left it. */
    if (cluster && !self->cluster_is_set && !qs_project_names_servers(project))
        gtk_expander_set_expanded(self->cluster_group, TRUE);
    self->cluster_is_set = cluster != NULL;
    refresh(self);
}

static void qs_scenario_pane_dispose(GObject *object)
{
    QsScenarioPane *self = QS_SCENARIO_PANE(object);

    g_clear_object(&self->document);
    g_clear_pointer(&self->defaults, qs_project_unref);
    g_clear_pointer(&self->controls, g_hash_table_unref);
    G_OBJECT_CLASS(qs_scenario_pane_parent_class)->dispose(object);
}

static void qs_scenario_pane_class_init(QsScenarioPaneClass *class)
{
    G_OBJECT_CLASS(class)->dispose = qs_scenario_pane_dispose;
    g_type_ensure(QS_TYPE_FOUND_CLUSTER);
    QS_SET_TEMPLATE(class, "window/scenario-pane.ui");
    QS_BIND_CHILDREN(class, QsScenarioPane, main, jobs, found, more_group, more);
    QS_BIND_CHILDREN(class, QsScenarioPane, cluster_group, what_if_note, cluster);
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(class), refresh);
}

static void qs_scenario_pane_init(QsScenarioPane *self)
{
    self->controls = g_hash_table_new_full(NULL, NULL, NULL, g_object_unref);
    self->defaults = qs_project_new();
    gtk_widget_init_template(GTK_WIDGET(self));
}
