// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/project/examples.h"
#include "study/reports.h"
#include "study/routing/analysis.h"
#include "support/support.h"
#include "trace/import.h"

#include <math.h>

static QsRoutingAnalysis *analyse(const QsScenario *scenario, guint64 jobs)
{
    const QsRoutingQuestion question = {
        .routing.scenario = *scenario, .simulate = TRUE, .jobs = jobs};
    g_autoptr(GError) error = NULL;
    QsRoutingAnalysis *analysis = qs_routing_analyse(&question, NULL, &error);
    g_assert_no_error(error);
    return analysis;
}

/* GI/M/1 theory puts the least mean wait at 1.3799, for p = 0.2156. */
static void test_uniform_gaps(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsScenario scenario = qs_test_unequal(size, 0.8, (const double[]){1, 3}, 2);
    scenario.arrivals = QS_ARRIVALS_UNIFORM;
    g_autoptr(QsRoutingAnalysis) analysis = analyse(&scenario, 6000000);
    const QsRoutingSimulation *simulation = analysis->simulation;
    qs_assert_close(simulation->best.probabilities[0], 0.2156, 0.01);
    qs_assert_close(simulation->best.wait.value, 1.3799, 0.015);
    g_assert_cmpfloat(simulation->loss.value, >, simulation->loss.margin);
    g_assert_true(simulation->settled);
}

/* The right answers for a trace of batch jobs. */
typedef struct {
    gboolean real;
    double smoothed_share, smoothed_wait;
    double formula_share, formula_wait, replayed_wait;
} Batch;

static const Batch kit = {TRUE, 0.392, 4.6, 0.388, 9928, 1.2e6};
static const Batch synthetic = {FALSE, 0.3841, 4.792, 0.38815, 8294.4, 40068};

static QsTrace *read_batch(const Batch *batch)
{
    g_autofree char *path =
        batch->real ? qs_test_shared_file("traces/kit-fh2.txt") : qs_test_synthetic_batch_trace();
    if (!path)
        return NULL;
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GError) error = NULL;
    QsTrace *trace = qs_import_file(file, NULL, NULL, NULL, &error);
    g_assert_no_error(error);
    return trace;
}

/* Without its first two rows, and with 10⁴ s added to every gap. */
static void test_smoothed_trace(gconstpointer data)
{
    const Batch *want = data;
    g_autoptr(QsTrace) jobs = read_batch(want);
    if (!jobs)
        return;
    const gsize count = qs_trace_n_jobs(jobs) - 2;
    double *times = g_new(double, count);
    for (gsize i = 0; i < count; i++)
        times[i] = qs_trace_arrivals(jobs)[i + 2] + 1e4 * (double)i;
    g_autoptr(QsTrace) trace = qs_trace_new(
        "smoothed", count, g_memdup2(qs_trace_durations(jobs) + 2, count * sizeof(double)), times);

    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsScenario scenario = qs_test_unequal(size, 0.8, (const double[]){0.5, 0.75}, 2);
    qs_trace_replay(trace, FALSE, &scenario);
    g_autoptr(QsRoutingAnalysis) analysis = analyse(&scenario, 3000000);
    qs_assert_close(analysis->simulation->best.probabilities[0], want->smoothed_share, 0.02);
    qs_assert_close(analysis->simulation->best.wait.value, want->smoothed_wait, 0.03);
}

/* The speeds are those at which the trace, as it is, makes a load of 0.8. */
static void test_bursty_trace(gconstpointer data)
{
    const Batch *want = data;
    g_autoptr(QsTrace) jobs = read_batch(want);
    if (!jobs)
        return;
    const QsTraceSummary *summary = qs_trace_summary(jobs);
    const double total = summary->mean * (double)(qs_trace_n_jobs(jobs) - 1) / summary->span / 0.8;
    QsScenario scenario =
        qs_test_unequal(qs_trace_size(jobs), 0.8, (const double[]){0.4 * total, 0.6 * total}, 2);
    qs_trace_replay(jobs, TRUE, &scenario);
    g_autoptr(QsRoutingAnalysis) analysis = analyse(&scenario, 1000000);
    qs_assert_close(analysis->splits[QS_SPLIT_OPTIMAL].probabilities[0], want->formula_share, 1e-3);
    qs_assert_close(analysis->splits[QS_SPLIT_OPTIMAL].cost.wait, want->formula_wait, 1e-4);
    qs_assert_close(analysis->simulation->formula.wait.value, want->replayed_wait, 0.04);
}

static QsProject *quick_project(const char *change)
{
    return qs_test_project("panel=routing", "load=0.8", "routing.jobs=200000", change, NULL);
}

