// SPDX-License-Identifier: GPL-3.0-or-later
/* The two comparing panels, and the claims of Hellemans and Van Houdt that they show. */
#include "solver/solve.h"
#include "study/common/comparison.h"
#include "study/common/variability.h"
#include "study/compare/compare.h"
#include "study/reports.h"
#include "support/support.h"

#include <math.h>

static const QsMark *find_mark(const QsReport *report, const char *label)
{
    for (guint i = 0; i < report->figure->marks->len; i++) {
        const QsMark *mark = &g_array_index(report->figure->marks, QsMark, i);
        if (g_strcmp0(mark->label, label) == 0)
            return mark;
    }
    g_error("The figure has no mark called %s", label);
}

static double ratio_at(const QsProject *project, double load)
{
    QsScenario scenario = qs_project_scenario(project);
    double values[QS_COMPARED_COUNT];
    scenario.load = load;
    g_assert_true(qs_compare(&scenario, QS_MEASURE_MEAN, values, NULL, NULL, NULL));
    return values[QS_COMPARED_RATIO];
}

static void test_exponential_ratio_stays_under_one_and_a_half(void)
{
    g_autoptr(QsProject) project =
        qs_test_project("panel=compare", "size=exp", "compare.near-one=true", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    const GArray *points = qs_test_series(report, "d = 2")->points;
    for (guint i = 0; i < points->len; i++) {
        g_assert_cmpfloat(g_array_index(points, QsPoint, i).y, >, 1);
        g_assert_cmpfloat(g_array_index(points, QsPoint, i).y, <, 1.5);
    }
    qs_assert_close(g_array_index(points, QsPoint, points->len - 1).x, 0.99999, 0);
    qs_assert_close(find_mark(report, "Tends to 1.443")->y, 1 / G_LN2, 1e-15);
}

static void test_shortest_queue_tail_dominates(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    for (guint d = 2; d <= 4; d++) {
        const QsScenario scenario = qs_test_scenario(size, 0.95, d, 0);
        g_autoptr(QsSolution) sq = qs_solve_shortest_queue(&scenario, QS_DETAIL_FULL, NULL, NULL);
        g_autoptr(QsSolution) ll = qs_solve_least_work(&scenario, QS_DETAIL_FULL, NULL, NULL);
        for (int i = 1; i <= 100; i++)
            g_assert_cmpfloat(qs_distribution_ccdf(sq->response, i / 4.0), >,
                              qs_distribution_ccdf(ll->response, i / 4.0));
    }
}

static void test_a_quarter_of_overhead_is_tolerated(void)
{
    g_autoptr(QsProject) project = qs_test_project("panel=overhead", "load=0.5", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    g_assert_cmpstr(qs_test_cell(report, 1, 2), ==, "47.96%");
    qs_test_change(&project, "overhead=0.25");
    g_assert_true(qs_report_holds_for(report, project));
    g_assert_cmpfloat(ratio_at(project, 0.5), >, 1);
}

static void test_winning_loads_end_at_break_even(void)
{
    g_autoptr(QsProject) project = qs_test_project("panel=overhead", "overhead=0.25", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    const QsMark *wins = find_mark(report, "LL(2) wins");
    g_assert_true(wins->x < 0.5 && wins->x_end > 0.5);
    qs_assert_close(ratio_at(project, wins->x), 1, 1e-5);
    qs_assert_close(ratio_at(project, wins->x_end), 1, 1e-5);
    qs_assert_contains(report->finding, "unstable at load 0.8");

    qs_test_change(&project, "overhead=2");
    g_autoptr(QsReport) hopeless =
        qs_study_run(project, (QsRange){NAN, NAN}, report, NULL, NULL, NULL, NULL);
    qs_assert_contains(hopeless->finding, "never beats");
}

static void test_percentile_and_extras(void)
{
    g_autoptr(QsProject) project =
        qs_test_project("panel=compare", "compare.extras=sq-llw,redundancy", NULL);
    g_autoptr(QsReport) means = qs_test_report(project);
    g_assert_cmpstr(qs_test_cell(means, 1, 5), ==, "5.321\u00a0s");
    g_assert_cmpstr(qs_test_cell(means, 1, 6), ==, "−51%");
    qs_assert_contains(means->finding, "51% too low");
    g_assert_true(qs_test_warned(means, "approximation"));
    g_assert_true(qs_test_warned(means, "exponential"));

    g_autoptr(QsProject) tail =
        qs_test_project("panel=compare", "size=exp", "compare.metric=percentile", NULL);
    g_autoptr(QsReport) p99 = qs_test_report(tail);
    g_assert_cmpstr(qs_test_cell(p99, 1, 1), ==, "8.791\u00a0s");
    g_assert_cmpstr(qs_test_cell(p99, 1, 2), ==, "6.258\u00a0s");
}

static void test_a_failed_line_has_no_values(void)
{
    g_autoptr(QsProject) project =
        qs_test_project("panel=compare", "size=lognormal:scv=1e6", "compare.extras=sq-llw", NULL);
    const QsCompareLine line = {qs_project_scenario(project), NULL};
    double values[QS_COMPARED_WIDTH] = {0};
    g_assert_false(
        qs_compare_line_at(project, &line, 0.99999, QS_DETAIL_DRAFT, values, NULL, NULL, NULL));
    for (gsize i = 0; i < QS_COMPARED_WIDTH; i++)
        g_assert_true(isnan(values[i]));
}

static void test_a_click_on_the_map_becomes_the_scenario(void)
{
    g_autoptr(QsProject) project = qs_test_project("panel=compare", "compare.curves=map", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    const QsHeatMap *map = report->figure->heat_map;
    const gsize column = map->columns / 2;
    const gsize row = map->rows - 1;

    g_assert_true(qs_project_apply(
        &project, qs_project_study(project)->pick(project, map->x[column], map->y[row]), NULL));
    g_assert_cmpstr(qs_project_text(project, "size"), ==, "hyperexp:scv=100");
    qs_assert_close(ratio_at(project, qs_project_number(project, "load")),
                    map->values[row * map->columns + column], 1e-9);
}

static void test_findings_at_the_edges(void)
{
    static const char *const cases[][4] = {
        {"panel=distributions", "d=1", "load=0.9", "no choice of server"},
        {"panel=compare", "d=1", "load=0.9", "no choice of server"},
        {"panel=overhead", "d=1", "load=0.9", "no choice of server"},
        {"panel=compare", "d=1,2", "load=0.9", "1.27 times as long under SQ(2)"},
        {"panel=compare", "overhead=0.1", "load=0.9",
         "loses: the mean response time is 58% longer"},
        {"panel=compare", "d=2", "load=0.01", "next to no difference"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(QsProject) project =
            qs_test_project("size=exp", cases[i][0], cases[i][1], cases[i][2], NULL);
        g_autoptr(QsReport) report = qs_test_report(project);
        qs_assert_contains(report->finding, cases[i][3]);
    }
}

static void test_infinite_means_offer_percentiles(void)
{
    g_autoptr(QsProject) project = qs_test_project("panel=compare", "size=pareto:shape=1.5", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    g_assert_null(report->figure);
    g_assert_true(
        qs_project_apply(&project, ((QsAction *)report->actions->pdata[0])->changes, NULL));
    g_assert_true(qs_project_chose(project, "compare.metric", "percentile"));
}

static void test_variability(void)
{
    static const char *const specs[] = {"exp:mean=3", "lognormal:scv=4,mean=3",
                                        "weibull:shape=2,mean=3", "pareto:shape=1.5,mean=3",
                                        "uniform:mean=3"};
    static const double scvs[] = {0, 0.25, 1, 7};
    for (gsize i = 0; i < G_N_ELEMENTS(specs); i++) {
        g_autoptr(QsSize) size = qs_size_parse(specs[i], NULL);
        for (gsize j = 0; j < G_N_ELEMENTS(scvs); j++) {
            g_autoptr(QsSize) varied = qs_size_with_scv(size, scvs[j], NULL);
            qs_assert_close(qs_size_mean(varied), 3, 0);
            qs_assert_close(qs_size_scv(varied), scvs[j], 1e-9);
        }
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/compare/exponential-ratio",
                    test_exponential_ratio_stays_under_one_and_a_half);
    g_test_add_func("/compare/tail-dominates", test_shortest_queue_tail_dominates);
    g_test_add_func("/compare/quarter-is-tolerated", test_a_quarter_of_overhead_is_tolerated);
    g_test_add_func("/compare/winning-loads", test_winning_loads_end_at_break_even);
    g_test_add_func("/compare/percentile-and-extras", test_percentile_and_extras);
    g_test_add_func("/compare/failed-line", test_a_failed_line_has_no_values);
    g_test_add_func("/compare/map-click", test_a_click_on_the_map_becomes_the_scenario);
    g_test_add_func("/compare/findings-at-the-edges", test_findings_at_the_edges);
    g_test_add_func("/compare/infinite-means", test_infinite_means_offer_percentiles);
    g_test_add_func("/compare/variability", test_variability);
    return g_test_run();
}
