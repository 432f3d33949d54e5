// SPDX-License-Identifier: GPL-3.0-or-later
/* A ccdf built from left to right out of polynomial pieces. It is continuous and never rises. */
#pragma once

#include "solver/distribution.h"
#include "solver/phase-type/nodes.h"

/* A curve is complete once it has fallen by this factor, and goes on as an exponential. */
#define QS_PH_CURVE_DEPTH 1e-24

typedef struct QsPhCurve QsPhCurve;

/* The curve is flat at `value` up to `start`. */
QsPhCurve *qs_ph_curve_new(double start, double value);
void qs_ph_curve_unref(QsPhCurve *curve);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsPhCurve, qs_ph_curve_unref)

/* Adds a piece whose values at the nodes are offset + sign·values, unless the curve is complete.
 * An offset keeps the slope accurate where the curve has hardly fallen. */
void qs_ph_curve_add(QsPhCurve *curve, double length, double offset, double sign,
                     const double *values);
gboolean qs_ph_curve_is_complete(const QsPhCurve *curve);

/* The least of so many independent copies. It shares the curve, which must not change again. */
QsDistribution *qs_ph_curve_distribution(QsPhCurve *curve, guint copies, double unit);
