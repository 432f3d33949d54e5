// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/report-table.h"

#include "app/object.h"
#include "app/widgets/accessible.h"
#include "app/widgets/pager.h"
#include "app/widgets/side-scroller.h"
#include "app/widgets/widget.h"

#include <glib/gi18n.h>
#include <string.h>

#define PAGE_LENGTH 16

/* Widgets are used again from one report to the next, since a drag brings one for each frame. */
struct _QsReportTable {
    GtkBox parent_instance;
    GtkGrid *grid;
    QsPager *pager; /* NULL until a table needs it */
    QsReport *report;
    int n_rows, n_columns; /* of the labels in the grid; a column of buttons follows them */
};

G_DEFINE_FINAL_TYPE(QsReportTable, qs_report_table, GTK_TYPE_BOX)

static const char *row_name(const QsReport *report, int row)
{
    return row >= 0 && (guint)row < report->table->len
               ? ((char **)g_ptr_array_index(report->table, row))[0]
               : NULL;
}

/* In a row a copy is an icon, which leaves the width to the figures. */
static void dress(GtkButton *button, const QsAction *action)
{
    const gboolean is_icon = action->row >= 0 && action->copy;
    g_autofree char *tip =
        is_icon ? g_strjoin("\n", action->label, action->copy, NULL) : g_strdup(action->copy);

    gtk_widget_set_valign(GTK_WIDGET(button), GTK_ALIGN_CENTER);
    qs_widget_set_tooltip(GTK_WIDGET(button), tip);
    gtk_button_set_has_frame(button, !is_icon || action->suggested);
    if (is_icon && !gtk_button_get_icon_name(button))
        gtk_button_set_icon_name(button, "edit-copy-symbolic");
    if (is_icon || g_strcmp0(gtk_button_get_label(button), action->label) == 0)
        return;
    gtk_button_set_label(button, action->label);
    gtk_label_set_ellipsize(GTK_LABEL(gtk_button_get_child(button)),
                            action->row < 0 ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE);
}

void qs_report_show_actions(const QsReport *report, int row, GtkBox *box)
{
    GtkWidget *button = gtk_widget_get_first_child(GTK_WIDGET(box));

    for (guint i = 0; report && i < report->actions->len; i++) {
        const QsAction *action = g_ptr_array_index(report->actions, i);
        if (action->row != row)
            continue;
        if (!button) {
            button = gtk_button_new();
            gtk_box_append(box, button);
        }

        const char *subject = row_name(report, row);
        g_autofree char *name =
            subject ? g_strdup_printf("%s: %s", subject, action->label) : g_strdup(action->label);
        dress(GTK_BUTTON(button), action);
        qs_accessible_name(button, name);
        qs_widget_set_css_class(button, "suggested-action", action->suggested);
        gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "u", i);
        gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "report.act");
        button = gtk_widget_get_next_sibling(button);
    }
    while (button) {
        GtkWidget *spare = button;
        button = gtk_widget_get_next_sibling(button);
        gtk_box_remove(box, spare);
    }
    gtk_widget_set_visible(GTK_WIDGET(box), gtk_widget_get_first_child(GTK_WIDGET(box)) != NULL);
}

static void append_row(QsReportTable *self)
{
    const int row = self->n_rows++;

    for (int column = 0; column < self->n_columns; column++) {
        const GtkAccessibleRole role = row == 0      ? GTK_ACCESSIBLE_ROLE_COLUMN_HEADER
                                       : column == 0 ? GTK_ACCESSIBLE_ROLE_ROW_HEADER
                                                     : GTK_ACCESSIBLE_ROLE_CELL;
        GtkWidget *cell = g_object_new(GTK_TYPE_LABEL, "accessible-role", role, "xalign",
                                       column ? 1.0 : 0.0, "yalign", row ? 0.5 : 1.0, "hexpand",
                                       TRUE, "wrap", row == 0 || column == 0, "justify",
                                       column ? GTK_JUSTIFY_RIGHT : GTK_JUSTIFY_LEFT, NULL);

        gtk_widget_add_css_class(cell, row ? "cell" : "head");
        gtk_grid_attach(self->grid, cell, column, row, 1, 1);
    }
    gtk_grid_attach(self->grid, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4), self->n_columns, row, 1,
                    1);
}

