// SPDX-License-Identifier: GPL-3.0-or-later
/* A command and its panel give the same numbers and the same warnings. */
#include "study/common/format.h"
#include "support/support.h"

static JsonNode *ask_panel(const char *words)
{
    g_autofree char *path = qs_test_scratch_file("figure.csv", NULL);
    g_autofree char *file = g_shell_quote(path);
    return qs_test_cli_json("figure -o %s --panel %s", file, words);
}

static void assert_shows_time(JsonNode *panel, const char *cell, JsonNode *command)
{
    g_autofree char *time = qs_format_time(qs_json_number(command, "mean_response"), 4);
    g_assert_nonnull(qs_json_at(panel, cell));
    g_assert_true(g_str_has_prefix(json_node_get_string(qs_json_at(panel, cell)), time));
}

static void assert_both_warn(JsonNode *panel, JsonNode *command, const char *phrase)
{
    g_autofree char *shown = json_to_string(qs_json_at(panel, "warnings"), FALSE);
    g_autofree char *printed = json_to_string(qs_json_at(command, "warnings"), FALSE);
    g_assert_nonnull(strstr(shown, phrase));
    g_assert_nonnull(strstr(printed, phrase));
}

static void test_simulation_and_correction(void)
{
    g_autoptr(JsonNode) panel = ask_panel(
        "simulation --size uniform --load 0.6 --set simulation.policies=sq --set "
        "simulation.plot=servers "
        "--set simulation.cluster-sizes=8,9 --set simulation.runs=1 --set simulation.seed=5 "
        "--set simulation.length=jobs --set simulation.jobs=3000 --set "
        "simulation.warm-up-percent=50");
    g_autoptr(JsonNode) solved =
        qs_test_cli_json("solve --size uniform --load 0.6 --policy sq --servers 8");
    g_autoptr(JsonNode) simulated =
        qs_test_cli_json("simulate --size uniform --load 0.6 --policy sq --servers 8 --runs 1 "
                         "--seed 5 --jobs 3000 --warm-up 0.5");

    assert_shows_time(panel, "rows.0.Corrected limit", solved);
    assert_both_warn(panel, solved, "For the 1/N correction only");
    assert_shows_time(panel, "rows.0.Mean", simulated);
    assert_both_warn(panel, simulated, "One run gives no confidence interval");
}

/* A backlog of nearly equal jobs makes jumps, which are rounded off. */
static void test_rough_transient(void)
{
    const char *sizes = "--size lognormal:scv=1e-6 --load 0.5";
    g_autofree char *words = g_strdup_printf("transient %s --set transient.policies=sq", sizes);
    g_autoptr(JsonNode) panel = ask_panel(words);
    g_autoptr(JsonNode) command =
        qs_test_cli_json("transient %s --policy sq --backlog 5 --times 1", sizes);
    assert_both_warn(panel, command, "SQ(2) is only rough here");
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/same-answers/simulation", test_simulation_and_correction);
    g_test_add_func("/same-answers/transient", test_rough_transient);
    return g_test_run();
}
