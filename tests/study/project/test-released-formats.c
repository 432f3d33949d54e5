// SPDX-License-Identifier: GPL-3.0-or-later
/* What users have saved opens whole, for ever. A sample in data/ is never edited or removed. */
#include "study/project/file.h"
#include "study/project/kept.h"
#include "study/reports.h"
#include "support/support.h"

static JsonNode *parse(const char *text, gssize length)
{
    g_autoptr(JsonParser) parser = json_parser_new();
    g_assert_true(json_parser_load_from_data(parser, text, length, NULL));
    return json_node_copy(json_parser_get_root(parser));
}

static void assert_options_survive(const char *saved_text, const QsProject *project)
{
    g_autoptr(GBytes) bytes = qs_project_encode(project);
    g_autoptr(JsonNode) saved = parse(saved_text, -1);
    g_autoptr(JsonNode) opened =
        parse(g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));
    JsonObject *wanted = json_node_get_object(qs_json_at(saved, "options"));
    JsonObject *got = json_node_get_object(qs_json_at(opened, "options"));
    g_autoptr(GList) keys = json_object_get_members(wanted);

    g_assert_cmpuint(g_list_length(keys), >, 50);
    for (const GList *key = keys; key; key = key->next) {
        g_autofree char *before = json_to_string(json_object_get_member(wanted, key->data), FALSE);
        g_autofree char *after = json_to_string(json_object_get_member(got, key->data), FALSE);
        g_assert_cmpstr(after, ==, before);
    }
}

static void test_version_1(void)
{
    static const double durations[] = {0.25, 1.0 / 3, 7, 0.012, 2.5, 0.75};
    static const double arrivals[] = {0, 0.1, 2.5, 10, 10, 31.125};
    const char *path =
        g_test_get_filename(G_TEST_DIST, "study", "data", "version-1.queuescope", NULL);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GError) error = NULL;
    g_autofree char *text = NULL;

    g_autoptr(QsProject) project = qs_project_load(file, NULL, &error);
    g_assert_no_error(error);
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    assert_options_survive(text, project);

    const QsTrace *trace = qs_project_whole_trace(project);
    const int length = (int)(qs_trace_n_jobs(trace) * sizeof(double));
    g_assert_cmpstr(qs_trace_name(trace), ==, "synthetic.csv");
    g_assert_cmpmem(qs_trace_durations(trace), length, durations, sizeof durations);
    g_assert_cmpmem(qs_trace_arrivals(trace), length, arrivals, sizeof arrivals);
    g_assert_cmpuint(qs_trace_n_jobs(qs_project_trace(project)), ==, 4);
    g_assert_cmpstr(qs_project_text(project, "simulation.pace"), ==, "stretched");
}

/* It holds a result, and a setting that has changed since. */
static void test_version_2(void)
{
    g_autoptr(GFile) file = g_file_new_for_path(
        g_test_get_filename(G_TEST_DIST, "study", "data", "version-2.queuescope", NULL));
    g_autofree char *text = NULL;
    g_autoptr(QsProject) project = qs_project_load(file, NULL, NULL);
    g_assert_true(g_file_load_contents(file, NULL, &text, NULL, NULL, NULL));
    assert_options_survive(text, project);

    const QsKeptResult *kept = qs_project_kept(project);
    g_assert_null(kept->damage);
    g_assert_false(qs_kept_belongs_to(kept, project));
    g_assert_true(qs_project_apply(&project, kept->settings, NULL));
    g_assert_cmpfloat(qs_project_number(project, "load"), ==, 0.5);
    g_autoptr(QsReport) report = qs_test_report(project);
    g_assert_true(report->kept == kept);
    qs_assert_contains(qs_test_cell(report, 1, 1), "1.214");
}

static void test_pace_is_kept(void)
{
    g_autoptr(QsProject) project = qs_project_new();
    g_assert_true(qs_project_set_text(&project, "simulation.replay", "true", NULL));
    g_autoptr(GBytes) bytes = qs_project_encode(project);
    g_autoptr(QsProject) opened = qs_project_decode(bytes, NULL);
    g_assert_cmpstr(qs_project_text(opened, "simulation.pace"), ==, "recorded");
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/released-formats/project-version-1", test_version_1);
    g_test_add_func("/released-formats/project-version-2", test_version_2);
    g_test_add_func("/released-formats/pace", test_pace_is_kept);
    return g_test_run();
}
