// SPDX-License-Identifier: GPL-3.0-or-later
/* Hellemans and Van Houdt's Theorem 3.4, integrated over s, is a conservation law for the workload
 * ccdf F̄(t, s):
 *
 *     ∂F̄/∂t = ∂(F̄ − Φ)/∂s,    Φ(t, s) = ρT(s) + ρ ∫₀ˢ F̄(t, u)^d Ḡ(s−u) du,
 *
 * with the mean size as the unit of time, Ḡ the sizes' survival function and T its tail integral.
 * Service carries work down across s at the rate F̄, and arrivals carry it up at the rate Φ.
 *
 * The discontinuous Galerkin method, with F̄ linear on each cell, conserves work exactly and lets
 * cells widen along the tail. Steps along characteristics would need an even grid, and as many
 * steps as it has cells. No work crosses the last edge. */
#include "solver/transient/flow.h"

#include "solver/numerics/tail-cell.h"
#include "solver/numerics/vector.h"

#include <gsl/gsl_pow_int.h>
#include <math.h>

/* A value of Φ, as a constant plus weights on the mean and rise of F̄^d in each cell so far. */
typedef struct {
    double constant;
    double *weights;
} Form;

struct QsLlFlow {
    const QsLlModel *model;
    const double *edges;
    gsize n;
    Form *at_end, *on_average; /* of each cell */
    double *power;             /* F̄^d, laid out as the state is */
    double *slope;             /* the derivatives of its means */
};

/* Adds a share of Φ(s), for an s in or at the end of the cell `last`. */
static void add_form(const QsLlFlow *flow, gsize last, double s, double share, Form *form)
{
    const QsSize *size = flow->model->size;
    const double scale = share * flow->model->load;
    QsTailPoint far = qs_tail_point(size, s);
    form->constant += scale * far.tail;

    for (gsize j = 0; j <= last; j++) {
        const double start = flow->edges[j], end = fmin(flow->edges[j + 1], s);
        const QsTailPoint near = qs_tail_point(size, s - end);
        const double mass = near.tail - far.tail;
        const double covered = (end - start) / (flow->edges[j + 1] - start);
        if (mass > QS_LL_NEGLIGIBLE) {
            form->weights[2 * j] += scale * mass;
            form->weights[2 * j + 1] +=
                scale * (mass * (covered - 1) + 2 * covered * qs_tail_sag(size, &near, &far));
        }
        far = near;
    }
}

QsLlFlow *qs_ll_flow_new(const QsLlModel *model, const double *edges, gsize n, const QsWork *work,
                         GError **error)
{
    g_autoptr(QsLlFlow) flow = g_new(QsLlFlow, 1);
    *flow = (QsLlFlow){model,
                       edges,
                       n,
                       g_new0(Form, n),
                       g_new0(Form, n),
                       g_new(double, 2 * n),
                       g_new(double, 2 * n)};

    for (gsize i = 0; i < n; i++) {
        if (qs_work_cancelled(work, error))
            return NULL;
        const double middle = (edges[i] + edges[i + 1]) / 2;
        const double offset = QS_GAUSS_POINT * (edges[i + 1] - middle);
        flow->at_end[i].weights = g_new0(double, 2 * (i + 1));
        flow->on_average[i].weights = g_new0(double, 2 * (i + 1));
        add_form(flow, i, edges[i + 1], 1, &flow->at_end[i]);
        add_form(flow, i, middle - offset, 0.5, &flow->on_average[i]);
        add_form(flow, i, middle + offset, 0.5, &flow->on_average[i]);
    }
    return g_steal_pointer(&flow);
}

void qs_ll_flow_free(QsLlFlow *flow)
{
    for (gsize i = 0; i < flow->n; i++) {
        g_free(flow->at_end[i].weights);
        g_free(flow->on_average[i].weights);
    }
    g_free(flow->at_end);
    g_free(flow->on_average);
    g_free(flow->power);
    g_free(flow->slope);
    g_free(flow);
}

/* f^d, continued as a straight line where a steep front makes f overshoot 0 or 1. */
static double raise_value(double f, guint d, double *slope)
{
    const double inside = CLAMP(f, 0, 1);
    double power = gsl_pow_uint(inside, d - 1);
    if (power < QS_LL_NEGLIGIBLE)
        power = 0;
    *slope = d * power;
    return power * inside + *slope * (f - inside);
}

