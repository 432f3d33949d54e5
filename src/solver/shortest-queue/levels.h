// SPDX-License-Identifier: GPL-3.0-or-later
/* SQ(d)'s queue lengths for phase-type sizes, one level after another. */
#pragma once

#include "solver/phase-type/law.h"

typedef struct {
    QsPhLaw *law; /* borrowed */
    double load;
    guint d;

    gsize level;                   /* k */
    double exactly[QS_MAX_PHASES]; /* πₖ: the servers with k jobs, by phase */
    double arrival_rate;           /* λₖ, at one of them */
    double above;                  /* uₖ₊₁: the servers with more than k jobs */

    double inflow[QS_MAX_PHASES]; /* φₖ₊₁ */
    double ratio, trend, slope;   /* from which the next level is guessed */
} QsSqLevels;

/* Starts at level 0, where only `above` means anything. */
void qs_sq_levels_init(QsSqLevels *levels, QsPhLaw *law, double load, guint d);
/* FALSE if no value converged. */
gboolean qs_sq_levels_next(QsSqLevels *levels);
