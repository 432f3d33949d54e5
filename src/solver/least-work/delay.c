// SPDX-License-Identifier: GPL-3.0-or-later
/* The first τ of a step looks back into earlier steps, which are known. The rest looks back into
 * the step itself, which only adds to the equations being solved, so a step may be far longer than
 * τ. The two parts are sampled at nodes of their own, and fitted by one polynomial. */
#include "solver/least-work/delay.h"

#include "solver/numerics/vector.h"

#include <string.h>

typedef struct {
    double length;
    double inflow[QS_NODES], mass[QS_NODES]; /* Legendre coefficients */
} Past;

struct QsLlDelay {
    double overhead, before;
    GArray *past;

    /* These hold for this step. */
    const QsPhStep *step;
    QsNodeMap early_fit; /* values on the first part ↦ their share of the fit */
    QsNodeMap shift;     /* V ↦ the share of V(s − τ) on the second part */
    QsNodeMap result;    /* u ↦ its share of the delayed mass */
};

/* Weights for Legendre coefficients. */
typedef struct {
    double value[QS_NODES + 1]; /* at the start of the span */
    double area[QS_NODES];      /* over the span */
} Span;

QsLlDelay *qs_ll_delay_new(double overhead, double before)
{
    QsLlDelay *delay = g_new0(QsLlDelay, 1);
    delay->overhead = overhead;
    delay->before = before;
    delay->past = g_array_new(FALSE, FALSE, sizeof(Past));
    return delay;
}

void qs_ll_delay_free(QsLlDelay *delay)
{
    g_array_unref(delay->past);
    g_free(delay);
}

/* The area comes from a recurrence on Pₖ(end) − Pₖ(start), which stays accurate for a tiny width.
 */
static void span_init(Span *span, double end, double width)
{
    double rise[QS_NODES + 1] = {0, 2 * width};
    qs_legendre(end - width, span->value);
    span->area[0] = width;
#pragma GCC unroll 12
    for (int k = 1; k < QS_NODES; k++) {
        rise[k + 1] =
            (2.0 * k + 1) / (k + 1) * ((2 * end - 1) * rise[k] + rise[1] * span->value[k]) -
            (double)k / (k + 1) * rise[k - 1];
        span->area[k] = (rise[k + 1] - rise[k - 1]) * (1.0 / (4 * k + 2));
    }
}

/* A part runs from `start` for `width`, as shares of the step. This gives, at its nodes, the values
 * of a polynomial `lag` earlier, and its areas since then or since the start of the step. */
static void sample_part(double start, double width, double lag, QsNodeMap *values, QsNodeMap *areas,
                        QsNodeMap *fit)
{
    const QsNodes *nodes = qs_nodes();
    for (gsize i = 0; i < QS_NODES; i++) {
        const double x = start + width * nodes->x[i];
        double here[QS_NODES + 1];
        Span span;
        qs_legendre(x, here);
        span_init(&span, x, MIN(lag, x));
        for (gsize j = 0; j < QS_NODES; j++) {
            const double *basis = nodes->to_legendre.row[j];
            values->row[j][i] = qs_nodes_dot(basis, span.value);
            areas->row[j][i] = qs_nodes_dot(basis, span.area);
            fit->row[i][j] =
                width * nodes->weight[i] / nodes->weight[j] * qs_nodes_dot(basis, here);
        }
    }
}

/* sum += `first` and then `second` */
static void add_composition(const QsNodeMap *first, const QsNodeMap *second, QsNodeMap *sum)
{
    for (gsize j = 0; j < QS_NODES; j++)
        qs_nodes_add_map(second, first->row[j], sum->row[j]);
}

static void prepare(QsLlDelay *delay, const QsPhStep *step)
{
    const double lag = MIN(delay->overhead / step->length, 1);
    QsNodeMap values;
    QsNodeMap areas;
    QsNodeMap window = {0};

    delay->step = step;
    delay->shift = delay->result = (QsNodeMap){0};
    sample_part(0, lag, lag, &values, &areas, &delay->early_fit);
    add_composition(&areas, &delay->early_fit, &window);
    if (lag < 1) {
        QsNodeMap late_fit;
        sample_part(lag, 1 - lag, lag, &values, &areas, &late_fit);
        add_composition(&areas, &late_fit, &window);
        add_composition(&values, &late_fit, &delay->shift);
        add_composition(&step->from_inflow[QS_PH_MASS], &delay->shift, &delay->result);
    }
    qs_add_scaled(QS_NODES * QS_NODES, step->length, (const double *)&window,
                  (double *)&delay->result);
}

/* Lengths are added up in units of τ, in which they are powers of 2 and their sums are exact. */
static void look_back(const QsLlDelay *delay, double length, double *known)
{
    const QsNodes *nodes = qs_nodes();
    const double overhead = delay->overhead;
    gsize left = delay->past->len;
    double reach = 1; /* how much of τ lies before the steps walked over */
    double area = 0;  /* under those steps */

    for (gsize i = QS_NODES; i-- > 0;) {
        const double ahead = nodes->x[i] * MIN(length, overhead);
        const Past *past = NULL;
        for (; left > 0; left--) {
            past = &g_array_index(delay->past, Past, left - 1);
            const double rest = reach - past->length / overhead;
            if (rest * overhead <= ahead)
                break;
            reach = rest;
            area += past->length * past->inflow[0];
        }

        const double width = reach * overhead - ahead;
        if (left == 0) {
            known[i] = area + delay->before * (1 + width);
            continue;
        }
        Span span;
        span_init(&span, 1, width / past->length);
        known[i] = area + past->length * qs_nodes_dot(past->inflow, span.area) +
                   qs_nodes_dot(past->mass, span.value);
    }
}

const QsNodeMap *qs_ll_delay_mass(QsLlDelay *delay, const QsPhStep *step, const double *state,
                                  double *known)
{
    double early[QS_NODES];
    double mass[QS_NODES];
    if (delay->step != step)
        prepare(delay, step);
    look_back(delay, step->length, early);
    memset(known, 0, QS_NODES * sizeof(double));
    qs_nodes_add_map(&delay->early_fit, early, known);
    qs_ph_step_output(step, QS_PH_MASS, state, NULL, mass);
    qs_nodes_add_map(&delay->shift, mass, known);
    return &delay->result;
}

void qs_ll_delay_record(QsLlDelay *delay, double length, const double *inflow, const double *mass)
{
    Past past = {.length = length};
    qs_nodes_add_map(&qs_nodes()->to_legendre, inflow, past.inflow);
    qs_nodes_add_map(&qs_nodes()->to_legendre, mass, past.mass);
    g_array_append_val(delay->past, past);
}

void qs_ll_delay_complement(QsLlDelay *delay)
{
    delay->before = 1 - delay->before;
    for (guint p = 0; p < delay->past->len; p++) {
        Past *past = &g_array_index(delay->past, Past, p);
        for (gsize k = 0; k < QS_NODES; k++) {
            past->inflow[k] = (k == 0) - past->inflow[k];
            past->mass[k] = (k == 0) - past->mass[k];
        }
    }
}
