// SPDX-License-Identifier: GPL-3.0-or-later
/* From opening a trace to exporting its figure, in the real window. */
#include "driver.h"

#include "app/controls/control.h"
#include "app/import/import-view.h"
#include "app/plot/export-dialog.h"
#include "app/plot/plot-view.h"

#include <math.h>
#include <string.h>

static const char jobs[] = "id,duration\na,1\nb,1\nc,2\nd,3\ne,13\n";

static const QsTrace *trace_of(QsWindow *window)
{
    return qs_project_trace(qs_driver_project(window));
}

static void assert_shows_mean(QsWindow *window, GFile *trace, const char *policy, const char *load)
{
    g_autofree char *path = g_shell_quote(g_file_peek_path(trace));
    g_autoptr(JsonNode) solved =
        qs_test_cli_json("solve --policy %s --size trace:%s --load %s", policy, path, load);

    qs_driver_assert_shows_time(window, qs_json_number(solved, "mean_response"));
}

static char *export_as(QsWindow *window, const char *name, gsize *length)
{
    g_autoptr(GFile) file = qs_scratch_file(name, NULL);
    char *contents = NULL;

    qs_driver_act(window, "win.export");
    qs_wait_until(qs_find_window(QS_TYPE_EXPORT_DIALOG));
    qs_driver_click(qs_find_window(QS_TYPE_EXPORT_DIALOG), "suggested-action");
    qs_driver_choose(file);
    qs_wait_until(!qs_find_window(QS_TYPE_EXPORT_DIALOG));
    g_assert_true(qs_shows_text(window, name));
    g_assert_true(g_file_load_contents(file, NULL, &contents, length, NULL, NULL));
    return contents;
}

static void test_from_opening_to_exporting(void)
{
    qs_driver_check_for_leaks();

    QsWindow *window = qs_driver_start(NULL);
    g_autoptr(GFile) file = qs_scratch_file("<b>jobs&_.csv", jobs);
    gsize length;

    g_assert_nonnull(qs_window_get_report(window)->figure);
    qs_driver_click(window, "Open");
    qs_driver_choose(file);
    qs_wait_until(trace_of(window));
    g_assert_true(qs_shows_text(window, "<b>jobs&_.csv, 5 jobs"));

    qs_driver_type(window, "load", "0.8");
    qs_driver_settle(window);
    assert_shows_mean(window, file, "ll", "0.8");
    assert_shows_mean(window, file, "sq", "0.8");

    g_autofree char *png = export_as(window, "figure.png", &length);
    g_assert_cmpmem(png, 4, "\x89PNG", 4);
    g_assert_cmpuint(length, >, 10000);

    /* The export waits for the plot of the value that was typed last, even without Enter. */
    GtkWidget *field = qs_find(qs_find(window, QS_TYPE_CONTROL, "load"), GTK_TYPE_ENTRY, NULL);
    gtk_widget_grab_focus(field);
    gtk_editable_set_text(GTK_EDITABLE(field), "0.5");
    g_autofree char *svg = export_as(window, "figure.svg", &length);
    g_assert_nonnull(strstr(svg, "<svg"));
    assert_shows_mean(window, file, "ll", "0.5");
    qs_driver_close(window, NULL);
}

static void assert_opens_as_bursty(GFile *file, gsize n_jobs)
{
    QsWindow *window = qs_driver_start(NULL);

    qs_window_open(window, file);
    qs_driver_type(window, "load", "0.8");
    qs_driver_settle(window);
    g_assert_cmpuint(qs_trace_n_jobs(trace_of(window)), ==, n_jobs);
    assert_shows_mean(window, file, "ll", "0.8");
    g_assert_nonnull(qs_find(window, GTK_TYPE_BOX, "warnings"));
    g_assert_true(qs_shows_text(window, qs_trace_arrival_warning(trace_of(window))));
    qs_driver_close(window, NULL);
}

static void test_a_real_trace(void)
{
    g_autofree char *path = qs_test_shared_file("traces/kit-fh2.txt");
    g_autoptr(GFile) file = path ? g_file_new_for_path(path) : NULL;

    if (file)
        assert_opens_as_bursty(file, 114354);
}

/* Made up, in the real one's layout: no heading, and on each line the second of arrival, the
 * seconds of work and the cores. Jobs come in batches, and last from a second to two days. */
static void test_a_synthetic_trace(void)
{
    const gsize n_jobs = 20000;
    g_autoptr(GRand) random = g_rand_new_with_seed(11);
    g_autoptr(GString) text = g_string_new(NULL);
    int arrival = 0;

    for (gsize i = 0; i < n_jobs; i++) {
        const gboolean starts_batch = g_rand_int_range(random, 0, 30) == 0;
        arrival += g_rand_int_range(random, 0, starts_batch ? 30000 : 3);
        const int duration = (int)exp(g_rand_double_range(random, 0, 12));
        const int cores = 20 * g_rand_int_range(random, 1, 50);

        g_string_append_printf(text, "%d %d %d \n", arrival, duration, cores);
    }

    g_autoptr(GFile) file = qs_scratch_file("synthetic.txt", text->str);
    assert_opens_as_bursty(file, n_jobs);
}

static void drop(QsWindow *window, GFile *file)
{
    GtkWidget *content = adw_application_window_get_content(ADW_APPLICATION_WINDOW(window));
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(content);
    g_autoptr(GObject) target = g_list_model_get_item(controllers, 0);
    g_auto(GValue) value = G_VALUE_INIT;
    gboolean taken = FALSE;

    g_value_set_boxed(g_value_init(&value, GDK_TYPE_FILE_LIST), &(GSList){.data = file});
    g_signal_emit_by_name(target, "drop", &value, 0.0, 0.0, &taken);
    g_assert_true(taken);
}

