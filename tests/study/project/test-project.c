// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/error.h"
#include "study/project/examples.h"
#include "study/project/file.h"
#include "study/reports.h"
#include "support/support.h"

#define HEAD "{\"format\": \"queuescope-project\", \"version\": 1, "

static QsProject *with_trace(const char *name)
{
    static const double durations[] = {0.25, 1.0 / 3, 7, 1e-9};
    static const double arrivals[] = {0, 0.1, 2.5, 10};
    g_autoptr(QsTrace) trace = qs_trace_new(name, 4, g_memdup2(durations, sizeof durations),
                                            g_memdup2(arrivals, sizeof arrivals));
    QsProject *project = qs_project_new();
    qs_project_set_trace(&project, trace);
    return project;
}

static QsProject *decode(const char *text, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return qs_project_decode(bytes, error);
}

static void test_a_refused_change_changes_nothing(void)
{
    static const char *const cases[][3] = {
        {"load", "1", "unstable"},       {"d", "", "at least 1"},
        {"d", "2.5", "whole"},           {"d", "1,2,3,4,5,6,7", "at most 6"},
        {"size", "trace", "no trace"},   {"size", "erlang:k=0", "from 1 to 200"},
        {"panel", "weather", "weather"}, {"trace-range", "0,1", "arrival times"},
        {"colour", "red", "colour"},     {"distributions.log-x", "yes", "true or false"},
    };
    g_autoptr(QsProject) project = qs_project_new();
    const QsProject *before = project;
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_false(qs_project_set_text(&project, cases[i][0], cases[i][1], &error));
        qs_assert_contains(error->message, cases[i][2]);
    }
    g_assert_false(
        qs_project_apply(&project, g_variant_new_parsed("{'load': <0.5>, 'd': <[0.0]>}"), NULL));
    g_assert_true(project == before);
}

static void test_time_range(void)
{
    g_autoptr(QsProject) project = with_trace("synthetic");
    qs_test_change(&project, "trace-range=2,3");
    qs_assert_close(qs_size_mean(qs_project_size(project)), 7, 0);
    g_assert_false(qs_project_set_text(&project, "trace-range", "3,4", NULL));
    qs_project_set_trace(&project, NULL);
    g_autoptr(QsProject) fresh = qs_project_new();
    g_assert_true(qs_project_equal(project, fresh));
}

static void test_save_and_load(void)
{
    const char *name = "<b>=1+1</b> \"é\" \\ \x1f.csv";
    g_autoptr(QsProject) project = with_trace(name);
    qs_test_change(&project, "size=erlang:k=3");
    qs_test_change(&project, "overhead=1e+22");
    qs_test_change(&project, "load=0.0000123456789012345");
    qs_test_change(&project, "trace-range=0.05,3");

    g_autofree char *path = qs_test_scratch_file("renamed.json", NULL);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GError) error = NULL;
    g_assert_true(qs_project_save(project, file, NULL, NULL));
    g_assert_true(qs_file_is_project(file, NULL));
    g_autoptr(QsProject) loaded = qs_project_load(file, NULL, &error);
    g_assert_no_error(error);

    const QsOption *option = NULL;
    for (gsize i = 0; (option = qs_project_option_at(i)); i++)
        g_assert_cmpvariant(qs_project_value(loaded, option->key),
                            qs_project_value(project, option->key));
    const QsTrace *trace = qs_project_whole_trace(loaded);
    g_assert_cmpstr(qs_trace_name(trace), ==, name);
    g_assert_cmpmem(qs_trace_durations(trace), (int)(qs_trace_n_jobs(trace) * sizeof(double)),
                    qs_trace_durations(qs_project_whole_trace(project)), 4 * sizeof(double));
    g_assert_cmpuint(qs_trace_n_jobs(qs_project_trace(loaded)), ==, 2);
}

static void assert_refused(const char *text, const char *cause)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(decode(text, &error));
    g_assert_error(error, QS_ERROR, QS_ERROR_INPUT);
    qs_assert_contains(error->message, cause);
}

