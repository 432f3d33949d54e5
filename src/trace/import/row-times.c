// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/row-times.h"

#include "trace/import/cells/plain-number.h"

#include <math.h>

#define MAX_TIME 1e20 /* seconds; such a value is damage, and its square must not overflow */
#define MIN_TIME 1e-30

typedef enum {
    READ,
    MISSING,
    UNREADABLE
} Outcome;

static Outcome failure(QsCell cell)
{
    return qs_cell_is_missing(cell) ? MISSING : UNREADABLE;
}

/* Also notes what the cell says of the decimal mark, while that is open. */
G_ALWAYS_INLINE static inline gboolean read_plain(QsRowReader *reader, QsRole role,
                                                  QsPlainNumber *number)
{
    const QsNotation *notation = &reader->plan->notations[role];
    const QsCell cell = reader->cells[reader->plan->columns[role]];
    QsMarkEvidence *marks = &reader->tally.evidence.marks[role];
    if (notation->kind == QS_KIND_DATE)
        return FALSE;
    const gboolean plain = qs_read_plain_number(cell, notation->mark, number);
    if (!notation->mark_open || (plain && number->places == 0) || marks->point + marks->comma > 0)
        return plain;
    if (plain && number->places == 3 && number->whole_digits <= 3 && *cell.start != '0')
        ++*(notation->mark == '.' ? &marks->either_point : &marks->either_comma);
    else
        qs_mark_evidence_note(marks, cell);
    return plain;
}

static Outcome read_written_instant(QsRowReader *reader, QsRole role, QsInstant *instant)
{
    const QsPlan *plan = reader->plan;
    const QsNotation *notation = &plan->notations[role];
    QsDateEvidence *dates = &reader->tally.evidence.dates;
    const QsCell cell = reader->cells[plan->columns[role]];
    if (!qs_parse_instant(cell, notation, dates, instant))
        return failure(cell);
    if (plan->date_columns[role] >= 0) {
        const QsCell date = qs_cell_trim(reader->cells[plan->date_columns[role]]);
        QsInstant day;
        if (!qs_parse_date(date, notation->day_first, dates, &day))
            return failure(date);
        instant->whole += day.whole;
    }
    return READ;
}

G_ALWAYS_INLINE static inline Outcome read_instant(QsRowReader *reader, QsRole role,
                                                   QsInstant *instant)
{
    const QsNotation *notation = &reader->plan->notations[role];
    QsPlainNumber number;
    if (notation->kind != QS_KIND_CLOCK && read_plain(reader, role, &number)) {
        *instant = qs_plain_instant(&number, notation->unit);
    } else {
        QsInstant written; /* apart, so that `instant` can stay in registers */
        const Outcome outcome = read_written_instant(reader, role, &written);
        if (outcome != READ)
            return outcome;
        *instant = written;
    }
    if (!(fabs(instant->whole) < MAX_TIME))
        return UNREADABLE;
    return instant->whole + instant->part < notation->least ? MISSING : READ;
}

G_ALWAYS_INLINE static inline Outcome read_stated_duration(QsRowReader *reader, double *duration)
{
    const QsNotation *notation = &reader->plan->notations[QS_ROLE_DURATION];
    QsPlainNumber number;
    if (read_plain(reader, QS_ROLE_DURATION, &number)) {
        *duration = qs_plain_seconds(&number, notation->unit);
        return READ;
    }
    const QsCell cell = reader->cells[reader->plan->columns[QS_ROLE_DURATION]];
    if (!qs_parse_duration(cell, notation, duration))
        return failure(cell);
    return *duration < notation->least ? MISSING : READ;
}

static Outcome read_end_less_start(QsRowReader *reader, double *duration, QsInstant *start)
{
    QsInstant end = {0};
    const QsRole from = qs_plan_has(reader->plan, QS_ROLE_START) ? QS_ROLE_START : QS_ROLE_ARRIVAL;
    const Outcome started = read_instant(reader, from, start);
    const Outcome ended = read_instant(reader, QS_ROLE_END, &end);
    *duration = (end.whole - start->whole) + (end.part - start->part);
    if (reader->plan->may_pass_midnight && *duration < -QS_SECONDS_A_DAY / 2)
        *duration += QS_SECONDS_A_DAY;
    return started != READ ? started : ended;
}

static Outcome apply_row_unit(const QsRowReader *reader, double *duration)
{
    const QsUnit unit = qs_unit_from_word(reader->cells[reader->plan->unit_column]);
    *duration *= qs_unit_seconds(unit);
    return unit == QS_UNIT_AUTO ? UNREADABLE : READ;
}

QsRowFate qs_read_row_times(QsRowReader *reader, QsRowTimes *job)
{
    const gboolean stated = qs_plan_has(reader->plan, QS_ROLE_DURATION);
    QsInstant start = {0};
    Outcome outcome = stated ? read_stated_duration(reader, &job->duration)
                             : read_end_less_start(reader, &job->duration, &start);
    if (G_UNLIKELY(reader->plan->unit_column >= 0) && outcome == READ)
        outcome = apply_row_unit(reader, &job->duration);
    if (outcome != READ)
        return outcome == MISSING ? QS_SKIP_NO_DURATION : QS_SKIP_BAD_DURATION;
    if (!(job->duration > MIN_TIME && job->duration < MAX_TIME))
        return job->duration <= 0 ? QS_SKIP_NOT_POSITIVE : QS_SKIP_BAD_DURATION;

    const QsRole source = reader->arrival_source;
    QsInstant arrival = start;
    if (source == QS_ROLE_ARRIVAL || (stated && source < QS_N_ROLES))
        outcome = read_instant(reader, source, &arrival);
    if (outcome != READ)
        return outcome == MISSING ? QS_SKIP_NO_ARRIVAL : QS_SKIP_BAD_ARRIVAL;
    job->arrival = (arrival.whole - reader->plan->origin) +
                   (source == QS_ROLE_END ? arrival.part - job->duration : arrival.part);
    return QS_ROW_KEPT;
}

/* The gap before a row that is skipped passes all the same. */
void qs_add_row_gap(QsRowReader *reader, QsRowTimes *job)
{
    QsInstant gap;
    if (reader->count <= reader->plan->table->width &&
        read_instant(reader, QS_ROLE_ARRIVAL, &gap) == READ)
        reader->tally.gaps += gap.whole + gap.part;
    job->arrival = reader->tally.gaps;
}
