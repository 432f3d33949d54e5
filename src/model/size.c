// SPDX-License-Identifier: GPL-3.0-or-later
/* A size is delay + scale × X, where X follows a law's shape. */
#include "model/law.h"
#include "model/number.h"

#include <math.h>

#define POWER_COST 0.3 /* of a draw that takes a power or an exponential */

struct QsSize {
    QsShape *shape;
    double scale, delay;
    double mean; /* kept as it was given, free of the rounding in scale */
    QsPhaseType phase_type;
    double *rates; /* the scaled matrix, then the scaled exit rates */
    gpointer transform;
    GDestroyNotify free_transform;
};

static QsSize *size_new(QsShape *shape, double scale, double delay, double mean)
{
    QsSize *size = g_atomic_rc_box_new(QsSize);
    *size = (QsSize){.shape = qs_shape_ref(shape), .scale = scale, .delay = delay, .mean = mean};

    const gsize n = shape->n_phases;
    if (n > 0 && delay == 0) {
        size->rates = g_new(double, (n + 1) * n);
        for (gsize i = 0; i < n * n; i++)
            size->rates[i] = shape->matrix[i] / scale;
        for (gsize i = 0; i < n; i++)
            size->rates[n * n + i] = shape->exit[i] / scale;
        size->phase_type = (QsPhaseType){n, shape->alpha, size->rates, size->rates + n * n};
    }
    return size;
}

QsSize *qs_size_from_shape(QsShape *shape)
{
    QsSize *size = size_new(shape, 1, 0, shape->law->moment(shape, 1));
    qs_shape_unref(shape);
    return size;
}

const QsShape *qs_size_shape(const QsSize *size)
{
    return size->delay == 0 ? size->shape : NULL;
}

QsSize *qs_size_with_mean(const QsSize *size, double mean)
{
    if (mean == size->mean)
        return qs_size_ref(size);
    return size_new(size->shape, size->scale / size->mean * mean, size->delay / size->mean * mean,
                    mean);
}

QsSize *qs_size_delayed(const QsSize *size, double delay)
{
    return size_new(size->shape, size->scale, size->delay + delay, size->mean + delay);
}

static void clear(gpointer box)
{
    QsSize *size = box;
    qs_shape_unref(size->shape);
    g_free(size->rates);
    g_clear_pointer(&size->transform, size->free_transform);
}

QS_DEFINE_SHARED(QsSize, qs_size, clear)

static double from_shape(const QsSize *size, double x)
{
    return size->delay + size->scale * x;
}

/* Clamped, since rounding can take a time just inside the support to just outside it. */
static double to_shape(const QsSize *size, double s)
{
    const double x = (s - size->delay) / size->scale;
    if (x >= size->shape->max)
        return nextafter(size->shape->max, 0);
    return MAX(x, size->shape->min);
}

static double undelayed_moment(const QsSize *size, guint order)
{
    return size->shape->law->moment(size->shape, order) * pow(size->scale, order);
}

static double variance(const QsSize *size)
{
    const double mean = size->shape->law->moment(size->shape, 1);
    return fmax(size->shape->law->moment(size->shape, 2) - mean * mean, 0) * size->scale *
           size->scale;
}

double qs_size_mean(const QsSize *size)
{
    return size->mean;
}

double qs_size_moment(const QsSize *size, guint order)
{
    if (order == 1)
        return size->mean;
    const double own = undelayed_moment(size, order);
    const double delay = size->delay;
    if (delay == 0 || isinf(own))
        return own;
    const double first = undelayed_moment(size, 1);
    if (order == 2)
        return own + delay * (2 * first + delay);
    return own + delay * (3 * undelayed_moment(size, 2) + delay * (3 * first + delay));
}

double qs_size_scv(const QsSize *size)
{
    return variance(size) / size->mean / size->mean;
}

double qs_size_residual(const QsSize *size)
{
    return (1 + qs_size_scv(size)) / 2;
}

double qs_size_min(const QsSize *size)
{
    return from_shape(size, size->shape->min);
}

double qs_size_max(const QsSize *size)
{
    return from_shape(size, size->shape->max);
}

double qs_size_tail_index(const QsSize *size)
{
    return size->shape->tail_index;
}

