// SPDX-License-Identifier: GPL-3.0-or-later
/* From Van Houdt, A queueing perspective on randomized work sharing vs work stealing. With a budget
 * R, stealing has g = R, and sharing solves g·u₂ = R(1−λ), where u₂ = λ²/(1+g). With L probes an
 * event,
 *
 *     sharing:   1 + g = λ^−L,                 R = λ²(1 − λ^L)/(1−λ);
 *     stealing:  λ(1−λ) = (λ−u₂)(1−u₂)^L,      R = (λ−u₂)(1 − (1−u₂)^L)/u₂, which equals g. */
#include "solver/migration/exponential.h"

#include "model/root.h"

#include <math.h>

typedef struct {
    double load;
    guint limit;
} Stealing;

/* The probes that stealing sends, less g. With e = 1 − λ + g, λ − u₂ = λe/(1+g), and the equation
 * above reads (1−u₂)^L = (1−λ)(1+g)/e; so this is zero at its root, and keeps g's digits. */
static double stealing_excess(double removal_rate, void *data)
{
    const Stealing *stealing = data;
    const double load = stealing->load;
    const double waiting = load * load / (1 + removal_rate);
    const double probes =
        waiting > 0 ? -expm1(stealing->limit * log1p(-waiting)) / waiting : stealing->limit;
    return load * (1 - load + removal_rate) / (1 + removal_rate) * probes - removal_rate;
}

double qs_migration_exponential(const QsMigration *migration, double load, double *spent)
{
    const guint limit = migration->probe_limit;
    const double saturation = load * load / (1 - load);

    if (migration->kind == QS_MIGRATION_STEAL) {
        /* A server sends at most L probes for each job that it finishes. */
        *spent = limit == 0
                     ? migration->probe_rate
                     : qs_root(stealing_excess, &(Stealing){load, limit}, 0, 2 * load * limit, 0);
        return *spent;
    }
    if (limit > 0) {
        *spent = -saturation * expm1(limit * log(load));
        return expm1(-(double)limit * log(load));
    }
    *spent = MIN(migration->probe_rate, saturation);
    if (migration->probe_rate == 0)
        return 0;
    return *spent < saturation ? *spent / (saturation - *spent) : INFINITY;
}
