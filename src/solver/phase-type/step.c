// SPDX-License-Identifier: GPL-3.0-or-later
/* A step that is short beside the fastest phase comes from Taylor's series. A longer one is two of
 * half its length joined, as in scaling and squaring, so stiffness costs only its logarithm. The
 * outputs are least-squares fits, which makes this a Galerkin method: integrals and the state are
 * accurate to about the square of the fit's error. GSL's matrix exponential gives no outputs,
 * and loses digits to stiffness (see model/laws/phase-flow.c). */
#include "solver/phase-type/step.h"

#include "model/error.h"
#include "solver/numerics/vector.h"
#include "solver/phase-type/matrix.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define TAYLOR_REACH 0.4 /* length × rate, at which the terms kept reach double precision */
#define TAYLOR_TERMS QS_NODE_INTEGRALS
#define MAX_ATTEMPTS 20000

struct QsPhSteps {
    const QsPhLaw *law;
    double unit;
    guint outputs;
    QsPhStep *made[2 * QS_MAX_PH_POWER + 1];
};

void qs_ph_step_state(const QsPhStep *step, const double *state, const double *inflow, double *next)
{
    const gsize n = step->n;
    for (gsize i = 0; i < n; i++)
        next[i] = inflow ? qs_nodes_dot(&step->intake[i * QS_NODES], inflow) : 0;
    for (gsize i = 0; i < n; i++) {
        const QsPhBand band = step->bands[i];
        if (state[i] != 0)
            qs_add_scaled(band.count, state[i], &step->carry[i * n + band.first],
                          &next[band.first]);
    }
}

void qs_ph_step_output(const QsPhStep *step, QsPhOutput output, const double *state,
                       const double *inflow, double *values)
{
    double sum[QS_NODES] = {0};
    qs_nodes_add_rows(step->n, state, step->from_state[output], sum);
    if (inflow)
        qs_nodes_add_map(&step->from_inflow[output], inflow, sum);
    memcpy(values, sum, sizeof sum);
}

static QsPhStep *step_new(gsize n, double length)
{
    const gsize numbers = n * (n + 1 + (1 + QS_PH_N_OUTPUTS) * QS_NODES);
    QsPhStep *step = g_malloc0(sizeof(QsPhStep) + numbers * sizeof(double) + n * sizeof(QsPhBand));
    step->n = n;
    step->length = length;
    step->carry = (double *)(step + 1);
    step->gone = step->carry + n * n;
    step->intake = step->gone + n;
    step->from_state[QS_PH_MASS] = step->intake + n * QS_NODES;
    step->from_state[QS_PH_OUTFLOW] = step->from_state[QS_PH_MASS] + n * QS_NODES;
    step->bands = (QsPhBand *)(step->carry + numbers);
    return step;
}

static QsPhStep *find_bands(QsPhStep *step)
{
    for (gsize i = 0; i < step->n; i++) {
        const double *row = &step->carry[i * step->n];
        gsize first = 0;
        gsize end = step->n;
        while (end > 0 && row[end - 1] == 0)
            end--;
        while (first < end && row[first] == 0)
            first++;
        step->bands[i] = (QsPhBand){first, end - first};
    }
    return step;
}

static gboolean wants(const QsPhSteps *steps, int output)
{
    return (steps->outputs >> output & 1) != 0;
}

static double observe(const QsPhLaw *law, int output, const double *state)
{
    return output == QS_PH_MASS ? qs_total(law->n, state) : qs_dot(law->n, state, law->exit);
}

/* term ← factor·term·A */
static void next_term(const QsPhLaw *law, double factor, double *term)
{
    double product[QS_MAX_PHASES];
    qs_ph_law_multiply(law, term, product);
    for (gsize i = 0; i < law->n; i++)
        term[i] = factor * product[i];
}

static void expand_phase(const QsPhSteps *steps, gsize phase, QsPhStep *step)
{
    const QsPhLaw *law = steps->law;
    const QsNodes *nodes = qs_nodes();
    double term[QS_MAX_PHASES] = {0};
    double powers[QS_NODES];

    term[phase] = 1;
    for (gsize i = 0; i < QS_NODES; i++)
        powers[i] = 1;
    for (int m = 0; m < TAYLOR_TERMS; m++) {
        const double factor = step->length / (m + 1);
        qs_add_scaled(law->n, 1, term, &step->carry[phase * law->n]);
        step->gone[phase] += factor * observe(law, QS_PH_OUTFLOW, term);
        for (int output = 0; output < QS_PH_N_OUTPUTS; output++)
            qs_add_scaled(QS_NODES, observe(law, output, term), powers,
                          &step->from_state[output][phase * QS_NODES]);
        for (gsize i = 0; i < QS_NODES; i++)
            powers[i] *= nodes->x[i];
        next_term(law, factor, term);
    }
}

/* With x(0) = 0, x = Σₘ αAᵐ times u integrated m + 1 times. */
static void expand_inflow(const QsPhSteps *steps, QsPhStep *step)
{
    const QsPhLaw *law = steps->law;
    const QsNodes *nodes = qs_nodes();
    double term[QS_MAX_PHASES] = {0};

    qs_add_scaled(law->n, step->length, law->alpha, term);
    for (int m = 0; m < TAYLOR_TERMS; m++) {
        for (gsize i = 0; i < law->n; i++)
            qs_add_scaled(QS_NODES, term[i], nodes->integral_at_one[m],
                          &step->intake[i * QS_NODES]);
        for (int output = 0; output < QS_PH_N_OUTPUTS; output++)
            if (wants(steps, output))
                qs_add_scaled(QS_NODES * QS_NODES, observe(law, output, term),
                              (const double *)&nodes->integral[m],
                              (double *)&step->from_inflow[output]);
        next_term(law, step->length, term);
    }
}

