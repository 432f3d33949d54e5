// SPDX-License-Identifier: GPL-3.0-or-later
#include "solver/transient/history.h"

#include "solver/numerics/vector.h"
#include "solver/transient/methods.h"

#include <math.h>

#define STENCIL 4

typedef struct {
    double time, busy, mean;
    gsize levels; /* 0 unless the plan wants the distribution */
    double *shares;
} Moment;

struct QsHistory {
    const QsTransientPlan *plan;
    GArray *moments;
    gsize levels;
};

/* The cubic through the moments around a time, as weights on them. */
typedef struct {
    const Moment *moments;
    gsize count;
    double weights[STENCIL];
    double busy, mean;
} Reading;

static void clear_moment(gpointer data)
{
    g_free(((Moment *)data)->shares);
}

QsHistory *qs_history_new(const QsTransientPlan *plan)
{
    QsHistory *history = g_new(QsHistory, 1);
    *history = (QsHistory){.plan = plan, .moments = g_array_new(FALSE, FALSE, sizeof(Moment))};
    g_array_set_clear_func(history->moments, clear_moment);
    return history;
}

void qs_history_free(QsHistory *history)
{
    g_array_unref(history->moments);
    g_free(history);
}

void qs_history_add(QsHistory *history, double time, const double *shares, gsize levels,
                    double residual)
{
    const double waiting = qs_total(levels - 1, shares + 1);
    const gsize kept = history->plan->with_ccdf ? levels : 0;
    const Moment moment = {time, shares[0],
                           waiting + (history->plan->as_work ? residual : shares[0]), kept,
                           g_memdup2(shares, kept * sizeof *shares)};
    g_array_append_val(history->moments, moment);
    history->levels = MAX(history->levels, levels);
}

static Reading read_at(const QsHistory *history, double time)
{
    const Moment *moments = &g_array_index(history->moments, Moment, 0);
    const gsize length = history->moments->len, count = MIN(length, STENCIL);
    gsize low = 0;
    for (gsize high = length; high - low > 1;) {
        const gsize middle = (low + high) / 2;
        *(moments[middle].time <= time ? &low : &high) = middle;
    }

    Reading reading = {.moments = moments + MIN(MAX(low, 1) - 1, length - count), .count = count};
    for (gsize i = 0; i < count; i++) {
        const Moment *moment = &reading.moments[i];
        reading.weights[i] = 1;
        for (gsize j = 0; j < count; j++)
            if (j != i)
                reading.weights[i] *=
                    (time - reading.moments[j].time) / (moment->time - reading.moments[j].time);
        reading.busy += reading.weights[i] * moment->busy;
        reading.mean += reading.weights[i] * moment->mean;
    }
    reading.mean = isinf(moments->mean) ? INFINITY : reading.mean;
    return reading;
}

static double time_at(const QsTransientPlan *plan, gsize index)
{
    return plan->times[index] / qs_size_mean(plan->scenario.size);
}

static double distance_at(const QsHistory *coarse, const QsHistory *fine, double time)
{
    const Reading a = read_at(coarse, time), b = read_at(fine, time);
    return fmax(qs_relative_distance(a.busy, b.busy), qs_relative_distance(a.mean, b.mean));
}

double qs_history_distance(const QsHistory *coarse, const QsHistory *fine)
{
    const QsTransientPlan *plan = fine->plan;
    double distance = 0;
    guint next = 0;
    for (gsize i = 0; i < plan->n_times; i++) {
        const double time = time_at(plan, i);
        distance = fmax(distance, distance_at(coarse, fine, time));
        for (; next < fine->moments->len; next++) {
            const double near = g_array_index(fine->moments, Moment, next).time;
            if (near > time * QS_HISTORY_REACH)
                break;
            if (near >= time / QS_HISTORY_REACH)
                distance = fmax(distance, distance_at(coarse, fine, near));
        }
    }
    return distance;
}

QsTransient *qs_history_read(const QsHistory *history, const QsMethod *method)
{
    const QsTransientPlan *plan = history->plan;
    QsTransient *transient = qs_transient_new(plan, method, history->levels);

    for (gsize time = 0; time < plan->n_times; time++) {
        const Reading reading = read_at(history, time_at(plan, time));
        qs_transient_set_queue(transient, plan, time, reading.busy, reading.mean);
        for (gsize i = 0; i < reading.count && plan->with_ccdf; i++)
            qs_add_scaled(reading.moments[i].levels, reading.weights[i], reading.moments[i].shares,
                          transient->ccdf + time * transient->n_points);
        qs_transient_tidy_ccdf(transient, time);
    }
    return transient;
}
