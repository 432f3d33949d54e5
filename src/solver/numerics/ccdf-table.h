// SPDX-License-Identifier: GPL-3.0-or-later
/* A continuous, falling function that is costly to compute, tabulated once to be read cheaply. */
#pragma once

#include "model/work.h"

typedef struct {
    double (*function)(double s, gconstpointer data); /* 1 at s = 0 */
    gconstpointer data;
    double scale;        /* below this s the function is nearly straight */
    double horizon;      /* the table ends here, or sooner at… */
    double floor;        /* …this value */
    double power;        /* past its end it falls like s^−power; if that is ∞, exponentially */
    const double *kinks; /* where the function may not be smooth, in any order */
    gsize n_kinks;
    double tolerance;   /* relative, of the quantiles… */
    double least_slope; /* …counted as if −d log f/d log s were at least this */
    gsize max_panels;
} QsCcdfPlan;

/* Immutable. Its values never rise, and keep their relative accuracy down to the floor. */
typedef struct QsCcdfTable QsCcdfTable;

/* Fails only when cancelled. */
QsCcdfTable *qs_ccdf_table_new(const QsCcdfPlan *plan, const QsWork *work, GError **error);
void qs_ccdf_table_free(QsCcdfTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsCcdfTable, qs_ccdf_table_free)

/* The value at any s ≥ 0, and minus its derivative. */
double qs_ccdf_table_at(const QsCcdfTable *table, double s, double *density);
/* The error that was reached, which passes the tolerance if the panels ran out. */
double qs_ccdf_table_error(const QsCcdfTable *table);
