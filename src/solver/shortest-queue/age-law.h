// SPDX-License-Identifier: GPL-3.0-or-later
/* A size law's survival function as a piecewise cubic, which the age method can integrate exactly
 * against polynomials, however many atoms or kinks the law has. */
#pragma once

#include "model/size.h"

typedef struct {
    double start, width;
    double legendre[4]; /* coefficients over the piece */
} QsAgePiece;

typedef struct {
    const QsSize *size; /* borrowed; its mean is 1 */
    GArray *pieces;     /* of QsAgePiece; they cover [0, end] */
    double end;
    double beyond; /* T(end), the work that the pieces leave out */
} QsAgeLaw;

/* The load and d set the arrival rates, and so how fine and how old the ages are that matter. Each
 * step in resolution, from 0, lowers the tolerance. */
QsAgeLaw *qs_age_law_new(const QsSize *unit_size, double load, guint d, guint resolution);
void qs_age_law_free(QsAgeLaw *law);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsAgeLaw, qs_age_law_free)

/* The averages of Ḡ·Lᵢ over an interval, for its Legendre polynomials L₀, L₁ and L₂. The cursor,
 * 0 at first, remembers the place, so that a sweep of neighbouring intervals needs no search. */
void qs_age_law_averages(const QsAgeLaw *law, double start, double width, gsize *cursor,
                         double averages[3]);

/* Three-point Gauss quadrature on [0, 1]. */
extern const double qs_age_gauss_nodes[3];
extern const double qs_age_gauss_weights[3];

/* Shifted Legendre polynomials, on [0, 1]. */
static inline double qs_legendre1(double t)
{
    return 2 * t - 1;
}

static inline double qs_legendre2(double t)
{
    return 6 * t * (t - 1) + 1;
}
