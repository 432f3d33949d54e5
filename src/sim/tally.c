// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/tally.h"

#define LANES 4

QsStageTotals qs_totals_sum(const QsTotals *totals)
{
    QsStageTotals sum = {0};
    for (gsize stage = 0; stage < G_N_ELEMENTS(totals->stages); stage++) {
        sum.jobs += totals->stages[stage].jobs;
        sum.wait += totals->stages[stage].wait;
        sum.service += totals->stages[stage].service;
    }
    return sum;
}

QsTally *qs_tally_new(const double *thresholds, gsize n_thresholds)
{
    QsTally *tally = g_new0(QsTally, 1);
    tally->thresholds = thresholds;
    tally->n_thresholds = n_thresholds;
    tally->exceeding = g_new0(guint64, n_thresholds + 1);
    return tally;
}

void qs_tally_free(QsTally *tally)
{
    g_free(tally->exceeding);
    g_free(tally->uses);
    g_free(tally);
}

gsize qs_thresholds_below(const double *thresholds, gsize count, double time)
{
    gsize first = 0;
    if (count == 0)
        return 0;
    for (; count > 1; count -= count / 2)
        first += thresholds[first + count / 2 - 1] < time ? count / 2 : 0;
    return first + (thresholds[first] < time);
}

void qs_tally_add(QsTally *tally, QsStage stage, const double *waits, const double *services,
                  gsize count)
{
    if (stage == QS_STAGE_UNCOUNTED)
        return;
    double wait = 0, service = 0;
    for (gsize i = 0; i < count; i++) {
        wait += waits[i];
        service += services[i];
        tally->bins[qs_bin_of(waits[i] + services[i])]++;
    }
    QsStageTotals *totals = &tally->totals.stages[stage];
    totals->jobs += (double)count;
    totals->wait += wait;
    totals->service += service;

    const gsize n = tally->n_thresholds;
    for (gsize i = 0; n > 0 && i < count; i++)
        tally->exceeding[qs_thresholds_below(tally->thresholds, n, waits[i] + services[i])]++;
}

/* In lanes, so that no addition waits for the one before. */
void qs_tally_add_sizes(QsTally *tally, const double *sizes, gsize count)
{
    double sums[LANES] = {0}, squares[LANES] = {0};
    gsize i = 0;
    for (; i + LANES <= count; i += LANES) {
#pragma GCC unroll 4
        for (gsize lane = 0; lane < LANES; lane++) {
            sums[lane] += sizes[i + lane];
            squares[lane] += sizes[i + lane] * sizes[i + lane];
        }
    }
    double *moments = tally->totals.moments;
    for (; i < count; i++) {
        moments[0] += sizes[i];
        moments[1] += sizes[i] * sizes[i];
    }
    moments[0] += (sums[0] + sums[1]) + (sums[2] + sums[3]);
    moments[1] += (squares[0] + squares[1]) + (squares[2] + squares[3]);
}
