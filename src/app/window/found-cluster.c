// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/found-cluster.h"

#include "app/controls/kinds.h"
#include "app/widgets/template.h"
#include "study/project/corrections.h"

#include <glib/gi18n.h>

struct _QsFoundCluster {
    GtkBox parent_instance;
    GtkLabel *summary;
    GtkBox *sizes, *corrections;
    GtkWidget *corrections_group, *find_again;
    QsDocument *document;
};

G_DEFINE_FINAL_TYPE(QsFoundCluster, qs_found_cluster, GTK_TYPE_BOX)

gboolean qs_found_cluster_holds(const QsOption *option)
{
    return option->flags & QS_OPTION_CORRECTION || g_str_equal(option->key, "recovered-sizes");
}

static gboolean on_edit(QsControl *control, GVariant *value, QsEdit edit, gpointer data,
                        GError **error)
{
    const QsFoundCluster *self = data;
    const QsRecovery *recovery = self->document ? qs_document_get_recovery(self->document) : NULL;

    return recovery &&
           qs_document_apply(self->document,
                             qs_correction_changes(recovery, qs_control_get_option(control), value),
                             error);
}

static void on_find_again(QsFoundCluster *self)
{
    qs_document_apply(self->document, qs_no_corrections(), NULL);
}

static void add_controls(QsFoundCluster *self)
{
    const QsOption *option = NULL;

    for (gsize i = 0; (option = qs_project_option_at(i)); i++)
        if (qs_found_cluster_holds(option))
            gtk_box_append(
                option->flags & QS_OPTION_CORRECTION ? self->corrections : self->sizes,
                GTK_WIDGET(qs_control_new(qs_control_kind_for(option), option, on_edit, self)));
}

/* Returns whether the user has set any of them. */
static gboolean show_controls(GtkBox *box, const QsProject *project, const QsRecovery *recovery)
{
    gboolean any_given = FALSE;

    for (GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(box)); child;
         child = gtk_widget_get_next_sibling(child)) {
        const QsOption *option = qs_control_get_option(QS_CONTROL(child));
        g_auto(QsCorrection) shown = qs_correction_shown(project, recovery, option);

        gtk_widget_set_visible(child, shown.applies);
        qs_control_show(QS_CONTROL(child),
                        &(QsControlState){.value = shown.value, .recovery = recovery});
        qs_control_set_hint(QS_CONTROL(child), shown.hint);
        any_given |= shown.is_given;
    }
    return any_given;
}

void qs_found_cluster_show(QsFoundCluster *self, QsDocument *document)
{
    const QsProject *project = qs_document_get_project(document);
    const QsRecovery *recovery = qs_document_get_recovery(document);

    g_set_object(&self->document, document);
    gtk_widget_set_visible(GTK_WIDGET(self), recovery != NULL);
    if (!recovery)
        return;
    if (!gtk_widget_get_first_child(GTK_WIDGET(self->sizes)))
        add_controls(self);

    g_autofree char *summary = qs_recovery_summary(recovery);
    const gboolean is_current = qs_project_recovery_if_ready(project) != NULL;
    gtk_label_set_text(self->summary, is_current ? summary : _("Finding the cluster…"));
    gtk_widget_set_visible(GTK_WIDGET(self->sizes),
                           recovery->recovered && qs_project_sizes_from_trace(project));
    gtk_widget_set_visible(self->corrections_group, recovery->recovered || recovery->needs_hints);
    show_controls(self->sizes, project, recovery);
    gtk_widget_set_sensitive(self->find_again, show_controls(self->corrections, project, recovery));
}

static void qs_found_cluster_dispose(GObject *object)
{
    g_clear_object(&QS_FOUND_CLUSTER(object)->document);
    G_OBJECT_CLASS(qs_found_cluster_parent_class)->dispose(object);
}

static void qs_found_cluster_class_init(QsFoundClusterClass *class)
{
    G_OBJECT_CLASS(class)->dispose = qs_found_cluster_dispose;
    QS_SET_TEMPLATE(class, "window/found-cluster.ui");
    QS_BIND_CHILDREN(class, QsFoundCluster, summary, sizes, corrections, corrections_group,
                     find_again);
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(class), on_find_again);
}

static void qs_found_cluster_init(QsFoundCluster *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
