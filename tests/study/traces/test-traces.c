// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/reports.h"
#include "support/support.h"
#include "trace/import.h"

#include <math.h>

static const char *const views[] = {"histogram", "ccdf", "qq", "cumulative", "rate", "burstiness"};

static void set(QsProject **project, const char *key, const char *text)
{
    g_autofree char *change = g_strconcat(key, "=", text, NULL);
    qs_test_change(project, change);
}

/* Takes the trace, which may be NULL. */
static QsProject *project_with(QsTrace *trace)
{
    QsProject *project = qs_test_project("panel=traces", NULL);
    qs_project_set_trace(&project, trace);
    if (trace)
        qs_trace_unref(trace);
    return project;
}

static QsProject *sample_project(void)
{
    g_autoptr(GFile) file = g_file_new_build_filename(g_test_get_dir(G_TEST_DIST), "..", "data",
                                                      "sample", "synthetic-web-requests.csv", NULL);
    QsTrace *trace = qs_import_file(file, NULL, NULL, NULL, NULL);
    g_assert_nonnull(trace);
    return project_with(trace);
}

static QsReport *run(const QsProject *project, const QsReport *previous, QsRange zoom)
{
    g_autoptr(GError) error = NULL;
    QsReport *report = qs_study_run(project, zoom, previous, NULL, NULL, NULL, &error);
    g_assert_no_error(error);
    g_assert_nonnull(report->finding);
    return report;
}

static void apply(QsProject **project, GVariant *changes)
{
    g_autoptr(GError) error = NULL;
    g_assert_nonnull(changes);
    qs_project_apply(project, changes, &error);
    g_assert_no_error(error);
}

static void click(QsProject **project, const char *label)
{
    g_autoptr(QsReport) report = qs_test_report(*project);
    for (guint i = 0; i < report->actions->len; i++) {
        const QsAction *action = report->actions->pdata[i];
        if (g_str_equal(action->label, label)) {
            apply(project, action->changes);
            return;
        }
    }
    g_assert_not_reached();
}

static const GArray *points_of(const QsReport *report, guint series)
{
    g_assert_cmpuint(series, <, report->figure->series->len);
    return ((const QsSeries *)report->figure->series->pdata[series])->points;
}

static void assert_drawable(const QsReport *report)
{
    for (guint s = 0; report->figure && s < report->figure->series->len; s++) {
        const GArray *points = points_of(report, s);
        g_assert_cmpuint(points->len, >, 0);
        for (guint i = 0; i < points->len; i++) {
            const QsPoint point = g_array_index(points, QsPoint, i);
            g_assert_true(isfinite(point.x) && isfinite(point.y) && point.y >= 0);
        }
    }
}

