// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/reports.h"
#include "support/support.h"

#include <math.h>

static void test_opening_scenario(void)
{
    g_autoptr(QsProject) project = qs_project_new();
    g_autoptr(QsReport) report = qs_test_report(project);
    qs_assert_contains(report->finding,
                       "cuts the p99 response time from 92.2\u00a0s to 44.2\u00a0s");
    g_assert_cmpstr(qs_test_cell(report, 1, 1), ==, "6.003\u00a0s");
    g_assert_cmpstr(qs_test_cell(report, 2, 4), ==, "92.24\u00a0s");
    qs_assert_contains(report->accuracy, "Estimated relative error");
}

/* At load 0.01 and d = 2, exactly 1 server in 100 is busy and 1 job in 10⁴ waits. */
static void test_rare_waits_are_in_sight(void)
{
    g_autoptr(QsProject) project =
        qs_test_project("size=exp", "load=0.01", "distributions.quantity=waiting", NULL);
    g_autoptr(QsReport) waits = qs_test_report(project);
    qs_assert_close(waits->figure->y.range.max, 1e-2, 1e-9);
    qs_assert_close(waits->figure->y.range.min, 1e-8, 1e-9);
    g_assert_cmpfloat(waits->figure->x.range.max, >, 4);

    qs_test_change(&project, "distributions.quantity=workload");
    g_autoptr(QsReport) workloads = qs_test_report(project);
    qs_assert_contains(workloads->finding, "is 0\u00a0s with or without");
}

/* M/M/1 at load ½ has a closed form for every view. */
static void test_every_view_of_random_routing(void)
{
    static const char *const quantities[] = {"response", "waiting", "workload", "queue"};
    static const char *const forms[] = {"ccdf", "cdf", "density"};
    g_autoptr(QsProject) project = qs_test_project("size=exp", "load=0.5", NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(quantities) * G_N_ELEMENTS(forms); i++) {
        const gsize quantity = i / G_N_ELEMENTS(forms);
        const gsize form = i % G_N_ELEMENTS(forms);
        qs_project_set_text(&project, "distributions.quantity", quantities[quantity], NULL);
        qs_project_set_text(&project, "distributions.form", forms[form], NULL);
        g_autoptr(QsReport) report = qs_test_report(project);
        const GArray *points = qs_test_series(report, "Random")->points;
        const QsPoint point = g_array_index(points, QsPoint, points->len / 2);

        const gboolean queue = quantity == 3;
        const double tail =
            queue ? pow(0.5, point.x) : exp(-point.x / 2) * (quantity == 0 ? 1 : 0.5);
        qs_assert_close(point.y, ((double[]){tail, 1 - (queue ? tail / 2 : tail), tail / 2})[form],
                        1e-9);
    }
}

static void test_unstable_and_infinite_are_said(void)
{
    g_autoptr(QsProject) unstable = qs_test_project("overhead=0.2", NULL);
    g_autoptr(QsReport) first = qs_test_report(unstable);
    qs_assert_contains(first->finding, "unstable");
    g_assert_cmpstr(qs_test_cell(first, 1, 1), ==, "unstable");
    g_assert_cmpuint(qs_test_series(first, "SQ(2)")->points->len, >, 100);

    g_autoptr(QsProject) heavy =
        qs_test_project("size=pareto:shape=1.4", "load=0.5", "distributions.policies=ll", NULL);
    g_autoptr(QsReport) second = qs_test_report(heavy);
    g_assert_cmpstr(qs_test_cell(second, 1, 1), ==, "infinite");
}

static void test_zoom_samples_finely_without_solving_again(void)
{
    g_autoptr(QsProject) project = qs_project_new();
    g_autoptr(QsReport) whole = qs_test_report(project);
    qs_test_change(&project, "distributions.log-y=false");
    g_autoptr(QsReport) zoomed =
        qs_study_run(project, (QsRange){10, 10.01}, whole, NULL, NULL, NULL, NULL);
    g_assert_true(zoomed->computed == whole->computed);

    const GArray *points = qs_test_series(zoomed, "LL(2)")->points;
    guint inside = 0;
    for (guint i = 0; i < points->len; i++)
        inside += fabs(g_array_index(points, QsPoint, i).x - 10.005) <= 0.005;
    g_assert_cmpuint(inside, >, 100);

    qs_test_change(&project, "load=0.5");
    g_assert_false(qs_report_holds_for(whole, project));
}

