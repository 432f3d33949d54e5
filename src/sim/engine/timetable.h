// SPDX-License-Identifier: GPL-3.0-or-later
/* A server with few jobs, kept as the times at which they would end if no other came. Counting them
 * and adding one then take no branch, and a fraction of the time that a QsServer needs.
 *
 * With a core for each worker, those times never change. With K shared cores, a job with the work
 * rᵢ left ends after rᵢ + (1/K) Σ min(rᵢ, rⱼ), summed over all jobs j but the K longest. A new job
 * adds one term to each of these sums. */
#pragma once

#include "sim/engine/lanes.h"
#include "sim/engine/server.h"

#define QS_MAX_TIMETABLE_ROWS 64

typedef enum {
    QS_COLUMN_ENDS,
    QS_COLUMN_BALANCER, /* only where there are several */
    /* The rest only where cores are shared. */
    QS_COLUMN_LEFT, /* the work at the last arrival */
    QS_COLUMN_ALONE,
    QS_COLUMN_END_ALONE,
    QS_COLUMN_STAGE, /* only while the table is mixed */
    QS_COLUMNS,
} QsTimetableColumn;

/* The job that ends last comes first. Rows whose jobs have ended stay until they drop out. */
typedef struct {
    double clock;      /* of the last arrival */
    guint32 untallied; /* where cores are shared: the jobs that were there at the last arrival */
    gboolean mixed;    /* some of those came in an earlier stage of the run */
    gboolean spilled;  /* its jobs have outgrown it, and gone to the QsServer */
    _Alignas(QS_MAX_LANES * sizeof(double)) double cells[];
} QsTimetable;

/* Those of a cluster. The functions that take the rows apart are quicker where that is a constant.
 */
typedef struct {
    char *memory; /* NULL if there are none */
    gsize stride, rows;
    gsize room; /* for so many jobs */
    guint32 workers, cores;
    double per_core;
    gboolean shares, has_balancers;
    double pace[QS_MAX_TIMETABLE_ROWS];   /* of each job, while this row's is the next to end */
    double beyond[QS_MAX_TIMETABLE_ROWS]; /* 1/K, in the rows beyond the K longest */
} QsTimetables;

void qs_timetables_init(QsTimetables *tables, guint servers, gsize rows,
                        const QsDiscipline *discipline, gboolean has_balancers);
void qs_timetables_clear(QsTimetables *tables);
/* Notes that the jobs which are there came in a stage that is now over. */
void qs_timetable_end_stage(const QsTimetables *tables, QsTimetable *table, QsStage stage);
/* Hands the jobs to a server that is empty, as of the timetable's clock. Those that have been
 * tallied go as uncounted. Returns how many they are, and gives each one's balancer. */
guint32 qs_timetable_spill(const QsTimetables *tables, QsTimetable *table, QsServer *server,
                           QsDiscipline *discipline, QsStage stage, guint32 *balancers);

QS_INLINE QsTimetable *qs_timetable_of(const QsTimetables *tables, guint32 server)
{
    return (QsTimetable *)(gpointer)(tables->memory + server * tables->stride);
}

QS_INLINE double *qs_timetable_column(QsTimetable *table, gsize rows, QsTimetableColumn column)
{
    return table->cells + column * rows;
}

QS_INLINE gsize qs_timetable_count(const QsTimetable *table, gsize rows, double now)
{
    return qs_lanes_count(table->cells, rows, now, NULL, 0);
}

QS_INLINE gsize qs_timetable_count_own(QsTimetable *table, gsize rows, double now, guint32 balancer)
{
    return qs_lanes_count(table->cells, rows, now,
                          qs_timetable_column(table, rows, QS_COLUMN_BALANCER), balancer);
}

QS_INLINE void qs_timetable_note(QsTimetable *table, gsize rows, QsTimetableColumn column,
                                 gsize row, double value)
{
    qs_lanes_insert_at(qs_timetable_column(table, rows, column), rows, row, value);
}

