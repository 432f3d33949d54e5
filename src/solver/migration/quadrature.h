// SPDX-License-Identifier: GPL-3.0-or-later
/* Any size law as a few thousand weighted sizes, over which smooth functions have the same mean. */
#pragma once

#include "model/size.h"

/* Larger sizes are lumped at their mean. Like all sizes here, it is in mean job sizes. */
#define QS_MAX_QUADRATURE_SIZE 1e60

typedef struct {
    double size, weight;
    double onward; /* the weight of this node and all later ones */
} QsSizeNode;

/* Of QsSizeNode, rising. A weight may be negative. */
GArray *qs_size_quadrature(const QsSize *size);
