// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/law.h"

#include "model/root.h"

#include <math.h>

typedef struct {
    const QsShape *shape;
    double probability;
} Inversion;

QsShape *qs_shape_new(const QsLaw *law)
{
    QsShape *shape = g_atomic_rc_box_new(QsShape);
    *shape = (QsShape){.law = law, .max = INFINITY, .tail_index = INFINITY};
    return shape;
}

static void clear(gpointer box)
{
    QsShape *shape = box;
    g_clear_pointer(&shape->data, (shape->law->free_data ? shape->law->free_data : g_free));
    g_free(shape->alpha);
    g_free(shape->matrix);
    g_free(shape->exit);
    g_free(shape->atoms);
}

QS_DEFINE_SHARED(QsShape, qs_shape, clear)

void qs_shape_add_phases(QsShape *shape, gsize n_phases)
{
    shape->n_phases = n_phases;
    shape->alpha = g_new0(double, n_phases);
    shape->matrix = g_new0(double, n_phases *n_phases);
    shape->exit = g_new0(double, n_phases);
}

static double excess_survival(double s, void *data)
{
    const Inversion *inversion = data;
    const double survival = s > 0 ? inversion->shape->law->survival(inversion->shape, s) : 1;
    return survival - inversion->probability;
}

double qs_shape_inverse_survival(const QsShape *shape, double probability)
{
    if (shape->law->inverse_survival)
        return shape->law->inverse_survival(shape, probability);

    Inversion inversion = {shape, probability};
    double low = 0;
    double high = shape->law->moment(shape, 1);
    while (isfinite(high) && excess_survival(high, &inversion) > 0) {
        low = high;
        high *= 2;
    }
    return qs_root(excess_survival, &inversion, low, high, 1e-14);
}

void qs_shape_sample_by_inversion(const QsShape *shape, QsRandom *random, double *out, gsize count)
{
    qs_random_uniform(random, out, count);
    for (gsize i = 0; i < count; i++)
        out[i] = qs_shape_inverse_survival(shape, out[i]);
}

/* Marsaglia and Tsang's method, as in gsl_ran_gamma(), which takes only GSL's slower generators. */
void qs_sample_gamma(QsRandom *random, double *values, gsize count)
{
    double normals[QS_SAMPLE_BATCH], exponentials[QS_SAMPLE_BATCH];
    for (gsize done = 0; done < count;) {
        const gsize length = MIN(count - done, QS_SAMPLE_BATCH);
        qs_random_normal(random, normals, length);
        qs_random_exponential(random, exponentials, length);
        for (gsize i = 0; i < length; i++) {
            const double d = values[done] - 1.0 / 3, x = normals[i];
            const double root = 1 + x / sqrt(9 * d), v = root * root * root;
            if (v > 0 && -exponentials[i] < x * x / 2 + d * (1 - v + log(v)))
                values[done++] = d * v;
        }
    }
}
