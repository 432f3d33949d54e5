// SPDX-License-Identifier: GPL-3.0-or-later
/* A square matrix that is zero outside a band and its first few columns. */
#pragma once

#include "model/work.h"

#include <math.h>

#define QS_BAND_NEGLIGIBLE 1e-150

/* Arithmetic on subnormal numbers is slow. */
static inline double qs_flushed(double x)
{
    return fabs(x) < QS_BAND_NEGLIGIBLE ? 0 : x;
}

typedef struct {
    gsize n;
    gsize lower, upper; /* diagonals below and above the main one */
    gsize border;       /* leading columns that are kept whole */
} QsBandShape;

typedef struct {
    QsBandShape shape;
    double *values;
} QsBandMatrix;

QsBandMatrix *qs_band_matrix_new(QsBandShape shape); /* of zeros */
void qs_band_matrix_free(QsBandMatrix *matrix);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsBandMatrix, qs_band_matrix_free)

/* The entry must lie in the band or the border. */
double *qs_band_matrix_at(const QsBandMatrix *matrix, gsize row, gsize column);

/* Factorises shift·I − matrix into `factors`, of the same shape. There is no pivoting, so a zero
 * pivot shows as solutions that are not finite. Fails only when cancelled. */
gboolean qs_band_matrix_factor(const QsBandMatrix *matrix, double shift, QsBandMatrix *factors,
                               const QsWork *work, GError **error);
/* Replaces x by (shift·I − matrix)⁻¹ x. */
void qs_band_matrix_solve(const QsBandMatrix *factors, double *x);

/* The same for every column of an n × n matrix at once. Fails only when cancelled. */
gboolean qs_band_matrix_solve_all(const QsBandMatrix *factors, double *x, const QsWork *work,
                                  GError **error);
