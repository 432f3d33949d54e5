// SPDX-License-Identifier: GPL-3.0-or-later
/* The sizes are cut into cells of a bounded ratio, each with a Gauss rule. For a law with a
 * density the rule is in v, where P(G > x) = 1/(1 + eᵛ), which makes narrow laws, corners and long
 * tails all smooth. A cell's atoms are spread over the rule's nodes so as to keep their moments. */
#include "solver/migration/quadrature.h"

#include "solver/numerics/gauss.h"

#include <gsl/gsl_sf_legendre.h>
#include <math.h>

#define POINTS 12
#define FIRST_V (-30)
#define WIDEST 2.0
#define NARROWEST (1.0 / 512)
#define INSTANT 1e-24    /* no rate tells a shorter job from one of no size */
#define NEGLIGIBLE 1e-22 /* of the jobs, and of the second moment */

typedef struct {
    const QsSize *size;
    double points[POINTS], weights[POINTS];
    GArray *nodes;
} Builder;

/* Past the mean size, the functions of queue-lengths.c oscillate. */
static double cell_end(double start)
{
    return fmax(start * (start < 1 ? 1.4 : 1.1), INSTANT);
}

static void add(const Builder *builder, double size, double weight)
{
    g_array_append_vals(builder->nodes, &(QsSizeNode){size, weight, 0}, 1);
}

static double share_above(double v)
{
    return 1 / (1 + exp(v));
}

static double size_at(const Builder *builder, double v)
{
    return qs_size_inverse_survival(builder->size, share_above(v));
}

static void add_density(const Builder *builder)
{
    double v = FIRST_V, width = WIDEST, x = size_at(builder, v);
    add(builder, x, share_above(-v));

    while (x < QS_MAX_QUADRATURE_SIZE && share_above(v) * (1 + x * x) > NEGLIGIBLE) {
        width = fmin(1.5 * width, WIDEST);
        while (width > NARROWEST && size_at(builder, v + width) > cell_end(x))
            width *= 0.8;
        for (int i = 0; i < POINTS; i++) {
            const double at = v + width * builder->points[i];
            add(builder, size_at(builder, at),
                width * builder->weights[i] * share_above(at) * share_above(-at));
        }
        v += width;
        x = size_at(builder, v);
    }
    add(builder, x + qs_size_tail(builder->size, x) / share_above(v), share_above(v));
}

static void spread_atoms(const Builder *builder, gsize first, gsize end)
{
    const double low = qs_size_atom(builder->size, first, NULL);
    const double width = qs_size_atom(builder->size, end - 1, NULL) - low;
    double moments[POINTS] = {0}, legendre[POINTS];

    for (gsize atom = first; atom < end; atom++) {
        double probability;
        const double x = qs_size_atom(builder->size, atom, &probability);
        gsl_sf_legendre_Pl_array(POINTS - 1, width > 0 ? 2 * (x - low) / width - 1 : 0, legendre);
        for (int order = 0; order < POINTS; order++)
            moments[order] += probability * legendre[order];
    }
    for (int i = 0; i < POINTS; i++) {
        double density = 0;
        gsl_sf_legendre_Pl_array(POINTS - 1, 2 * builder->points[i] - 1, legendre);
        for (int order = 0; order < POINTS; order++)
            density += (2 * order + 1) * moments[order] * legendre[order];
        add(builder, low + width * builder->points[i], builder->weights[i] * density);
    }
}

static void add_atoms(const Builder *builder)
{
    const gsize count = qs_size_n_atoms(builder->size);
    for (gsize first = 0, end = 0; first < count; first = end) {
        const double last = cell_end(qs_size_atom(builder->size, first, NULL));
        while (end < count && qs_size_atom(builder->size, end, NULL) <= last)
            end++;
        if (end - first > POINTS) {
            spread_atoms(builder, first, end);
            continue;
        }
        for (gsize atom = first; atom < end; atom++) {
            double probability;
            const double x = qs_size_atom(builder->size, atom, &probability);
            add(builder, x, probability);
        }
    }
}

GArray *qs_size_quadrature(const QsSize *size)
{
    g_autoptr(QsSize) unit = qs_size_with_mean(size, 1);
    Builder builder = {.size = unit, .nodes = g_array_new(FALSE, FALSE, sizeof(QsSizeNode))};
    qs_gauss_rule(POINTS, builder.points, builder.weights);
    if (qs_size_n_atoms(unit) > 0)
        add_atoms(&builder);
    else
        add_density(&builder);

    double onward = 0;
    for (guint i = builder.nodes->len; i-- > 0;) {
        QsSizeNode *node = &g_array_index(builder.nodes, QsSizeNode, i);
        node->onward = onward += node->weight;
    }
    return builder.nodes;
}
