// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"

#include "model/init.h"

#include <glib/gstdio.h>
#include <math.h>
#include <string.h>
#include <sys/wait.h>

void qs_test_init(int *argc, char ***argv)
{
    qs_init();
    g_test_init(argc, argv, NULL);
}

void qs_assert_close_at(const char *file, int line, const char *expression, double got, double want,
                        double tolerance)
{
    if (got == want || (isfinite(want) && fabs(got - want) <= tolerance * fabs(want)))
        return;
    g_autofree char *message = g_strdup_printf("%s is %.15g, not %.15g: off by %.2g, allowed %.2g",
                                               expression, got, want, got / want - 1, tolerance);
    g_assertion_message(NULL, file, line, "", message);
}

QsScenario qs_test_scenario(const QsSize *size, double load, guint d, double overhead)
{
    QsScenario scenario = qs_scenario_new(size, load);
    scenario.d = d;
    scenario.overhead = overhead;
    return scenario;
}

QsScenario qs_test_migrating(const QsSize *size, double load, QsMigration migration)
{
    QsScenario scenario = qs_test_scenario(size, load, 1, 0);
    scenario.migration = migration;
    return scenario;
}

QsScenario qs_test_unequal(const QsSize *size, double load, const double *speeds, gsize servers)
{
    QsScenario scenario = qs_scenario_new(size, load);
    scenario.speeds = speeds;
    scenario.servers = (guint)servers;
    return scenario;
}

char *qs_test_shared_file(const char *name)
{
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "..", "..", "shared", name, NULL);
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return g_canonicalize_filename(path, NULL);
    g_test_skip_printf("../shared/%s is absent", name);
    return NULL;
}

void qs_test_add_rows(const char *prefix, const char *table, guint n_columns, GTestDataFunc test)
{
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, table, NULL);
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));

    g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);
    for (guint i = 1; lines[i]; i++) {
        char **row = g_strsplit(lines[i], "\t", -1);
        g_assert_cmpuint(g_strv_length(row), ==, n_columns);
        g_autofree char *name = g_strdup_printf("%s/line-%u", prefix, i + 1);
        g_test_add_data_func_full(name, row, test, (GDestroyNotify)g_strfreev);
    }
}

QsCliRun *qs_test_cli(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *words = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_assert_nonnull(g_getenv("QS_TEST_CLI"));
    g_autofree char *program = g_shell_quote(g_getenv("QS_TEST_CLI"));
    g_autofree char *command = g_strjoin(" ", program, words, NULL);
    g_autoptr(GError) error = NULL;
    QsCliRun *run = g_new0(QsCliRun, 1);
    int status = 0;

    g_spawn_command_line_sync(command, &run->out, &run->err, &status, &error);
    g_assert_no_error(error);
    if (!WIFEXITED(status))
        g_error("\"%s\" crashed: %s", words, run->err);
    run->status = WEXITSTATUS(status);
    return run;
}

void qs_cli_run_free(QsCliRun *run)
{
    g_free(run->out);
    g_free(run->err);
    g_free(run);
}

JsonNode *qs_test_cli_json(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *words = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autoptr(QsCliRun) run = qs_test_cli("%s --json", words);
    if (run->status != 0)
        g_error("\"%s\" exited %d: %s", words, run->status, run->err);
    g_autoptr(GError) error = NULL;
    JsonNode *root = json_from_string(run->out, &error);
    g_assert_no_error(error);
    return root;
}

void qs_test_cli_refuses(const char *words, const char *cause)
{
    g_autoptr(QsCliRun) run = qs_test_cli("%s", words);
    if (run->status != 2 || *run->out || !strstr(run->err, cause))
        g_error("\"%s\" should be refused for \"%s\", but exited %d with: %s%s", words, cause,
                run->status, run->out, run->err);
}

JsonNode *qs_json_at(JsonNode *root, const char *path)
{
    g_auto(GStrv) keys = g_strsplit(path, ".", -1);
    JsonNode *node = root;
    for (char **key = keys; node && *key; key++) {
        if (JSON_NODE_HOLDS_ARRAY(node)) {
            JsonArray *array = json_node_get_array(node);
            const guint index = (guint)g_ascii_strtoull(*key, NULL, 10);
            node =
                index < json_array_get_length(array) ? json_array_get_element(array, index) : NULL;
        } else if (JSON_NODE_HOLDS_OBJECT(node)) {
            node = json_object_get_member(json_node_get_object(node), *key);
        } else {
            node = NULL;
        }
    }
    return node;
}

double qs_json_number(JsonNode *root, const char *path)
{
    JsonNode *node = qs_json_at(root, path);
    if (!node || !JSON_NODE_HOLDS_VALUE(node))
        g_error("The result has no number at %s", path);
    if (json_node_get_value_type(node) != G_TYPE_STRING)
        return json_node_get_double(node);
    g_assert_cmpstr(json_node_get_string(node), ==, "inf");
    return INFINITY;
}

static char *scratch_folder;

static void remove_scratch_folder(void)
{
    g_autoptr(GDir) folder = g_dir_open(scratch_folder, 0, NULL);
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *path = g_build_filename(scratch_folder, name, NULL);
        g_remove(path);
    }
    g_rmdir(scratch_folder);
}

char *qs_test_scratch_file(const char *name, const char *contents)
{
    if (!scratch_folder) {
        scratch_folder = g_dir_make_tmp("queuescope-test-XXXXXX", NULL);
        g_assert_nonnull(scratch_folder);
        atexit(remove_scratch_folder);
    }
    char *path = g_build_filename(scratch_folder, name, NULL);
    if (contents)
        g_assert_true(g_file_set_contents(path, contents, -1, NULL));
    return path;
}

char *qs_test_synthetic_batch_trace(void)
{
    const int jobs = 20011;
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < jobs; i++)
        g_string_append_printf(text, "%d %d %d\n", i / 200 * 100000 + i % 200,
                               1 + (int)(200000 * pow((double)(i * 7919 % jobs) / jobs, 9)),
                               1 + i % 7);
    return qs_test_scratch_file("synthetic-batch.txt", text->str);
}
