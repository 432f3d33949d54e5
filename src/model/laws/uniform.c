// SPDX-License-Identifier: GPL-3.0-or-later
/* Uniform on [0, 1]. */
#include "model/law.h"

#include <glib/gi18n.h>
#include <math.h>

static void init(QsShape *shape)
{
    shape->max = 1;
}

static double moment(const QsShape *shape, guint order)
{
    return 1.0 / (order + 1);
}

/* It is its own inverse. */
static double survival(const QsShape *shape, double s)
{
    return 1 - s;
}

static double density(const QsShape *shape, double s)
{
    return 1;
}

static double tail(const QsShape *shape, double s)
{
    return pow(1 - s, 2) / 2;
}

static double tail2(const QsShape *shape, double s)
{
    return tail(shape, s) * (1 - s) / 3;
}

static void sample(const QsShape *shape, QsRandom *random, double *out, gsize count)
{
    qs_random_uniform(random, out, count);
}

const QsLaw qs_uniform_law = {
    .family = {.key = "uniform", .label = N_("Uniform")},
    .init = init,
    QS_LAW_FORMULAS,
    .inverse_survival = survival,
    .sample = sample,
};
