// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"

static void test_rows_keep_their_order(void)
{
    g_autoptr(JsonNode) root = qs_test_cli_json("transient --load 0.9 --times 5,0,5");
    qs_assert_close(qs_json_number(root, "rows.0.mean_workload"), 1.29498858774, 1e-4);
    g_assert_cmpfloat(qs_json_number(root, "rows.1.busy"), ==, 0);
    qs_assert_close(qs_json_number(root, "rows.2.busy"), 0.810332614124, 1e-4);
    qs_assert_close(qs_json_number(root, "equilibrium.mean_workload"), 1.84525689647, 1e-8);
    g_assert_null(qs_json_at(root, "rows.0.mean_queue"));
}

static void test_policies_and_starts(void)
{
    g_autoptr(JsonNode) steal = qs_test_cli_json(
        "transient --policy steal --probe-rate 1 --load 0.8 --backlog 3 --times 0,1000");
    qs_assert_close(qs_json_number(steal, "rows.0.mean_queue"), 3, 1e-12);
    qs_assert_close(qs_json_number(steal, "rows.1.mean_queue"), 0.8 * 2 / 1.2, 1e-6);

    g_autoptr(JsonNode) random = qs_test_cli_json(
        "transient --policy random --overhead 0.1 --from-load 0.5 --load 0.8 --times 0,1e4");
    qs_assert_close(qs_json_number(random, "rows.0.mean_workload"), 1, 1e-6);
    qs_assert_close(qs_json_number(random, "rows.1.mean_workload"), 4, 1e-4);

    g_autoptr(JsonNode) any_law =
        qs_test_cli_json("transient --policy sq --size uniform --load 0.5 --times 1");
    g_assert_null(qs_json_at(any_law, "warnings.0"));
    g_assert_cmpfloat(qs_json_number(any_law, "error_estimate"), <, 1e-4);
}

static void test_refusals(void)
{
    qs_test_cli_refuses("transient --load 0.5", "--times");
    qs_test_cli_refuses("transient --load 0.5 --times=-1", "--times");
    qs_test_cli_refuses("transient --load 0.5 --times 1e300", "mean job sizes");
    qs_test_cli_refuses("transient --load 0.5 --times 1 --backlog 101", "--backlog");
    qs_test_cli_refuses("transient --load 0.5 --times 1 --from-load 1", "unstable");
    qs_test_cli_refuses("transient --load 0.5 --times 1 --from-load 0.2 --backlog 1", "only one");
    qs_test_cli_refuses("transient --load 0.5 --times 1 --policy steal", "--probe-rate");
}

/* The 1/N correction shares the transients' equations, so simulation checks their events. */
static void test_correction_against_simulation(void)
{
    static const char *const cases[] = {"steal --probe-rate 1 --size erlang:k=2",
                                        "steal --probes 2", "share --probes 2"};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JsonNode) limit = qs_test_cli_json("solve --load 0.6 --policy %s", cases[i]);
        g_autoptr(JsonNode) corrected =
            qs_test_cli_json("solve --load 0.6 --servers 10 --policy %s", cases[i]);
        g_autoptr(JsonNode) simulated = qs_test_cli_json(
            "simulate --load 0.6 --servers 10 --jobs 400000 --runs 4 --seed 1 --policy %s",
            cases[i]);
        const double base = qs_json_number(limit, "mean_response");
        qs_assert_close(qs_json_number(corrected, "mean_response") - base,
                        qs_json_number(simulated, "mean_response") - base, 0.15);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/cli/transient/rows", test_rows_keep_their_order);
    g_test_add_func("/cli/transient/policies-and-starts", test_policies_and_starts);
    g_test_add_func("/cli/transient/refusals", test_refusals);
    g_test_add_func("/cli/transient/correction", test_correction_against_simulation);
    return g_test_run();
}
