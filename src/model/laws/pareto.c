// SPDX-License-Identifier: GPL-3.0-or-later
/* Pareto with shape β: P(G > s) = s^−β from s = 1 on. */
#include "model/law.h"

#include <glib/gi18n.h>
#include <math.h>

static void init(QsShape *shape)
{
    shape->min = 1;
    shape->tail_index = shape->parameters[0];
}

static double moment(const QsShape *shape, guint order)
{
    const double beta = shape->tail_index;
    return beta > order ? beta / (beta - order) : INFINITY;
}

static double survival(const QsShape *shape, double s)
{
    return pow(s, -shape->tail_index);
}

static double density(const QsShape *shape, double s)
{
    return shape->tail_index * pow(s, -shape->tail_index - 1);
}

static double tail(const QsShape *shape, double s)
{
    return pow(s, 1 - shape->tail_index) / (shape->tail_index - 1);
}

static double tail2(const QsShape *shape, double s)
{
    const double beta = shape->tail_index;
    return beta > 2 ? pow(s, 2 - beta) / ((beta - 1) * (beta - 2)) : INFINITY;
}

static double inverse_survival(const QsShape *shape, double probability)
{
    return pow(probability, -1 / shape->tail_index);
}

const QsLaw qs_pareto_law = {
    .family = {.key = "pareto",
               .label = N_("Pareto"),
               .n_parameters = 1,
               .parameters = {QS_PARAMETER(.key = "shape", .label = N_("Shape"), .min = 1.001,
                                           .max = 1000, .slider_min = 1.1, .slider_max = 10,
                                           .initial = 2.5)}},
    .init = init,
    QS_LAW_FORMULAS,
    .inverse_survival = inverse_survival,
};
