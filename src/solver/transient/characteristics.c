// SPDX-License-Identifier: GPL-3.0-or-later
/* Along a line on which s + t is constant, the workload ccdf F̄(t, s) changes at the rate
 *
 *     ρ ((1 − P(t,0)) Ḡ(s) + Σₐ pₐ P(t, (s−a)⁺) − P(t,s)),    P = F̄^d,
 *
 * where the sizes have mean 1, survival function Ḡ and atoms a of probability pₐ (Hellemans and Van
 * Houdt's Theorem 3.4, integrated over s). Heun's method steps along these lines, with Ḡ integrated
 * exactly. The mean workload grows at the rate ρ − F̄(t,0). The state shifts by one place a step, so
 * GSL's steppers do not apply. */
#include "solver/transient/characteristics.h"

#include <gsl/gsl_pow_int.h>
#include <math.h>

/* The cost grows with the atoms and the square of the span, and the step must be far below 1/d. */
#define MAX_ATOMS 16
#define MAX_PROBES 32
#define SPAN 24

typedef struct {
    const QsLlModel *model;
    double step;
    double *ccdf;           /* F̄ at multiples of the step */
    double *survival;       /* ∫Ḡ over each step */
    double *power;          /* P, as last given to find_rates() */
    double *before, *after; /* the rate's continuous part, at the two ends of a step in time */
} Lines;

double qs_ll_characteristics_span(const QsLlModel *model)
{
    const gsize atoms = qs_size_n_atoms(model->size);
    return atoms > 0 && atoms <= MAX_ATOMS && model->d <= MAX_PROBES ? SPAN / sqrt((double)atoms)
                                                                     : 0;
}

/* Returns 1 − P(t,0), the share of arrivals that find an idle server. */
static double find_rates(const Lines *lines, gsize count, double *rate)
{
    double *power = lines->power;
    for (gsize i = 0; i < count; i++) {
        power[i] =
            lines->ccdf[i] > QS_LL_NEGLIGIBLE ? gsl_pow_uint(lines->ccdf[i], lines->model->d) : 0;
        power[i] = power[i] > QS_LL_NEGLIGIBLE ? power[i] : 0;
        rate[i] = -power[i];
    }
    for (gsize atom = 0; atom < qs_size_n_atoms(lines->model->size); atom++) {
        double probability;
        const double steps = qs_size_atom(lines->model->size, atom, &probability) / lines->step;
        const gsize whole = (gsize)steps;
        const double part = steps - (double)whole;
        for (gsize i = 0; i < count; i++)
            rate[i] += probability *
                       (i <= whole ? power[0]
                                   : (1 - part) * power[i - whole] + part * power[i - whole - 1]);
    }
    return 1 - power[0];
}

/* Takes `count` values to count − 1: the last would need a workload that is not on the grid. */
static void advance(const Lines *lines, gsize count)
{
    const double load = lines->model->load, step = lines->step;
    const double idle = find_rates(lines, count, lines->before);
    for (gsize i = 0; i + 1 < count; i++)
        lines->ccdf[i] =
            lines->ccdf[i + 1] + load * (idle * lines->survival[i] + step * lines->before[i + 1]);

    const double idle_change = find_rates(lines, count - 1, lines->after) - idle;
    for (gsize i = 0; i + 1 < count; i++)
        lines->ccdf[i] +=
            load / 2 *
            (idle_change * lines->survival[i] + step * (lines->after[i] - lines->before[i + 1]));
}

gboolean qs_ll_characteristics(const QsLlEarly *early, double resolution, QsTransient *result,
                               const QsWork *work, GError **error)
{
    const QsLlModel *model = early->model;
    const double smallest = qs_size_min(model->size); /* its corners fall on steps */
    const double step =
        smallest * resolution > 1 ? smallest / ceil(smallest * resolution - 1e-9) : 1 / resolution;
    gsize count = (gsize)(early->times[early->n_times - 1] / model->unit / step) + 4;
    g_autofree double *space = g_new0(double, 5 * count);
    const Lines lines = {
        model, step, space, space + count, space + 2 * count, space + 3 * count, space + 4 * count};
    for (gsize i = 0; i < count; i++) {
        const double s = (double)i * step;
        lines.ccdf[i] = early->start_ccdf(early->data, s);
        lines.survival[i] = qs_size_tail(model->size, s) - qs_size_tail(model->size, s + step);
    }

    double gained = 0; /* work, since the start */
    for (gsize steps = 0, time = 0; time < early->n_times; steps++) {
        if (qs_work_cancelled(work, error))
            return FALSE;
        const double busy = lines.ccdf[0];
        advance(&lines, count--);
        const double change = lines.ccdf[0] - busy;

        for (; time < early->n_times; time++) {
            const double part = early->times[time] / model->unit / step - (double)steps;
            if (part > 1)
                break;
            const double work_now = gained + part * step * (model->load - busy - part * change / 2);
            result->busy[time] = CLAMP(busy + part * change, 0, 1);
            result->mean[time] = fmax(early->start_mean + model->unit * work_now, 0);
        }
        gained += step * (model->load - busy - change / 2);
    }
    return TRUE;
}