static QsPhStep *expand(const QsPhSteps *steps, double length)
{
    QsPhStep *step = step_new(steps->law->n, length);
    for (gsize phase = 0; phase < step->n; phase++)
        expand_phase(steps, phase, step);
    expand_inflow(steps, step);
    return find_bands(step);
}

static void join(const double *left, const double *right, double *whole)
{
    const QsNodes *nodes = qs_nodes();
    double sum[QS_NODES] = {0};
    qs_nodes_add_map(&nodes->join[0], left, sum);
    qs_nodes_add_map(&nodes->join[1], right, sum);
    memcpy(whole, sum, sizeof sum);
}

static void double_phase(const QsPhSteps *steps, const QsPhStep *half, gsize phase, QsPhStep *step)
{
    const gsize n = half->n;
    const double *middle = &half->carry[phase * n];
    double *end = &step->carry[phase * n];

    for (int output = 0; output < QS_PH_N_OUTPUTS; output++) {
        if (!wants(steps, output))
            continue;
        double right[QS_NODES];
        qs_ph_step_output(half, output, middle, NULL, right);
        join(&half->from_state[output][phase * QS_NODES], right,
             &step->from_state[output][phase * QS_NODES]);
    }
    qs_ph_step_state(half, middle, NULL, end);
    qs_drop_tiny(n, end);

    /* Squaring would double the rounding error of a slow phase's row sum each time. */
    step->gone[phase] = half->gone[phase] + qs_dot(n, middle, half->gone);
    if (step->gone[phase] < 0.5) {
        const double correction = (1 - step->gone[phase]) / qs_total(n, end);
        for (gsize i = 0; i < n; i++)
            end[i] *= correction;
    }
}

static void double_inflow(const QsPhSteps *steps, const QsPhStep *half, gsize node, QsPhStep *step)
{
    const QsNodes *nodes = qs_nodes();
    const double *early = nodes->half[0].row[node];
    const double *late = nodes->half[1].row[node];
    double middle[QS_MAX_PHASES];
    double end[QS_MAX_PHASES];

    for (gsize i = 0; i < half->n; i++)
        middle[i] = qs_nodes_dot(&half->intake[i * QS_NODES], early);
    qs_ph_step_state(half, middle, late, end);
    for (gsize i = 0; i < half->n; i++)
        step->intake[i * QS_NODES + node] = end[i];

    for (int output = 0; output < QS_PH_N_OUTPUTS; output++) {
        if (!wants(steps, output))
            continue;
        double left[QS_NODES] = {0};
        double right[QS_NODES];
        qs_nodes_add_map(&half->from_inflow[output], early, left);
        qs_ph_step_output(half, output, middle, late, right);
        join(left, right, step->from_inflow[output].row[node]);
    }
}

static QsPhStep *double_step(const QsPhSteps *steps, const QsPhStep *half)
{
    QsPhStep *step = step_new(half->n, 2 * half->length);
    for (gsize phase = 0; phase < half->n; phase++)
        double_phase(steps, half, phase, step);
    for (gsize node = 0; node < QS_NODES; node++)
        double_inflow(steps, half, node, step);
    return find_bands(step);
}

QsPhSteps *qs_ph_steps_new(const QsPhLaw *law, double unit, guint outputs)
{
    QsPhSteps *steps = g_new0(QsPhSteps, 1);
    steps->law = law;
    steps->unit = unit;
    steps->outputs = outputs;
    return steps;
}

void qs_ph_steps_free(QsPhSteps *steps)
{
    for (gsize i = 0; i < G_N_ELEMENTS(steps->made); i++)
        if (steps->made[i])
            g_free(steps->made[i]);
    g_free(steps);
}

const QsPhStep *qs_ph_steps_get(QsPhSteps *steps, int power, const QsWork *work, GError **error)
{
    if (qs_work_cancelled(work, error))
        return NULL;
    if (ABS(power) > QS_MAX_PH_POWER) {
        g_set_error_literal(error, QS_ERROR, QS_ERROR_UNCONVERGED,
                            _("No value converged: the time scales in this scenario lie too far "
                              "apart."));
        return NULL;
    }

    QsPhStep **slot = &steps->made[power + QS_MAX_PH_POWER];
    if (*slot)
        return *slot;

    const double length = ldexp(steps->unit, power);
    if (length * steps->law->max_rate <= TAYLOR_REACH)
        return *slot = expand(steps, length);

    const QsPhStep *half = qs_ph_steps_get(steps, power - 1, work, error);
    if (!half || qs_work_cancelled(work, error))
        return NULL;
    return *slot = double_step(steps, half);
}

/* Doubling a step multiplies its error by up to 2 to the degree, but by far less where the function
 * decays or rounding dominates, so a longer step is also tried now and then. */
static gboolean has_room(const QsPhPace *pace, double error_share)
{
    return error_share < 1.0 / 256 || (pace->unchanged >= 4 && error_share < 0.1);
}

gboolean qs_ph_pace_judge(QsPhPace *pace, double error_share)
{
    if (++pace->attempts > MAX_ATTEMPTS) {
        pace->power = G_MAXINT;
        return FALSE;
    }
    if (!(error_share <= 1)) {
        pace->power--;
        pace->unchanged = 0;
        return FALSE;
    }

    const double length = ldexp(1, pace->power);
    pace->position += length;
    pace->unchanged++;
    if (has_room(pace, error_share) && (!pace->aligned || fmod(pace->position, 2 * length) == 0)) {
        pace->power++;
        pace->unchanged = 0;
    }
    return TRUE;
}
