// SPDX-License-Identifier: GPL-3.0-or-later
/* What all the runs of a simulation have counted so far. Each run has a record of its own and only
 * whole numbers are pooled, so the order in which threads post to it makes no difference. */
#pragma once

#include "sim/plan.h"
#include "sim/result.h"
#include "sim/tally.h"

typedef struct {
    QsTotals totals;
    guint64 *exceeding; /* as in QsTally */
    QsServerUse *uses;  /* likewise */
    guint64 groups[QS_BIN_GROUPS];
} QsRunRecord;

typedef struct {
    const QsSimPlan *plan;
    double *thresholds; /* the plan's times, rising, in mean job sizes */
    QsRunRecord *records;
    guint64 bins[QS_BINS];
} QsLedger;

QsLedger *qs_ledger_new(const QsSimPlan *plan);
void qs_ledger_free(QsLedger *ledger);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsLedger, qs_ledger_free)

/* A tally for one run, which counts each server's use if the result is to have that. */
QsTally *qs_ledger_new_tally(const QsLedger *ledger);
/* Brings a run's record up to date, and empties the tally's bins. */
void qs_ledger_post(QsLedger *ledger, gsize run, QsTally *tally);

/* The estimates so far, with no warnings yet; NULL if no job has been counted. */
QsSimResult *qs_ledger_estimate(const QsLedger *ledger);
/* For the estimates of finished runs: compares the sizes that were drawn with their law, corrects
 * the means by that, and widens every margin by what rarer sizes may add. */
void qs_ledger_allow_for_sizes(const QsLedger *ledger, QsSimResult *result);
/* Whether the second half of the counted jobs plainly waited longer than the first. */
gboolean qs_ledger_drifts(const QsLedger *ledger);
