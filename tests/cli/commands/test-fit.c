// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"

#include <math.h>

static char *quoted_sample(void)
{
    return g_shell_quote(g_test_get_filename(G_TEST_DIST, "..", "data", "sample",
                                             "synthetic-web-requests.csv", NULL));
}

static const char *text_at(JsonNode *root, const char *path)
{
    return json_node_get_string(qs_json_at(root, path));
}

/* The reference values are the mean responses of the trace's own law. */
static void check_within_three_per_cent(const char *path, double max_ks, double mean, double own_ll,
                                        double own_sq)
{
    g_autofree char *file = g_shell_quote(path);
    g_autoptr(JsonNode) fit = qs_test_cli_json("fit %s --method em --phases 12", file);
    g_assert_cmpfloat(qs_json_number(fit, "phases"), <=, 12);
    qs_assert_close(qs_json_number(fit, "mean"), mean, 1e-10);
    g_assert_cmpfloat(qs_json_number(fit, "ks"), <, max_ks);

    const char *size = text_at(fit, "size");
    g_autoptr(JsonNode) ll = qs_test_cli_json("solve --policy ll --load 0.8 --size '%s'", size);
    g_autoptr(JsonNode) sq = qs_test_cli_json("solve --policy sq --load 0.8 --size '%s'", size);
    qs_assert_close(qs_json_number(ll, "mean_response"), own_ll, 0.03);
    qs_assert_close(qs_json_number(sq, "mean_response"), own_sq, 0.03);

    g_autofree char *warnings = json_to_string(qs_json_at(fit, "warnings"), FALSE);
    g_assert_nonnull(strstr(warnings, "are bursty"));
}

static void test_kit_within_three_per_cent(void)
{
    g_autofree char *path = qs_test_shared_file("traces/kit-fh2.txt");
    if (path)
        check_within_three_per_cent(path, 0.05, 17716.601194536, 52196.1906431, 82486.4238674);
}

static void test_synthetic_within_three_per_cent(void)
{
    g_autofree char *path = qs_test_synthetic_batch_trace();
    /* 26% of its jobs take exactly 1 s, so no smooth law comes nearer than 0.129. */
    check_within_three_per_cent(path, 0.15, QS_SYNTHETIC_BATCH_MEAN, QS_SYNTHETIC_BATCH_LL,
                                QS_SYNTHETIC_BATCH_SQ);
}

/* With d = 1 the mean response depends on two moments only, which this fit keeps. */
static void test_moments_predict_random_routing(void)
{
    g_autofree char *file = quoted_sample();
    g_autoptr(JsonNode) fit = qs_test_cli_json("fit %s --method moments --load 0.5 -d 1", file);
    g_assert_cmpstr(text_at(fit, "method"), ==, "moments");
    g_assert_cmpfloat(qs_json_number(fit, "phases"), ==, 2);
    const double want = qs_json_number(fit, "mean") * (3 + qs_json_number(fit, "trace_scv")) / 2;
    qs_assert_close(qs_json_number(fit, "mean_response.ll.fit"), want, 1e-7);
    qs_assert_close(qs_json_number(fit, "mean_response.sq.trace"), want, 1e-4);

    g_autoptr(JsonNode) em = qs_test_cli_json("fit %s", file);
    g_assert_cmpfloat(qs_json_number(em, "log_likelihood"), >,
                      qs_json_number(fit, "log_likelihood"));
    g_assert_null(qs_json_at(em, "mean_response"));
}

static void test_one_phase_is_exponential(void)
{
    g_autofree char *file = quoted_sample();
    g_autoptr(JsonNode) fit = qs_test_cli_json("fit %s --phases 1", file);
    qs_assert_close(qs_json_number(fit, "log_likelihood"),
                    -5000 * (1 + log(qs_json_number(fit, "mean"))), 1e-10);
}

static void test_refusals(void)
{
    const char *const cases[][2] = {
        {"--phases 0", "--phases"},
        {"--phases 21", "--phases"},
        {"--method guess", "--method"},
        {"--load 1", "load"},
    };
    g_autofree char *file = quoted_sample();
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *words = g_strdup_printf("fit %s %s", file, cases[i][0]);
        qs_test_cli_refuses(words, cases[i][1]);
    }
    qs_test_cli_refuses("fit", "needs a file");
    qs_test_cli_refuses("fit no-such-file.csv", "no-such-file.csv");
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/fit/kit-within-three-per-cent", test_kit_within_three_per_cent);
    g_test_add_func("/fit/synthetic-batch", test_synthetic_within_three_per_cent);
    g_test_add_func("/fit/moments-predict-random-routing", test_moments_predict_random_routing);
    g_test_add_func("/fit/one-phase-is-exponential", test_one_phase_is_exponential);
    g_test_add_func("/fit/refusals", test_refusals);
    return g_test_run();
}
