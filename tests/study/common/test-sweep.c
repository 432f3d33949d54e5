// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/error.h"
#include "study/common/sweep.h"
#include "study/reports.h"
#include "support/support.h"

#include <math.h>

#define LENGTH 33

typedef struct {
    GArray *visited;
    GPtrArray *drafts;
    GCancellable *cancel_at_first_draft;
} Log;

static gboolean square(gsize line, double x, double *values, gconstpointer data, const QsWork *work,
                       GError **error)
{
    const Log *log = data;
    if (log)
        g_array_append_val(log->visited, x);
    values[0] = x * x + (double)line;
    return x != 7 || qs_refuse(error, "Seven is unlucky.");
}

/* Five points take longer than the first draft waits, however fast or slow the machine is. */
static gboolean slow_square(gsize line, double x, double *values, gconstpointer data,
                            const QsWork *work, GError **error)
{
    g_usleep(10000);
    return square(line, x, values, data, work, error);
}

static void cancel_at_draft(QsSweep *partial, gconstpointer data)
{
    const Log *log = data;
    g_ptr_array_add(log->drafts, partial);
    g_cancellable_cancel(log->cancel_at_first_draft);
}

static double *whole_numbers(void)
{
    return qs_sweep_grid(QS_SCALE_LINEAR, (QsRange){0, LENGTH - 1}, (QsRange){NAN, NAN}, LENGTH);
}

static void test_a_failure_leaves_a_gap_and_a_reason(void)
{
    g_autofree double *x = whole_numbers();
    g_autoptr(QsSweep) sweep = qs_sweep_run(&(QsSweepPlan){2, LENGTH, 1, x, .point = slow_square},
                                            &(QsWork){.threads = 4}, NULL);
    g_autoptr(QsReport) report = qs_report_new();
    report->figure = qs_figure_new();
    QsSeries *series = qs_figure_add_series(report->figure, NULL, QS_SERIES_LINE, (QsPen){0});

    qs_sweep_plot(sweep, 1, 0, series);
    qs_sweep_report_failures(sweep, report);
    g_assert_cmpuint(series->points->len, ==, LENGTH);
    for (guint i = 0; i < LENGTH; i++) {
        const double y = g_array_index(series->points, QsPoint, i).y;
        g_assert_true(i == 7 ? isnan(y) : y == i * i + 1);
    }
    g_assert_true(qs_test_warned(report, "2 points are missing. Seven is unlucky."));
}

static gboolean dear_point(gsize line, double x, double *values, gconstpointer effort,
                           const QsWork *work, GError **error)
{
    values[0] = x;
    values[1] = *(const double *)effort;
    return TRUE;
}

static void test_dear_points_are_thinned(void)
{
    g_autofree double *x = whole_numbers();
    static const double efforts[] = {1e6, 1e8, 1e12};
    static const guint kept[] = {LENGTH, 17, 9};
    for (gsize i = 0; i < G_N_ELEMENTS(efforts); i++) {
        const QsSweepPlan plan = {2, LENGTH, 2, x, dear_point, NULL, &efforts[i], .effort = 1};
        g_autoptr(QsSweep) sweep = qs_sweep_run(&plan, &(QsWork){.threads = 3}, NULL);
        for (gsize point = 0; point < LENGTH; point++)
            g_assert_true(sweep->done[LENGTH + point] ==
                          (point % ((LENGTH - 1) / (kept[i] - 1)) == 0));
        g_autoptr(QsReport) report = qs_report_new();
        qs_sweep_report_failures(sweep, report);
        g_assert_true(qs_test_warned(report, "of its 33 points") == (kept[i] < LENGTH));
    }
}

static void test_coarse_first_and_cancelled(void)
{
    g_autofree double *x = whole_numbers();
    g_autoptr(GArray) visited = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GPtrArray) drafts = g_ptr_array_new_with_free_func((GDestroyNotify)qs_sweep_unref);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    const Log log = {visited, drafts, cancellable};
    const QsSweepPlan plan = {1, LENGTH, 1, x, slow_square, cancel_at_draft, &log, 0};

    g_assert_null(qs_sweep_run(&plan, &(QsWork){.cancellable = cancellable, .threads = 1}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    const double coarse[] = {0, 32, 16, 8, 24};
    g_assert_cmpmem(visited->data, (int)(visited->len * sizeof(double)), coarse, sizeof coarse);
    g_assert_cmpuint(drafts->len, ==, 1);
    qs_assert_close(qs_sweep_values(drafts->pdata[0], 0, 24)[0], 576, 0);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/sweep/failure", test_a_failure_leaves_a_gap_and_a_reason);
    g_test_add_func("/sweep/coarse-first", test_coarse_first_and_cancelled);
    g_test_add_func("/sweep/dear-points-are-thinned", test_dear_points_are_thinned);
    return g_test_run();
}
