// SPDX-License-Identifier: GPL-3.0-or-later
/* The linear equations of an implicit step of age-field.c, in which a level touches only its two
 * neighbours. */
#pragma once

#include "solver/transient/age-cells.h"

/* The rate of the arrivals that lead into a level, and its derivatives by the totals of the level
 * below and of this one. */
typedef struct {
    double arrivals, by_below, by_own;
} QsLevelRates;

typedef struct QsLevelSolver QsLevelSolver;

/* The cells are borrowed. The work that is done, in multiplications, is taken off the allowance;
 * once that is spent, solutions mean nothing. */
QsLevelSolver *qs_level_solver_new(const GArray *cells, gsize levels, double *allowance);
void qs_level_solver_free(QsLevelSolver *solver);

/* For each level, its rates and the servers that its arrivals go to; both are copied. Where there
 * is a loss, the levels past the first must all have the same rates, with no derivatives. */
void qs_level_solver_factor(QsLevelSolver *solver, const QsLevelRates *rates, const double *sources,
                            double loss, double shift);
/* Replaces x by (shift·I − Jacobian)⁻¹ x. */
void qs_level_solver_solve(const QsLevelSolver *solver, double *x);
