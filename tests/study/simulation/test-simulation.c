// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/error.h"
#include "study/project/examples.h"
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

/* Nothing beats one shared queue, whose mean response is 1.052 by Erlang's formula. */
static void test_the_correction_is_possible(void)
{
    g_autoptr(QsProject) project =
        project_with("size=exp load=0.5 d=20 simulation.policies=sq simulation.plot=servers "
                     "simulation.cluster-sizes=5,10");
    g_autoptr(QsReport) report = qs_test_report(project);
    const QsPoint *corrected =
        &g_array_index(qs_test_series(report, "SQ(20), 1/N correction")->points, QsPoint, 0);
    g_assert_cmpfloat(corrected->y, >, 1.052);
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
    g_autoptr(QsReport) overloaded = qs_test_report(project);
    qs_assert_contains(overloaded->finding, "overloaded: at a load of 10");
    g_assert_false(qs_study_shows_option(project, qs_project_find_option("load")));

    g_autoptr(QsProject) larger = qs_project_ref(project);
    offer = overloaded->actions->pdata[0];
    g_assert_true(qs_project_apply(&larger, offer->changes, NULL));
    qs_test_change(&larger, "traffic=0.5");
    g_autoptr(QsReport) idle = qs_test_report(larger);
    g_assert_cmpstr(qs_test_cell(idle, 1, 0), ==, "Round-robin on 125 servers");
    qs_assert_close(g_ascii_strtod(qs_test_cell(idle, 1, 2), NULL), 0.4, 2e-3);

    qs_test_change(&project, "simulation.pace=stretched");
    g_autoptr(QsReport) replayed = qs_test_report(project);
    g_assert_cmpuint(replayed->actions->len, ==, 0);
    g_assert_true(qs_test_warned(replayed, "14.3 times as long"));
    qs_assert_close(g_ascii_strtod(qs_test_cell(replayed, 1, 1), NULL), 5.5, 2e-3);
}

/* Mean responses on 20 servers at load 0.8, from an independent simulation, good to a few per cent.
 */
static void test_real_clusters(void)
{
    static const struct {
        const char *example, *change;
        double x, means[3];
    } rows[] = {
        {"many-proxies", "simulation.balancer-counts=1,10", 1, {2.80, 2.06, 1.15}},
        {"many-proxies", "simulation.balancer-counts=1,10", 10, {3.35, 3.11, 2.84}},
        {"stale-counts", "simulation.refresh-times=0,10", 10, {2.80, 3.90, 12.8}},
        {"many-proxies", "simulation.plot=workers", 8, {1.10, 1.01, 1.00}},
        {"many-proxies", "speeds=0.5", 1, {INFINITY, 2.17, 1.19}},
    };
    static const char *const names[] = {"Round-robin", "SQ(2)", "Shortest queue of all"};
    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(QsProject) project = qs_example_load(rows[i].example, NULL);
        qs_test_change(&project, "simulation.jobs=40000");
        qs_test_change(&project, "simulation.balancer-counts=1,2");
        qs_test_change(&project, "simulation.worker-counts=1,8");
        qs_test_change(&project, rows[i].change);
        g_autoptr(QsReport) report = qs_test_report(project);
        for (gsize p = 0; p < G_N_ELEMENTS(names); p++) {
            if (isinf(rows[i].means[p])) {
                g_assert_true(qs_test_warned(report, "Round-robin with 1 balancer: Server 1 is"));
                continue;
            }
            const gboolean lined = rows[i].x == 8 && p > 0;
            g_autofree char *label = g_strconcat(names[p], lined ? ", simulated" : NULL, NULL);
            const QsPoint *point =
                &g_array_index(qs_test_series(report, label)->points, QsPoint, rows[i].x > 1);
            g_assert_cmpfloat(point->x, ==, rows[i].x);
            qs_assert_close(point->y, rows[i].means[p], 0.05);
        }
        g_assert_cmpuint(report->table->len, ==, 3);
        if (!g_str_equal(rows[i].example, "stale-counts"))
            continue;
        qs_assert_contains(report->finding, "where Round-robin does better");
        g_assert_cmpstr(qs_test_cell(report, 0, 3), ==, names[2]);
        g_assert_cmpstr(qs_test_cell(report, 2, 0), ==, "10\u00a0s");
        qs_assert_close(g_ascii_strtod(qs_test_cell(report, 2, 3), NULL), rows[i].means[2], 0.05);
    }
}

