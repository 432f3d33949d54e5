// SPDX-License-Identifier: GPL-3.0-or-later
/* The law that gives each of a list of values the same chance. The deterministic law has one. */
#include "model/law.h"
#include "model/sort.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

typedef struct {
    double moments[3];
    gsize count;
    double values[]; /* rising */
} Sample;

/* From the largest value down, so that the tails are sums of positive terms. */
static void collect_atoms(QsShape *shape, const Sample *sample)
{
    const double *values = sample->values;
    const double total = (double)sample->count;

    shape->n_atoms = 1;
    for (gsize i = 1; i < sample->count; i++)
        shape->n_atoms += values[i] != values[i - 1];
    shape->atoms = g_new(QsAtom, shape->n_atoms);

    QsAtom next = {.value = values[sample->count - 1]};
    gsize end = sample->count;
    for (gsize index = shape->n_atoms; index-- > 0;) {
        gsize start = end - 1;
        while (start > 0 && values[start - 1] == values[start])
            start--;
        const double gap = next.value - values[start];
        next = (QsAtom){
            .value = values[start],
            .probability = (double)(end - start) / total,
            .at_least = (double)(sample->count - start) / total,
            .tail = next.tail + next.at_least * gap,
            .tail2 = next.tail2 + (next.tail + next.at_least * gap / 2) * gap,
        };
        shape->atoms[index] = next;
        end = start;
    }
}

static void fill(QsShape *shape, const double *values, gsize count)
{
    Sample *sample = g_malloc0(sizeof *sample + count * sizeof *values);
    sample->count = count;
    memcpy(sample->values, values, count * sizeof *values);
    qs_sort_positive(sample->values, count);
    collect_atoms(shape, sample);

    for (gsize i = 0; i < shape->n_atoms; i++) {
        double term = shape->atoms[i].probability;
        for (gsize order = 0; order < G_N_ELEMENTS(sample->moments); order++) {
            term *= shape->atoms[i].value;
            sample->moments[order] += term;
        }
    }
    shape->data = sample;
    shape->min = sample->values[0];
    shape->max = sample->values[count - 1];
}

static void init_deterministic(QsShape *shape)
{
    fill(shape, (const double[]){1}, 1);
}

static double moment(const QsShape *shape, guint order)
{
    const Sample *sample = shape->data;
    return sample->moments[order - 1];
}

static double inverse_survival(const QsShape *shape, double probability)
{
    const Sample *sample = shape->data;
    const double total = (double)sample->count;
    /* The product can round to either side of a whole number; the survival function decides. */
    double above = round(probability * total);
    if (above / total > probability)
        above--;
    return sample->values[sample->count - 1 - (gsize)CLAMP(above, 0, total - 1)];
}

static void sample_values(const QsShape *shape, QsRandom *random, double *out, gsize count)
{
    const Sample *sample = shape->data;
    guint32 chosen[QS_SAMPLE_BATCH] = {0};

    for (gsize start = 0; start < count; start += QS_SAMPLE_BATCH) {
        const gsize length = MIN(count - start, QS_SAMPLE_BATCH);
        if (sample->count > 1)
            qs_random_below(random, (guint32)sample->count, chosen, length);
        for (gsize i = 0; i < length; i++)
            out[start + i] = sample->values[chosen[i]];
    }
}

const QsLaw qs_deterministic_law = {
    .family = {.key = "det", .label = N_("Deterministic")},
    .init = init_deterministic,
    .moment = moment,
    .inverse_survival = inverse_survival,
    .sample = sample_values,
};

static const QsLaw empirical_law = {
    .family = {.label = N_("Sizes from a trace")},
    .moment = moment,
    .inverse_survival = inverse_survival,
    .sample = sample_values,
};

QsSize *qs_size_new_empirical(const double *values, gsize count)
{
    g_return_val_if_fail(count > 0 && count <= G_MAXUINT32, NULL);
    QsShape *shape = qs_shape_new(&empirical_law);
    fill(shape, values, count);
    return qs_size_from_shape(shape);
}
