// SPDX-License-Identifier: GPL-3.0-or-later
/* A mix of short and long exponential jobs, with mean 1, a given SCV, and a share f of the work in
 * the short ones (Hellemans and Van Houdt, section 7.2). */
#include "model/law.h"

#include <glib/gi18n.h>
#include <gsl/gsl_pow_int.h>
#include <math.h>

static void init(QsShape *shape)
{
    const double excess = shape->parameters[0] - 1;
    const double short_share = shape->parameters[1];
    const double long_share = 1 - short_share;
    const double root = sqrt(excess * (excess + 8 * short_share * long_share));
    const double fast = (excess + 4 * short_share + root) / (2 * short_share * (excess + 2));
    /* Rationalised, since the usual form cancels at a large SCV. */
    const double slow = 4 * long_share / (excess + 4 * long_share + root);

    qs_shape_add_phases(shape, 2);
    shape->alpha[0] = fast * short_share;
    shape->alpha[1] = slow * long_share;
    shape->exit[0] = fast;
    shape->exit[1] = slow;
    shape->matrix[0] = -fast;
    shape->matrix[3] = -slow;
}

/* Σ αᵢ e^{−μᵢs} μᵢ^power */
static double mix(const QsShape *shape, double s, int power)
{
    double sum = 0;
    for (int i = 0; i < 2; i++)
        sum += shape->alpha[i] * exp(-shape->exit[i] * s) * gsl_pow_int(shape->exit[i], power);
    return sum;
}

static double moment(const QsShape *shape, guint order)
{
    if (order == 1)
        return 1;
    return order == 2 ? 1 + shape->parameters[0] : 6 * mix(shape, 0, -3);
}

static double survival(const QsShape *shape, double s)
{
    return mix(shape, s, 0);
}

static double density(const QsShape *shape, double s)
{
    return mix(shape, s, 1);
}

static double tail(const QsShape *shape, double s)
{
    return mix(shape, s, -1);
}

static double tail2(const QsShape *shape, double s)
{
    return mix(shape, s, -2);
}

static void sample(const QsShape *shape, QsRandom *random, double *out, gsize count)
{
    const double means[] = {1 / shape->exit[0], 1 / shape->exit[1]};
    const double long_probability = shape->alpha[1];
    double choice[QS_SAMPLE_BATCH];

    qs_random_exponential(random, out, count);
    for (gsize start = 0; start < count; start += QS_SAMPLE_BATCH) {
        const gsize length = MIN(count - start, QS_SAMPLE_BATCH);
        qs_random_uniform(random, choice, length);
        for (gsize i = 0; i < length; i++)
            out[start + i] *= means[choice[i] < long_probability];
    }
}

const QsLaw qs_hyperexponential_law = {
    .family = {.key = "hyperexp",
               .label = N_("Hyperexponential"),
               .n_parameters = 2,
               .parameters = {QS_PARAMETER(.key = "scv", .label = N_("Variability (SCV)"), .min = 1,
                                           .max = 1e6, .slider_min = 1, .slider_max = 100,
                                           .initial = 20),
                              QS_PARAMETER(.key = "f", .label = N_("Work in short jobs"),
                                           .min = 1e-6, .max = 1 - 1e-6, .slider_min = 0.01,
                                           .slider_max = 0.99, .initial = 0.5, .optional = TRUE)}},
    .init = init,
    QS_LAW_FORMULAS,
    .sample = sample,
};
