// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/plot/export-labels.h"

#include "app/object.h"
#include "app/widgets/accessible.h"

#include <glib/gi18n.h>

#define WORDING "qs-export-wording" /* on the window */
#define LABEL "qs-label"            /* on a row */
#define RESTORE "qs-restore"

struct _QsExportLabels {
    GtkBox parent_instance;
    GPtrArray *labels;
    GHashTable *wording; /* what was typed, by key_of() */
};

G_DEFINE_FINAL_TYPE(QsExportLabels, qs_export_labels, GTK_TYPE_BOX)

static guint changed_signal;

static char *key_of(const QsLabel *label)
{
    return g_strdup_printf("%d %s", (int)label->role, label->original);
}

static void on_typed(QsExportLabels *self, GObject *row)
{
    QsLabel *label = g_object_get_data(row, LABEL);

    qs_label_reword(label, gtk_editable_get_text(GTK_EDITABLE(row)));
    g_hash_table_insert(self->wording, key_of(label), g_strdup(label->text));
    gtk_widget_set_visible(g_object_get_data(row, RESTORE),
                           !g_str_equal(label->text, label->original));
    g_signal_emit(self, changed_signal, 0);
}

static void on_restore(GObject *row)
{
    const QsLabel *label = g_object_get_data(row, LABEL);

    /* The button is about to hide. */
    gtk_widget_grab_focus(GTK_WIDGET(row));
    gtk_editable_set_text(GTK_EDITABLE(row), label->original);
}

static GtkWidget *new_row(QsExportLabels *self, QsLabel *label)
{
    static const char *const titles[] = {[QS_LABEL_TITLE] = N_("Title"),
                                         [QS_LABEL_X] = N_("Horizontal Axis"),
                                         [QS_LABEL_Y] = N_("Vertical Axis"),
                                         [QS_LABEL_COLOUR_BAR] = N_("Colour Bar")};
    const char *title = label->role == QS_LABEL_NAME ? label->original : _(titles[label->role]);
    g_autofree char *markup = g_markup_escape_text(title, -1), *key = key_of(label);
    g_autofree char *purpose = g_strdup_printf(_("Restore “%s”"), title);
    const char *typed = g_hash_table_lookup(self->wording, key);
    GtkWidget *row =
        g_object_new(ADW_TYPE_ENTRY_ROW, "title", markup, "text", label->original, NULL);
    GtkWidget *restore =
        g_object_new(GTK_TYPE_BUTTON, "icon-name", "edit-undo-symbolic", "tooltip-text", purpose,
                     "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, "visible", FALSE, NULL);

    qs_accessible_name(restore, purpose);
    adw_entry_row_add_suffix(ADW_ENTRY_ROW(row), restore);
    g_object_set_data(G_OBJECT(row), LABEL, label);
    g_object_set_data(G_OBJECT(row), RESTORE, restore);
    g_signal_connect_swapped(row, "changed", G_CALLBACK(on_typed), self);
    g_signal_connect_swapped(restore, "clicked", G_CALLBACK(on_restore), row);
    if (typed) {
        g_autofree char *kept = g_strdup(typed); /* typing replaces it */
        gtk_editable_set_text(GTK_EDITABLE(row), kept);
    }
    return row;
}

static AdwPreferencesGroup *add_group(QsExportLabels *self, const char *title,
                                      const char *description)
{
    GtkWidget *group =
        g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", title, "description", description, NULL);
    gtk_box_append(GTK_BOX(self), group);
    return ADW_PREFERENCES_GROUP(group);
}

void qs_export_labels_show(QsExportLabels *self, const QsFigure *figure, GtkWindow *window)
{
    GObject *keeper = window ? G_OBJECT(window) : G_OBJECT(self);
    if (!g_object_get_data(keeper, WORDING))
        g_object_set_data_full(keeper, WORDING,
                               g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                               (GDestroyNotify)g_hash_table_unref);
    self->wording = g_hash_table_ref(g_object_get_data(keeper, WORDING));
    self->labels = qs_figure_list_labels(figure);

    AdwPreferencesGroup *axes = add_group(self, _("Title and Axes"), NULL), *names = NULL;
    for (guint i = 0; i < self->labels->len; i++) {
        QsLabel *label = self->labels->pdata[i];
        if (label->role == QS_LABEL_NAME && !names)
            names = add_group(self, _("Legend and Guides"), _("Empty a name to leave it out."));
        adw_preferences_group_add(names ? names : axes, new_row(self, label));
    }
}

const GPtrArray *qs_export_labels_get(QsExportLabels *self)
{
    return self->labels;
}

static void qs_export_labels_finalize(GObject *object)
{
    QsExportLabels *self = QS_EXPORT_LABELS(object);

    g_clear_pointer(&self->labels, g_ptr_array_unref);
    g_clear_pointer(&self->wording, g_hash_table_unref);
    G_OBJECT_CLASS(qs_export_labels_parent_class)->finalize(object);
}

static void qs_export_labels_class_init(QsExportLabelsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qs_export_labels_finalize;
    changed_signal = QS_NEW_SIGNAL(class, "changed", G_TYPE_NONE, 0);
}

static void qs_export_labels_init(QsExportLabels *self)
{
}
