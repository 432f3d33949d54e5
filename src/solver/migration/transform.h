// SPDX-License-Identifier: GPL-3.0-or-later
/* The Laplace transforms of a size law, with the mean size as the unit of time. With Ḡ the survival
 * function and T its tail integral, φ(s) = ∫Ḡ(x)e^(−sx) dx and ρ(s) = ∫T(x)e^(−sx) dx / φ(s). */
#pragma once

#include "model/size.h"

#include <complex.h>

#define QS_TRANSFORM_ERROR 1e-11 /* relative */

/* Threads may share one. */
typedef struct QsTransform QsTransform;

/* It is made once, and lives as long as the size. */
const QsTransform *qs_transform_of(const QsSize *size);

/* ρ(s) for s > 0, from a table. It is 1 for exponential sizes, and tends to E[G²]/2 at 0. */
double qs_transform_residual(const QsTransform *transform, double s);
/* φ(s) for Re s > 0, of a law that is not phase-type. */
double complex qs_transform_survival(const QsTransform *transform, double complex s);
