// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/scenario-pane.h"

#include "app/controls/kinds.h"
#include "app/widgets/template.h"
#include "app/window/found-cluster.h"
#include "study/common/format.h"
#include "study/study.h"

#include <glib/gi18n.h>
#include <string.h>

struct _QsScenarioPane {
    GtkBox parent_instance;
    GtkBox *shared, *cluster, *own;
    GtkExpander *cluster_group;
    QsFoundCluster *found;
    GtkWidget *own_group, *what_if_note;
    GtkLabel *own_title;

    QsDocument *document;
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

/* Returns the last control in the box so far. */
static GtkWidget *show_option(QsScenarioPane *self, const QsOption *option, gboolean shown,
                              GtkBox *box, GtkWidget *previous)
{
    const QsProject *project = qs_document_get_project(self->document);
    QsControl *control = g_hash_table_lookup(self->controls, option);

    if (!control && !shown)
        return previous;
    if (!control) {
        control = qs_control_new(qs_control_kind_for(option), option, on_edit, self);
        g_hash_table_insert(self->controls, (gpointer)option, control);
        gtk_box_insert_child_after(box, GTK_WIDGET(control), previous);
    }
    if (shown) {
        const QsTrace *in_use = qs_project_trace(project);
        const QsControlState state = {
            qs_project_value(project, option->key), qs_document_get_mean_size(self->document),
            qs_project_whole_trace(project), in_use ? qs_trace_n_jobs(in_use) : 0};
        qs_control_show(control, &state);
    }
    gtk_widget_set_visible(GTK_WIDGET(control), shown);
    return GTK_WIDGET(control);
}

void qs_scenario_pane_show(QsScenarioPane *self, QsDocument *document)
{
    const QsProject *project = qs_document_get_project(document);
    GtkWidget *last_shared = NULL, *last_cluster = NULL, *last_own = NULL;
    gboolean has_cluster = FALSE, has_own = FALSE;

    g_set_object(&self->document, document);
    for (gsize i = 0; qs_project_option_at(i); i++) {
        const QsOption *option = qs_project_option_at(i);
        const gboolean shown = qs_study_shows_option(project, option);

        if (qs_found_cluster_holds(option))
            continue;
        if (strchr(option->key, '.')) {
            last_own = show_option(self, option, shown, self->own, last_own);
            has_own |= shown;
        } else if (option->flags & QS_OPTION_CLUSTER) {
            last_cluster = show_option(self, option, shown, self->cluster, last_cluster);
            has_cluster |= shown;
        } else {
            last_shared = show_option(self, option, shown, self->shared, last_shared);
        }
    }
    const QsRecovery *recovery = qs_document_get_recovery(document);
    const gboolean is_found = recovery && recovery->recovered;
    qs_found_cluster_show(self->found, document);
    gtk_expander_set_label(self->cluster_group,
                           is_found ? _("Try another cluster") : _("Servers and balancers"));
    gtk_widget_set_visible(self->what_if_note, is_found);
    /* It opens when the user's cluster becomes a real one, and is otherwise as they left it. */
    g_autofree char *cluster = qs_format_cluster(project);
    if (cluster && !self->cluster_is_set && !qs_project_names_servers(project))
        gtk_expander_set_expanded(self->cluster_group, TRUE);
    self->cluster_is_set = cluster != NULL;
    gtk_widget_set_visible(GTK_WIDGET(self->cluster_group), has_cluster);
    gtk_label_set_text(self->own_title, _(qs_project_study(project)->label));
    gtk_widget_set_visible(self->own_group, has_own);
}

static void qs_scenario_pane_dispose(GObject *object)
{
    QsScenarioPane *self = QS_SCENARIO_PANE(object);

    g_clear_object(&self->document);
    g_clear_pointer(&self->controls, g_hash_table_unref);
    G_OBJECT_CLASS(qs_scenario_pane_parent_class)->dispose(object);
}

static void qs_scenario_pane_class_init(QsScenarioPaneClass *class)
{
    G_OBJECT_CLASS(class)->dispose = qs_scenario_pane_dispose;
    g_type_ensure(QS_TYPE_FOUND_CLUSTER);
    QS_SET_TEMPLATE(class, "window/scenario-pane.ui");
    QS_BIND_CHILDREN(class, QsScenarioPane, shared, cluster, own, own_group, own_title);
    QS_BIND_CHILDREN(class, QsScenarioPane, cluster_group, found, what_if_note);
}

static void qs_scenario_pane_init(QsScenarioPane *self)
{
    self->controls = g_hash_table_new(NULL, NULL);
    gtk_widget_init_template(GTK_WIDGET(self));
}
