// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/plot/export-report.h"
#include "driver.h"

static QsWindow *start_with_sample(void)
{
    QsWindow *window = qs_driver_start(NULL);
    qs_driver_act(window, "win.export-report");
    qs_driver_answer("A Report Needs a Log", "Try a Sample Log");
    qs_wait_until(qs_project_trace(qs_driver_project(window)));
    qs_driver_settle(window);
    return window;
}

static void keep_result(GObject *source, GAsyncResult *result, gpointer slot)
{
    *(GAsyncResult **)slot = g_object_ref(result);
}

static void test_cancel_and_close(void)
{
    QsWindow *window = start_with_sample();
    g_autoptr(GFile) file = qs_scratch_file("report.pdf", "old");
    g_autoptr(QsProject) project = qs_project_ref(qs_driver_project(window));

    /* So much traffic that the work cannot end first. */
    qs_project_set_text(&project, "traffic", "100", NULL);
    for (int closing = 0; closing < 2; closing++) {
        g_autoptr(GAsyncResult) result = NULL;
        g_autoptr(GError) error = NULL;
        g_autofree char *contents = NULL;

        qs_report_export_async(GTK_WINDOW(window), project, file, keep_result, &result);
        if (closing)
            gtk_window_destroy(GTK_WINDOW(window));
        else
            qs_driver_answer("Writing the Report", "Cancel");
        qs_wait_until(result);
        g_assert_false(qs_report_export_finish(result, &error));
        g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
        g_assert_true(g_file_load_contents(file, NULL, &contents, NULL, NULL, NULL));
        g_assert_cmpstr(contents, ==, "old");
    }
}

static void test_from_the_menu(void)
{
    qs_driver_check_for_leaks();
    QsWindow *window = start_with_sample();
    g_autoptr(GFile) file = qs_scratch_file("report.pdf", NULL);
    g_autofree char *contents = NULL;

    qs_driver_set(window, "advisor.policies", "envoy");
    qs_driver_act(window, "win.export-report");
    qs_driver_choose(file);
    qs_wait_until(qs_shows_text(window, "Exported “report.pdf”"));
    g_assert_null(qs_find_window(ADW_TYPE_MESSAGE_DIALOG));
    g_assert_true(g_file_load_contents(file, NULL, &contents, NULL, NULL, NULL));
    g_assert_true(g_str_has_prefix(contents, "%PDF"));
    qs_driver_close(window, NULL);
}

int main(int argc, char **argv)
{
    qs_driver_init(&argc, &argv);
    g_test_add_func("/export-report/cancel-and-close", test_cancel_and_close);
    g_test_add_func("/export-report/from-the-menu", test_from_the_menu);
    return qs_driver_run();
}