static void test_damaged_files(void)
{
    static const char *const cases[][2] = {
        {"", "empty"},
        {"arrival,duration\n", "single JSON object"},
        {HEAD "\"options\": {}}" HEAD "\"options\": {}}", "single JSON object"},
        {"{}", "not a Queuescope project"},
        {HEAD "\"options\": {", "end is missing"},
        {HEAD "\"options\": {\"load\" 1}}", "damaged"},
        {HEAD "\"options\": []}", "no options"},
        {HEAD "\"options\": {\"load\": \"0.5\"}}", "wrong kind"},
        {HEAD "\"options\": {\"load\": null}}", "wrong kind"},
        {HEAD "\"options\": {\"d\": [2, \"3\"]}}", "wrong kind"},
        {HEAD "\"options\": {\"load\": 1.5}}", "unstable"},
        {HEAD "\"options\": {\"warp\": 9}}", "newer version"},
        {HEAD "\"options\": {}, \"trace\": 3}", "name and jobs"},
        {HEAD "\"options\": {}, \"trace\": {\"name\": \"x\", \"jobs\": \"AAAA\"}}", "damaged"},
        {"{\"format\": \"queuescope-project\", \"version\": 3}", "newer version"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_refused(cases[i][0], cases[i][1]);

    g_autofree char *brackets = g_strnfill(1000000, '[');
    g_autofree char *nested = g_strconcat("{\"a\": ", brackets, NULL);
    assert_refused(nested, "16 levels");
    g_autofree char *commas = g_strnfill(1000000, ',');
    g_autofree char *crowded = g_strconcat("{", commas, NULL);
    assert_refused(crowded, "100000 values");
}

static void test_as_an_editor_saves_it(void)
{
    g_autoptr(QsProject) project =
        decode("\xef\xbb\xbf" HEAD "\r\n\"options\": {\"load\": 5E-1}}\r\n", NULL);
    qs_assert_close(qs_project_number(project, "load"), 0.5, 0);
}

static void test_examples_open(void)
{
    const QsExample *example = NULL;
    gsize count = 0;
    for (; (example = qs_example_at(count)); count++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(QsProject) project = qs_example_load(example->key, &error);
        g_assert_no_error(error);
    }
    g_autoptr(GDir) folder =
        g_dir_open(g_test_get_filename(G_TEST_DIST, "..", "data", "examples", NULL), 0, NULL);
    while (g_dir_read_name(folder))
        count--;
    g_assert_cmpuint(count, ==, 0);
}

static void test_command_reproduces_the_panel(void)
{
    g_autoptr(QsProject) project =
        qs_test_project("panel=compare", "size=ph:alpha=0.5 0.5,matrix=-4 3;2 -7", "d=3,5",
                        "overhead=0.01", "compare.show=times", "compare.extras=sq-llw", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    g_autofree char *command = qs_project_command(project, NULL);
    g_autofree char *path = qs_test_scratch_file("figure.svg", NULL);
    g_autoptr(JsonNode) result = qs_test_cli_json("%s -o %s", strchr(command, ' '), path);
    g_assert_cmpstr(json_node_get_string(qs_json_at(result, "finding")), ==, report->finding);
    g_assert_cmpstr(json_node_get_string(qs_json_at(result, "rows.1.Its error")), ==,
                    qs_test_cell(report, 2, 5));
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/project/refused-change", test_a_refused_change_changes_nothing);
    g_test_add_func("/project/time-range", test_time_range);
    g_test_add_func("/project/save-and-load", test_save_and_load);
    g_test_add_func("/project/damaged-files", test_damaged_files);
    g_test_add_func("/project/as-an-editor-saves-it", test_as_an_editor_saves_it);
    g_test_add_func("/project/examples-open", test_examples_open);
    g_test_add_func("/project/command", test_command_reproduces_the_panel);
    return g_test_run();
}
