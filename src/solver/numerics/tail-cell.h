// SPDX-License-Identifier: GPL-3.0-or-later
/* A size law between two points, reduced to two numbers that hold across atoms and jumps alike.
 *
 * With Ḡ the survival function and T(s) = ∫ₛ^∞ Ḡ, a cell [a, b] has the mass ∫Ḡ = T(a) − T(b), and
 * the sag: how far T lies below its chord, on average. A function that runs linearly from f(a) to
 * f(b) then has ∫f·Ḡ = mass × its mean + sag × (f(a) − f(b)), exactly. */
#pragma once

#include "model/size.h"

typedef struct {
    double s;
    double tail;  /* T(s) */
    double tail2; /* ∫ₛ^∞ T; may be ∞ */
} QsTailPoint;

QsTailPoint qs_tail_point(const QsSize *size, double s);
double qs_tail_sag(const QsSize *size, const QsTailPoint *a, const QsTailPoint *b);
