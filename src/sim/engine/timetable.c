// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/engine/timetable.h"

void qs_timetable_init(QsTimetable *table)
{
    *table = (QsTimetable){.slots = 0x76543210};
}

void qs_timetable_rules_init(QsTimetableRules *rules, const QsDiscipline *discipline)
{
    const double cores = discipline->cores;
    *rules = (QsTimetableRules){.room = qs_discipline_shares(discipline)
                                            ? MIN(discipline->workers, QS_TIMETABLE_ROWS)
                                            : QS_TIMETABLE_ROWS};
    for (guint32 row = 0; row < QS_TIMETABLE_ROWS; row++) {
        rules->pace.rows[row] = MIN(cores / (row + 1), 1);
        rules->beyond.rows[row] = row < cores ? 0 : discipline->per_core;
    }
}

/* Which job waited for which is not known, but any that end at these times will do. */
static guint32 spill_queue(const QsTimetable *table, QsServer *server, QsDiscipline *discipline)
{
    const gsize count = qs_timetable_count(table, table->clock);
    for (gsize row = count; row-- > 0;) {
        const gsize before = row + discipline->workers;
        const double start = before < count ? table->ends.rows[before] : table->clock;
        const QsQueuedJob job = {.service = table->ends.rows[row] - start,
                                 .stage = QS_STAGE_UNCOUNTED};
        qs_server_admit(server, discipline, &job, table->clock);
    }
    return (guint32)count;
}

/* Each starts anew with the work that it has left, and is given back its past. */
static guint32 spill_shared(const QsTimetable *table, QsServer *server, QsDiscipline *discipline,
                            QsStage stage)
{
    for (gsize row = 0; row < table->untallied && !discipline->overflowed; row++) {
        const double left = qs_later(table->left.rows[row], 0);
        const gsize kept = qs_timetable_slot(table, row);
        const QsQueuedJob job = {.time = MIN(table->jobs[kept].end_alone - left, table->clock),
                                 .service = left,
                                 .stage = stage};
        const guint32 slot = server->free_slot;
        qs_server_admit(server, discipline, &job, table->clock);
        if (!discipline->overflowed)
            server->slots[slot].service = table->jobs[kept].alone;
    }
    return table->untallied;
}

guint32 qs_timetable_spill(QsTimetable *table, QsServer *server, QsDiscipline *discipline,
                           QsStage stage)
{
    const guint32 count = qs_discipline_shares(discipline)
                              ? spill_shared(table, server, discipline, stage)
                              : spill_queue(table, server, discipline);
    qs_timetable_init(table);
    table->spilled = TRUE;
    return count;
}