static void test_exact_lines(void)
{
    g_autoptr(QsProject) project = project_with(
        "simulation.policies=sq,central-queue,peak-ewma simulation.servers=3 workers=4 load=0.8");
    g_autoptr(QsReport) report = qs_test_report(project);
    g_assert_cmpstr(qs_test_cell(report, 1, 2), ==, "1.069\u00a0s");
    g_assert_cmpstr(qs_test_cell(report, 2, 2), ==, "1.154\u00a0s");
    g_assert_cmpuint(qs_test_series(report, "One shared queue, exact")->points->len, >, 0);
    g_assert_cmpuint(report->warnings->len, ==, 0);
    qs_assert_contains(report->figure->title, "Workers: 4");

    qs_test_change(&project, "panel=distributions");
    g_autoptr(QsReport) theory = qs_test_report(project);
    g_assert_true(qs_test_warned(theory, "(Workers: 4)"));
}

static void test_each_server(void)
{
    g_autoptr(QsProject) project =
        project_with("simulation.policies=nginx-round-robin,jsq simulation.servers=3 weights=2 "
                     "speeds=2.5 unlimited-workers=true simulation.plot=utilisations");
    g_autoptr(QsReport) report = qs_test_report(project);
    const GArray *points = qs_test_series(report, "nginx round robin on 3 servers")->points;
    qs_assert_close(g_array_index(points, QsPoint, 0).y, 0.7 * 4.5 / 2 / 2.5, 0.02);
    qs_assert_close(g_array_index(points, QsPoint, 2).y, 0.7 * 4.5 / 4, 0.02);
    g_assert_true(qs_test_warned(report, "weights have no meaning"));
}

static void test_only_long_runs_wait(void)
{
    static const char *const long_ones[] = {
        "simulation.jobs=1e8", "simulation.length=precision",
        "simulation.length=automatic load=0.999",
        "simulation.length=automatic simulation.servers=20,5000"};
    g_autoptr(QsProject) usual = qs_test_project("panel=simulation", NULL);
    g_assert_false(qs_project_waits_for_run(usual));
    for (gsize i = 0; i < G_N_ELEMENTS(long_ones); i++) {
        g_autoptr(QsProject) project = project_with(long_ones[i]);
        g_assert_true(qs_project_waits_for_run(project));
    }
}

static void keep_first(const QsReport *draft, gpointer first)
{
    if (!*(QsReport **)first)
        *(QsReport **)first = qs_report_ref(draft);
}

static void test_first_draft_is_whole(void)
{
    g_autoptr(QsProject) project = project_with("simulation.servers=5,10 workers=2");
    g_autoptr(QsReport) first = NULL;
    g_autoptr(QsReport) last = qs_study_run(project, whole, NULL, NULL, keep_first, &first, NULL);
    g_autoptr(QsReport) direct = qs_test_report(project);
    g_assert_cmpuint(first->table->len, ==, last->table->len);
    qs_assert_contains(qs_test_cell(first, 4, 0), "unfinished");
    g_assert_cmpstr(qs_test_cell(last, 4, 1), ==, qs_test_cell(direct, 4, 1));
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
    g_test_add_func("/simulation/real-clusters", test_real_clusters);
    g_test_add_func("/simulation/exact-lines", test_exact_lines);
    g_test_add_func("/simulation/each-server", test_each_server);
    g_test_add_func("/simulation/only-long-runs-wait", test_only_long_runs_wait);
    g_test_add_func("/simulation/first-draft", test_first_draft_is_whole);
    g_test_add_func("/simulation/live-results", test_live_results);
    g_test_add_func("/simulation/the-correction-is-possible", test_the_correction_is_possible);
    return g_test_run();
}