/* For s below the last atom. It compares scaled values, so that it agrees with qs_size_atom(). */
static const QsAtom *first_atom_above(const QsSize *size, double s)
{
    const QsAtom *first = size->shape->atoms;
    for (gsize count = size->shape->n_atoms; count > 1;) {
        const gsize half = count / 2;
        first += from_shape(size, first[half - 1].value) <= s ? half : 0;
        count -= half;
    }
    return first;
}

double qs_size_survival(const QsSize *size, double s)
{
    if (s < qs_size_min(size))
        return 1;
    if (s >= qs_size_max(size))
        return 0;
    if (size->shape->atoms)
        return first_atom_above(size, s)->at_least;
    return fmin(size->shape->law->survival(size->shape, to_shape(size, s)), 1);
}

double qs_size_density(const QsSize *size, double s)
{
    if (s < qs_size_min(size) || s >= qs_size_max(size) || size->shape->atoms)
        return 0;
    return size->shape->law->density(size->shape, to_shape(size, s)) / size->scale;
}

double qs_size_tail(const QsSize *size, double s)
{
    if (s >= qs_size_max(size))
        return 0;
    if (s <= qs_size_min(size))
        return size->mean - s;
    if (size->shape->atoms) {
        const QsAtom *atom = first_atom_above(size, s);
        return atom->tail * size->scale + atom->at_least * (from_shape(size, atom->value) - s);
    }
    return size->shape->law->tail(size->shape, to_shape(size, s)) * size->scale;
}

double qs_size_tail2(const QsSize *size, double s)
{
    if (s >= qs_size_max(size))
        return 0;
    if (s <= qs_size_min(size))
        return (variance(size) + (size->mean - s) * (size->mean - s)) / 2;
    if (size->shape->atoms) {
        const QsAtom *atom = first_atom_above(size, s);
        const double gap = from_shape(size, atom->value) - s;
        return (atom->tail2 * size->scale + atom->tail * gap) * size->scale +
               atom->at_least * gap * gap / 2;
    }
    return size->shape->law->tail2(size->shape, to_shape(size, s)) * size->scale * size->scale;
}

double qs_size_inverse_survival(const QsSize *size, double probability)
{
    return from_shape(size, qs_shape_inverse_survival(size->shape, probability));
}

double qs_size_draw_cost(const QsSize *size)
{
    const QsShape *shape = size->shape;
    return shape->n_phases > 0 || shape->n_atoms > 0 ? shape->draw_cost
                                                     : POWER_COST + shape->draw_cost;
}

double qs_size_upper_inverse_survival(const QsSize *size, double probability)
{
    return qs_size_inverse_survival(size,
                                    probability - (size->shape->atoms ? QS_SHARE_ROUNDING : 0));
}

gsize qs_size_n_atoms(const QsSize *size)
{
    return size->shape->n_atoms;
}

double qs_size_atom(const QsSize *size, gsize index, double *probability)
{
    const QsAtom *atom = &size->shape->atoms[index];
    if (probability)
        *probability = atom->probability;
    return from_shape(size, atom->value);
}

const QsPhaseType *qs_size_phase_type(const QsSize *size)
{
    return size->rates ? &size->phase_type : NULL;
}

/* Whatever the phases do, a job is memoryless if it ends at the same rate in all of them. */
gboolean qs_size_is_exponential(const QsSize *size)
{
    const QsPhaseType *phases = qs_size_phase_type(size);
    for (gsize i = 1; phases && i < phases->n; i++) {
        if (phases->exit[i] != phases->exit[0])
            return FALSE;
    }
    return phases != NULL;
}

gconstpointer qs_size_kept_transform(const QsSize *size, gpointer (*make)(const QsSize *size),
                                     GDestroyNotify free)
{
    QsSize *keeper = (QsSize *)size;
    if (g_once_init_enter(&keeper->transform)) {
        keeper->free_transform = free;
        g_once_init_leave(&keeper->transform, make(size));
    }
    return size->transform;
}

void qs_size_sample(const QsSize *size, QsRandom *random, double *out, gsize count)
{
    if (size->shape->law->sample)
        size->shape->law->sample(size->shape, random, out, count);
    else
        qs_shape_sample_by_inversion(size->shape, random, out, count);

    const double scale = size->scale;
    const double delay = size->delay;
    if (scale == 1 && delay == 0)
        return;
    for (gsize i = 0; i < count; i++)
        out[i] = delay + scale * out[i];
}
