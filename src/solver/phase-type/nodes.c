// SPDX-License-Identifier: GPL-3.0-or-later
/* Every map goes through Legendre coefficients, which Gauss quadrature gives exactly:
 * cₖ = (2k+1) Σⱼ wⱼ Pₖ(xⱼ) vⱼ. */
#include "solver/phase-type/nodes.h"

#include "solver/numerics/gauss.h"

#include <gsl/gsl_sf_gamma.h>

#define DEGREE (QS_NODES - 1)

void qs_legendre(double x, double values[QS_NODES + 1])
{
    values[0] = 1;
    values[1] = 2 * x - 1;
#pragma GCC unroll 12
    for (int k = 1; k < QS_NODES; k++)
        values[k + 1] =
            (2.0 * k + 1) / (k + 1) * values[1] * values[k] - (double)k / (k + 1) * values[k - 1];
}

static void place_nodes(QsNodes *nodes)
{
    qs_gauss_rule(QS_NODES, nodes->x, nodes->weight);
    for (gsize j = 0; j < QS_NODES; j++) {
        double p[QS_NODES + 1];
        double *row = nodes->to_legendre.row[j];
        qs_legendre(nodes->x[j], p);
        for (int k = 0; k < QS_NODES; k++) {
            row[k] = (2 * k + 1) * nodes->weight[j] * p[k];
            nodes->edge[0][j] += k % 2 ? -row[k] : row[k];
            nodes->edge[1][j] += row[k];
        }
        nodes->top[0][j] = row[DEGREE];
        nodes->top[1][j] = row[DEGREE - 1];
    }
}

static void fill_halves(QsNodes *nodes)
{
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < QS_NODES; i++) {
            double p[QS_NODES + 1];
            qs_legendre((side + nodes->x[i]) / 2, p);
            for (int j = 0; j < QS_NODES; j++) {
                const double value = qs_nodes_dot(nodes->to_legendre.row[j], p);
                nodes->half[side].row[j][i] = value;
                nodes->join[side].row[i][j] = value * nodes->weight[i] / (2 * nodes->weight[j]);
            }
        }
    }
}

static void fill_integrals(QsNodes *nodes)
{
    QsNodeMap *once = &nodes->integral[0];
    for (int i = 0; i < QS_NODES; i++) {
        double p[QS_NODES + 1];
        double area[QS_NODES] = {nodes->x[i]};
        qs_legendre(nodes->x[i], p);
        for (int k = 1; k < QS_NODES; k++)
            area[k] = (p[k + 1] - p[k - 1]) / (4 * k + 2);
        for (int j = 0; j < QS_NODES; j++)
            once->row[j][i] = qs_nodes_dot(nodes->to_legendre.row[j], area);
        nodes->integral_at_one[0][i] = nodes->weight[i];
    }
    for (int m = 1; m < QS_NODE_INTEGRALS; m++) {
        for (int j = 0; j < QS_NODES; j++) {
            const double *last = nodes->integral[m - 1].row[j];
            qs_nodes_add_map(once, last, nodes->integral[m].row[j]);
            nodes->integral_at_one[m][j] = qs_nodes_dot(nodes->weight, last);
        }
    }
}

/* The i-th Bernstein coefficient of Pₖ. */
static double bernstein_of_legendre(guint k, guint i)
{
    double sum = 0;
    for (guint r = 0; r <= MIN(k, i); r++) {
        if (i - r > DEGREE - k)
            continue;
        const double ways = gsl_sf_choose(k, r);
        sum += ((k + r) % 2 ? -ways : ways) * ways * gsl_sf_choose(DEGREE - k, i - r);
    }
    return sum / gsl_sf_choose(DEGREE, i);
}

static void fill_bernstein(QsNodes *nodes)
{
    QsNodeMap from_legendre;
    for (guint k = 0; k < QS_NODES; k++)
        for (guint i = 0; i < QS_NODES; i++)
            from_legendre.row[k][i] = bernstein_of_legendre(k, i);
    for (int j = 0; j < QS_NODES; j++)
        qs_nodes_add_map(&from_legendre, nodes->to_legendre.row[j], nodes->to_bernstein.row[j]);
}

const QsNodes *qs_nodes(void)
{
    /* Constants, worked out on first use. */
    static QsNodes nodes;
    static gsize ready;

    if (g_once_init_enter(&ready)) {
        place_nodes(&nodes);
        fill_halves(&nodes);
        fill_integrals(&nodes);
        fill_bernstein(&nodes);
        g_once_init_leave(&ready, 1);
    }
    return &nodes;
}
