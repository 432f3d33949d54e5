// SPDX-License-Identifier: GPL-3.0-or-later
/* Gaussian elimination from the last row up, which fills in nothing outside the band and border.
 * With few diagonals above the main one it costs O(n²) even if the lower triangle is full. GSL's
 * banded LU has no border, and takes 3 to 4 times as long on such a matrix of 200 to 600 rows. */
#include "solver/numerics/band-matrix.h"

#include "solver/numerics/vector.h"

static gsize row_length(const QsBandShape *shape)
{
    return shape->border + shape->lower + 1 + shape->upper;
}

QsBandMatrix *qs_band_matrix_new(QsBandShape shape)
{
    QsBandMatrix *matrix = g_new(QsBandMatrix, 1);
    *matrix = (QsBandMatrix){shape, g_new0(double, shape.n *row_length(&shape))};
    return matrix;
}

void qs_band_matrix_free(QsBandMatrix *matrix)
{
    g_free(matrix->values);
    g_free(matrix);
}

double *qs_band_matrix_at(const QsBandMatrix *matrix, gsize row, gsize column)
{
    const QsBandShape *shape = &matrix->shape;
    double *start = matrix->values + row * row_length(shape);
    return start + (column < shape->border ? column : shape->border + shape->lower + column - row);
}

/* Left of its diagonal a row has two runs: `border` entries from column 0, and those from `first`.
 */
typedef struct {
    gsize border, first;
} LeftPart;

static LeftPart left_part(const QsBandShape *shape, gsize row)
{
    const gsize border = MIN(shape->border, row);
    return (LeftPart){border, MAX(border, row - MIN(row, shape->lower))};
}

gboolean qs_band_matrix_factor(const QsBandMatrix *matrix, double shift, QsBandMatrix *factors,
                               const QsWork *work, GError **error)
{
    const QsBandShape *shape = &matrix->shape;
    const gsize count = shape->n * row_length(shape);
    for (gsize i = 0; i < count; i++)
        factors->values[i] = -matrix->values[i];
    for (gsize i = 0; i < shape->n; i++)
        *qs_band_matrix_at(factors, i, i) += shift;

    for (gsize k = shape->n; k-- > 0;) {
        if (k % 32 == 0 && qs_work_cancelled(work, error))
            return FALSE;
        const LeftPart left = left_part(shape, k);
        double *pivot = qs_band_matrix_at(factors, k, k);
        *pivot = 1 / *pivot;
        for (gsize i = k - MIN(k, shape->upper); i < k; i++) {
            double *multiplier = qs_band_matrix_at(factors, i, k);
            *multiplier *= *pivot;
            if (ABS(*multiplier) < QS_BAND_NEGLIGIBLE)
                continue;
            qs_add_scaled(left.border, -*multiplier, factors->values + k * row_length(shape),
                          factors->values + i * row_length(shape));
            qs_add_scaled(k - left.first, -*multiplier, qs_band_matrix_at(factors, k, left.first),
                          qs_band_matrix_at(factors, i, left.first));
        }
    }
    return TRUE;
}

void qs_band_matrix_solve(const QsBandMatrix *factors, double *x)
{
    const QsBandShape *shape = &factors->shape;
    for (gsize i = shape->n - 1; i-- > 0;) {
        const gsize end = MIN(shape->n, i + 1 + shape->upper);
        const gsize first = CLAMP(shape->border, i + 1, end);
        x[i] -= qs_long_dot(first - i - 1, qs_band_matrix_at(factors, i, i + 1), x + i + 1) +
                qs_long_dot(end - first, qs_band_matrix_at(factors, i, first), x + first);
        if (ABS(x[i]) < QS_BAND_NEGLIGIBLE)
            x[i] = 0;
    }
    for (gsize i = 0; i < shape->n; i++) {
        const LeftPart left = left_part(shape, i);
        x[i] -=
            qs_long_dot(left.border, factors->values + i * row_length(shape), x) +
            qs_long_dot(i - left.first, qs_band_matrix_at(factors, i, left.first), x + left.first);
        x[i] *= *qs_band_matrix_at(factors, i, i);
        if (ABS(x[i]) < QS_BAND_NEGLIGIBLE)
            x[i] = 0;
    }
}

static void eliminate(const QsBandMatrix *factors, double *x, gsize row, gsize from, gsize to)
{
    const gsize n = factors->shape.n;
    for (gsize j = from; j < to; j++) {
        const double factor = *qs_band_matrix_at(factors, row, j);
        if (ABS(factor) > QS_BAND_NEGLIGIBLE)
            qs_add_scaled(n, -factor, x + j * n, x + row * n);
    }
}

gboolean qs_band_matrix_solve_all(const QsBandMatrix *factors, double *x, const QsWork *work,
                                  GError **error)
{
    const QsBandShape *shape = &factors->shape;
    const gsize n = shape->n;
    for (gsize i = n; i-- > 0;) {
        if (qs_work_cancelled(work, error))
            return FALSE;
        eliminate(factors, x, i, i + 1, MIN(n, i + 1 + shape->upper));
    }
    for (gsize i = 0; i < n; i++) {
        if (qs_work_cancelled(work, error))
            return FALSE;
        const LeftPart left = left_part(shape, i);
        eliminate(factors, x, i, 0, left.border);
        eliminate(factors, x, i, left.first, i);
        const double pivot = *qs_band_matrix_at(factors, i, i);
        for (double *value = x + i * n; value < x + (i + 1) * n; value++)
            *value = ABS(*value) < QS_BAND_NEGLIGIBLE ? 0 : *value * pivot;
    }
    return TRUE;
}
