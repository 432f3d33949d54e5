// SPDX-License-Identifier: GPL-3.0-or-later
/* What scripts rely on, whatever the command: formats, exit codes and messages. */
#include "support/support.h"

#include <math.h>

static void test_bad_input(void)
{
    static const char *const cases[][2] = {
        {"", "command is required"},
        {"slove", "“slove”"},
        {"solve", "--load is required"},
        {"solve --laod 0.5", "--laod"},
        {"solve --load", "--load"},
        {"solve --load 1", "unstable"},
        {"solve --load -0.5", "above 0"},
        {"solve --load nan", "needs a number"},
        {"solve --load 0,5", "needs a number"},
        {"solve --load 0.5 extra", "“extra”"},
        {"solve --load 0.5 -d 0", "from 1 to 1000"},
        {"solve --load 0.5 -d 1001", "from 1 to 1000"},
        {"solve --load 0.5 -d 2.5", "whole number"},
        {"solve --load 0.5 --overhead -1", "--overhead"},
        {"solve --load 0.5 --policy fastest", "“fastest”"},
        {"solve --load 0.5 --at 1,,2", "--at"},
        {"solve --load 0.5 --threads 0", "--threads"},
        {"solve --load 0.5 --json --csv", "one of"},
        {"solve --load 0.5 --size 'ph:alpha=1 0,matrix=-1 2;0 -1'", "Row 1"},
        {"solve --load 0.5 --size trace:", "need its file"},
        {"solve --load 0.5 --size trace:absent.csv", "absent.csv"},
        {"solve --load 0.5 --policy sq --method fixed-point", "only to --policy ll"},
        {"solve --load 0.5 --policy ll --servers 10", "Simulate"},
        {"solve --load 0.5 --policy steal", "--probe-rate"},
        {"solve --load 0.5 --policy steal --probes 2 --probe-rate 1", "one of"},
        {"solve --load 0.5 --probes 2", "only to steal and share"},
        {"compare", "--loads is required"},
        {"compare --loads 0.5,1", "unstable"},
        {"compare --loads 0.1:0.9", "FROM:TO:COUNT"},
        {"compare --loads 0.1:0.9:1e9", "10000"},
        {"tolerance --loads 0.5 --size pareto:shape=1.2", "infinite"},
        {"figure -o x.png", "project file"},
        {"figure --example nothing -o x.png", "“nothing”"},
        {"figure --example figure-1", "--output is required"},
        {"figure --example figure-1 -o x.bmp", "x.bmp"},
        {"figure --example figure-1 -o x.png --width 1e6", "--width"},
        {"figure --example figure-1 -o x.png --set compare.colour=red", "compare.colour"},
        {"figure absent.queuescope -o x.png", "absent.queuescope"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        qs_test_cli_refuses(cases[i][0], cases[i][1]);
}

static void test_other_failures_exit_1(void)
{
    g_autofree char *path = qs_test_scratch_file("no-folder/x.svg", NULL);
    g_autoptr(QsCliRun) run = qs_test_cli("figure --example figure-1 -o %s", path);
    g_assert_cmpint(run->status, ==, 1);
    g_assert_cmpstr(run->out, ==, "");
    g_assert_nonnull(strstr(run->err, "x.svg"));
}

static void test_readable_table(void)
{
    g_autoptr(QsCliRun) run = qs_test_cli("solve --policy random --load 0.8");
    g_assert_true(g_regex_match_simple("^Mean response time +5$", run->out, G_REGEX_MULTILINE, 0));
    g_assert_cmpstr(run->err, ==, "");

    g_autoptr(QsCliRun) large =
        qs_test_cli("solve --policy random --load 0.5 --size exp:mean=25166341");
    g_assert_nonnull(strstr(large->out, " 50332682\n"));
}

static void test_csv(void)
{
    g_autoptr(QsCliRun) run = qs_test_cli("compare -d 1 --loads 0.1:0.5:5 --csv");
    g_auto(GStrv) lines = g_strsplit(run->out, "\n", -1);
    g_assert_cmpuint(g_strv_length(lines), ==, 7);
    g_assert_true(g_str_has_prefix(lines[0], "load,sq,ll,ratio"));
    g_assert_true(g_str_has_prefix(lines[3], "0.3,1.428571428571428"));
}

static void test_fields_that_do_not_apply_are_left_out(void)
{
    g_autoptr(JsonNode) ll = qs_test_cli_json("solve --policy ll --load 0.8");
    g_assert_null(qs_json_at(ll, "queue_ccdf"));
    g_assert_null(qs_json_at(ll, "response_ccdf"));
    g_assert_nonnull(qs_json_at(ll, "method"));
    g_assert_cmpuint(json_array_get_length(json_node_get_array(qs_json_at(ll, "warnings"))), ==, 0);
}

static void test_unstable_overhead_is_a_result(void)
{
    g_autoptr(JsonNode) solved = qs_test_cli_json("solve --load 0.99 --overhead 0.05");
    g_assert_true(isinf(qs_json_number(solved, "mean_response")));
    g_assert_nonnull(strstr(json_node_get_string(qs_json_at(solved, "warnings.0")), "unstable"));

    g_autoptr(JsonNode) compared = qs_test_cli_json("compare --loads 0.5,0.99 --overhead 0.05");
    g_assert_true(isfinite(qs_json_number(compared, "rows.0.ll")));
    g_assert_true(isinf(qs_json_number(compared, "rows.1.ll")));
    g_assert_nonnull(strstr(json_node_get_string(qs_json_at(compared, "warnings.0")), "unstable"));
}

static void assert_first_warning(JsonNode *result, const char *phrase)
{
    g_assert_nonnull(strstr(json_node_get_string(qs_json_at(result, "warnings.0")), phrase));
}

static void test_what_is_left_out_is_explained(void)
{
    g_autoptr(JsonNode) times =
        qs_test_cli_json("solve --load 0.5 --policy steal --probes 1 --at 1");
    g_autoptr(JsonNode) ratio = qs_test_cli_json("compare --load 0.5 --size pareto:shape=1.2 -d3");
    g_autoptr(JsonNode) queues = qs_test_cli_json("solve --load 0.9999 --policy random");
    assert_first_warning(times, "--at");
    assert_first_warning(ratio, "no ratio");
    assert_first_warning(queues, "listed up to 100000");
}

static void test_no_fit_hides_the_sizes(void)
{
    const char *words = "solve --load 0.8 --policy steal --probe-rate";
    g_autoptr(JsonNode) slow = qs_test_cli_json("%s 0.5 --size pareto:shape=1.8", words);
    g_autoptr(JsonNode) fast = qs_test_cli_json("%s 1 --size pareto:shape=1.8", words);
    g_assert_true(isinf(qs_json_number(slow, "mean_response")));
    g_assert_true(isfinite(qs_json_number(fast, "mean_response")));

    /* With no probes it is M/D/1. */
    g_autoptr(JsonNode) none = qs_test_cli_json("%s 0 --size det", words);
    qs_assert_close(qs_json_number(none, "mean_response"), 3,
                    qs_json_number(none, "error_estimate"));

    const char *sizes = "--load 0.7 --policy sq --size lognormal:scv=20";
    g_autoptr(JsonNode) late = qs_test_cli_json("transient --times 1e6 %s", sizes);
    g_autoptr(JsonNode) solved = qs_test_cli_json("solve %s", sizes);
    g_assert_cmpfloat(qs_json_number(late, "error_estimate"), <, 1e-4);
    qs_assert_close(qs_json_number(late, "rows.0.mean_queue"), qs_json_number(solved, "mean_queue"),
                    qs_json_number(late, "error_estimate"));
}

static void test_few_distinct_sizes(void)
{
    /* So early hardly a job waits, and the busy share is the arrival rate × E[min(size, time)]. */
    g_autofree char *wide = qs_test_scratch_file("wide.csv", "duration\n1\n1\n1\n1000\n");
    g_autoptr(JsonNode) early =
        qs_test_cli_json("transient --load 0.9 --times 0.5,2,1000 --size 'trace:%s'", wide);
    qs_assert_close(qs_json_number(early, "rows.0.busy"), 0.9 / 250.75 * 0.5, 1e-4);
    qs_assert_close(qs_json_number(early, "rows.1.busy"), 0.9 / 250.75 * 1.25, 1e-4);
    g_assert_cmpfloat(qs_json_number(early, "error_estimate"), <, 5e-3);

    /* Exactly half the jobs miss this target by themselves, so any wait is too much. */
    g_autofree char *even = qs_test_scratch_file("even.csv", "duration\n1\n10\n");
    g_autoptr(JsonNode) advice =
        qs_test_cli_json("advise --target p50=5 --rate 1 --size 'trace:%s'", even);
    g_assert_cmpfloat(qs_json_number(advice, "rows.0.max_load"), ==, 0);
}

static void test_correction_where_no_job_waits(void)
{
    g_autoptr(JsonNode) solved = qs_test_cli_json(
        "solve --policy sq --load 0.9 -d 1000 --servers 1e6 --size hyperexp:scv=20");
    qs_assert_close(qs_json_number(solved, "mean_response"), 1, 1e-15);
}

static void test_threads_change_nothing(void)
{
    const char *words = "compare --size hyperexp:scv=5 --loads 0.1:0.99:40 --json --threads";
    g_autoptr(QsCliRun) one = qs_test_cli("%s 1", words);
    g_autoptr(QsCliRun) many = qs_test_cli("%s 5", words);
    g_assert_cmpint(one->status, ==, 0);
    g_assert_cmpstr(one->out, ==, many->out);
}

static void test_figure_files(void)
{
    static const char *const starts[][2] = {
        {"f.png", "\x89PNG"}, {"f.svg", "<?xml"}, {"f.pdf", "%PDF"}, {"f.csv", "Curve,"}};
    for (gsize i = 0; i < G_N_ELEMENTS(starts); i++) {
        g_autofree char *path = qs_test_scratch_file(starts[i][0], NULL);
        g_autofree char *contents = NULL;
        g_autoptr(JsonNode) result = qs_test_cli_json("figure --example figure-2 -o %s", path);
        g_assert_true(g_file_get_contents(path, &contents, NULL, NULL));
        g_assert_true(g_str_has_prefix(contents, starts[i][1]));
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/contract/bad-input", test_bad_input);
    g_test_add_func("/contract/other-failures-exit-1", test_other_failures_exit_1);
    g_test_add_func("/contract/readable-table", test_readable_table);
    g_test_add_func("/contract/csv", test_csv);
    g_test_add_func("/contract/fields-left-out", test_fields_that_do_not_apply_are_left_out);
    g_test_add_func("/contract/unstable-overhead-is-a-result", test_unstable_overhead_is_a_result);
    g_test_add_func("/contract/left-out-is-explained", test_what_is_left_out_is_explained);
    g_test_add_func("/contract/own-sizes", test_no_fit_hides_the_sizes);
    g_test_add_func("/contract/few-distinct-sizes", test_few_distinct_sizes);
    g_test_add_func("/contract/correction-where-no-job-waits", test_correction_where_no_job_waits);
    g_test_add_func("/contract/threads-change-nothing", test_threads_change_nothing);
    g_test_add_func("/contract/figure-files", test_figure_files);
    return g_test_run();
}
