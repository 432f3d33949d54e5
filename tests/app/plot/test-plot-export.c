// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/document/settings.h"
#include "app/plot/export-choices.h"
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
    g_autoptr(QsFigure) figure = line("<A>", 10);
    g_autoptr(GSettings) settings = parent ? qs_settings_new() : NULL;
    qs_figure_add_mark(figure, &(QsMark){QS_MARK_VERTICAL, .x = 0.05, .label = "Your load"});
    GtkWindow *dialog = qs_export_dialog_new(parent, figure, "figure", settings);
    gtk_window_present(dialog);
    qs_wait_until(gtk_widget_get_mapped(GTK_WIDGET(dialog)));
    return QS_EXPORT_DIALOG(dialog);
}

static gpointer part(QsExportDialog *dialog, const char *name)
{
    return gtk_widget_get_template_child(GTK_WIDGET(dialog), QS_TYPE_EXPORT_DIALOG, name);
}

static double value_of(QsExportDialog *dialog, const char *name)
{
    return gtk_spin_button_get_value(part(dialog, name));
}

static GtkEditable *label_row(GtkWidget *root, const char *title)
{
    if (ADW_IS_ENTRY_ROW(root) &&
        g_str_equal(adw_preferences_row_get_title(ADW_PREFERENCES_ROW(root)), title))
        return GTK_EDITABLE(root);
    GtkEditable *row = NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(root); child && !row;
         child = gtk_widget_get_next_sibling(child))
        row = label_row(child, title);
    return row;
}

static void test_units(void)
{
    QsExportDialog *dialog = open_dialog(NULL);

    adw_combo_row_set_selected(part(dialog, "preset_row"), 3);
    adw_combo_row_set_selected(part(dialog, "unit_row"), QS_LENGTH_MM);
    /* As when the focus passes through the field, which shows 338.7. */
    gtk_spin_button_update(part(dialog, "width"));
    g_assert_cmpuint(adw_combo_row_get_selected(part(dialog, "preset_row")), ==, 3);
    g_assert_true(qs_shows_text(dialog, "1920 × 1080 pixels"));

    gtk_spin_button_set_value(part(dialog, "width"), 254);
    gtk_spin_button_set_value(part(dialog, "dpi"), 100);
    g_assert_cmpuint(adw_combo_row_get_selected(part(dialog, "preset_row")), ==, 5);
    g_assert_true(qs_shows_text(dialog, "(10.00 × 7.50 in), 1000 × 750 pixels"));
    adw_combo_row_set_selected(part(dialog, "unit_row"), QS_LENGTH_PIXELS);
    gtk_spin_button_set_value(part(dialog, "dpi"), 200);
    g_assert_true(qs_shows_text(dialog, "(5.00 × 3.75 in), 1000 × 750 pixels"));

    g_autofree char *long_label = g_strnfill(300, 'x');
    gtk_editable_set_text(label_row(GTK_WIDGET(dialog), "Vertical Axis"), long_label);
    qs_wait_until(qs_shows_text(dialog, "Some text does not fit"));
    gtk_window_destroy(GTK_WINDOW(dialog));
}

static void test_narrow(void)
{
    GtkWindow *parent = g_object_new(GTK_TYPE_WINDOW, "default-width", 360, NULL);
    int least = 0;

    gtk_window_present(parent);
    qs_wait_until(gtk_widget_get_width(GTK_WIDGET(parent)) > 0);
    QsExportDialog *dialog = open_dialog(parent);
    adw_combo_row_set_selected(part(dialog, "format_row"), QS_EXPORT_SVG);
    gtk_widget_measure(adw_window_get_content(ADW_WINDOW(dialog)), GTK_ORIENTATION_HORIZONTAL, -1,
                       &least, NULL, NULL, NULL);
    g_assert_cmpint(least, <=, 360);
    gtk_window_destroy(parent);
}

static void test_preset_to_file(void)
{
    GtkWindow *parent = GTK_WINDOW(gtk_window_new());
    QsExportDialog *dialog = open_dialog(parent);
    g_autoptr(GFile) file = qs_scratch_file("figure.svg", NULL);

    adw_combo_row_set_selected(part(dialog, "format_row"), QS_EXPORT_SVG);
    adw_combo_row_set_selected(part(dialog, "preset_row"), 1);
    gtk_spin_button_set_value(part(dialog, "dpi"), 300);
    qs_assert_close(value_of(dialog, "width"), 88.9, 1e-12);
    gtk_spin_button_set_value(part(dialog, "font_size"), 9);
    gtk_switch_set_active(part(dialog, "svg_text"), TRUE);
    gtk_switch_set_active(part(dialog, "guides"), FALSE);
    gtk_editable_set_text(label_row(GTK_WIDGET(dialog), "Title"), "<a> & b");
    gtk_editable_set_text(label_row(GTK_WIDGET(dialog), "&lt;A&gt;"), "Ours");
    qs_driver_click(dialog, "Export");
    qs_driver_choose(file);
    qs_wait_until(!qs_find_window(QS_TYPE_EXPORT_DIALOG));

    g_autofree char *svg = NULL;
    g_assert_true(g_file_load_contents(file, NULL, &svg, NULL, NULL, NULL));
    g_assert_nonnull(strstr(svg, "width=\"252pt\""));
    g_assert_nonnull(strstr(svg, "<title>&lt;a&gt; &amp; b</title>"));
    g_assert_true(g_regex_match_simple("font-size=\"9\"[^>]*>Ours</text>", svg, 0, 0));
    g_assert_null(strstr(svg, "Your load"));

    dialog = open_dialog(parent);
    GtkEditable *name = label_row(GTK_WIDGET(dialog), "&lt;A&gt;");
    g_assert_cmpfloat(value_of(dialog, "dpi"), ==, 300);
    g_assert_cmpfloat(value_of(dialog, "font_size"), ==, 9);
    g_assert_cmpstr(gtk_editable_get_text(name), ==, "Ours");
    qs_driver_click(name, "flat");
    g_assert_cmpstr(gtk_editable_get_text(name), ==, "<A>");
    gtk_window_destroy(parent);
}

static void test_problems_are_shown(void)
{
    QsExportDialog *dialog = open_dialog(NULL);
    g_autoptr(GFile) file = qs_scratch_file("absent/figure.png", NULL);

    qs_export_dialog_save(dialog, file);
    qs_wait_until(qs_shows_text(dialog, "Could not write"));
    g_assert_true(gtk_widget_is_sensitive(part(dialog, "export_button")));

    gtk_spin_button_set_value(part(dialog, "width"), 16000);
    gtk_spin_button_set_value(part(dialog, "height"), 16000);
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
    g_assert_nonnull(strstr(csv, "<A>,12.5,1\n"));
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
    g_test_add_func("/plot-export/units", test_units);
    g_test_add_func("/plot-export/narrow", test_narrow);
    g_test_add_func("/plot-export/preset-to-file", test_preset_to_file);
    g_test_add_func("/plot-export/problems-are-shown", test_problems_are_shown);
    g_test_add_func("/plot-export/save-by-name", test_save_by_name);
    g_test_add_func("/plot-export/clipboard", test_clipboard);
    g_test_add_func("/plot-export/table", test_table);
    return qs_driver_run();
}
