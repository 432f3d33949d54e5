// SPDX-License-Identifier: GPL-3.0-or-later
/* The distribution of a time: a workload, a wait or a response. */
#pragma once

#include "model/size.h"

/* Immutable, so threads may share one. Evaluating it is cheap enough to draw a curve. */
typedef struct QsDistribution QsDistribution;

/* Times here are in mean job sizes, as the solvers work, and s ≥ 0. */
typedef struct {
    double (*ccdf)(gconstpointer data, double s);
    double (*density)(gconstpointer data, double s); /* atoms are left out */
    GDestroyNotify free;                             /* may be NULL */
} QsDistributionKind;

/* Takes the data. The unit is the mean job size, which the functions below scale back by. */
QsDistribution *qs_distribution_new(const QsDistributionKind *kind, gpointer data, double unit);
QS_DECLARE_SHARED(QsDistribution, qs_distribution)
/* For a response time that is still being made: the sizes in it, in the kind's unit, and whether
 * any job waits. Between two of their atoms its ccdf can be flat to rounding, and these then
 * decide. */
void qs_distribution_set_sizes(QsDistribution *distribution, const QsSize *size, gboolean waits);

double qs_distribution_ccdf(const QsDistribution *distribution, double time);
double qs_distribution_density(const QsDistribution *distribution, double time);
/* The least time that is exceeded with at most this probability: 0.01 gives p99. */
double qs_distribution_inverse_ccdf(const QsDistribution *distribution, double probability);

/* The probabilities at which a method judges the error of its quantiles. */
extern const double qs_judged_probabilities[4];
