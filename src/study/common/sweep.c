// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/common/sweep.h"

#include "model/error.h"
#include "model/number.h"

#include <glib/gi18n.h>
#include <math.h>

/* Microseconds. A sweep that is over before its first draft is due shows none. */
#define FIRST_DRAFT_DELAY 40000
#define COARSEST_POINTS 5
#define MAX_REASONS 2
#define MIN_POINTS 7
#define MAX_EFFORT_A_LINE 2e9

typedef struct {
    const QsSweepPlan *plan;
    const QsWork *work;
    const gsize *order;
    gsize first; /* in that order, of the round under way */

    GMutex lock; /* for the rest */
    QsSweep *sweep;
    gsize finished;
    gint64 draft_due;
} Progress;

static QsSweep *sweep_new(const QsSweepPlan *plan)
{
    const gsize points = plan->lines * plan->length;
    QsSweep *sweep = g_atomic_rc_box_new(QsSweep);
    *sweep = (QsSweep){.lines = plan->lines,
                       .length = plan->length,
                       .width = plan->width,
                       .x = g_memdup2(plan->x, plan->length * sizeof(double)),
                       .values = g_new(double, points * plan->width),
                       .done = g_new0(gboolean, points),
                       .failures = g_new0(char *, points)};
    for (gsize i = 0; i < points * plan->width; i++)
        sweep->values[i] = NAN;
    return sweep;
}

void qs_sweep_clear(gpointer box)
{
    QsSweep *sweep = box;
    for (gsize i = 0; i < sweep->lines * sweep->length; i++)
        g_free(sweep->failures[i]);
    g_free(sweep->x);
    g_free(sweep->values);
    g_free(sweep->done);
    g_free(sweep->failures);
}

QS_DEFINE_SHARED(QsSweep, qs_sweep, qs_sweep_clear)

static void store(QsSweep *sweep, gsize point, const double *values, const char *failure)
{
    if (!failure)
        memcpy(sweep->values + point * sweep->width, values, sweep->width * sizeof *values);
    sweep->failures[point] = g_strdup(failure);
    sweep->done[point] = TRUE;
}

static QsSweep *snapshot(const Progress *progress)
{
    const QsSweep *sweep = progress->sweep;
    QsSweep *copy = sweep_new(progress->plan);
    for (gsize i = 0; i < sweep->lines * sweep->length; i++) {
        if (sweep->done[i])
            store(copy, i, sweep->values + i * sweep->width, sweep->failures[i]);
    }
    return copy;
}

/* Both ends first, then ever finer strides. */
static gsize *coarse_to_fine(gsize length)
{
    gsize *order = g_new0(gsize, length + 1);
    gsize count = 1;
    if (length > 1)
        order[count++] = length - 1;
    for (gsize stride = (gsize)1 << g_bit_storage(length); stride > 0; stride /= 2) {
        for (gsize i = stride; i + 1 < length; i += 2 * stride)
            order[count++] = i;
    }
    return order;
}

static void evaluate(gsize task, gpointer data)
{
    Progress *progress = data;
    const QsSweepPlan *plan = progress->plan;
    const gsize line = task % plan->lines;
    const gsize index = progress->order[progress->first + task / plan->lines];
    const gsize points = plan->lines * plan->length;
    const QsWork step = qs_work_step(progress->work);
    g_autofree double *values = g_new(double, plan->width);
    g_autoptr(GError) error = NULL;

    for (gsize i = 0; i < plan->width; i++)
        values[i] = NAN;
    plan->point(line, plan->x[index], values, plan->data, &step, &error);
    if (qs_work_cancelled(&step, NULL))
        return;

    g_mutex_lock(&progress->lock);
    store(progress->sweep, line * plan->length + index, values, error ? error->message : NULL);
    const gsize finished = ++progress->finished;
    const gboolean due = plan->draft && finished >= COARSEST_POINTS * plan->lines &&
                         finished < points && g_get_monotonic_time() >= progress->draft_due;
    QsSweep *partial = due ? snapshot(progress) : NULL;
    if (partial)
        progress->draft_due = G_MAXINT64; /* one draft at a time, so none overtakes another */
    g_mutex_unlock(&progress->lock);

    qs_work_progress(progress->work, (double)finished / (double)points);
    if (partial) {
        plan->draft(partial, plan->data);
        g_mutex_lock(&progress->lock);
        progress->draft_due = g_get_monotonic_time() + QS_DRAFT_INTERVAL;
        g_mutex_unlock(&progress->lock);
    }
}

/* A round takes in whole strides, which the order shows by starting again from the left. */
static gsize end_of_round(const Progress *progress)
{
    const gsize length = progress->plan->length;
    gsize end = progress->plan->effort > 0 ? MAX(progress->first + 1, MIN_POINTS) : length;
    while (end < length && progress->order[end] > progress->order[end - 1])
        end++;
    return MIN(end, length);
}

