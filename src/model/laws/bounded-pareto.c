// SPDX-License-Identifier: GPL-3.0-or-later
/* Pareto with shape β, cut off at H: P(G > s) = C((H/s)^β − 1) on [1, H], C = 1/(H^β − 1). */
#include "model/law.h"

#include <glib/gi18n.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_exp.h>
#include <math.h>

/* The closed forms cancel near H. While (β+2)·ln(H/s) is below this, quadrature is exact instead.
 */
#define NEAR_THE_END 4
#define QUADRATURE_POINTS 12
#define LOGARITHM_COST 0.4

typedef struct {
    double beta, depth; /* depth is ln(H/s) */
    guint order;
} Integrand;

static void init(QsShape *shape)
{
    shape->min = 1;
    shape->draw_cost = LOGARITHM_COST;
    shape->max = shape->parameters[1];
    const double divisor = expm1(shape->parameters[0] * log(shape->max));
    shape->data = g_memdup2(&(double){1 / divisor}, sizeof(double));
}

static double normaliser(const QsShape *shape)
{
    return *(const double *)shape->data;
}

static double depth_of(const QsShape *shape, double s)
{
    return log1p((shape->max - s) / s);
}

/* ∫₀ᵗ e^{rate·v} dv */
static double exp_integral(double rate, double t)
{
    return t * gsl_sf_exprel(rate * t);
}

static double moment(const QsShape *shape, guint order)
{
    const double beta = shape->parameters[0];
    const double depth = log(shape->max);
    return exp_integral(order - beta, depth) / exp_integral(-beta, depth);
}

static double survival(const QsShape *shape, double s)
{
    return normaliser(shape) * expm1(shape->parameters[0] * depth_of(shape, s));
}

static double density(const QsShape *shape, double s)
{
    const double beta = shape->parameters[0];
    return normaliser(shape) * beta * pow(shape->max / s, beta) / s;
}

/* (u−s)^{order−1} P(G > u) du at u = He^−v, less the factor C·H^order. */
static double integrand(double v, void *data)
{
    const Integrand *at = data;
    const double beyond = at->order == 2 ? exp(-at->depth) * expm1(at->depth - v) : 1;
    return beyond * expm1(at->beta * v) * exp(-v);
}

static double tail_of_order(const QsShape *shape, double s, guint order)
{
    Integrand at = {shape->parameters[0], depth_of(shape, s), order};
    double integral = exp_integral(at.beta - 1, at.depth) - exp_integral(-1, at.depth);

    if ((at.beta + 2) * at.depth < NEAR_THE_END) {
        gsl_integration_glfixed_table *rule =
            gsl_integration_glfixed_table_alloc(QUADRATURE_POINTS);
        integral = gsl_integration_glfixed(&(gsl_function){integrand, &at}, 0, at.depth, rule);
        gsl_integration_glfixed_table_free(rule);
    } else if (order == 2) {
        integral = exp_integral(at.beta - 2, at.depth) - exp_integral(-2, at.depth) -
                   s / shape->max * integral;
    }
    return normaliser(shape) * integral * pow(shape->max, order);
}

static double tail(const QsShape *shape, double s)
{
    return tail_of_order(shape, s, 1);
}

static double tail2(const QsShape *shape, double s)
{
    return tail_of_order(shape, s, 2);
}

static double inverse_survival(const QsShape *shape, double probability)
{
    return shape->max * exp(-log1p(probability / normaliser(shape)) / shape->parameters[0]);
}

const QsLaw qs_bounded_pareto_law = {
    .family = {.key = "bounded-pareto",
               .label = N_("Bounded Pareto"),
               .n_parameters = 2,
               .parameters = {QS_PARAMETER(.key = "shape", .label = N_("Shape"), .min = 0.01,
                                           .max = 20, .slider_min = 0.5, .slider_max = 5,
                                           .initial = 1.1),
                              QS_PARAMETER(.key = "range", .label = N_("Largest ÷ smallest"),
                                           .min = 1.001, .max = 1e12, .slider_min = 10,
                                           .slider_max = 1e6, .initial = 1e4)}},
    .init = init,
    QS_LAW_FORMULAS,
    .inverse_survival = inverse_survival,
};
