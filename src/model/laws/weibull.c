// SPDX-License-Identifier: GPL-3.0-or-later
/* Weibull with shape k: P(G > s) = exp(−sᵏ). */
#include "model/law.h"

#include <float.h>
#include <glib/gi18n.h>
#include <gsl/gsl_sf_gamma.h>
#include <math.h>

/* Past this sᵏ, every tail underflows. */
#define LAST_EXPONENT 1000
#define KEPT_MOMENTS 3
#define MAX_TERMS 200

static void init(QsShape *shape)
{
    double *moments = shape->data = g_new(double, KEPT_MOMENTS);
    for (guint order = 0; order < KEPT_MOMENTS; order++)
        moments[order] = tgamma(1 + order / shape->parameters[0]);
}

static double moment(const QsShape *shape, guint order)
{
    const double *moments = shape->data;
    return order < KEPT_MOMENTS ? moments[order] : tgamma(1 + order / shape->parameters[0]);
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

/* Γ(a, x) ÷ (xᵃe⁻ˣ), by Legendre's continued fraction, for x above a + 1. */
static double upper_gamma(double a, double x)
{
    double b = x + 1 - a, c = INFINITY, d = 1 / b, product = d;
    for (int i = 1; i < MAX_TERMS && fabs(c * d - 1) > DBL_EPSILON; i++) {
        b += 2;
        d = 1 / (i * (a - i) * d + b);
        c = i * (a - i) / c + b;
        product *= c * d;
    }
    return product;
}

/* aγ(a, x) ÷ (xᵃe⁻ˣ), by its series. */
static double lower_gamma(double a, double x)
{
    double term = 1, sum = 1;
    for (int i = 1; term > DBL_EPSILON / 2 * sum; i++) {
        term *= x / (a + i);
        sum += term;
    }
    return sum;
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
    const double a = order / k;
    if (a < 1)
        return moment(shape, order) * gsl_sf_gamma_inc_Q(a, exponent);
    /* Here nothing cancels, and xᵃ is a power of s. GSL takes five times as long. */
    const double half = exp(-exponent / 2), weight = (order == 1 ? s : s * s) * half * half;
    return exponent > a + 1 ? a * weight * upper_gamma(a, exponent)
                            : moment(shape, order) - weight * lower_gamma(a, exponent);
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
    .init = init,
    QS_LAW_FORMULAS,
    .inverse_survival = inverse_survival,
    .sample = sample,
};