/* Each round takes about as long as all before it. */
static gboolean is_affordable(const Progress *progress)
{
    const QsSweep *sweep = progress->sweep;
    double effort = 0;
    for (gsize i = 0; i < sweep->lines * sweep->length; i++)
        effort += fmax(sweep->values[i * sweep->width + progress->plan->effort], 0);
    return 2 * effort <= MAX_EFFORT_A_LINE * (double)sweep->lines;
}

QsSweep *qs_sweep_run(const QsSweepPlan *plan, const QsWork *work, GError **error)
{
    g_autofree gsize *order = coarse_to_fine(plan->length);
    g_autoptr(QsSweep) sweep = sweep_new(plan);
    Progress progress = {.plan = plan,
                         .work = work,
                         .order = order,
                         .sweep = sweep,
                         .draft_due = g_get_monotonic_time() + FIRST_DRAFT_DELAY};

    g_mutex_init(&progress.lock);
    gboolean whole = TRUE;
    while (whole && progress.first < plan->length && is_affordable(&progress)) {
        const gsize end = end_of_round(&progress);
        whole = qs_work_for_each(work, plan->lines * (end - progress.first), evaluate, &progress,
                                 error);
        progress.first = end;
    }
    sweep->left_out = plan->length - progress.first;
    g_mutex_clear(&progress.lock);
    return whole ? g_steal_pointer(&sweep) : NULL;
}

const double *qs_sweep_values(const QsSweep *sweep, gsize line, gsize index)
{
    return sweep->values + (line * sweep->length + index) * sweep->width;
}

double qs_sweep_largest(const QsSweep *sweep, gsize which)
{
    double largest = NAN;
    for (gsize i = 0; i < sweep->lines * sweep->length; i++)
        largest = fmax(largest, sweep->values[i * sweep->width + which]);
    return largest;
}

void qs_sweep_plot(const QsSweep *sweep, gsize line, gsize which, QsSeries *series)
{
    for (gsize i = 0; i < sweep->length; i++) {
        if (sweep->done[line * sweep->length + i])
            qs_series_add(series, sweep->x[i], qs_sweep_values(sweep, line, i)[which]);
    }
}

void qs_sweep_report_failures(const QsSweep *sweep, QsReport *report)
{
    g_autoptr(GPtrArray) reasons = g_ptr_array_new_null_terminated(0, g_free, TRUE);
    gsize failed = 0;
    for (gsize i = 0; i < sweep->lines * sweep->length; i++) {
        failed += sweep->failures[i] != NULL;
        if (sweep->failures[i] && reasons->len < MAX_REASONS)
            qs_sentences_take(reasons, g_strdup(sweep->failures[i]));
    }
    if (sweep->left_out > 0)
        qs_report_warn(report,
                       _("These job sizes are slow to solve, so a curve has only %zu of its %zu "
                         "points, and is straight between them."),
                       sweep->length - sweep->left_out, sweep->length);
    if (failed == 0)
        return;
    g_autofree char *why = g_strjoinv(" ", (char **)reasons->pdata);
    qs_report_warn(report,
                   ngettext("%zu point is missing. %s", "%zu points are missing. %s", failed),
                   failed, why);
}

QsRange qs_range_on_show(QsRange whole, QsRange zoom)
{
    const QsRange part = {fmax(whole.min, zoom.min), fmin(whole.max, zoom.max)};
    return part.min < part.max ? part : whole;
}

double *qs_sweep_grid(QsScale scale, QsRange whole, QsRange zoom, gsize count)
{
    const QsRange range = qs_range_on_show(whole, zoom);

    const double from = qs_scale_forward(scale, range.min);
    const double to = qs_scale_forward(scale, range.max);
    double *grid = g_new(double, count);
    for (gsize i = 0; i < count; i++) {
        if (i == 0 || i == count - 1)
            grid[i] = i == 0 ? range.min : range.max;
        else
            grid[i] = qs_scale_inverse(scale, from + (to - from) * (double)i / (double)(count - 1));
    }
    return grid;
}

GArray *qs_sweep_zoomed_grid(QsScale scale, QsRange whole, QsRange zoom, QsRange limits,
                             gsize count)
{
    GArray *grid = g_array_new(FALSE, FALSE, sizeof(double));
    g_autofree double *coarse = qs_sweep_grid(scale, whole, whole, count);
    g_array_append_vals(grid, coarse, (guint)count);
    if (zoom.min < limits.max && zoom.max > limits.min && zoom.min < zoom.max) {
        g_autofree double *fine = qs_sweep_grid(scale, limits, zoom, count);
        g_array_append_vals(grid, fine, (guint)count);
    }
    qs_numbers_sort_distinct(grid);
    return grid;
}
