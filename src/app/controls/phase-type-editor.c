// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/controls/phase-type-editor.h"

#include "app/controls/number-text.h"
#include "app/object.h"
#include "app/widgets/label.h"
#include "app/widgets/template.h"
#include "model/error.h"

#include <glib/gi18n.h>

struct _QsPhaseTypeEditor {
    GtkBox parent_instance;
    GtkEditable *alpha;
    GtkTextBuffer *matrix;
    GtkWidget *apply;
    GtkLabel *error;
};

G_DEFINE_FINAL_TYPE(QsPhaseTypeEditor, qs_phase_type_editor, GTK_TYPE_BOX)

static guint applied_signal;

static GArray *read_matrix(const char *text, guint n, GError **error)
{
    g_auto(GStrv) lines = g_strsplit_set(text, ";]\n", -1);
    g_autoptr(GArray) matrix = g_array_new(FALSE, FALSE, sizeof(double));
    guint rows = 0;

    for (char **line = lines; *line; line++) {
        g_autoptr(GArray) row = qs_number_text_read_list(0, *line, error);

        if (!row)
            return NULL;
        if (row->len == 0)
            continue;
        rows++;
        if (row->len != n)
            return qs_refuse_null(
                error, _("Row %u needs one rate for each starting probability: %u, not %u."), rows,
                n, row->len);
        g_array_append_vals(matrix, row->data, n);
    }
    if (rows != n)
        return qs_refuse_null(
            error, _("The matrix needs one row for each starting probability: %u, not %u."), n,
            rows);
    return g_steal_pointer(&matrix);
}

static QsSize *read_law(QsPhaseTypeEditor *self, GError **error)
{
    g_autoptr(GArray) alpha =
        qs_number_text_read_list(0, gtk_editable_get_text(self->alpha), error);
    g_autofree char *text = NULL;

    if (!alpha)
        return NULL;
    g_object_get(self->matrix, "text", &text, NULL);
    g_autoptr(GArray) matrix = read_matrix(text, alpha->len, error);
    if (!matrix)
        return NULL;
    return qs_size_new_phase_type(alpha->len, (const double *)(void *)alpha->data,
                                  (const double *)(void *)matrix->data, error);
}

static void on_apply(QsPhaseTypeEditor *self)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QsSize) size = read_law(self, &error);

    qs_label_set_or_hide(self->error, size ? NULL : error->message);
    if (!size)
        return;

    g_autofree char *spec = qs_size_to_spec(size);
    gtk_widget_set_sensitive(self->apply, FALSE);
    g_signal_emit(self, applied_signal, 0, spec);
}

static void on_edited(QsPhaseTypeEditor *self)
{
    gtk_widget_set_sensitive(self->apply, TRUE);
}

static void qs_phase_type_editor_class_init(QsPhaseTypeEditorClass *class)
{
    applied_signal = QS_NEW_SIGNAL(class, "applied", G_TYPE_NONE, 1, G_TYPE_STRING);
    QS_SET_TEMPLATE(class, "controls/phase-type-editor.ui");
    QS_BIND_CHILDREN(class, QsPhaseTypeEditor, alpha, matrix, apply, error);
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(class), on_apply);
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(class), on_edited);
}

static void qs_phase_type_editor_init(QsPhaseTypeEditor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

void qs_phase_type_editor_show(QsPhaseTypeEditor *self, const QsPhaseType *law)
{
    g_autofree char *alpha = qs_number_text_write_list(0, law->alpha, law->n, "  ");
    g_autoptr(GString) matrix = g_string_new(NULL);

    for (gsize i = 0; i < law->n; i++) {
        g_autofree char *row = qs_number_text_write_list(0, law->matrix + i * law->n, law->n, "  ");
        g_string_append_printf(matrix, "%s%s", i ? "\n" : "", row);
    }
    gtk_editable_set_text(self->alpha, alpha);
    gtk_text_buffer_set_text(self->matrix, matrix->str, -1);
    gtk_widget_set_sensitive(self->apply, FALSE);
    gtk_widget_set_visible(GTK_WIDGET(self->error), FALSE);
}
