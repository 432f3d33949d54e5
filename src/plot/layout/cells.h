// SPDX-License-Identifier: GPL-3.0-or-later
/* A heat map whose nodes are cells of one colour each. */
#pragma once

#include "plot/layout/layout.h"

/* Adds each cell that is in the frame to the region of its band. */
void qs_cells_trace(const QsLayout *layout);
