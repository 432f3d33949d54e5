// SPDX-License-Identifier: GPL-3.0-or-later
/* Draws the servers that each job of a batch probes. They come in random order, so taking the first
 * of the best breaks ties at random. */
#pragma once

#include "sim/plan.h"

#include <gsl/gsl_randist.h>

typedef struct {
    QsRandom *random;
    guint32 servers;
    gsize d;
    gboolean in_turn; /* round-robin */
    guint32 turn;
    guint32 *shuffled;           /* every server, when probing without replacement */
    gsl_ran_discrete_t *aliases; /* Walker's table, where the servers' chances differ */
    guint32 *drawn;
} QsProbes;

void qs_probes_init(QsProbes *probes, const QsSimPlan *plan, QsRandom *random);
void qs_probes_clear(QsProbes *probes);
/* Each server's chance of being drawn, in place of equal ones. */
void qs_probes_set_chances(QsProbes *probes, const double *chances);

/* d servers for the first job, then d for the second, and so on; valid until the next call. */
const guint32 *qs_probes_draw(QsProbes *probes, gsize jobs);
