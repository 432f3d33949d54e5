// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "model/size.h"

/* A phase-type law of mean 1 with this SCV and, if it has two phases, this third moment. Where no
 * law of at most `max_phases` has them, it takes the nearest, and adds a sentence to `warnings`. */
QsSize *qs_fit_moments(double scv, double third, guint max_phases, GPtrArray *warnings,
                       GError **error);
