// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/plot/figure-table.h"

#include "app/object.h"
#include "app/widgets/accessible.h"
#include "plot/export/rows.h"
#include "plot/number.h"

#include <glib/gi18n.h>
#include <math.h>

#define DIGITS 6
/* GTK builds widgets for up to about 200 rows as soon as it has them, so those come in batches. */
#define BUILT_ROWS 220
#define ROWS_PER_FRAME 20

/* A list of featureless items, one for each row: cells are written from their position. */
#define QS_TYPE_ROW_LIST (qs_row_list_get_type())
G_DECLARE_FINAL_TYPE(QsRowList, qs_row_list, QS, ROW_LIST, GObject)

struct _QsRowList {
    GObject parent_instance;
    guint count;
    GHashTable *items; /* by position; made as they are asked for */
};

static GType row_list_get_item_type(GListModel *model)
{
    return G_TYPE_OBJECT;
}

static guint row_list_get_n_items(GListModel *model)
{
    return QS_ROW_LIST(model)->count;
}

static gpointer row_list_get_item(GListModel *model, guint position)
{
    const QsRowList *self = QS_ROW_LIST(model);
    if (position >= self->count)
        return NULL;
    if (!g_hash_table_contains(self->items, &position))
        g_hash_table_insert(self->items, g_memdup2(&position, sizeof position),
                            g_object_new(G_TYPE_OBJECT, NULL));
    return g_object_ref(g_hash_table_lookup(self->items, &position));
}

static void row_list_model_init(GListModelInterface *interface)
{
    interface->get_item_type = row_list_get_item_type;
    interface->get_n_items = row_list_get_n_items;
    interface->get_item = row_list_get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(QsRowList, qs_row_list, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, row_list_model_init))

static void qs_row_list_finalize(GObject *object)
{
    g_hash_table_unref(QS_ROW_LIST(object)->items);
    G_OBJECT_CLASS(qs_row_list_parent_class)->finalize(object);
}

static void qs_row_list_class_init(QsRowListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qs_row_list_finalize;
}

static void qs_row_list_init(QsRowList *self)
{
    self->items = g_hash_table_new_full(g_int_hash, g_int_equal, g_free, g_object_unref);
}

struct _QsFigureTable {
    AdwBin parent_instance;
    GtkColumnViewColumn *columns[QS_COLUMN_COUNT];
    QsRowList *rows;
    GHashTable *cells; /* the GtkListItems that are bound, each to its factory */
    QsFigure *figure, *shown;
    guint growing; /* the tick callback */
};

G_DEFINE_FINAL_TYPE(QsFigureTable, qs_figure_table, ADW_TYPE_BIN)

static void write_cell(QsFigureTable *self, GtkListItem *cell, QsColumn column)
{
    const guint position = gtk_list_item_get_position(cell);
    g_autofree char *text = NULL;

    if (self->shown && position < qs_rows_count(self->shown)) {
        const QsRow row = qs_rows_get(self->shown, position);
        if (column == QS_COLUMN_SERIES)
            text = g_utf8_make_valid(row.series, -1);
        else if (!isnan(row.numbers[column]))
            text =
                qs_number_reading(qs_rows_axis(self->shown, column), row.numbers[column], DIGITS);
    }
    gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(cell)), text ? text : "");
}

static QsColumn column_of(const QsFigureTable *self, const GtkListItemFactory *factory)
{
    QsColumn column = 0;
    while (column + 1 < QS_COLUMN_COUNT &&
           gtk_column_view_column_get_factory(self->columns[column]) != factory)
        column++;
    return column;
}

static void on_setup(QsFigureTable *self, GtkListItem *cell, GtkListItemFactory *factory)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, NULL);
    gtk_widget_add_css_class(label, "numeric");
    gtk_list_item_set_child(cell, label);
}

static void on_bind(QsFigureTable *self, GtkListItem *cell, GtkListItemFactory *factory)
{
    g_hash_table_insert(self->cells, cell, factory);
    write_cell(self, cell, column_of(self, factory));
}

static void on_unbind(QsFigureTable *self, GtkListItem *cell, GtkListItemFactory *factory)
{
    g_hash_table_remove(self->cells, cell);
}

