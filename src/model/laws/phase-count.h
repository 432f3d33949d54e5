// SPDX-License-Identifier: GPL-3.0-or-later
/* Draws from a phase-type law whose jobs visit many phases. Under uniformisation a size is the sum
 * of a random number of like phases, so it takes one look in that number's table and one gamma
 * variate. */
#pragma once

#include "model/size.h"

#define QS_PHASE_COUNT_GUIDES 1024

typedef struct {
    double rate;
    GArray *ended; /* of double: the chance that a job has ended within 0, 1, 2, … phases */
    guint32 guides[QS_PHASE_COUNT_GUIDES + 1]; /* where evenly spaced chances lie in that */
} QsPhaseCount;

/* FALSE if the table would be too long, as it is where the rates are far apart. */
gboolean qs_phase_count_init(QsPhaseCount *count, const QsPhaseType *law, double fastest_rate);
void qs_phase_count_clear(QsPhaseCount *count);
void qs_phase_count_sample(const QsPhaseCount *count, QsRandom *random, double *out, gsize n);
