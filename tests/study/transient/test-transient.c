// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/reports.h"
#include "support/support.h"

#include <math.h>
#include <string.h>

static const QsPoint *last_point(const QsSeries *series)
{
    return &g_array_index(series->points, QsPoint, series->points->len - 1);
}

static void test_empty_and_backlogged_starts_meet(void)
{
    g_autoptr(QsProject) project = qs_test_project("panel=transient", "size=exp", "load=0.8",
                                                   "transient.policies=steal,share", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    const GPtrArray *series = report->figure->series;
    const double equilibrium[] = {0.8 * 2 / 1.2, 0.8 * 0.8 / (0.2 * 1.8)};

    g_assert_cmpuint(series->len, ==, 4);
    for (guint i = 0; i < series->len; i++) {
        const QsSeries *course = series->pdata[i];
        g_assert_cmpfloat(g_array_index(course->points, QsPoint, 0).y, ==, i % 2 ? 5 : 0);
        qs_assert_close(last_point(course)->y, equilibrium[i / 2], 0.02);
    }
    g_assert_cmpstr(qs_test_cell(report, 2, 0), ==, "Stealing from a backlog");
    qs_assert_contains(report->finding, "settles to within 5%");
    qs_assert_contains(report->finding, "Stealing from a backlog");
    qs_assert_contains(report->finding, "Sharing from a backlog");
}

static void test_scrubber_computes_nothing(void)
{
    g_autoptr(QsProject) project =
        qs_test_project("panel=transient", "size=exp", "load=0.9", "d=2", "transient.start=empty",
                        "transient.span=10", "transient.moment=0", NULL);
    g_autoptr(QsReport) first = qs_test_report(project);
    g_assert_cmpstr(qs_test_cell(first, 1, 1), ==, "0%");

    qs_test_change(&project, "transient.moment=50");
    qs_test_change(&project, "transient.view=distribution");
    g_assert_true(qs_report_holds_for(first, project));
    g_autoptr(QsReport) later =
        qs_study_run(project, (QsRange){NAN, NAN}, first, NULL, NULL, NULL, NULL);
    const QsSeries *workload = qs_test_series(later, "LL(2)");
    qs_assert_close(g_array_index(workload->points, QsPoint, 0).y, 0.810332614124, 1e-3);
    g_assert_cmpstr(qs_test_cell(later, 2, 2), ==, "1.4\u00a0s");
    g_assert_cmpuint(later->figure->series->len, ==, 2);

    qs_test_change(&project, "transient.quantity=jobs");
    g_assert_true(qs_report_holds_for(later, project));
    g_autoptr(QsReport) jobs =
        qs_study_run(project, (QsRange){NAN, NAN}, later, NULL, NULL, NULL, NULL);
    g_assert_cmpstr(jobs->figure->x.title, ==, "Queue length");
    g_assert_cmpuint(qs_test_series(jobs, "SQ(2) in equilibrium")->points->len, >, 3);
    /* It settles after the time on show, which is still said. */
    g_assert_cmpfloat(g_ascii_strtod(qs_test_cell(later, 1, 4), NULL), >, 10);
}

/* Variable sizes make a workload far more than the jobs times their mean size. */
static void test_policies_are_compared_by_their_work(void)
{
    g_autoptr(QsProject) project =
        qs_test_project("panel=transient", "size=lognormal:scv=4,mean=2", "load=0.7", "d=2", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    const QsSeries *const *series = (const QsSeries *const *)report->figure->series->pdata;
    g_assert_cmpuint(report->warnings->len, ==, 0);
    g_assert_cmpstr(report->figure->y.title, ==, "Mean workload");

    const QsSeries *ll = qs_test_series(report, "LL(2) from a backlog");
    const QsSeries *sq = qs_test_series(report, "SQ(2) from a backlog");
    qs_assert_close(g_array_index(ll->points, QsPoint, 0).y, 10, 1e-9);
    qs_assert_close(g_array_index(sq->points, QsPoint, 0).y, 10, 1e-3);
    g_assert_cmpfloat(last_point(ll)->y, <, 0.9 * last_point(sq)->y);
    for (guint i = 1; i < report->figure->series->len; i++)
        for (guint j = 0; j < i; j++)
            g_assert_false(qs_pen_equal(series[i]->pen, series[j]->pen));
}

static void test_settles_after_the_span(void)
{
    g_autoptr(QsProject) project =
        qs_test_project("panel=transient", "size=det", "load=0.9", "transient.policies=sq",
                        "transient.span=2", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    qs_assert_contains(report->finding, "50.9");
}

static void test_unstable_is_a_result(void)
{
    g_autoptr(QsProject) project = qs_test_project("panel=transient", "size=exp", "load=0.9",
                                                   "overhead=0.3", "transient.start=empty", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    qs_assert_contains(report->finding, "never settles");
    g_assert_cmpstr(qs_test_cell(report, 1, 4), ==, "never");
    g_assert_cmpfloat(last_point(qs_test_series(report, "LL(2)"))->y, >, 15);
}

static void test_failure_leaves_the_rest(void)
{
    g_autoptr(QsProject) project =
        qs_test_project("panel=transient", "size=exp", "load=0.5", "overhead=0.3",
                        "transient.start=step", "transient.load-before=0.9", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    g_assert_true(qs_test_warned(report, "no equilibrium to start from"));
    g_assert_cmpuint(report->figure->series->len, ==, 1);

    qs_test_change(&project, "transient.policies=ll");
    g_autoptr(QsReport) nothing = qs_test_report(project);
    g_assert_null(nothing->figure);
    qs_assert_contains(nothing->finding, "no equilibrium to start from");
}

static void test_long_queues_are_given_up(void)
{
    g_autoptr(QsProject) project =
        qs_test_project("panel=transient", "size=lognormal:scv=1000", "load=0.9", "d=2",
                        "transient.start=empty", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    g_assert_true(
        qs_test_warned(report, "SQ(2) from empty: Following the queues this far takes too long"));
    g_assert_cmpuint(report->figure->series->len, ==, 1);

    g_assert_cmpuint(report->actions->len, ==, 1);
    const QsAction *harder = report->actions->pdata[0];
    g_assert_true(qs_project_apply(&project, harder->changes, NULL));
    g_assert_cmpfloat(qs_project_number(project, "transient.span"), ==,
                      report->figure->x.range.max);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/transient/starts-meet", test_empty_and_backlogged_starts_meet);
    g_test_add_func("/transient/scrubber", test_scrubber_computes_nothing);
    g_test_add_func("/transient/like-with-like", test_policies_are_compared_by_their_work);
    g_test_add_func("/transient/settles-later", test_settles_after_the_span);
    g_test_add_func("/transient/unstable", test_unstable_is_a_result);
    g_test_add_func("/transient/failure", test_failure_leaves_the_rest);
    g_test_add_func("/transient/given-up", test_long_queues_are_given_up);
    return g_test_run();
}
