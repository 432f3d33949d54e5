// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/error.h"
#include "study/reports.h"
#include "support/support.h"

#include <math.h>

static const QsRange whole = {NAN, NAN};

/* Settings are "key=value", separated by spaces. */
static QsProject *project_with(const char *settings)
{
    g_autofree char *all = g_strconcat("panel=simulation size=exp load=0.7 simulation.length=jobs "
                                       "simulation.jobs=40000 ",
                                       settings, NULL);
    g_auto(GStrv) words = g_strsplit(g_strstrip(all), " ", -1);
    QsProject *project = qs_project_new();
    for (char **word = words; *word; word++)
        qs_test_change(&project, *word);
    return project;
}

static void test_distribution(void)
{
    g_autoptr(QsProject) project =
        project_with("simulation.policies=ll,random simulation.servers=5,50 d=2,3 "
                     "simulation.more-loads=0.5,0.7");
    g_autoptr(QsReport) report = qs_test_report(project);
    g_assert_cmpuint(report->table->len, ==, 1 + (2 + 1) * 2 * 2);
    g_assert_nonnull(qs_test_series(report, "LL(3) at load 0.7, large-cluster limit")->points);

    const GArray *points = qs_test_series(report, "Random at load 0.5 on 5 servers")->points;
    for (guint i = 1; i < 8; i++) {
        const QsPoint *point = &g_array_index(points, QsPoint, i);
        g_assert_cmpfloat(point->high - point->low, <, 0.3 * point->y);
        g_assert_cmpfloat_with_epsilon(point->y, exp(-point->x / 2), point->high - point->low);
    }
}

static void test_against_servers(void)
{
    g_autoptr(QsProject) project = project_with(
        "simulation.plot=servers simulation.policies=sq simulation.cluster-sizes=3,10,60,100");
    g_autoptr(QsReport) report = qs_test_report(project);
    g_assert_true(g_str_has_prefix(report->finding, "From 60 servers on"));

    const QsPoint *simulated =
        &g_array_index(qs_test_series(report, "SQ(2), simulated")->points, QsPoint, 0);
    const QsPoint *limit =
        &g_array_index(qs_test_series(report, "SQ(2), large-cluster limit")->points, QsPoint, 0);
    const QsPoint *corrected =
        &g_array_index(qs_test_series(report, "SQ(2), 1/N correction")->points, QsPoint, 0);
    g_assert_cmpfloat(fabs(corrected->y - simulated->y), <, fabs(limit->y - simulated->y) / 3);
}

static void test_every_policy(void)
{
    const char *settings[] = {"size=det", "size=erlang:k=2 simulation.probing=limited",
                              "simulation.plot=servers simulation.cluster-sizes=1,4"};
    for (gsize i = 0; i < G_N_ELEMENTS(settings); i++) {
        g_autofree char *all = g_strconcat(settings[i],
                                           " simulation.jobs=2000 simulation.policies=ll,sq,random,"
                                           "round-robin,jsq,jiq,redundancy,steal,share",
                                           NULL);
        g_autoptr(QsProject) project = project_with(all);
        g_autoptr(QsReport) report = qs_test_report(project);
        g_assert_cmpuint(report->table->len, ==, i < 2 ? 10 : 19);
    }
}

static void test_unstable_and_unsettled(void)
{
    g_autoptr(QsProject) unstable = project_with("simulation.policies=ll overhead=1");
    g_autoptr(QsReport) first = qs_test_report(unstable);
    g_assert_null(first->figure);
    qs_assert_contains(first->finding, "unstable");

    g_autoptr(QsProject) hasty = project_with("simulation.servers=10,20000");
    g_autoptr(QsReport) second = qs_test_report(hasty);
    qs_assert_contains(second->finding, "not settled");
}

static void test_too_many_curves(void)
{
    g_autoptr(QsProject) project = project_with("d=2,3,4,5 simulation.more-loads=0.5");
    g_autoptr(GError) error = NULL;
    g_assert_null(qs_study_run(project, whole, NULL, NULL, NULL, NULL, &error));
    g_assert_error(error, QS_ERROR, QS_ERROR_INPUT);
}

/* Equal jobs come 100 at a time, so under round-robin on 10 servers they take 1, 2, …, 10. */
static void test_replay(void)
{
    enum {
        JOBS = 4000
    };
    double *durations = g_new(double, JOBS), *arrivals = g_new(double, JOBS);
    for (gsize i = 0; i < JOBS; i++) {
        durations[i] = 1;
        arrivals[i] = floor((double)(i + 99) / 100);
    }
    g_autoptr(QsTrace) trace = qs_trace_new("bursts", JOBS, durations, arrivals);
    g_autoptr(QsProject) project =
        project_with("simulation.policies=round-robin simulation.servers=10");
    qs_project_set_trace(&project, trace);
    g_autoptr(QsReport) poisson = qs_test_report(project);
    g_assert_cmpuint(poisson->actions->len, ==, 1);

    const QsAction *offer = poisson->actions->pdata[0];
    g_assert_true(offer->run && qs_project_apply(&project, offer->changes, NULL));
    g_autoptr(QsReport) replayed = qs_test_report(project);
    g_assert_cmpuint(replayed->actions->len, ==, 0);
    qs_assert_close(g_ascii_strtod(qs_test_cell(replayed, 1, 1), NULL), 5.5, 2e-3);
}

static void stop_on_a_result(const QsReport *draft, gpointer cancellable)
{
    g_assert_true(draft->draft);
    g_assert_nonnull(draft->figure);
    if (draft->table->len > 1) {
        g_assert_true(g_str_has_prefix(draft->finding, "So far"));
        g_cancellable_cancel(cancellable);
    }
}

static void test_live_results(void)
{
    g_autoptr(QsProject) project =
        project_with("simulation.jobs=1e11 simulation.warm-up-percent=0");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    g_assert_null(qs_study_run(project, whole, NULL,
                               &(QsWork){.cancellable = cancellable, .threads = 2},
                               stop_on_a_result, cancellable, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/simulation/distribution", test_distribution);
    g_test_add_func("/simulation/against-servers", test_against_servers);
    g_test_add_func("/simulation/every-policy", test_every_policy);
    g_test_add_func("/simulation/unstable-and-unsettled", test_unstable_and_unsettled);
    g_test_add_func("/simulation/too-many-curves", test_too_many_curves);
    g_test_add_func("/simulation/replay", test_replay);
    g_test_add_func("/simulation/live-results", test_live_results);
    return g_test_run();
}