static void test_two_servers(void)
{
    g_autoptr(QsProject) project = quick_project(NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    qs_assert_contains(report->finding, "22.3%");
    g_assert_cmpstr(qs_test_cell(report, 2, 4), ==, "9.53%");
    g_assert_cmpstr(qs_test_cell(report, 3, 3), ==, "unstable");
    g_assert_cmpstr(((QsAction *)report->actions->pdata[0])->copy, ==, "2\n7\n");
    g_assert_cmpuint(report->warnings->len, ==, 0);

    const GArray *band = qs_test_series(report, "Simulation, Poisson arrivals")->points;
    g_assert_cmpuint(band->len, >, 10);
    for (guint i = 0; i < band->len; i++) {
        const QsPoint *point = &g_array_index(band, QsPoint, i);
        g_assert_true(point->x > 0.0625 && point->x < 0.3125);
        g_assert_true(point->low < point->y && point->y < point->high);
    }
}

static void test_many_servers(void)
{
    g_autoptr(QsProject) project = quick_project("routing.speeds=1,2,2,10");
    g_autoptr(QsReport) report = qs_test_report(project);
    g_assert_cmpuint(report->figure->series->len, ==, 3);
    const GArray *points = qs_test_series(report, "Each of 2 servers of speed 2")->points;
    qs_assert_close(g_array_index(points, QsPoint, points->len - 1).y, 2.0 / 15, 0.01);
    g_assert_cmpstr(qs_test_cell(report, report->table->len - 1, 0), ==, "Formula, simulated");
    qs_test_change(&project, "routing.table=servers");
    g_autoptr(QsReport) by_server = qs_test_report(project);
    g_assert_cmpuint(by_server->table->len, ==, 5);
    g_assert_cmpstr(qs_test_cell(by_server, 4, 0), ==, "Server 4");
    g_assert_cmpstr(qs_test_cell(by_server, 4, 1), ==, "10");
}

/* Jobs that come at equal gaps never wait for the fast server, so the slow one should get none. */
static void test_best_leaves_a_server_out(void)
{
    g_autoptr(QsProject) project = quick_project("size=det");
    qs_test_change(&project, "load=0.3");
    qs_test_change(&project, "routing.arrivals=det");
    g_autoptr(QsReport) report = qs_test_report(project);
    qs_assert_contains(report->finding, "send 0% of the jobs");
    g_assert_cmpstr(((QsAction *)report->actions->pdata[1])->copy, ==, "0\n1\n");
}

static void test_says_what_it_cannot_give(void)
{
    static const char *const cases[][2] = {
        {"size=pareto:shape=1.5", "infinite variance"},
        {"size=pareto:shape=2.5", "too rare to simulate"},
        {"load=0.99999", "too short"},
        {"routing.arrivals=trace", "needs a trace"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(QsProject) project = quick_project(cases[i][0]);
        g_autoptr(QsReport) report = qs_test_report(project);
        g_assert_true(qs_test_warned(report, cases[i][1]));
    }
}

/* Synthetic: jobs of size 1 that come 200 at a time. */
static QsTrace *bursts(void)
{
    const gsize count = 20000;
    double *durations = g_new(double, count), *times = g_new(double, count);
    for (gsize i = 0; i < count; i++) {
        durations[i] = 1;
        times[i] = 1000 * floor((double)i / 200) + 0.01 * (double)(i % 200);
    }
    return qs_trace_new("bursts", count, durations, times);
}

static void test_bursty_trace_is_never_silent(void)
{
    g_autoptr(QsTrace) trace = bursts();
    g_autoptr(QsProject) project = quick_project(NULL);
    qs_project_set_trace(&project, trace);
    g_autoptr(QsReport) poisson = qs_test_report(project);
    g_assert_true(qs_test_warned(poisson, qs_trace_arrival_warning(trace)));

    const QsAction *replay = poisson->actions->pdata[poisson->actions->len - 1];
    g_assert_true(qs_project_apply(&project, replay->changes, NULL));
    g_autoptr(QsReport) replayed = qs_test_report(project);
    qs_assert_contains(replayed->finding, "With these arrivals");
    g_assert_true(qs_test_warned(replayed, "The formula assumes Poisson arrivals"));
    g_assert_cmpint(replayed->figure->y.scale, ==, QS_SCALE_LOG);
}

static void test_example(void)
{
    g_autoptr(QsProject) project = qs_example_load("uniform-arrivals", NULL);
    qs_test_change(&project, "routing.jobs=200000");
    g_autoptr(QsReport) report = qs_test_report(project);
    g_assert_cmpuint(qs_test_series(report, "Simulation, uniform gaps")->points->len, >, 10);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/routing/uniform-gaps", test_uniform_gaps);
    g_test_add_data_func("/routing/smoothed-kit", &kit, test_smoothed_trace);
    g_test_add_data_func("/routing/smoothed-synthetic", &synthetic, test_smoothed_trace);
    g_test_add_data_func("/routing/bursty-kit", &kit, test_bursty_trace);
    g_test_add_data_func("/routing/bursty-synthetic", &synthetic, test_bursty_trace);
    g_test_add_func("/routing/two-servers", test_two_servers);
    g_test_add_func("/routing/many-servers", test_many_servers);
    g_test_add_func("/routing/best-leaves-a-server-out", test_best_leaves_a_server_out);
    g_test_add_func("/routing/says-what-it-cannot-give", test_says_what_it_cannot_give);
    g_test_add_func("/routing/bursty-trace-is-never-silent", test_bursty_trace_is_never_silent);
    g_test_add_func("/routing/example", test_example);
    return g_test_run();
}