static void test_bad_files_change_nothing(void)
{
    static const struct {
        const char *name, *contents, *cause;
    } cases[] = {
        {"empty.csv", "", "empty"},
        {"program", "\177ELF\2\1\1\3\4\5\6\1\2\3\4\5\6\1\2\3", "binary"},
        {"absent.csv", NULL, "no such file"},
        {"cut.queuescope", "{\"format\": \"queuescope-project\", \"vers", "damaged"},
        {"new.queuescope", "{\"format\": \"queuescope-project\", \"version\": 99}", "newer"},
    };
    QsWindow *window = qs_driver_start(NULL);
    g_autoptr(GFile) good = qs_scratch_file("jobs.csv", jobs);

    drop(window, good);
    qs_driver_settle(window);
    g_assert_nonnull(trace_of(window));

    g_autoptr(QsProject) before = qs_project_ref(qs_driver_project(window));
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GFile) file = qs_scratch_file(cases[i].name, cases[i].contents);

        drop(window, file);
        qs_driver_answer(cases[i].cause, "Close");
        g_assert_true(qs_project_equal(before, qs_driver_project(window)));
    }
    qs_driver_close(window, NULL);
}

static void test_an_unclear_file_is_asked_about(void)
{
    QsWindow *window = qs_driver_start(NULL);
    g_autoptr(GFile) file = qs_scratch_file("which.csv", "foo,bar,baz\n3,1,7\n1,5,2\n2,2,9\n");

    qs_window_open(window, file);
    qs_driver_settle(window);
    g_assert_null(trace_of(window));
    g_assert_nonnull(qs_find(window, QS_TYPE_IMPORT_VIEW, NULL));
    qs_driver_act(window, "win.panel::distributions");
    g_assert_null(qs_find(window, QS_TYPE_IMPORT_VIEW, NULL));
    qs_driver_close(window, NULL);
}

static void test_the_sample_and_a_time_range(void)
{
    QsWindow *window = qs_driver_start(NULL);

    qs_driver_act(window, "win.panel::traces");
    qs_driver_settle(window);
    qs_driver_click(window, "Try the Synthetic Sample");
    qs_driver_settle(window);
    g_assert_nonnull(trace_of(window));

    const gsize n_jobs = qs_trace_n_jobs(trace_of(window));
    const double last = qs_trace_arrivals(trace_of(window))[n_jobs - 1];
    qs_driver_set(window, "traces.view", "rate");
    qs_driver_settle(window);
    g_signal_emit_by_name(qs_find(window, QS_TYPE_PLOT_VIEW, NULL), "range-selected", 0.0,
                          last / 2);
    g_assert_cmpuint(qs_trace_n_jobs(trace_of(window)), <, n_jobs);
    qs_driver_act(window, "win.panel::distributions");
    g_assert_true(qs_shows_text(qs_find(window, QS_TYPE_CONTROL, "size"), " of 5"));
    qs_driver_act(window, "win.panel::traces");

    qs_driver_click(window, "Columns");
    g_assert_nonnull(qs_find(window, QS_TYPE_IMPORT_VIEW, NULL));
    qs_driver_act(window, "win.remove-trace");
    g_assert_null(trace_of(window));
    g_assert_null(qs_find(window, QS_TYPE_IMPORT_VIEW, NULL));
    qs_driver_act(window, "win.undo");
    g_assert_nonnull(trace_of(window));
    qs_driver_close(window, NULL);
}

static void test_an_assumed_unit(void)
{
    g_autoptr(GFile) file = qs_scratch_file("jobs.csv", jobs);
    QsWindow *window = qs_driver_start(NULL);

    qs_window_open(window, file);
    qs_driver_settle(window);
    g_assert_true(qs_shows_text(window, "Assuming seconds"));
    qs_driver_act(window, "win.trace-unit::ms");
    qs_driver_settle(window);
    qs_assert_close(qs_trace_summary(trace_of(window))->mean, 0.004, 1e-12);
    g_assert_false(qs_shows_text(window, "Assuming seconds"));
    qs_driver_close(window, NULL);
}

static void test_several_files(void)
{
    g_autoptr(GFile) first = qs_scratch_file("a.csv", "arrival,duration_s\n5,2\n");
    g_autoptr(GFile) second = qs_scratch_file("b.csv", "arrival,duration_s\n9,90000000\n");
    QsWindow *window = qs_driver_start(NULL);

    qs_window_open_all(window, (GFile *[]){first, second}, 2);
    qs_driver_settle(window);
    g_assert_cmpstr(qs_trace_name(trace_of(window)), ==, "a.csv and 1 more");
    g_assert_cmpuint(qs_trace_n_jobs(trace_of(window)), ==, 2);
    g_assert_true(
        qs_shows_text(window, "This result is implausible. The longest job lasts 3 years"));
    qs_driver_close(window, NULL);
}

int main(int argc, char **argv)
{
    qs_driver_init(&argc, &argv);
    g_test_add_func("/traces/a-real-trace", test_a_real_trace);
    g_test_add_func("/traces/a-synthetic-trace", test_a_synthetic_trace);
    g_test_add_func("/traces/bad-files-change-nothing", test_bad_files_change_nothing);
    g_test_add_func("/traces/an-unclear-file-is-asked-about", test_an_unclear_file_is_asked_about);
    g_test_add_func("/traces/an-assumed-unit", test_an_assumed_unit);
    g_test_add_func("/traces/several-files", test_several_files);
    g_test_add_func("/traces/the-sample-and-a-time-range", test_the_sample_and_a_time_range);
    g_test_add_func("/traces/from-opening-to-exporting", test_from_opening_to_exporting);
    return qs_driver_run();
}
