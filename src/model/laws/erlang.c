// SPDX-License-Identifier: GPL-3.0-or-later
/* Erlang with k phases of rate 1: P(G > s) = e^−s Σ_{j<k} sʲ/j!. The exponential law is k = 1. */
#include "model/law.h"

#include <glib/gi18n.h>
#include <gsl/gsl_randist.h>
#include <math.h>

#define PHASE_COST 0.06

static void init(QsShape *shape)
{
    const gsize k = shape->law == &qs_exponential_law ? 1 : (gsize)shape->parameters[0];
    qs_shape_add_phases(shape, k);
    shape->draw_cost = PHASE_COST * (double)(k <= QS_MAX_SUMMED_PHASES ? k - 1 : 5);
    shape->alpha[0] = 1;
    shape->exit[k - 1] = 1;
    for (gsize i = 0; i < k; i++) {
        shape->matrix[i * k + i] = -1;
        if (i + 1 < k)
            shape->matrix[i * k + i + 1] = 1;
    }
}

/* k(k+1)…(k+order−1), which is the moment of a sum of k phases. */
static double rising_factorial(gsize k, guint order)
{
    double product = 1;
    for (guint i = 0; i < order; i++)
        product *= (double)(k + i);
    return product;
}

static double moment(const QsShape *shape, guint order)
{
    return rising_factorial(shape->n_phases, order);
}

/* E[(G−s)^order; G > s], by the number of phases that are over at s. At 4 phases, GSL's
 * incomplete gamma function takes 7 times as long for order 0, and 15 times for order 1. */
static double excess_moment(const QsShape *shape, double s, guint order)
{
    double poisson = exp(-s);
    double sum = 0;
    for (gsize over = 0; over < shape->n_phases; over++) {
        sum += poisson * rising_factorial(shape->n_phases - over, order);
        poisson *= s / (double)(over + 1);
    }
    return sum;
}

static double survival(const QsShape *shape, double s)
{
    return excess_moment(shape, s, 0);
}

static double density(const QsShape *shape, double s)
{
    return gsl_ran_gamma_pdf(s, (double)shape->n_phases, 1);
}

static double tail(const QsShape *shape, double s)
{
    return excess_moment(shape, s, 1);
}

static double tail2(const QsShape *shape, double s)
{
    return excess_moment(shape, s, 2) / 2;
}

static double exponential_inverse_survival(const QsShape *shape, double probability)
{
    return -log(probability);
}

static void sample(const QsShape *shape, QsRandom *random, double *out, gsize count)
{
    if (shape->n_phases > QS_MAX_SUMMED_PHASES) {
        for (gsize i = 0; i < count; i++)
            out[i] = (double)shape->n_phases;
        qs_sample_gamma(random, out, count);
        return;
    }
    double phase[QS_SAMPLE_BATCH];
    qs_random_exponential(random, out, count);
    for (gsize added = 1; added < shape->n_phases; added++) {
        for (gsize start = 0; start < count; start += QS_SAMPLE_BATCH) {
            const gsize length = MIN(count - start, QS_SAMPLE_BATCH);
            qs_random_exponential(random, phase, length);
            for (gsize i = 0; i < length; i++)
                out[start + i] += phase[i];
        }
    }
}

const QsLaw qs_exponential_law = {
    .family = {.key = "exp", .label = N_("Exponential")},
    .init = init,
    QS_LAW_FORMULAS,
    .inverse_survival = exponential_inverse_survival,
    .sample = sample,
};

const QsLaw qs_erlang_law = {
    .family = {.key = "erlang",
               .label = N_("Erlang"),
               .n_parameters = 1,
               .parameters = {QS_PARAMETER(.key = "k", .label = N_("Phases"), .min = 1,
                                           .max = QS_MAX_PHASES, .slider_min = 1, .slider_max = 32,
                                           .initial = 4, .whole = TRUE)}},
    .init = init,
    QS_LAW_FORMULAS,
    .sample = sample,
};