/* TRUE if there are more rows to come. */
static gboolean grow(QsFigureTable *self)
{
    const guint total = self->shown ? (guint)qs_rows_count(self->shown) : 0;
    const guint before = self->rows->count;
    const guint count = before < BUILT_ROWS ? MIN(before + ROWS_PER_FRAME, total) : total;
    const guint kept = MIN(before, count);

    self->rows->count = count;
    if (count != before)
        g_list_model_items_changed(G_LIST_MODEL(self->rows), kept, before - kept, count - kept);
    return count < total;
}

static gboolean on_tick(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    QsFigureTable *self = QS_FIGURE_TABLE(widget);
    if (grow(self))
        return G_SOURCE_CONTINUE;
    self->growing = 0;
    return G_SOURCE_REMOVE;
}

/* Rows are rewritten where they are, which keeps the reader's place and builds no new widgets. */
static void refresh(QsFigureTable *self)
{
    if (self->shown == self->figure)
        return;
    QS_SET_REF(qs_figure, &self->shown, self->figure);

    for (QsColumn column = 0; column < QS_COLUMN_COUNT; column++) {
        g_autofree char *heading = self->shown ? qs_rows_heading(self->shown, column) : NULL;
        g_autofree char *title = g_utf8_make_valid(heading ? heading : "", -1);
        gtk_column_view_column_set_title(self->columns[column], title);
        gtk_column_view_column_set_visible(self->columns[column], heading != NULL);
    }

    if (grow(self) && !self->growing)
        self->growing = gtk_widget_add_tick_callback(GTK_WIDGET(self), on_tick, NULL, NULL);

    GHashTableIter iter;
    gpointer cell = NULL, factory = NULL;
    g_hash_table_iter_init(&iter, self->cells);
    while (g_hash_table_iter_next(&iter, &cell, &factory))
        write_cell(self, cell, column_of(self, factory));
}

static void qs_figure_table_map(GtkWidget *widget)
{
    refresh(QS_FIGURE_TABLE(widget));
    GTK_WIDGET_CLASS(qs_figure_table_parent_class)->map(widget);
}

static void qs_figure_table_finalize(GObject *object)
{
    QsFigureTable *self = QS_FIGURE_TABLE(object);

    for (QsColumn column = 0; column < QS_COLUMN_COUNT; column++)
        g_object_unref(self->columns[column]);
    g_object_unref(self->rows);
    g_hash_table_unref(self->cells);
    g_clear_pointer(&self->figure, qs_figure_unref);
    g_clear_pointer(&self->shown, qs_figure_unref);
    G_OBJECT_CLASS(qs_figure_table_parent_class)->finalize(object);
}

static void qs_figure_table_class_init(QsFigureTableClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qs_figure_table_finalize;
    GTK_WIDGET_CLASS(class)->map = qs_figure_table_map;
}

static GtkColumnViewColumn *new_column(QsFigureTable *self)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect_object(factory, "setup", G_CALLBACK(on_setup), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(factory, "bind", G_CALLBACK(on_bind), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(factory, "unbind", G_CALLBACK(on_unbind), self, G_CONNECT_SWAPPED);

    GtkColumnViewColumn *column = gtk_column_view_column_new(NULL, factory);
    gtk_column_view_column_set_expand(column, TRUE);
    gtk_column_view_column_set_visible(column, FALSE);
    return column;
}

static void qs_figure_table_init(QsFigureTable *self)
{
    self->rows = g_object_new(QS_TYPE_ROW_LIST, NULL);
    self->cells = g_hash_table_new(NULL, NULL);

    GtkNoSelection *model = gtk_no_selection_new(G_LIST_MODEL(g_object_ref(self->rows)));
    GtkWidget *view = gtk_column_view_new(GTK_SELECTION_MODEL(model));
    gtk_widget_add_css_class(view, "data-table");
    gtk_column_view_set_show_row_separators(GTK_COLUMN_VIEW(view), TRUE);
    gtk_column_view_set_reorderable(GTK_COLUMN_VIEW(view), FALSE);
    qs_accessible_name(view, _("The plot’s numbers"));
    for (QsColumn column = 0; column < QS_COLUMN_COUNT; column++) {
        self->columns[column] = new_column(self);
        gtk_column_view_append_column(GTK_COLUMN_VIEW(view), self->columns[column]);
    }
    adw_bin_set_child(ADW_BIN(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view, NULL));
}

void qs_figure_table_set_figure(QsFigureTable *self, const QsFigure *figure)
{
    if (figure == self->figure)
        return;
    QS_SET_REF(qs_figure, &self->figure, figure);
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        refresh(self);
}
