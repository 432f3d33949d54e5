// SPDX-License-Identifier: GPL-3.0-or-later
#include "solver/migration/migration.h"
#include "study/reports.h"
#include "support/support.h"

#include <math.h>

static const QsPoint *point_at(const QsSeries *series, guint index)
{
    g_assert_cmpuint(index, <, series->points->len);
    return &g_array_index(series->points, QsPoint, index);
}

static const QsMark *first_point_mark(const QsFigure *figure)
{
    for (guint i = 0; i < figure->marks->len; i++)
        if (g_array_index(figure->marks, QsMark, i).kind == QS_MARK_POINT)
            return &g_array_index(figure->marks, QsMark, i);
    g_assert_not_reached();
}

static void test_response_curves_cross_at_the_mark(void)
{
    g_autoptr(QsProject) project = qs_test_project("panel=migration", "size=exp", "load=0.8", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    const QsSeries *stealing = qs_test_series(report, "Stealing");
    const QsSeries *sharing = qs_test_series(report, "Sharing");
    const QsMark *crossover = first_point_mark(report->figure);

    qs_assert_contains(report->finding,
                       "stealing wins, with a mean response of 1.67\u00a0s against 2.22\u00a0s");
    qs_assert_close(crossover->x, sqrt(3) - 1, 1e-12);
    qs_assert_close(crossover->y, 2 / (2 - crossover->x), 1e-12);
    g_assert_cmpuint(stealing->points->len, >, 100);
    for (guint i = 0; i < stealing->points->len; i++) {
        const QsPoint *steal = point_at(stealing, i);
        if (steal->x != crossover->x)
            g_assert_cmpint(point_at(sharing, i)->y < steal->y, ==, steal->x < crossover->x);
    }

    qs_test_change(&project, "load=0.5");
    g_assert_true(qs_report_holds_for(report, project));
    g_autoptr(QsReport) lighter = qs_test_report(project);
    qs_assert_contains(lighter->finding, "sharing wins, with a mean response of 1\u00a0s");
    g_assert_cmpstr(qs_test_cell(lighter, 2, 4), ==, "0.5");
}

static void test_map_lies_above_the_bound(void)
{
    g_autoptr(QsProject) project =
        qs_test_project("panel=migration", "size=hyperexp:scv=25", "migration.view=map",
                        "migration.scvs=1,25", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    const QsSeries *own = qs_test_series(report, "Hyperexponential, SCV = 25");
    const QsSeries *exponential = qs_test_series(report, "Exponential");

    /* Two regions, the bound, and the two laws, of which the user's is drawn only once. */
    g_assert_cmpuint(report->figure->series->len, ==, 5);
    g_assert_cmpuint(own->points->len, >, 20);
    for (guint i = 0; i < own->points->len; i++) {
        const QsPoint *point = point_at(own, i);
        g_assert_cmpfloat(point->y, >, qs_migration_sharing_bound(point->x));
        g_assert_cmpfloat(point->y, <, point_at(exponential, i)->y);
    }
}

static void test_queue_lengths_under_a_probe_limit(void)
{
    g_autoptr(QsProject) project =
        qs_test_project("panel=migration", "size=erlang:k=4", "load=0.8", "migration.view=queue",
                        "migration.probing=limited", "migration.probe-limit=3", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);

    g_assert_true(qs_test_warned(report, "only for exponential job sizes"));
    qs_assert_close(point_at(qs_test_series(report, "Sharing"), 3)->y, pow(0.8, 9), 1e-12);
    g_assert_cmpstr(qs_test_cell(report, 2, 4), ==, "1.562");
}

/* Their fit has a finite variance, and so finite means that the sizes themselves lack. */
static void test_infinite_means_are_said(void)
{
    g_autoptr(QsProject) project =
        qs_test_project("panel=migration", "size=pareto:shape=1.5", "migration.probe-rate=2", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    qs_assert_contains(report->finding, "under sharing it is infinite");
    g_assert_cmpstr(qs_test_cell(report, 3, 1), ==, "infinite");
    g_assert_true(isfinite(report->figure->y.range.max));
}

/* M/D/1 at load 0.9, which the fit would put at 5.95 s. */
static void test_neither_needs_no_fit(void)
{
    g_autoptr(QsProject) project = qs_test_project("panel=migration", "size=det", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    g_assert_cmpstr(qs_test_cell(report, 3, 1), ==, "5.5\u00a0s");
}

static void test_every_view_at_the_extremes(void)
{
    static const char *const views[] = {"response", "map", "queue", "probes"};
    static const char *const cases[][3] = {
        {"size=det", "load=1e-6", "migration.probe-rate=0"},
        {"size=hyperexp:scv=1e4", "load=0.99999", "migration.probe-rate=1e-9"},
        {"size=pareto:shape=1.5,mean=1e-9", "load=0.9", "migration.probe-rate=1e6"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(views) * G_N_ELEMENTS(cases); i++) {
        const char *const *changes = cases[i / G_N_ELEMENTS(views)];
        g_autofree char *view =
            g_strconcat("migration.view=", views[i % G_N_ELEMENTS(views)], NULL);
        g_autoptr(QsProject) project =
            qs_test_project("panel=migration", view, changes[0], changes[1], changes[2], NULL);
        g_autoptr(QsReport) report = qs_test_report(project);

        g_assert_nonnull(report->figure);
        g_assert_false(qs_test_warned(report, "missing"));
        g_assert_false(qs_test_warned(report, "stands in"));
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/migration/response", test_response_curves_cross_at_the_mark);
    g_test_add_func("/migration/map", test_map_lies_above_the_bound);
    g_test_add_func("/migration/probe-limit", test_queue_lengths_under_a_probe_limit);
    g_test_add_func("/migration/extremes", test_every_view_at_the_extremes);
    g_test_add_func("/migration/infinite-means", test_infinite_means_are_said);
    g_test_add_func("/migration/neither", test_neither_needs_no_fit);
    return g_test_run();
}