static void keep_draft(const QsReport *draft, gpointer data)
{
    g_ptr_array_add(data, qs_report_ref(draft));
}

static void test_a_trace_is_drafted_and_then_refined(void)
{
    g_autoptr(GPtrArray) drafts = g_ptr_array_new_with_free_func((GDestroyNotify)qs_report_unref);
    g_autoptr(QsTrace) trace =
        qs_trace_new("synthetic", 4, g_memdup2((double[]){1, 2, 3, 10}, 4 * sizeof(double)), NULL);
    g_autoptr(QsProject) project = qs_test_project("load=0.5", NULL);
    qs_project_set_trace(&project, trace);
    g_autoptr(QsReport) report =
        qs_study_run(project, (QsRange){NAN, NAN}, NULL, NULL, keep_draft, drafts, NULL);

    g_assert_cmpuint(drafts->len, ==, 1);
    g_assert_true(((QsReport *)drafts->pdata[0])->draft);
    g_assert_false(qs_report_holds_for(drafts->pdata[0], project));
    g_assert_false(report->draft);
    /* Pollaczek–Khinchine: 4 + (0.125 × 28.5) ÷ (2 × 0.5) */
    qs_assert_contains(qs_test_cell(report, 3, 1), "7.56");
}

static void test_phase_type_sizes_are_drafted_only_if_slow(void)
{
    const char *const sizes[] = {"size=hyperexp:scv=20", "size=hyperexp:scv=5000"};
    for (guint slow = 0; slow < G_N_ELEMENTS(sizes); slow++) {
        g_autoptr(GPtrArray) drafts =
            g_ptr_array_new_with_free_func((GDestroyNotify)qs_report_unref);
        g_autoptr(QsProject) project = qs_test_project(sizes[slow], "load=0.9", NULL);
        g_autoptr(QsReport) report =
            qs_study_run(project, (QsRange){NAN, NAN}, NULL, NULL, keep_draft, drafts, NULL);
        g_assert_cmpuint(drafts->len, ==, slow);
        g_assert_false(report->draft);
    }
}

static void test_iteration_stays_under_its_bound(void)
{
    g_autoptr(QsProject) project =
        qs_test_project("size=exp", "load=0.6", "distributions.cross-check=convergence", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    const GArray *steps = qs_test_series(report, "LL(2) by iteration")->points;
    const GArray *bound = qs_test_series(report, "Bound for d = 2")->points;
    g_assert_cmpuint(steps->len, >, 5);
    for (guint i = 0; i < steps->len; i++)
        g_assert_cmpfloat(g_array_index(steps, QsPoint, i).y, <=,
                          g_array_index(bound, QsPoint, i).y);
    g_assert_cmpstr(qs_test_cell(report, 1, 2), ==, "0.72");
}

static void test_cancel(void)
{
    g_autoptr(QsProject) project = qs_project_new();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    g_cancellable_cancel(cancellable);
    g_assert_null(qs_study_run(project, (QsRange){NAN, NAN}, NULL,
                               &(QsWork){.cancellable = cancellable}, NULL, NULL, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/distributions/opening-scenario", test_opening_scenario);
    g_test_add_func("/distributions/rare-waits", test_rare_waits_are_in_sight);
    g_test_add_func("/distributions/every-view", test_every_view_of_random_routing);
    g_test_add_func("/distributions/unstable-and-infinite", test_unstable_and_infinite_are_said);
    g_test_add_func("/distributions/zoom", test_zoom_samples_finely_without_solving_again);
    g_test_add_func("/distributions/phase-type-drafts",
                    test_phase_type_sizes_are_drafted_only_if_slow);
    g_test_add_func("/distributions/drafts", test_a_trace_is_drafted_and_then_refined);
    g_test_add_func("/distributions/iteration-bound", test_iteration_stays_under_its_bound);
    g_test_add_func("/distributions/cancel", test_cancel);
    return g_test_run();
}
