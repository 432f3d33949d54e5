// SPDX-License-Identifier: GPL-3.0-or-later
/* Weibull with shape k: P(G > s) = exp(−sᵏ). */
#include "model/law.h"

#include <float.h>
#include <glib/gi18n.h>
#include <gsl/gsl_sf_gamma.h>
#include <math.h>

/* Past this sᵏ, every tail underflows. */
#define LAST_EXPONENT 1000

static double moment(const QsShape *shape, guint order)
{
    return tgamma(1 + order / shape->parameters[0]);
}

static double survival(const QsShape *shape, double s)
{
    return exp(-pow(s, shape->parameters[0]));
}

static double density(const QsShape *shape, double s)
{
    const double k = shape->parameters[0];
    const double left = survival(shape, s);
    return left > 0 ? k * pow(s, k - 1) * left : 0;
}

/* ∫ₛ^∞ order·u^{order−1} P(G > u) du */
static double moment_beyond(const QsShape *shape, double s, guint order)
{
    const double k = shape->parameters[0];
    const double exponent = pow(s, k);
    if (exponent < DBL_EPSILON) /* no job is this short, and sᵏ may have underflowed */
        return moment(shape, order) - pow(s, order);
    if (exponent > LAST_EXPONENT)
        return 0;
    return moment(shape, order) * gsl_sf_gamma_inc_Q(order / k, exponent);
}

static double tail(const QsShape *shape, double s)
{
    return moment_beyond(shape, s, 1);
}

static double tail2(const QsShape *shape, double s)
{
    return fmax(moment_beyond(shape, s, 2) / 2 - s * tail(shape, s), 0);
}

static double inverse_survival(const QsShape *shape, double probability)
{
    return pow(-log(probability), 1 / shape->parameters[0]);
}

static void sample(const QsShape *shape, QsRandom *random, double *out, gsize count)
{
    qs_random_exponential(random, out, count);
    for (gsize i = 0; i < count; i++)
        out[i] = pow(out[i], 1 / shape->parameters[0]);
}

const QsLaw qs_weibull_law = {
    .family = {.key = "weibull",
               .label = N_("Weibull"),
               .n_parameters = 1,
               .parameters = {QS_PARAMETER(.key = "shape", .label = N_("Shape"), .min = 0.1,
                                           .max = 100, .slider_min = 0.25, .slider_max = 5,
                                           .initial = 0.5)}},
    QS_LAW_FORMULAS,
    .inverse_survival = inverse_survival,
    .sample = sample,
};
