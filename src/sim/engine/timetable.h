// SPDX-License-Identifier: GPL-3.0-or-later
/* A server with at most eight jobs, kept as the times at which they would end if no other came.
 * Counting them and adding one then take no branch, and about half the time that a QsServer needs.
 *
 * With a core for each worker, those times never change. With K shared cores, a job with the work
 * rᵢ left ends after rᵢ + (1/K) Σ min(rᵢ, rⱼ), summed over all jobs j but the K longest. A new job
 * adds one term to each of these sums. */
#pragma once

#include "sim/engine/server.h"
#include "sim/pairs.h"

#define QS_TIMETABLE_ROWS 8
#define QS_TIMETABLE_PAIRS (QS_TIMETABLE_ROWS / 2)

/* The job that ends last comes first. Rows whose jobs have ended stay until they drop out. */
typedef union {
    double rows[QS_TIMETABLE_ROWS];
    QsPair pairs[QS_TIMETABLE_PAIRS];
} QsTimetableColumn;

typedef struct {
    QsTimetableColumn ends;
    gsize count;
    double counted_at;
    double clock;     /* of the last arrival */
    gboolean spilled; /* its jobs have outgrown it, and gone to the QsServer */

    /* Only where cores are shared. */
    guint32 untallied;      /* the jobs that were there at the last arrival */
    QsTimetableColumn left; /* their work then */
    guint32 slots;          /* each row's place among the jobs, in four bits */
    struct {
        double alone, end_alone;
    } jobs[QS_TIMETABLE_ROWS];
} QsTimetable;

/* What the timetables of a cluster have in common. */
typedef struct {
    gsize room;               /* for so many jobs */
    QsTimetableColumn pace;   /* of each job, while the one in this row is the next to end */
    QsTimetableColumn beyond; /* 1/K, in the rows beyond the K longest */
} QsTimetableRules;

void qs_timetable_init(QsTimetable *table);
void qs_timetable_rules_init(QsTimetableRules *rules, const QsDiscipline *discipline);
/* Hands the jobs to a server that is empty, as of the timetable's clock, and returns how many they
 * are. Those that have been tallied go as uncounted. */
guint32 qs_timetable_spill(QsTimetable *table, QsServer *server, QsDiscipline *discipline,
                           QsStage stage);

static inline gsize qs_timetable_count(const QsTimetable *table, double now)
{
    return qs_pairs_above(table->ends.pairs, now);
}

/* The same, remembered, since the chosen server has usually been counted a moment before. */
static inline gsize qs_timetable_note_count(QsTimetable *table, double now)
{
    table->counted_at = now;
    return table->count = qs_timetable_count(table, now);
}

/* For a job that is about to be added. */
static inline gsize qs_timetable_take_count(QsTimetable *table, double now)
{
    const gsize count = table->counted_at == now ? table->count : qs_timetable_count(table, now);
    table->counted_at = -1;
    return count;
}

static inline gsize qs_timetable_slot(const QsTimetable *table, gsize row)
{
    return table->slots >> (4 * row) & (QS_TIMETABLE_ROWS - 1);
}

/* Adds a job where each worker has a core, and returns its wait. There must be room. */
static inline double qs_timetable_queue(QsTimetable *table, const QsDiscipline *discipline,
                                        double now, double alone)
{
    const double start = qs_later(table->ends.rows[discipline->workers - 1], now);
    qs_pairs_insert(table->ends.pairs, table->ends.pairs, start + alone);
    table->clock = now;
    return start - now;
}

/* Writes out the jobs that have ended since the last arrival, and returns how many they are. It may
 * write one more value than there are rows. */
static inline gsize qs_timetable_retire(const QsTimetable *table, gsize present,
                                        double *restrict waits, double *restrict services)
{
    const gsize count = table->untallied - present;
    gsize done = 0;
    do { /* nearly always once */
#pragma GCC unroll 3
        for (gsize i = 0; i < 3; i++, done++) {
            const gsize row = (present + done) % QS_TIMETABLE_ROWS;
            const gsize slot = qs_timetable_slot(table, row);
            waits[done] = table->ends.rows[row] - table->jobs[slot].end_alone;
            services[done] = table->jobs[slot].alone;
        }
    } while (G_UNLIKELY(done < count));
    return count;
}

/* Adds a job where cores are shared, after the ended ones have been retired. There must be room. */
static inline void qs_timetable_share(QsTimetable *table, const QsTimetableRules *rules,
                                      const QsDiscipline *discipline, gsize present, double now,
                                      double alone)
{
    /* All have advanced as far as the next to end. If there is none, this is not used. */
    const gsize next = (present - 1) % QS_TIMETABLE_ROWS, kth = discipline->cores - 1;
    const QsPair progress = qs_pair_of(table->left.rows[next] -
                                       (table->ends.rows[next] - now) * rules->pace.rows[next]);
    const QsPair nows = qs_pair_of(now), size = qs_pair_of(alone);
    const QsPair per_core = qs_pair_of(discipline->per_core);
    /* The new job or the Kth longest, whichever is shorter, is no longer among the K longest. */
    const QsPair displaced =
        qs_pair_min(qs_pair_if_above(qs_pair_of(table->ends.rows[kth]), nows,
                                     qs_pair_of(table->left.rows[kth]) - progress),
                    size);

    QsPair ends[QS_TIMETABLE_PAIRS], left[QS_TIMETABLE_PAIRS], delays[QS_TIMETABLE_PAIRS];
#pragma GCC unroll 4
    for (gsize i = 0; i < QS_TIMETABLE_PAIRS; i++) {
        left[i] = qs_pair_if_above(table->ends.pairs[i], nows, table->left.pairs[i] - progress);
        ends[i] = table->ends.pairs[i] + qs_pair_min(left[i], displaced) * per_core;
        delays[i] = qs_pair_min(left[i], size) * rules->beyond.pairs[i];
    }
    const QsPair delay = (delays[0] + delays[1]) + (delays[2] + delays[3]);
    const double end = (now + alone + displaced[0] * per_core[0]) + (delay[0] + delay[1]);

    /* It takes the slot of the row that drops out. */
    const gsize row = qs_pairs_above(left, alone);
    const guint32 slot = (guint32)qs_timetable_slot(table, QS_TIMETABLE_ROWS - 1);
    const guint32 before = (1u << (4 * row)) - 1;
    table->slots = (table->slots & before) | slot << (4 * row) | (table->slots & ~before) << 4;
    table->jobs[slot].alone = alone;
    table->jobs[slot].end_alone = now + alone;
    qs_pairs_insert(table->ends.pairs, ends, end);
    qs_pairs_insert(table->left.pairs, left, alone);
    table->untallied = (guint32)present + 1;
    table->clock = now;
}
