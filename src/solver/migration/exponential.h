// SPDX-License-Identifier: GPL-3.0-or-later
/* Stealing and sharing with exponential sizes of mean 1, under which every strategy gives the
 * geometric queue P(queue ≥ k) = λ(λ/(1+g))^(k−1). */
#pragma once

#include "model/scenario.h"

/* g, the rate at which a server with waiting jobs loses one to an idle server; it may be ∞. Also
 * gives the probes spent. */
double qs_migration_exponential(const QsMigration *migration, double load, double *spent);