static void resize(QsReportTable *self, int n_rows, int n_columns)
{
    while (self->n_rows > (n_columns == self->n_columns ? n_rows : 0))
        gtk_grid_remove_row(self->grid, --self->n_rows);
    self->n_columns = n_columns;
    while (self->n_rows < n_rows)
        append_row(self);
}

static void show_row(QsReportTable *self, int place, int row)
{
    char **cells = g_ptr_array_index(self->report->table, row);

    for (int column = 0; column < self->n_columns; column++)
        gtk_label_set_text(GTK_LABEL(gtk_grid_get_child_at(self->grid, column, place)),
                           *cells ? *cells++ : "");
    qs_report_show_actions(self->report, row,
                           GTK_BOX(gtk_grid_get_child_at(self->grid, self->n_columns, place)));
}

static void refresh(QsReportTable *self)
{
    const GPtrArray *table = self->report ? self->report->table : NULL;
    const guint count = table && table->len > 1 ? table->len - 1 : 0;

    gtk_widget_set_visible(GTK_WIDGET(self), count > 0);
    if (count == 0)
        return;
    if (!self->pager && count > PAGE_LENGTH) {
        self->pager = qs_pager_new(PAGE_LENGTH);
        g_signal_connect_swapped(self->pager, "turned", G_CALLBACK(refresh), self);
        gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->pager));
    }
    if (self->pager)
        qs_pager_set_count(self->pager, count);

    const int first = self->pager ? (int)qs_pager_first(self->pager) : 0;
    const int length = (int)(self->pager ? qs_pager_length(self->pager) : count);
    resize(self, 1 + length, (int)g_strv_length(g_ptr_array_index(table, 0)));
    for (int place = 0; place <= length; place++)
        show_row(self, place, place ? first + place : 0);
}

void qs_report_table_show(QsReportTable *self, const QsReport *report)
{
    QS_SET_REF(qs_report, &self->report, report);
    refresh(self);
}

static void append_cell(GString *text, const char *cell)
{
    g_autofree char *plain = g_strdelimit(g_strdup(cell), "\t\r\n", ' ');
    const gboolean is_signed_number =
        plain[0] && strchr("+-", plain[0]) && !plain[1 + strspn(plain + 1, "0123456789.,e% ")];

    /* A spreadsheet would take this for a formula. */
    if (plain[0] && strchr("=+-@", plain[0]) && !is_signed_number)
        g_string_append_c(text, '\'');
    g_string_append(text, plain);
}

char *qs_report_table_text(const QsReport *report)
{
    GString *text = g_string_new(NULL);

    for (guint row = 0; row < report->table->len; row++)
        for (char **cell = g_ptr_array_index(report->table, row); *cell; cell++) {
            append_cell(text, *cell);
            g_string_append_c(text, cell[1] ? '\t' : '\n');
        }
    return g_string_free(text, FALSE);
}

static void qs_report_table_finalize(GObject *object)
{
    g_clear_pointer(&QS_REPORT_TABLE(object)->report, qs_report_unref);
    G_OBJECT_CLASS(qs_report_table_parent_class)->finalize(object);
}

static void qs_report_table_class_init(QsReportTableClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qs_report_table_finalize;
}

static void qs_report_table_init(QsReportTable *self)
{
    self->grid = g_object_new(GTK_TYPE_GRID, "accessible-role", GTK_ACCESSIBLE_ROLE_TABLE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self->grid), "results");
    qs_accessible_name(GTK_WIDGET(self->grid), _("Results"));
    gtk_box_append(GTK_BOX(self), qs_side_scroller_new(GTK_WIDGET(self->grid)));
}
