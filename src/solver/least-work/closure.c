// SPDX-License-Identifier: GPL-3.0-or-later
/* Newton's method on QS_NODES unknowns. With GSL's LU in place of the elimination here, a ratio
 * curve for hyperexponential sizes takes 31% more instructions and 10% more time. */
#include "solver/least-work/closure.h"

#include <math.h>

#define MAX_ITERATIONS 12
#define FEW_PROBES 8      /* up to here, multiplying beats pow() */
#define SETTLED 1e-10     /* a relative correction that leaves only rounding behind */
#define KEEP_FACTORS 1e-2 /* after a smaller correction, the old Jacobian serves */
#define NO_FEEDBACK 1e-4

/* Of the Jacobian, column by column, so that elimination works on whole rows of memory. */
typedef struct {
    double column[QS_NODES][QS_NODES];
    int pivot[QS_NODES];
} Factors;

inline double qs_ll_closure_inflow(const QsLlClosure *closure, double level, double *slope)
{
    const guint d = closure->d;
    const double ccdf = MAX(closure->complement ? 1 - level : level, 0);

    if (d <= FEW_PROBES) {
        double power = 1;
        double sum = 1;
        for (guint i = 1; i < d; i++) {
            power *= ccdf;
            sum += power;
        }
        *slope = d * power;
        return level * (closure->complement ? sum : power);
    }
    if (!closure->complement || level >= 1) {
        const double power = pow(ccdf, d - 1);
        *slope = d * power;
        return closure->complement ? 1 : power * ccdf;
    }
    const double inflow = -expm1(d * log1p(-level));
    *slope = d * (1 - inflow) / ccdf;
    return inflow;
}

static void swap(double *a, double *b)
{
    const double old = *a;
    *a = *b;
    *b = old;
}

/* Gauss–Jordan: applies the k-th pivot to a column. */
static inline void eliminate(const Factors *factors, int k, double *restrict column)
{
    const double *restrict multipliers = factors->column[k];
    swap(&column[k], &column[factors->pivot[k]]);
    const double lead = column[k];
    column[k] = 0;
#pragma GCC unroll 12
    for (int i = 0; i < QS_NODES; i++)
        column[i] += lead * multipliers[i];
}

static void factor(Factors *factors, const QsNodeMap *map, double gain, const double *slope)
{
    for (int j = 0; j < QS_NODES; j++) {
        for (int i = 0; i < QS_NODES; i++)
            factors->column[j][i] = -gain * slope[j] * map->row[j][i];
        factors->column[j][j] += 1;
    }
    for (int k = 0; k < QS_NODES; k++) {
        double *column = factors->column[k];
        int pivot = k;
        for (int i = k + 1; i < QS_NODES; i++)
            pivot = fabs(column[i]) > fabs(column[pivot]) ? i : pivot;
        factors->pivot[k] = pivot;
        swap(&column[k], &column[pivot]);

        const double inverse = 1 / column[k];
        for (int i = 0; i < QS_NODES; i++)
            column[i] *= -inverse;
        column[k] = inverse;
        for (int j = k + 1; j < QS_NODES; j++)
            eliminate(factors, k, factors->column[j]);
    }
}

/* Returns the steepest slope. */
static double find_inflows(const QsLlClosure *closure, const double *level, double *inflow,
                           double *slope)
{
    double steepest = 0;
    for (int i = 0; i < QS_NODES; i++) {
        inflow[i] = qs_ll_closure_inflow(closure, level[i], &slope[i]);
        steepest = MAX(steepest, slope[i]);
    }
    return steepest;
}

/* Returns the largest correction, relative to the largest level; ∞ if a level is no probability. */
static double correct(double *level, const double *correction)
{
    double change = 0;
    double size = G_MINDOUBLE;
    for (int i = 0; i < QS_NODES; i++) {
        level[i] += correction[i];
        if (!(fabs(level[i]) < 2))
            return INFINITY;
        change = MAX(change, fabs(correction[i]));
        size = MAX(size, fabs(level[i]));
    }
    return change / size;
}

gboolean qs_ll_closure_solve(const QsLlClosure *closure, const QsNodeMap *map, const double *known,
                             double *level, double *inflow)
{
    Factors factors;
    gboolean factored = FALSE;
    double change = 1;

    for (int iteration = 0; iteration < MAX_ITERATIONS && isfinite(change); iteration++) {
        double slope[QS_NODES];
        const double steepest = find_inflows(closure, level, inflow, slope);
        /* With d = 1 the equations are linear. */
        if (change < SETTLED || (closure->d == 1 && iteration > 0))
            return TRUE;

        double correction[QS_NODES] = {0};
        qs_nodes_add_map(map, inflow, correction);
        for (int i = 0; i < QS_NODES; i++)
            correction[i] = known[i] + closure->gain * correction[i] - level[i];
        if (steepest > NO_FEEDBACK) {
            if (!factored || change * closure->d > KEEP_FACTORS)
                factor(&factors, map, closure->gain, slope);
            factored = TRUE;
            for (int k = 0; k < QS_NODES; k++)
                eliminate(&factors, k, correction);
        }
        change = correct(level, correction);
    }
    return FALSE;
}
