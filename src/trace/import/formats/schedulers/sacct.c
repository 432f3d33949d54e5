// SPDX-License-Identifier: GPL-3.0-or-later
/* Slurm's sacct. Elapsed is [DD-[HH:]]MM:SS and ElapsedRaw seconds; a step's JobID is "job.step".
 */
#include "trace/import/formats/format.h"

/* Only jobs have a user, a partition and a time limit. */
static void find_steps_and_states(const QsTable *table, int id, QsFormat *format)
{
    format->step_column = id;
    if (id < 0)
        format->owner_column = qs_table_column(table, "user|partition|timelimit");
    if (id < 0 && format->owner_column < 0)
        format->caution = N_("Without JobID, the steps of a job count as jobs too. Add that field, "
                             "or run sacct with -X.");
    format->state_column = qs_table_column(table, "state|end");
    format->running = qs_table_has(table, "state") ? "RUNNING" : "Unknown";
}

static gboolean recognise(QsTable *table, QsFormat *format)
{
    const int id = qs_table_column(table, "jobid|jobidraw");
    const int elapsed = format->columns[QS_ROLE_DURATION];
    const gboolean barred = table->dialect.separator == '|' || table->dialect.separator_tail[0];
    const gboolean own_id = id >= 0 && !strpbrk(table->names[id], "_ ");
    const gboolean timed = elapsed >= 0 || qs_table_has(table, "start end");
    if (!timed || table->dialect.reader ||
        (elapsed >= 0 && table->meanings[elapsed].unit > QS_UNIT_AUTO))
        return FALSE;
    format->whole_numbers = qs_table_has(table, "elapsedraw");
    if (!format->whole_numbers && !(own_id && (barred || qs_table_has(table, "submit"))) &&
        !(elapsed >= 0 && table->profiles[elapsed].kind == QS_KIND_CLOCK && (id >= 0 || barred)))
        return FALSE;

    find_steps_and_states(table, id, format);
    if (barred && !table->quoted_header) { /* sacct never quotes */
        table->dialect.quotes = FALSE;
        qs_table_sample(table);
    }
    return TRUE;
}

const QsFormatSpec qs_sacct_format = {
    .key = "sacct",
    .label = N_("Slurm accounting"),
    .columns = {[QS_ROLE_DURATION] = "elapsedraw|elapsed",
                [QS_ROLE_ARRIVAL] = "submit",
                [QS_ROLE_START] = "start",
                [QS_ROLE_END] = "end"},
    .unit = QS_UNIT_S,
    .recognise = recognise,
};