/* Adds a job where each worker has a core, and returns its start. There must be room.
 *
 * Here and below, the caller may know that a core is free. The result is the same, but sooner. */
QS_INLINE double qs_timetable_queue(const QsTimetables *tables, QsTimetable *table, gsize rows,
                                    double now, double alone, guint32 balancer, gboolean core_free)
{
    const double start = core_free ? now : qs_later(table->cells[tables->workers - 1], now),
                 end = start + alone;
    if (tables->has_balancers)
        qs_timetable_note(table, rows, QS_COLUMN_BALANCER, qs_timetable_count(table, rows, end),
                          balancer);
    qs_lanes_insert(table->cells, rows, end);
    table->clock = now;
    return start;
}

/* Writes out the jobs that have ended since the last arrival, and returns how many they are. It may
 * write QS_MAX_LANES values too many. */
QS_INLINE gsize qs_timetable_retire(QsTimetable *table, gsize rows, gsize present, double *waits,
                                    double *services)
{
    const gsize count = table->untallied - present;
    const double *ends = table->cells + present;
    const double *ends_alone = qs_timetable_column(table, rows, QS_COLUMN_END_ALONE) + present;
    const double *alone = qs_timetable_column(table, rows, QS_COLUMN_ALONE) + present;
    gsize done = 0;
    do { /* nearly always once */
        QS_EACH_LANES (i, MAX(QS_LANES, 4)) {
            *qs_lanes_at(waits + done) =
                *qs_lanes_at(ends + done) - *qs_lanes_at(ends_alone + done);
            *qs_lanes_at(services + done) = *qs_lanes_at(alone + done);
            done += QS_LANES;
        }
    } while (G_UNLIKELY(done < count));
    return count;
}

/* Adds a job where cores are shared, after the ended ones have been retired, and returns its row.
 * There must be room. */
QS_INLINE gsize qs_timetable_share(const QsTimetables *tables, QsTimetable *table, gsize rows,
                                   gsize present, double now, double alone, guint32 balancer,
                                   gboolean core_free)
{
    double *ends = table->cells, *left = qs_timetable_column(table, rows, QS_COLUMN_LEFT);
    /* All have advanced as far as the next to end. If there is none, this is not used. */
    const gsize next = present - (present > 0), kth = tables->cores - 1;
    const QsLanes progress = qs_lanes_of(left[next] - (ends[next] - now) * tables->pace[next]);
    const QsLanes nows = qs_lanes_of(now), size = qs_lanes_of(alone), none = {0};
    /* The new job or the Kth longest, whichever is shorter, is no longer among the K longest. */
    const QsLanes displaced = core_free
                                  ? none
                                  : qs_lanes_min(qs_lanes_if_above(qs_lanes_of(ends[kth]), nows,
                                                                   left[kth] - progress, none),
                                                 size);

    QsLanesSum delay = {0};
    QS_EACH_LANES (i, rows) {
        const QsLanes work = qs_lanes_if_above(*qs_lanes_at(ends + i), nows,
                                               *qs_lanes_at(left + i) - progress, none);
        *qs_lanes_at(left + i) = work;
        if (core_free)
            continue;
        *qs_lanes_at(ends + i) += qs_lanes_min(work, displaced) * tables->per_core;
        qs_lanes_add(&delay, i, qs_lanes_min(work, size) * *qs_lanes_at(tables->beyond + i));
    }
    const gsize row = qs_lanes_count(left, rows, alone, NULL, 0);
    qs_lanes_insert(left, rows, alone);
    qs_lanes_insert(ends, rows,
                    core_free
                        ? now + alone
                        : (now + alone + displaced[0] * tables->per_core) + qs_lanes_total(&delay));
    qs_timetable_note(table, rows, QS_COLUMN_ALONE, row, alone);
    qs_timetable_note(table, rows, QS_COLUMN_END_ALONE, row, now + alone);
    if (tables->has_balancers)
        qs_timetable_note(table, rows, QS_COLUMN_BALANCER, row, balancer);
    table->untallied = (guint32)present + 1;
    table->clock = now;
    return row;
}