static void test_no_trace(void)
{
    g_autoptr(QsProject) project = project_with(NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    g_assert_null(report->figure);
    qs_assert_contains(report->finding, "Open a trace");
    g_assert_null(qs_project_study(project)->select(project, (QsRange){0, 1}));
}

static void test_views_share_one_computation(void)
{
    g_autoptr(QsProject) project = sample_project();
    g_autoptr(QsReport) first = qs_test_report(project);
    const QsRange zooms[] = {{NAN, NAN}, {0.05, 0.06}, {100, 200}, {-5, -4}};
    for (gsize i = 0; i < G_N_ELEMENTS(views) * G_N_ELEMENTS(zooms); i++) {
        set(&project, "traces.view", views[i % G_N_ELEMENTS(views)]);
        g_assert_true(qs_report_holds_for(first, project));
        g_autoptr(QsReport) report = run(project, first, zooms[i / G_N_ELEMENTS(views)]);
        g_assert_cmpuint(report->figure->series->len, ==, 2);
        g_assert_cmpuint(report->warnings->len, ==, 0);
        assert_drawable(report);
    }
}

static void test_histogram_holds_every_job(void)
{
    g_autoptr(QsProject) project = sample_project();
    g_autoptr(QsReport) report = qs_test_report(project);
    const GArray *bars = points_of(report, 0);
    double total = 0;
    for (guint i = 0; i + 1 < bars->len; i++)
        total += g_array_index(bars, QsPoint, i).y;
    qs_assert_close(total, 1, 1e-12);
    qs_assert_contains(report->method, "KS distance");
}

static void test_fit_becomes_the_scenario(void)
{
    g_autoptr(QsProject) project = sample_project();
    const double mean = qs_size_mean(qs_project_size(project));
    click(&project, "Use This Fit");
    g_assert_nonnull(qs_size_phase_type(qs_project_size(project)));
    qs_assert_close(qs_size_mean(qs_project_size(project)), mean, 1e-12);

    g_autoptr(QsReport) report = qs_test_report(project);
    g_assert_cmpuint(report->actions->len, ==, 1);
    click(&project, "Use the Trace’s Sizes");
    g_assert_true(qs_project_sizes_from_trace(project));
}

static void test_range(void)
{
    g_autoptr(QsProject) project = sample_project();
    const QsStudy *study = qs_project_study(project);
    g_assert_null(study->select(project, (QsRange){100, 200}));
    set(&project, "traces.view", "rate");
    apply(&project, study->select(project, (QsRange){100, 200}));
    qs_assert_close(qs_trace_summary(qs_project_trace(project))->span, 100, 0.01);

    g_autoptr(QsReport) report = qs_test_report(project);
    g_assert_cmpuint(report->figure->marks->len, ==, 1);
    g_assert_cmpuint(report->table->len, ==, 3);
    click(&project, "Use the Whole Trace");
    g_assert_cmpuint(qs_trace_n_jobs(qs_project_trace(project)), ==, 5000);
}

static void test_tiny_traces(void)
{
    const struct {
        gsize count;
        double durations[3], arrivals[3];
    } cases[] = {
        {1, {2}, {0}},
        {3, {2, 2, 2}, {5, 5, 5}},
        {2, {1, 1.5}, {0, 1}},
        {3, {1e-9, 1, 1e6}, {0, 1e-9, 1e9}},
    };
    for (gsize c = 0; c < 2 * G_N_ELEMENTS(cases); c++) {
        const gsize count = cases[c / 2].count, bytes = count * sizeof(double);
        g_autoptr(QsProject) project =
            project_with(qs_trace_new("tiny", count, g_memdup2(cases[c / 2].durations, bytes),
                                      c % 2 ? g_memdup2(cases[c / 2].arrivals, bytes) : NULL));
        g_autoptr(QsReport) first = qs_test_report(project);
        g_assert_nonnull(first->figure);
        for (gsize v = 0; v < G_N_ELEMENTS(views); v++) {
            set(&project, "traces.view", views[v]);
            g_autoptr(QsReport) report = run(project, first, (QsRange){NAN, NAN});
            assert_drawable(report);
        }
    }
}

static void count_draft(const QsReport *draft, gpointer data)
{
    guint *by_series = data;
    by_series[draft->figure->series->len]++;
}

static void test_new_load_keeps_the_fit_on_show(void)
{
    g_autoptr(QsProject) project = sample_project();
    const char *const loads[] = {"0.5", "0.6"};
    guint by_series[3] = {0};
    for (gsize i = 0; i < G_N_ELEMENTS(loads); i++) {
        set(&project, "load", loads[i]);
        qs_report_unref(
            qs_study_run(project, (QsRange){NAN, NAN}, NULL, NULL, count_draft, by_series, NULL));
    }
    g_assert_cmpuint(by_series[1], ==, 1);
    g_assert_cmpuint(by_series[2], ==, 2);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/traces/no-trace", test_no_trace);
    g_test_add_func("/traces/views-share-one-computation", test_views_share_one_computation);
    g_test_add_func("/traces/histogram-holds-every-job", test_histogram_holds_every_job);
    g_test_add_func("/traces/fit-becomes-the-scenario", test_fit_becomes_the_scenario);
    g_test_add_func("/traces/range", test_range);
    g_test_add_func("/traces/tiny-traces", test_tiny_traces);
    g_test_add_func("/traces/new-load-keeps-the-fit-on-show", test_new_load_keeps_the_fit_on_show);
    return g_test_run();
}
