// SPDX-License-Identifier: GPL-3.0-or-later
/* The window in German: commas on screen, points in files. */
#include "driver.h"

#include "app/plot/export-dialog.h"

#include <locale.h>
#include <math.h>
#include <string.h>

#define GERMAN "de_DE.UTF-8"

static gboolean skip_without_german(void)
{
    const gboolean absent = g_strcmp0(setlocale(LC_NUMERIC, NULL), GERMAN) != 0;

    if (absent)
        g_test_skip("The locale " GERMAN " is absent");
    return absent;
}

static char *contents_of(GFile *file)
{
    char *contents = NULL;

    g_assert_true(g_file_load_contents(file, NULL, &contents, NULL, NULL, NULL));
    return contents;
}

static const char *field_text(QsWindow *window, const char *key)
{
    return gtk_editable_get_text(
        qs_find(qs_find(window, GTK_TYPE_WIDGET, key), GTK_TYPE_TEXT, NULL));
}

/* Random routing at a load of 0.6, whose mean response is 1 / (1 − 0.6) = 2.5. */
static QsWindow *start_with_random_routing(void)
{
    QsWindow *window = qs_driver_start(NULL);

    qs_driver_set(window, "size", "exp");
    qs_driver_set(window, "distributions.policies", "random");
    qs_driver_type(window, "load", "0,6");
    qs_driver_settle(window);
    qs_driver_draw(window);
    return window;
}

static void test_commas_on_screen(void)
{
    if (skip_without_german())
        return;
    QsWindow *window = start_with_random_routing();

    g_assert_true(qs_shows_text(window, "Verteilungen"));
    g_assert_true(qs_shows_text(window, "Auslastung"));
    g_assert_true(qs_shows_text(window, "2,5"));
    g_assert_false(qs_shows_text(window, "2.5"));
    g_assert_true(qs_shows_text(window, "beträgt die p99-Antwortzeit 11,5"));
    qs_driver_close(window, NULL);
}

static void test_typing(void)
{
    if (skip_without_german())
        return;
    QsWindow *window = qs_driver_start(NULL);

    qs_driver_type(window, "load", "0,5");
    g_assert_cmpfloat(qs_project_number(qs_driver_project(window), "load"), ==, 0.5);
    qs_driver_type(window, "overhead", "2,5 ms");
    g_assert_cmpfloat(qs_project_number(qs_driver_project(window), "overhead"), ==, 0.0025);

    /* As pasted from a file. */
    qs_driver_type(window, "load", "0.25");
    g_assert_cmpfloat(qs_project_number(qs_driver_project(window), "load"), ==, 0.25);
    g_assert_cmpstr(field_text(window, "load"), ==, "0,25");
    qs_driver_close(window, NULL);
}

static char *export_csv(QsWindow *window)
{
    g_autoptr(GFile) file = qs_scratch_file("figure.csv", NULL);

    qs_driver_act(window, "win.export");
    qs_wait_until(qs_find_window(QS_TYPE_EXPORT_DIALOG));
    qs_export_dialog_save(qs_find_window(QS_TYPE_EXPORT_DIALOG), file);
    qs_wait_until(!qs_find_window(QS_TYPE_EXPORT_DIALOG));
    return contents_of(file);
}

static void test_export_dialog_fits_a_narrow_window(void)
{
    if (skip_without_german())
        return;
    g_autoptr(QsFigure) figure = qs_figure_new();
    AdwWindow *dialog = ADW_WINDOW(qs_export_dialog_new(NULL, figure, "figure", NULL));
    int least = 0;

    gtk_window_set_default_size(GTK_WINDOW(dialog), 360, 600);
    gtk_widget_measure(adw_window_get_content(dialog), GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL,
                       NULL, NULL);
    g_assert_cmpint(least, <=, 350);
    gtk_window_destroy(GTK_WINDOW(dialog));
}

static void test_points_in_an_export(void)
{
    if (skip_without_german())
        return;
    QsWindow *window = start_with_random_routing();
    g_autofree char *csv = export_csv(window);
    g_auto(GStrv) lines = g_strsplit(g_strchomp(csv), "\n", -1);

    g_assert_cmpuint(g_strv_length(lines), >, 10);
    for (char **line = lines + 1; *line; line++) {
        g_auto(GStrv) cells = g_strsplit(*line, ",", -1);

        g_assert_cmpuint(g_strv_length(cells), ==, 3);
        g_assert_cmpstr(cells[0], ==, "Zufall");
        qs_assert_close(g_ascii_strtod(cells[2], NULL), exp(-0.4 * g_ascii_strtod(cells[1], NULL)),
                        1e-6);
    }
    qs_driver_close(window, NULL);
}

/* The child gets its locale from env(1), since GTK's threads may be reading this environment. */
static char *draw_in_english(GFile *project)
{
    g_autoptr(GFile) figure = qs_scratch_file("figure.csv", NULL);
    g_autoptr(GSubprocess) child = g_subprocess_new(
        G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL, "env", "LC_ALL=C.UTF-8", g_getenv("QS_TEST_CLI"),
        "figure", g_file_peek_path(project), "-o", g_file_peek_path(figure), NULL);
    char *out = NULL;

    g_assert_true(g_subprocess_communicate_utf8(child, NULL, NULL, &out, NULL, NULL));
    g_assert_true(g_subprocess_get_successful(child));
    return out;
}

static void test_a_project_opens_in_english(void)
{
    if (skip_without_german())
        return;
    QsWindow *window = start_with_random_routing();
    g_autoptr(GFile) file = qs_scratch_file("german.queuescope", NULL);

    qs_driver_type(window, "size", "0,5 s");
    qs_window_save_as(window, file);
    qs_wait_until(!qs_document_is_modified(qs_window_get_document(window)));
    qs_driver_close(window, NULL);

    g_autofree char *saved = contents_of(file);
    g_assert_true(g_regex_match_simple("\"load\" *: 0\\.6\\b", saved, 0, 0));
    g_assert_nonnull(strstr(saved, "mean=0.5"));

    g_autofree char *finding = draw_in_english(file);
    g_assert_true(g_regex_match_simple("the p99 response time is 5760\\hms", finding, 0, 0));
}

int main(int argc, char **argv)
{
    g_setenv("LC_ALL", GERMAN, TRUE);
    if (!setlocale(LC_ALL, ""))
        g_setenv("LC_ALL", "C.UTF-8", TRUE);
    qs_driver_init(&argc, &argv);
    g_test_add_func("/german/commas-on-screen", test_commas_on_screen);
    g_test_add_func("/german/typing", test_typing);
    g_test_add_func("/german/narrow-export", test_export_dialog_fits_a_narrow_window);
    g_test_add_func("/german/points-in-an-export", test_points_in_an_export);
    g_test_add_func("/german/a-project-opens-in-english", test_a_project_opens_in_english);
    return qs_driver_run();
}
