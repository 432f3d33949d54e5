// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/plot/export-dialog.h"
#include "app/plot/figure-output.h"
#include "app/plot/figure-table.h"
#include "driver.h"

#include <string.h>

static QsFigure *line(const char *label, int points)
{
    QsFigure *figure = qs_figure_new();
    qs_axis_set(&figure->x, "Time", QS_SCALE_LINEAR);
    qs_axis_set_unit(&figure->x, "ms", 1e-3);
    QsSeries *series = qs_figure_add_series(figure, label, QS_SERIES_LINE, (QsPen){0});
    for (int i = 0; i < points; i++)
        qs_series_add(series, 0.0125 * i, i);
    return figure;
}

static QsExportDialog *open_dialog(GtkWindow *parent)
{
    g_autoptr(QsFigure) figure = line("A", 10);
    GtkWindow *dialog = qs_export_dialog_new(parent, figure, "figure");
    gtk_window_present(dialog);
    qs_wait_until(gtk_widget_get_mapped(GTK_WIDGET(dialog)));
    return QS_EXPORT_DIALOG(dialog);
}

static gpointer part(QsExportDialog *dialog, const char *name)
{
    return gtk_widget_get_template_child(GTK_WIDGET(dialog), QS_TYPE_EXPORT_DIALOG, name);
}

static void test_preset_to_file(void)
{
    GtkWindow *parent = GTK_WINDOW(gtk_window_new());
    QsExportDialog *dialog = open_dialog(parent);
    g_autoptr(GFile) file = qs_scratch_file("figure.svg", NULL);

    adw_combo_row_set_selected(part(dialog, "preset_row"), 1);
    gtk_adjustment_set_value(part(dialog, "dpi"), 300);
    g_assert_cmpfloat(gtk_adjustment_get_value(part(dialog, "width")), ==, 1050);
    gtk_editable_set_text(part(dialog, "title_row"), "<a> & b");
    qs_driver_click(dialog, "Export");
    qs_driver_choose(file);
    qs_wait_until(!qs_find_window(QS_TYPE_EXPORT_DIALOG));

    g_autofree char *svg = NULL;
    g_assert_true(g_file_load_contents(file, NULL, &svg, NULL, NULL, NULL));
    g_assert_nonnull(strstr(svg, "width=\"252pt\""));
    g_assert_nonnull(strstr(svg, "<title>&lt;a&gt; &amp; b</title>"));

    dialog = open_dialog(parent);
    g_assert_cmpfloat(gtk_adjustment_get_value(part(dialog, "dpi")), ==, 300);
    gtk_window_destroy(parent);
}

static void test_problems_are_shown(void)
{
    QsExportDialog *dialog = open_dialog(NULL);
    g_autoptr(GFile) file = qs_scratch_file("absent/figure.png", NULL);

    qs_export_dialog_save(dialog, file);
    qs_wait_until(qs_shows_text(dialog, "Could not write"));
    g_assert_true(gtk_widget_is_sensitive(part(dialog, "export_button")));

    gtk_adjustment_set_value(part(dialog, "width"), 16000);
    gtk_adjustment_set_value(part(dialog, "height"), 16000);
    g_assert_true(qs_shows_text(dialog, "million pixels"));
    g_assert_false(gtk_widget_is_sensitive(part(dialog, "export_button")));
    adw_combo_row_set_selected(part(dialog, "format_row"), QS_EXPORT_PDF);
    g_assert_true(gtk_widget_is_sensitive(part(dialog, "export_button")));

    /* Closing with a write under way. */
    gpointer alive = dialog;
    g_object_add_weak_pointer(alive, &alive);
    qs_export_dialog_save(dialog, file);
    gtk_window_close(GTK_WINDOW(dialog));
    qs_wait_until(!alive);
}

static void keep_result(GObject *source, GAsyncResult *result, gpointer slot)
{
    *(GAsyncResult **)slot = g_object_ref(result);
}

static void test_save_by_name(void)
{
    g_autoptr(GFile) file = qs_scratch_file("a.csv", NULL);
    g_autofree char *csv = NULL;

    qs_export_dialog_save(open_dialog(NULL), file);
    qs_wait_until(!qs_find_window(QS_TYPE_EXPORT_DIALOG));
    g_assert_true(g_file_load_contents(file, NULL, &csv, NULL, NULL, NULL));
    g_assert_nonnull(strstr(csv, "A,12.5,1\n"));
}

static void test_clipboard(void)
{
    GdkClipboard *clipboard = gdk_display_get_clipboard(gdk_display_get_default());
    g_autoptr(QsFigure) figure = line("A", 10);
    g_autoptr(GAsyncResult) result = NULL;

    qs_figure_copy(figure, &(QsExportSettings){QS_EXPORT_PDF, 320, 200, .dpi = 96}, clipboard);
    gdk_clipboard_read_texture_async(clipboard, NULL, keep_result, &result);
    qs_wait_until(result);
    g_autoptr(GdkTexture) pasted = gdk_clipboard_read_texture_finish(clipboard, result, NULL);
    g_assert_nonnull(pasted);
    g_assert_cmpint(gdk_texture_get_width(pasted), ==, 320);

    const char *const offered[] = {"image/png", "image/svg+xml", NULL};
    GdkContentFormats *formats = gdk_clipboard_get_formats(clipboard);
    g_assert_true(g_strv_equal(gdk_content_formats_get_mime_types(formats, NULL), offered));
}

static void test_table(void)
{
    QsFigureTable *table = g_object_new(QS_TYPE_FIGURE_TABLE, NULL);
    GtkWindow *window = g_object_new(GTK_TYPE_WINDOW, "child", table, "default-height", 400, NULL);
    g_autoptr(QsFigure) first = line("<b>first</b>", 100000), second = line("second", 2);

    qs_figure_table_set_figure(table, first);
    gtk_window_present(window);
    qs_wait_until(qs_shows_text(table, "<b>first</b>"));
    g_assert_true(qs_shows_text(table, "Time (ms)") && qs_shows_text(table, "37.5"));
    GtkSelectionModel *rows = gtk_column_view_get_model(qs_find(table, GTK_TYPE_COLUMN_VIEW, NULL));
    qs_wait_until(g_list_model_get_n_items(G_LIST_MODEL(rows)) == 100000);

    qs_figure_table_set_figure(table, second);
    qs_wait_until(qs_shows_text(table, "second") && !qs_shows_text(table, "first"));
    qs_figure_table_set_figure(table, NULL);
    qs_wait_until(!qs_shows_text(table, "second"));
    gtk_window_destroy(window);
}

int main(int argc, char **argv)
{
    qs_driver_init(&argc, &argv);
    g_test_add_func("/plot-export/preset-to-file", test_preset_to_file);
    g_test_add_func("/plot-export/problems-are-shown", test_problems_are_shown);
    g_test_add_func("/plot-export/save-by-name", test_save_by_name);
    g_test_add_func("/plot-export/clipboard", test_clipboard);
    g_test_add_func("/plot-export/table", test_table);
    return qs_driver_run();
}
