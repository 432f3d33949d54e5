// SPDX-License-Identifier: GPL-3.0-or-later
/* How the job in service ages and ends, for any size law of mean 1, as a linear system like that of
 * a phase-type law. Each cell of ages has three states, which add up to the share of servers in it.
 * A job starts in the first state of the first cell. */
#pragma once

#include "model/size.h"

#define QS_CELL_STATES 3

typedef struct {
    double at[QS_CELL_STATES][QS_CELL_STATES];
} QsCellMatrix;

typedef struct {
    QsCellMatrix own;                /* the states change by this times themselves */
    double onward[QS_CELL_STATES];   /* the rates into the next cell's first state */
    double exit[QS_CELL_STATES];     /* the rates at which jobs end */
    double residual[QS_CELL_STATES]; /* the mean time until they do */
} QsAgeCell;

typedef struct {
    double resolution; /* from 1 on; the cells narrow in proportion */
    double finest;     /* they stop narrowing below this age */
    double oldest;     /* one last cell takes all greater ages */
} QsCellSpacing;

/* Of QsAgeCell. `missing` is set to the part of E[G²]/2 that the last cell leaves out. */
GArray *qs_age_cells_new(const QsSize *unit_size, QsCellSpacing spacing, double *missing);

/* (shift·I − matrix)⁻¹. GSL's LU takes twenty times as long at this size. */
static inline QsCellMatrix qs_cell_resolvent(const QsCellMatrix *matrix, double shift)
{
    const double(*m)[QS_CELL_STATES] = matrix->at;
    const double a = shift - m[0][0], e = shift - m[1][1], i = shift - m[2][2];
    const double first = e * i - m[1][2] * m[2][1], second = m[1][0] * i + m[1][2] * m[2][0],
                 third = m[1][0] * m[2][1] + e * m[2][0];
    const double scale = 1 / (a * first - m[0][1] * second - m[0][2] * third);
    return (QsCellMatrix){{
        {scale * first, scale * (m[0][1] * i + m[0][2] * m[2][1]),
         scale * (m[0][1] * m[1][2] + m[0][2] * e)},
        {scale * second, scale * (a * i - m[0][2] * m[2][0]),
         scale * (a * m[1][2] + m[0][2] * m[1][0])},
        {scale * third, scale * (a * m[2][1] + m[0][1] * m[2][0]),
         scale * (a * e - m[0][1] * m[1][0])},
    }};
}

static inline double qs_cell_dot(const double *x, const double *y)
{
    return x[0] * y[0] + x[1] * y[1] + x[2] * y[2];
}

/* For a vector x with the states of all cells: the rate at which its jobs end, and its change. */
double qs_cells_exit(const GArray *cells, const double *x);
void qs_cells_multiply(const GArray *cells, const double *x, double *change);
