// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/engine/timetable.h"

void qs_timetables_init(QsTimetables *tables, guint servers, gsize rows,
                        const QsDiscipline *discipline, gboolean has_balancers)
{
    const gboolean shares = qs_discipline_shares(discipline);
    const gsize columns = shares ? QS_COLUMNS : has_balancers ? QS_COLUMN_LEFT : QS_COLUMN_BALANCER;
    *tables = (QsTimetables){.stride = sizeof(QsTimetable) + columns * rows * sizeof(double),
                             .rows = rows,
                             .room = shares ? MIN(discipline->workers, rows) : rows,
                             .workers = discipline->workers,
                             .cores = discipline->cores,
                             .per_core = discipline->per_core,
                             .shares = shares,
                             .has_balancers = has_balancers};
    tables->memory = g_aligned_alloc0(servers, tables->stride, G_ALIGNOF(QsTimetable));
    for (guint32 row = 0; row < rows; row++) {
        tables->pace[row] = MIN((double)tables->cores / (row + 1), 1);
        tables->beyond[row] = row < tables->cores ? 0 : tables->per_core;
    }
}

void qs_timetables_clear(QsTimetables *tables)
{
    g_clear_pointer(&tables->memory, g_aligned_free);
}

static double cell_of(const QsTimetables *tables, QsTimetable *table, QsTimetableColumn column,
                      gsize row)
{
    return qs_timetable_column(table, tables->rows, column)[row];
}

void qs_timetable_end_stage(const QsTimetables *tables, QsTimetable *table, QsStage stage)
{
    for (gsize row = 0; row < table->untallied && !table->mixed; row++)
        qs_timetable_column(table, tables->rows, QS_COLUMN_STAGE)[row] = stage;
    table->mixed = table->untallied > 0;
}

/* Which job waited for which is not known, but any that end at these times will do. */
static void spill_queue(const QsTimetable *table, gsize count, const guint32 *balancers,
                        QsServer *server, QsDiscipline *discipline)
{
    for (gsize row = count; row-- > 0;) {
        const gsize before = row + discipline->workers;
        const double start = before < count ? table->cells[before] : table->clock;
        const QsQueuedJob job = {.service = table->cells[row] - start,
                                 .stage = QS_STAGE_UNCOUNTED,
                                 .balancer = balancers[row]};
        qs_server_admit(server, discipline, &job, table->clock);
    }
}

/* Each starts anew with the work that it has left, and is given back its past. */
static void spill_shared(const QsTimetables *tables, QsTimetable *table, const guint32 *balancers,
                         QsServer *server, QsDiscipline *discipline, QsStage stage)
{
    for (gsize row = 0; row < table->untallied && !discipline->overflowed; row++) {
        const double left = qs_later(cell_of(tables, table, QS_COLUMN_LEFT, row), 0);
        const double start = cell_of(tables, table, QS_COLUMN_END_ALONE, row) - left;
        const QsQueuedJob job = {
            .time = MIN(start, table->clock),
            .service = left,
            .stage = table->mixed ? (QsStage)cell_of(tables, table, QS_COLUMN_STAGE, row) : stage,
            .balancer = balancers[row]};
        const guint32 slot = server->free_slot;
        qs_server_admit(server, discipline, &job, table->clock);
        if (!discipline->overflowed)
            server->slots[slot].service = cell_of(tables, table, QS_COLUMN_ALONE, row);
    }
}

guint32 qs_timetable_spill(const QsTimetables *tables, QsTimetable *table, QsServer *server,
                           QsDiscipline *discipline, QsStage stage, guint32 *balancers)
{
    const gsize count =
        tables->shares ? table->untallied : qs_timetable_count(table, tables->rows, table->clock);
    for (gsize row = 0; row < count; row++)
        balancers[row] =
            tables->has_balancers ? (guint32)cell_of(tables, table, QS_COLUMN_BALANCER, row) : 0;
    if (tables->shares)
        spill_shared(tables, table, balancers, server, discipline, stage);
    else
        spill_queue(table, count, balancers, server, discipline);
    memset(table, 0, tables->stride);
    table->spilled = TRUE;
    return (guint32)count;
}
