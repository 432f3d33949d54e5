// SPDX-License-Identifier: GPL-3.0-or-later
/* Polynomials on [0, 1], held as their values at the Gauss–Legendre nodes. */
#pragma once

#include <glib.h>

#define QS_NODES 12
#define QS_NODE_INTEGRALS 17

/* A linear map between polynomials: the image of v is Σⱼ v[j]·row[j]. */
typedef struct {
    double row[QS_NODES][QS_NODES];
} QsNodeMap;

typedef struct {
    double x[QS_NODES], weight[QS_NODES];
    QsNodeMap to_legendre, to_bernstein; /* these two give coefficients */
    double top[2][QS_NODES];             /* weights that give the last two Legendre coefficients */
    double edge[2][QS_NODES];            /* weights that give the values at 0 and at 1 */
    QsNodeMap half[2];                   /* the left or the right half, stretched to [0, 1] */
    QsNodeMap join[2];                   /* each half's share of the least-squares fit to both */
    QsNodeMap integral[QS_NODE_INTEGRALS]; /* from 0, once, twice and so on */
    double integral_at_one[QS_NODE_INTEGRALS][QS_NODES];
} QsNodes;

const QsNodes *qs_nodes(void);

/* The Legendre polynomials of degree 0 to QS_NODES, shifted to [0, 1]. GSL's take 3.5 times as
 * long. */
void qs_legendre(double x, double values[QS_NODES + 1]);

/* sum += Σⱼ v[j]·rows[j]. The solvers spend most of their time here; unrolling keeps the sum in
 * registers, and GSL's dgemv takes 4.5 times as long. */
static inline void qs_nodes_add_rows(gsize count, const double *restrict v,
                                     const double *restrict rows, double *restrict sum)
{
    for (gsize j = 0; j < count; j++) {
#pragma GCC unroll 12
        for (gsize i = 0; i < QS_NODES; i++)
            sum[i] += v[j] * rows[j * QS_NODES + i];
    }
}

static inline void qs_nodes_add_map(const QsNodeMap *map, const double *v, double *sum)
{
    qs_nodes_add_rows(QS_NODES, v, (const double *)map, sum);
}

static inline double qs_nodes_dot(const double *a, const double *b)
{
    double even = 0;
    double odd = 0;
#pragma GCC unroll 6
    for (gsize i = 0; i < QS_NODES; i += 2) {
        even += a[i] * b[i];
        odd += a[i + 1] * b[i + 1];
    }
    return even + odd;
}

/* How far a function with these values may be from their polynomial. */
static inline double qs_nodes_roughness(const QsNodes *nodes, const double *v)
{
    const double last = qs_nodes_dot(nodes->top[0], v);
    const double before = qs_nodes_dot(nodes->top[1], v);
    return ABS(last) + ABS(before);
}
