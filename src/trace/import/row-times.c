// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/row-times.h"

#include "trace/import/cells/plain-number.h"
#include "trace/import/lines/readers.h"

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

static gboolean is_in_same_second(const QsLastDate *last, QsCell cell, QsInstant *instant)
{
    const gssize length = cell.end - cell.start, after = last->lead + last->places;
    if (length != last->cell.end - last->cell.start || length == 0 ||
        memcmp(cell.start, last->cell.start, last->lead) != 0 ||
        (after < length &&
         memcmp(cell.start + after, last->cell.start + after, length - after) != 0))
        return FALSE;
    guint64 faults = 0;
    const guint64 digits = qs_digits_before(cell.start + after, last->places, &faults);
    *instant = (QsInstant){last->whole, (double)digits / qs_powers[last->places]};
    return faults == 0;
}

/* Only where the seconds end as they do in ISO 8601 or in a web server's stamp. */
static void remember_date(QsLastDate *last, QsCell cell, QsInstant instant)
{
    const gssize length = cell.end - cell.start,
                 seconds_end = length > 19 && cell.start[17] == ':' ? 20 : 19;
    if (length < seconds_end || cell.start[seconds_end - 3] != ':' ||
        cell.start[seconds_end - 6] != ':')
        return;
    const gssize lead = seconds_end + (length > seconds_end && cell.start[seconds_end] == '.');
    gssize places = 0;
    while (lead > seconds_end && qs_is_digit_at(cell.start + lead + places, cell.end))
        places++;
    if (places <= 9 && (places > 0 || instant.part == 0))
        *last = (QsLastDate){cell, lead, places, instant.whole};
}

