// SPDX-License-Identifier: GPL-3.0-or-later
/* Each column's cells are the lines of one label. A widget for each cell would stall the window on
 * a table of fifty columns. */
#include "app/import/import-preview.h"

#include "app/import/import-column.h"
#include "app/widgets/label.h"
#include "app/widgets/template.h"

#define MAX_COLUMNS 100
#define COLUMNS_IN_SIGHT 4
#define MAX_CELL_WIDTH 28 /* characters */
#define LINE_HEIGHT 1.75  /* times the font's size */
#define SKIPPED_ALPHA 0x8000

typedef struct {
    guint index;
    QsImportColumn *head;
    GtkLabel *cells;
} Column;

struct _QsImportPreview {
    AdwBin parent;
    GtkScrolledWindow *head_scroller, *body_scroller;
    GtkBox *heads, *bodies;
    GtkLabel *lines, *fates;
    GtkWidget *fates_head;
    GArray *columns;
    GStrv names;
};

G_DEFINE_FINAL_TYPE(QsImportPreview, qs_import_preview, ADW_TYPE_BIN)

static gboolean has_role(const QsImportReport *report, guint column)
{
    for (QsRole role = 0; role < QS_N_ROLES; role++)
        if (report->columns[role] == (int)column)
            return TRUE;
    /* Or it is a candidate for one. */
    g_autofree char *number = g_strdup_printf("%u", column + 1);
    return report->question && report->question->samples &&
           g_strv_contains((const char *const *)report->question->values, number);
}

static void add_column(QsImportPreview *self, const QsImportReport *report, guint index)
{
    GtkWidget *head = qs_import_column_new(index, report->names[index]);
    GtkWidget *cells = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "yalign", 0.0F, "margin-start",
                                    6, "css-classes", (const char *[]){"numeric", NULL}, NULL);
    gtk_box_append(self->heads, head);
    gtk_box_append(self->bodies, cells);
    g_autoptr(GtkSizeGroup) widths = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
    gtk_size_group_add_widget(widths, head);
    gtk_size_group_add_widget(widths, cells);
    const Column column = {index, QS_IMPORT_COLUMN(head), GTK_LABEL(cells)};
    g_array_append_val(self->columns, column);
}

static void make_columns(QsImportPreview *self, const QsImportReport *report)
{
    for (guint i = 0; i < self->columns->len; i++) {
        const Column *column = &g_array_index(self->columns, Column, i);
        gtk_box_remove(self->heads, GTK_WIDGET(column->head));
        gtk_box_remove(self->bodies, GTK_WIDGET(column->cells));
    }
    g_array_set_size(self->columns, 0);
    g_strfreev(self->names);
    self->names = g_strdupv(report->names);

    /* In a wide table the columns in use come first, or they could be far out of sight. */
    const guint width = g_strv_length(report->names);
    const gboolean wide = width > COLUMNS_IN_SIGHT;
    for (guint i = 0; wide && i < width; i++)
        if (has_role(report, i))
            add_column(self, report, i);
    for (guint i = 0; i < width && self->columns->len < MAX_COLUMNS; i++)
        if (!wide || !has_role(report, i))
            add_column(self, report, i);
    gtk_adjustment_set_value(gtk_scrolled_window_get_hadjustment(self->body_scroller), 0);
    gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->body_scroller), 0);
}

typedef char *(*CellText)(const QsPreviewRow *row, guint column);

static char *line_text(const QsPreviewRow *row, guint column)
{
    return g_strdup_printf("%" G_GUINT64_FORMAT, row->line);
}

static char *fate_text(const QsPreviewRow *row, guint column)
{
    return g_strdup(row->fate == QS_ROW_KEPT ? "" : qs_row_fate_label(row->fate));
}

static char *cell_text(const QsPreviewRow *row, guint column)
{
    return qs_ellipsise(row->cells[column], MAX_CELL_WIDTH);
}

/* A fixed height keeps the rows level where some cell needs a taller font. */
static PangoAttribute *line_height(GtkWidget *label)
{
    PangoContext *context = gtk_widget_get_pango_context(label);
    const PangoFontDescription *font = pango_context_get_font_description(context);
    const double scale = pango_font_description_get_size_is_absolute(font) ? 1 : 96.0 / 72;
    const int size = (int)(pango_font_description_get_size(font) * scale * LINE_HEIGHT);
    return pango_attr_line_height_new_absolute(PANGO_UNITS_ROUND(size));
}

static void fill(QsImportPreview *self, GtkLabel *label, const GArray *rows, CellText text_of,
                 guint column)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, line_height(GTK_WIDGET(self)));
    for (guint i = 0; i < rows->len; i++) {
        const QsPreviewRow *row = &g_array_index(rows, QsPreviewRow, i);
        g_autofree char *cell = text_of(row, column);
        const guint start = (guint)text->len;
        g_string_append_printf(text, "%s%s", i > 0 ? "\n" : "", *cell ? cell : " ");
        if (row->fate != QS_ROW_KEPT && text_of == cell_text) {
            PangoAttribute *dim = pango_attr_foreground_alpha_new(SKIPPED_ALPHA);
            dim->start_index = start;
            dim->end_index = (guint)text->len;
            pango_attr_list_insert(attributes, dim);
        }
    }
    gtk_label_set_text(label, text->str);
    gtk_label_set_attributes(label, attributes);
}

void qs_import_preview_show(QsImportPreview *self, const QsImportReport *report)
{
    if (!self->names ||
        !g_strv_equal((const char *const *)self->names, (const char *const *)report->names))
        make_columns(self, report);

    gboolean any_skipped = FALSE;
    for (guint i = 0; i < report->preview->len; i++)
        any_skipped |= g_array_index(report->preview, QsPreviewRow, i).fate != QS_ROW_KEPT;
    gtk_widget_set_visible(GTK_WIDGET(self->fates), any_skipped);
    gtk_widget_set_visible(self->fates_head, any_skipped);
    fill(self, self->lines, report->preview, line_text, 0);
    fill(self, self->fates, report->preview, fate_text, 0);
    for (guint i = 0; i < self->columns->len; i++) {
        const Column *column = &g_array_index(self->columns, Column, i);
        qs_import_column_show(column->head, report);
        fill(self, column->cells, report->preview, cell_text, column->index);
    }
}

static void qs_import_preview_finalize(GObject *object)
{
    QsImportPreview *self = QS_IMPORT_PREVIEW(object);
    g_array_unref(self->columns);
    g_strfreev(self->names);
    G_OBJECT_CLASS(qs_import_preview_parent_class)->finalize(object);
}

static void qs_import_preview_class_init(QsImportPreviewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qs_import_preview_finalize;
    QS_SET_TEMPLATE(class, "import/import-preview.ui");
    QS_BIND_CHILDREN(class, QsImportPreview, head_scroller, body_scroller, heads, bodies);
    QS_BIND_CHILDREN(class, QsImportPreview, lines, fates, fates_head);
}

static void qs_import_preview_init(QsImportPreview *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->columns = g_array_new(FALSE, FALSE, sizeof(Column));
    gtk_scrolled_window_set_hadjustment(self->head_scroller,
                                        gtk_scrolled_window_get_hadjustment(self->body_scroller));
}
