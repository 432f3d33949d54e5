// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"

#include <gio/gio.h>

static char *sample(const char *name)
{
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "trace", "data", name, NULL);
    return g_shell_quote(path);
}

static const char *text_at(JsonNode *root, const char *path)
{
    return json_node_get_string(qs_json_at(root, path));
}

static void test_fields(void)
{
    g_autofree char *file = sample("never-started.txt");
    g_autoptr(JsonNode) result = qs_test_cli_json("trace %s", file);
    qs_assert_close(qs_json_number(result, "jobs"), 1, 0);
    qs_assert_close(qs_json_number(result, "skipped"), 2, 0);
    qs_assert_close(qs_json_number(result, "mean"), 120, 0);
    qs_assert_close(qs_json_number(result, "skipped_by_reason.no_duration"), 2, 0);
    qs_assert_close(qs_json_number(result, "skipped_lines.no_duration.1"), 4, 0);
    g_assert_cmpstr(text_at(result, "format"), ==, "sacct");
    g_assert_cmpstr(text_at(result, "columns.arrival"), ==, "Submit");
    g_assert_nonnull(strstr(text_at(result, "warnings.1"), "“End” minus “Start”"));
}

static void test_options(void)
{
    g_autofree char *file = sample("end-and-duration.csv");
    g_autoptr(JsonNode) units =
        qs_test_cli_json("trace %s --arrival 3 --arrival-unit min --unit ms", file);
    qs_assert_close(qs_json_number(units, "mean"), 0.007, 1e-15);
    qs_assert_close(qs_json_number(units, "span"), 120, 0);
    g_assert_cmpstr(text_at(units, "units.duration"), ==, "ms");

    g_autoptr(JsonNode) filtered = qs_test_cli_json("trace %s --where func=g --arrival none", file);
    qs_assert_close(qs_json_number(filtered, "mean"), 10, 0);
    qs_assert_close(qs_json_number(filtered, "skipped_by_reason.filtered_out"), 2, 0);
    g_assert_null(qs_json_at(filtered, "span"));
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {"--duration size", "no column “size”"},
        {"--unit weeks", "--unit"},
        {"--where func", "--where"},
        {"--header first", "--header"},
    };
    g_autofree char *file = sample("end-and-duration.csv");
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *words = g_strjoin(" ", "trace", file, cases[i][0], NULL);
        qs_test_cli_refuses(words, cases[i][1]);
    }
    qs_test_cli_refuses("trace /dev/null", "empty");
    qs_test_cli_refuses("trace /dev/zero", "binary");
    qs_test_cli_refuses("trace /", "directory");
    qs_test_cli_refuses("trace absent.csv", "absent.csv: There is no such file");
}

static char *pipe_in(const char *text, int status)
{
    g_autoptr(GSubprocess) cli =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE |
                             G_SUBPROCESS_FLAGS_STDERR_MERGE,
                         NULL, g_getenv("QS_TEST_CLI"), "trace", "/dev/stdin", "--json", NULL);
    char *out = NULL;
    g_assert_true(g_subprocess_communicate_utf8(cli, text, NULL, &out, NULL, NULL));
    g_assert_cmpint(g_subprocess_get_exit_status(cli), ==, status);
    return out;
}

static void test_pipe(void)
{
    g_autoptr(GString) text = g_string_new("time,duration\n");
    for (int i = 0; i < 10000; i++)
        g_string_append(text, "01/02/2024,3\n");
    g_autofree char *out = pipe_in(text->str, 0);
    g_autoptr(JsonNode) result = json_from_string(out, NULL);
    qs_assert_close(qs_json_number(result, "jobs"), 10000, 0);

    g_string_append(text, "01/13/2024,3\n");
    g_autofree char *refusal = pipe_in(text->str, 2);
    g_assert_nonnull(strstr(refusal, "--date-order"));
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/cli/trace/fields", test_fields);
    g_test_add_func("/cli/trace/options", test_options);
    g_test_add_func("/cli/trace/refusals", test_refusals);
    g_test_add_func("/cli/trace/pipe", test_pipe);
    return g_test_run();
}