static Outcome read_written_instant(QsRowReader *reader, QsRole role, QsInstant *instant)
{
    const QsPlan *plan = reader->plan;
    const QsNotation *notation = &plan->notations[role];
    QsDateEvidence *dates = &reader->tally.evidence.dates;
    const QsCell cell = reader->cells[plan->columns[role]];
    const gboolean remembers = notation->kind == QS_KIND_DATE && role == reader->arrival_source;
    if (remembers && is_in_same_second(&reader->last_date, cell, instant))
        return READ;
    if (!qs_parse_instant(cell, notation, dates, instant))
        return failure(cell);
    if (remembers)
        remember_date(&reader->last_date, cell, *instant);
    if (plan->date_columns[role] >= 0) {
        const QsCell date = qs_cell_trim(reader->cells[plan->date_columns[role]]);
        QsInstant day;
        if (!qs_parse_date(date, notation->day_first, dates, &day) &&
            !qs_parse_day_number(date, &day))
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

static Outcome read_written_length(QsCell cell, const QsNotation *notation, double *length)
{
    if (!qs_parse_duration(cell, notation, length))
        return failure(cell);
    return *length < notation->least ? MISSING : READ;
}

/* The job is the last try. The tries before it kept it from its server. */
static Outcome read_tries(QsCell list, const QsNotation *notation, double *length, double *earlier)
{
    const Outcome outcome = read_written_length(qs_take_last_item(&list), notation, length);
    for (double tried; !qs_cell_is_empty(list);)
        *earlier +=
            read_written_length(qs_take_last_item(&list), notation, &tried) == READ ? tried : 0;
    return outcome;
}

G_ALWAYS_INLINE static inline Outcome read_length(QsRowReader *reader, QsRole role, double *length,
                                                  double *earlier)
{
    const QsNotation *notation = &reader->plan->notations[role];
    QsPlainNumber number;
    if (read_plain(reader, role, &number)) {
        *length = qs_plain_seconds(&number, notation->unit);
        return READ;
    }
    const QsCell cell = reader->cells[reader->plan->columns[role]];
    return reader->plan->format.has_lists ? read_tries(cell, notation, length, earlier)
                                          : read_written_length(cell, notation, length);
}

/* They are written as the duration is. FALSE if one of them never ended. */
static gboolean add_waits(const QsRowReader *reader, double *sum)
{
    const QsPlan *plan = reader->plan;
    const QsNotation *notation = &plan->notations[QS_ROLE_DURATION];
    gboolean ended = TRUE;
    for (guint i = 0; i < QS_MAX_WAITS && plan->waits[i] >= 0; i++) {
        const QsCell cell = reader->cells[plan->waits[i]];
        QsPlainNumber number;
        double wait;
        const guint digit = (guint)(*cell.start - '0'); /* which is all that most waits have */
        if (cell.end - cell.start == 1 && digit < 10)
            *sum += qs_plain_seconds(&(QsPlainNumber){.whole = digit}, notation->unit);
        else if (qs_read_plain_number(cell, notation->mark, &number))
            *sum += qs_plain_seconds(&number, notation->unit);
        else if (read_tries(cell, notation, &wait, sum) == READ)
            *sum += wait;
        else
            ended = FALSE;
    }
    return ended;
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

static float as_correction(double time)
{
    return fabs(time) < MAX_TIME ? (float)time : 0;
}

/* Completes the visit, and returns the job's whole time at the balancer. */
static double read_total(QsRowReader *reader, QsRowJob *job, double delay)
{
    double total, ignored = 0;
    if (!qs_plan_has(reader->plan, QS_ROLE_TOTAL) ||
        read_length(reader, QS_ROLE_TOTAL, &total, &ignored) != READ ||
        !(total >= 0 && total < MAX_TIME))
        total = job->duration + delay;
    job->visit.delay = as_correction(delay);
    job->visit.extra = as_correction(total - job->duration);
    return total;
}

static Outcome read_duration(QsRowReader *reader, double *duration, double *delay, QsInstant *start)
{
    const QsPlan *plan = reader->plan;
    if (!qs_plan_has(plan, QS_ROLE_DURATION))
        return read_end_less_start(reader, duration, start);
    const Outcome outcome = read_length(reader, QS_ROLE_DURATION, duration, delay);
    if (G_UNLIKELY(outcome != READ))
        return outcome == MISSING && plan->format.may_lack_duration &&
                       qs_plan_has(plan, QS_ROLE_START) && qs_plan_has(plan, QS_ROLE_END)
                   ? read_end_less_start(reader, duration, start)
                   : outcome;
    if (G_UNLIKELY(plan->unit_column >= 0))
        return apply_row_unit(reader, duration);
    if (plan->waits[0] < 0)
        return READ;
    const gboolean reached = add_waits(reader, delay);
    if (!plan->format.duration_has_waits)
        return READ;
    *duration = rint((*duration - *delay) * 1e9) / 1e9;
    return reached ? READ : MISSING;
}

G_NO_INLINE static QsRowFate read_any_times(QsRowReader *reader, QsRowJob *job)
{
    const QsPlan *plan = reader->plan;
    QsInstant start = {0};
    double delay = 0;
    Outcome outcome = read_duration(reader, &job->duration, &delay, &start);
    if (outcome != READ)
        return outcome == MISSING ? QS_SKIP_NO_DURATION : QS_SKIP_BAD_DURATION;
    job->is_instant = job->duration == 0;
    if (!(job->duration > MIN_TIME && job->duration < MAX_TIME) && !job->is_instant)
        return job->duration < 0 ? QS_SKIP_NOT_POSITIVE : QS_SKIP_BAD_DURATION;

    const QsRole source = reader->arrival_source;
    QsInstant arrival = start;
    if (source == QS_ROLE_ARRIVAL || (qs_plan_has(plan, QS_ROLE_DURATION) && source < QS_N_ROLES))
        outcome = read_instant(reader, source, &arrival);
    if (outcome != READ && job->is_instant) {
        job->is_instant = FALSE;
        return QS_SKIP_NOT_POSITIVE;
    }
    if (outcome != READ)
        return outcome == MISSING ? QS_SKIP_NO_ARRIVAL : QS_SKIP_BAD_ARRIVAL;

    double total = job->duration;
    if (plan->has_visits) {
        if (plan->waits[0] < 0 && qs_plan_has_delays(plan) &&
            read_instant(reader, QS_ROLE_START, &start) == READ)
            delay = (start.whole - arrival.whole) + (start.part - arrival.part);
        total = read_total(reader, job, fmax(delay, 0));
    }
    job->arrival = (arrival.whole - plan->origin) +
                   (source == QS_ROLE_END ? arrival.part - total : arrival.part);
    return job->is_instant ? QS_SKIP_NOT_POSITIVE : QS_ROW_KEPT;
}

/* Most tables have two plain numbers in seconds, which this reads in a fifth fewer instructions. */
QsRowFate qs_read_row_times(QsRowReader *reader, QsRowJob *job)
{
    const QsPlan *plan = reader->plan;
    QsPlainNumber duration, arrival;
    if (!reader->has_plain_times || !read_plain(reader, QS_ROLE_DURATION, &duration) ||
        !read_plain(reader, QS_ROLE_ARRIVAL, &arrival))
        return read_any_times(reader, job);
    job->duration = qs_plain_seconds(&duration, plan->notations[QS_ROLE_DURATION].unit);
    const QsInstant instant = qs_plain_instant(&arrival, QS_UNIT_S);
    job->arrival = (instant.whole - plan->origin) + instant.part;
    return job->duration > MIN_TIME && job->duration < MAX_TIME && instant.whole > 0
               ? QS_ROW_KEPT
               : read_any_times(reader, job);
}

static int number_name(QsIndex *names, QsCell name)
{
    name.end = MIN(name.end, name.start + QS_MAX_TRACE_NAME_BYTES);
    return qs_index_add(names, name, 0, QS_MAX_TRACE_NAMES);
}

gboolean qs_read_row_names(QsRowReader *reader, QsLoggedVisit *visit)
{
    const QsPlan *plan = reader->plan;
    int server = QS_UNNAMED, balancer = QS_UNNAMED;
    if (qs_plan_has(plan, QS_ROLE_SERVER)) {
        QsCell name = reader->cells[plan->columns[QS_ROLE_SERVER]];
        server =
            number_name(&reader->servers, plan->format.has_lists ? qs_take_last_item(&name) : name);
    }
    if (plan->format.balancer_column >= 0)
        balancer = number_name(&reader->balancers, reader->cells[plan->format.balancer_column]);
    visit->server = (guint16)server;
    visit->balancer = (guint16)balancer;
    return server >= 0 && balancer >= 0;
}

/* The gap before a row that is skipped passes all the same. */
void qs_add_row_gap(QsRowReader *reader, QsRowJob *job)
{
    QsInstant gap;
    if (reader->count <= reader->plan->table->width &&
        read_instant(reader, QS_ROLE_ARRIVAL, &gap) == READ)
        reader->tally.gaps += gap.whole + gap.part;
    job->arrival = reader->tally.gaps;
}