static void raise_state(QsLlFlow *flow, const double *state)
{
    for (gsize i = 0; i < 2 * flow->n; i += 2) {
        double slope_a, slope_b;
        const double a =
            raise_value(state[i] - QS_GAUSS_POINT * state[i + 1], flow->model->d, &slope_a);
        const double b =
            raise_value(state[i] + QS_GAUSS_POINT * state[i + 1], flow->model->d, &slope_b);
        flow->power[i] = (a + b) / 2;
        flow->power[i + 1] = 1.5 * QS_GAUSS_POINT * (b - a);
        flow->slope[i] = (slope_a + slope_b) / 2;
        flow->slope[i + 1] = QS_GAUSS_POINT * (slope_b - slope_a) / 2;
    }
}

static double evaluate(const QsLlFlow *flow, const Form *forms, gsize cell)
{
    return forms[cell].constant + qs_long_dot(2 * (cell + 1), forms[cell].weights, flow->power);
}

/* At an edge, F̄ is taken from above, since that is where service brings it from. */
static void drift(const double *state, double *rate, gpointer data)
{
    QsLlFlow *flow = data;
    raise_state(flow, state);
    double at_start = state[0] - state[1] - flow->model->load;

    for (gsize i = 0; i < flow->n; i++) {
        const double width = flow->edges[i + 1] - flow->edges[i];
        const double at_end =
            i + 1 < flow->n ? state[2 * i + 2] - state[2 * i + 3] - evaluate(flow, flow->at_end, i)
                            : 0;
        const double on_average = state[2 * i] - evaluate(flow, flow->on_average, i);
        rate[2 * i] = (at_end - at_start) / width;
        rate[2 * i + 1] = 3 * (at_end + at_start - 2 * on_average) / width;
        at_start = at_end;
    }
}

/* The derivative of a cell's Φ by the mean and rise of F̄ in cell j. */
static inline QsLinear differentiate(const QsLlFlow *flow, const Form *form, gsize j)
{
    const double *weight = form->weights + 2 * j, *slope = flow->slope + 2 * j;
    return (QsLinear){weight[0] * slope[0] + 3 * weight[1] * slope[1],
                      weight[0] * slope[1] + weight[1] * slope[0]};
}

static void jacobian(const double *state, QsBandMatrix *matrix, gpointer data)
{
    QsLlFlow *flow = data;
    raise_state(flow, state);

    for (gsize i = 0; i < flow->n; i++) {
        const double scale = 1 / (flow->edges[i + 1] - flow->edges[i]);
        const gboolean open = i + 1 < flow->n;
        double *mean = qs_band_matrix_at(matrix, 2 * i, 0);
        double *rise = qs_band_matrix_at(matrix, 2 * i + 1, 0);

        for (gsize j = 0; j <= i; j++) {
            const QsLinear end = open ? differentiate(flow, &flow->at_end[i], j) : (QsLinear){0, 0};
            const QsLinear start =
                j < i ? differentiate(flow, &flow->at_end[i - 1], j) : (QsLinear){-1, 1};
            QsLinear average = differentiate(flow, &flow->on_average[i], j);
            average.mean -= j == i;
            mean[2 * j] = scale * (start.mean - end.mean);
            mean[2 * j + 1] = scale * (start.rise - end.rise);
            rise[2 * j] = 3 * scale * (2 * average.mean - start.mean - end.mean);
            rise[2 * j + 1] = 3 * scale * (2 * average.rise - start.rise - end.rise);
        }
        if (open) {
            mean[2 * i + 2] = scale;
            mean[2 * i + 3] = -scale;
            rise[2 * i + 2] = 3 * scale;
            rise[2 * i + 3] = -3 * scale;
        }
    }
}

QsBandSystem qs_ll_flow_system(QsLlFlow *flow)
{
    return (QsBandSystem){.shape = {.n = 2 * flow->n, .lower = 2 * flow->n - 1, .upper = 3},
                          .drift = drift,
                          .jacobian = jacobian,
                          .data = flow};
}
