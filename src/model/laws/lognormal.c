// SPDX-License-Identifier: GPL-3.0-or-later
/* Lognormal: G = e^{σZ} for a standard normal Z, with σ² = ln(1 + SCV). */
#include "model/law.h"

#include <glib/gi18n.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <math.h>

static void init(QsShape *shape)
{
    const double value = sqrt(log1p(shape->parameters[0]));
    shape->data = g_memdup2(&value, sizeof value);
}

static double sigma(const QsShape *shape)
{
    return *(const double *)shape->data;
}

static double moment(const QsShape *shape, guint order)
{
    return pow(1 + shape->parameters[0], order * order / 2.0);
}

/* E[G^order; G > s] */
static double partial_moment(const QsShape *shape, double s, guint order)
{
    const double z = log(s) / sigma(shape) - order * sigma(shape);
    return moment(shape, order) * erfc(z / G_SQRT2) / 2;
}

static double survival(const QsShape *shape, double s)
{
    return partial_moment(shape, s, 0);
}

static double density(const QsShape *shape, double s)
{
    return gsl_ran_lognormal_pdf(s, 0, sigma(shape));
}

static double tail(const QsShape *shape, double s)
{
    return fmax(partial_moment(shape, s, 1) - s * survival(shape, s), 0);
}

static double tail2(const QsShape *shape, double s)
{
    const double cross = s * (2 * partial_moment(shape, s, 1) - s * survival(shape, s));
    return fmax(partial_moment(shape, s, 2) - cross, 0) / 2;
}

static double inverse_survival(const QsShape *shape, double probability)
{
    return gsl_cdf_lognormal_Qinv(probability, 0, sigma(shape));
}

static void sample(const QsShape *shape, QsRandom *random, double *out, gsize count)
{
    qs_random_normal(random, out, count);
    for (gsize i = 0; i < count; i++)
        out[i] = exp(sigma(shape) * out[i]);
}

const QsLaw qs_lognormal_law = {
    .family = {.key = "lognormal",
               .label = N_("Lognormal"),
               .n_parameters = 1,
               .parameters = {QS_PARAMETER(.key = "scv", .label = N_("Variability (SCV)"),
                                           .min = 1e-6, .max = 1e6, .slider_min = 0.1,
                                           .slider_max = 100, .initial = 4)}},
    .init = init,
    QS_LAW_FORMULAS,
    .inverse_survival = inverse_survival,
    .sample = sample,
};
