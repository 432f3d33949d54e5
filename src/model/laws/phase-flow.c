// SPDX-License-Identifier: GPL-3.0-or-later
/* exp(As) by uniformisation over one short step h, and by squaring for 2h, 4h, … Every term is
 * positive, so tiny probabilities keep their relative accuracy: with rates 2·10⁹ apart the error is
 * 10⁻¹⁴ or less, and that of gsl_linalg_exponential_ss() up to 2·10⁻⁷. The matrices carry one more
 * state, "finished", which makes each row sum to 1. */
#include "model/laws/phase-flow.h"

#include <gsl/gsl_blas.h>
#include <math.h>

#define STEP_EVENTS 0.5 /* uniformised events in a step */
#define TERMS 20        /* 0.5²⁰/20! is far below rounding */
#define MAX_DOUBLINGS 128

struct QsPhaseFlow {
    QsPhaseType law;
    double rate;                                     /* the fastest phase's */
    gsize first[QS_MAX_PHASES], last[QS_MAX_PHASES]; /* of each row's rates that are not 0 */
    gsize lowest[QS_MAX_PHASES + 1]; /* no power leads from a state to one below this */
    GPtrArray *powers; /* of gsl_matrix: exp(A·2ʲh), up to the last in which a job can go on */
};

/* state ← state·exp(At), where t holds so many uniformised events. */
static void advance(const QsPhaseFlow *flow, double events, double *state)
{
    const gsize n = flow->law.n;
    double term[QS_MAX_PHASES + 1];
    double next[QS_MAX_PHASES + 1];

    for (gsize i = 0; i <= n; i++)
        term[i] = state[i] *= exp(-events);
    for (int k = 1; k <= TERMS; k++) {
        for (gsize j = 0; j <= n; j++)
            next[j] = j < n ? 0 : term[n] * flow->rate;
        for (gsize i = 0; i < n; i++) {
            const double *row = flow->law.matrix + i * n;
            for (gsize j = flow->first[i]; term[i] > 0 && j <= flow->last[i]; j++)
                next[j] += term[i] * (i == j ? flow->rate + row[j] : row[j]);
            next[n] += term[i] * flow->law.exit[i];
        }
        for (gsize j = 0; j <= n; j++)
            state[j] += term[j] = next[j] * (events / k / flow->rate);
    }
}

/* Rounding in a row's sum would double with each squaring. Returns the largest chance of going on.
 */
static double normalise_rows(gsl_matrix *matrix)
{
    const gsize n = matrix->size1 - 1;
    double most = 0;
    for (gsize i = 0; i <= n; i++) {
        double *row = gsl_matrix_ptr(matrix, i, 0);
        double going = 0;
        for (gsize j = 0; j < n; j++)
            going += row[j];
        const double total = going + row[n];
        for (gsize j = 0; j <= n; j++)
            row[j] /= total;
        most = fmax(most, going);
    }
    return most;
}

static gsize lowest_reached(const GPtrArray *powers, gsize from)
{
    for (gsize to = 0; to < from; to++)
        for (guint j = 0; j < powers->len; j++)
            if (gsl_matrix_get(powers->pdata[j], from, to) > 0)
                return to;
    return from;
}

QsPhaseFlow *qs_phase_flow_new(const QsPhaseType *law)
{
    const gsize states = law->n + 1;
    QsPhaseFlow *flow = g_new0(QsPhaseFlow, 1);
    flow->law = *law;
    flow->powers = g_ptr_array_new_with_free_func((GDestroyNotify)gsl_matrix_free);
    for (gsize i = 0; i < law->n; i++) {
        const double *row = law->matrix + i * law->n;
        flow->rate = fmax(flow->rate, -row[i]);
        while (row[flow->first[i]] == 0)
            flow->first[i]++;
        for (flow->last[i] = law->n - 1; row[flow->last[i]] == 0;)
            flow->last[i]--;
    }

    gsl_matrix *power = gsl_matrix_alloc(states, states);
    gsl_matrix_set_identity(power);
    for (gsize i = 0; i < states; i++)
        advance(flow, STEP_EVENTS, gsl_matrix_ptr(power, i, 0));
    while (normalise_rows(power) > 0 && flow->powers->len < MAX_DOUBLINGS) {
        g_ptr_array_add(flow->powers, power);
        gsl_matrix *square = gsl_matrix_calloc(states, states);
        gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, 1, power, power, 0, square);
        power = square;
    }
    gsl_matrix_free(power);
    for (gsize i = 0; i < states; i++)
        flow->lowest[i] = lowest_reached(flow->powers, i);
    return flow;
}

void qs_phase_flow_free(QsPhaseFlow *flow)
{
    g_ptr_array_unref(flow->powers);
    g_free(flow);
}

/* state ← state·power */
static void leap(const QsPhaseFlow *flow, const gsl_matrix *power, double *state)
{
    const gsize states = flow->law.n + 1;
    double next[QS_MAX_PHASES + 1] = {0};
    for (gsize i = 0; i < states; i++) {
        const gsize lowest = flow->lowest[i];
        cblas_daxpy((int)(states - lowest), state[i], power->data + i * power->tda + lowest, 1,
                    next + lowest, 1);
    }
    memcpy(state, next, states * sizeof *state);
}

double qs_phase_flow_weigh(const QsPhaseFlow *flow, double s, const double *weights)
{
    const gsize n = flow->law.n;
    double steps = s * flow->rate / STEP_EVENTS;
    if (steps >= ldexp(1, (int)flow->powers->len))
        return 0;

    double state[QS_MAX_PHASES + 1] = {0};
    memcpy(state, flow->law.alpha, n * sizeof *state);
    for (guint j = flow->powers->len; j-- > 0;) {
        const double span = ldexp(1, (int)j);
        if (steps < span)
            continue;
        steps -= span;
        leap(flow, flow->powers->pdata[j], state);
    }
    advance(flow, steps * STEP_EVENTS, state);
    return cblas_ddot((int)n, state, 1, weights, 1);
}
