#include "trace/import/rows.h"

#include "trace/import/plain-number.h"

#include <math.h>

#define LONGEST_TIME 1e20 /* seconds; such a value is damage, and its square must not overflow */
#define SHORTEST_TIME 1e-30
#define FOOTER_BYTES 400
#define DAY 86400.0

typedef enum {
    READ,
    MISSING,
    UNREADABLE
} Outcome;

typedef struct {
    double duration, arrival;
} Job;

QsRole qs_plan_arrival_source(const QsPlan *plan)
{
    QsRole role = QS_ROLE_ARRIVAL;
    while (role < QS_N_ROLES && plan->columns[role] < 0)
        role++;
    return role;
}

void qs_row_reader_init(QsRowReader *reader, const QsPlan *plan)
{
    const char *filter = plan->options->values[QS_IMPORT_FILTER_VALUE];
    *reader = (QsRowReader){
        .plan = plan,
        .arrival_source = qs_plan_arrival_source(plan),
        .cells = g_new0(QsCell, plan->table->width),
        .scratch = g_string_new(NULL),
        .filter_bytes =
            filter ? g_convert(filter, -1, "WINDOWS-1252", "UTF-8", NULL, NULL, NULL) : NULL,
        .seen = g_hash_table_new(g_str_hash, g_str_equal),
        .values = g_ptr_array_new_with_free_func(g_free),
    };
}

void qs_row_reader_reset(QsRowReader *reader)
{
    reader->tally = (QsTally){0};
    g_hash_table_remove_all(reader->seen);
    g_ptr_array_set_size(reader->values, 0);
}

void qs_row_reader_clear(QsRowReader *reader)
{
    g_free(reader->cells);
    g_string_free(reader->scratch, TRUE);
    g_free(reader->filter_bytes);
    g_hash_table_unref(reader->seen);
    g_ptr_array_unref(reader->values);
}

gboolean qs_is_totals_label(QsCell cell)
{
    static const char *const labels[] = {
        "total", "totals", "total:",  "grand total", "average", "mean",  "sum",     "avg", "median",
        "min",   "max",    "minimum", "maximum",     "count",   "stdev", "std dev", NULL};
    return qs_cell_is_any(cell, labels);
}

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
    if (!(fabs(instant->whole) < LONGEST_TIME))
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
    const QsRole from = reader->plan->columns[QS_ROLE_START] >= 0 ? QS_ROLE_START : QS_ROLE_ARRIVAL;
    const Outcome started = read_instant(reader, from, start);
    const Outcome ended = read_instant(reader, QS_ROLE_END, &end);
    *duration = (end.whole - start->whole) + (end.part - start->part);
    if (reader->plan->may_pass_midnight && *duration < -DAY / 2)
        *duration += DAY;
    return started != READ ? started : ended;
}

static Outcome apply_row_unit(const QsRowReader *reader, double *duration)
{
    const QsUnit unit = qs_unit_from_word(reader->cells[reader->plan->unit_column]);
    *duration *= qs_unit_seconds(unit);
    return unit == QS_UNIT_AUTO ? UNREADABLE : READ;
}

G_ALWAYS_INLINE static inline QsRowFate read_times(QsRowReader *reader, Job *job)
{
    const gboolean stated = reader->plan->columns[QS_ROLE_DURATION] >= 0;
    QsInstant start = {0};
    Outcome outcome = stated ? read_stated_duration(reader, &job->duration)
                             : read_end_less_start(reader, &job->duration, &start);
    if (G_UNLIKELY(reader->plan->unit_column >= 0) && outcome == READ)
        outcome = apply_row_unit(reader, &job->duration);
    if (outcome != READ)
        return outcome == MISSING ? QS_SKIP_NO_DURATION : QS_SKIP_BAD_DURATION;
    if (!(job->duration > SHORTEST_TIME && job->duration < LONGEST_TIME))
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

static gboolean passes_filter(QsRowReader *reader)
{
    const char *wanted = reader->plan->options->values[QS_IMPORT_FILTER_VALUE];
    qs_cell_copy(reader->cells[reader->plan->filter_column], reader->scratch);
    const char *value = reader->scratch->str;
    if (reader->values->len < QS_IMPORT_LISTED_VALUES &&
        !g_hash_table_contains(reader->seen, value)) {
        char *copy = g_strdup(value);
        g_ptr_array_add(reader->values, copy);
        g_hash_table_add(reader->seen, copy);
    }
    return !wanted || g_str_equal(value, wanted) || g_strcmp0(value, reader->filter_bytes) == 0;
}

static gboolean is_step(const QsFormat *format, const QsCell *cells)
{
    if (format->step_column < 0)
        return format->owner_column >= 0 && qs_cell_is(cells[format->owner_column], "");
    const QsCell id = cells[format->step_column];
    return memchr(id.start, '.', id.end - id.start) != NULL;
}

static QsRowFate read_job(QsRowReader *reader, const QsCursor *after, Job *job)
{
    const QsPlan *plan = reader->plan;
    const QsFormat *format = &plan->format;
    const QsTable *table = plan->table;
    if (reader->count > table->width)
        return QS_SKIP_EXTRA_FIELDS;
    /* Between blanks an empty cell leaves no trace, so the cells after it would move up. */
    if (reader->count < table->width && table->header_line > 0 && !format->negative_is_unknown &&
        table->dialect.separator == QS_SEPARATOR_BLANKS)
        return QS_SKIP_MISSING_FIELDS;
    if (after->last && after->end - after->at < FOOTER_BYTES && plan->may_have_totals &&
        qs_is_totals_label(reader->cells[0]))
        return QS_SKIP_TOTAL;
    if (is_step(format, reader->cells))
        return QS_SKIP_JOB_STEP;

    /* A filter on the metric's own column chooses another metric. */
    const gboolean filters_metric = plan->filter_column == format->metric_column;
    if (filters_metric && plan->filter_column >= 0 && !passes_filter(reader))
        return QS_SKIP_FILTERED;
    if (format->metric_column >= 0 &&
        !(filters_metric && plan->options->values[QS_IMPORT_FILTER_VALUE]) &&
        !qs_cell_is(reader->cells[format->metric_column], format->metric))
        return QS_SKIP_OTHER_METRIC;
    if (!filters_metric && plan->filter_column >= 0 && !passes_filter(reader))
        return QS_SKIP_FILTERED;
    const QsRowFate fate = read_times(reader, job);
    if (format->state_column >= 0 && fate == QS_ROW_KEPT)
        reader->tally.running += qs_cell_is(reader->cells[format->state_column], format->running);
    return fate;
}

/* The gap before a row that is skipped passes all the same. */
static void add_gap(QsRowReader *reader, Job *job)
{
    QsInstant gap;
    if (reader->count <= reader->plan->table->width &&
        read_instant(reader, QS_ROLE_ARRIVAL, &gap) == READ)
        reader->tally.gaps += gap.whole + gap.part;
    job->arrival = reader->tally.gaps;
}

/* Cuts a remark, as in "1.5 # slow", off a row that could not be read with it. */
static gboolean drop_remark(QsRowReader *reader, QsRowFate fate)
{
    const QsTable *table = reader->plan->table;
    QsCell *last = &reader->cells[table->width - 1];
    const gboolean follows_last =
        table->dialect.separator == QS_SEPARATOR_BLANKS && reader->count > table->width;
    if (fate != QS_SKIP_EXTRA_FIELDS && fate != QS_SKIP_BAD_DURATION && fate != QS_SKIP_BAD_ARRIVAL)
        return FALSE;
    if (!qs_profile_has_times(&table->profiles[table->width - 1]))
        return FALSE; /* "Build #4" */
    for (const char *at = last->start + 1; at <= last->end; at++) {
        const gsize blanks = strspn(at, " \t");
        if (blanks > 0 && at[blanks] == '#' && (at + blanks < last->end || follows_last)) {
            last->end = at;
            reader->count = table->width;
            return TRUE;
        }
        at += blanks;
    }
    return FALSE;
}

static inline gboolean split(QsRowReader *reader, QsCursor *cursor)
{
    const QsTable *table = reader->plan->table;
    const char *start = cursor->at;
    if (qs_split_simple_row(&table->dialect, cursor, reader->cells, table->width)) {
        reader->count = table->width;
        return TRUE;
    }
    reader->count = qs_split_row(&table->dialect, cursor, reader->cells, table->width);
    for (guint i = reader->count; i < table->width; i++)
        reader->cells[i] = (QsCell){start, start};
    return reader->count > 0;
}

/* Whether the row is the header again, as where files were joined. Sets a fault if it is another
 * header, since the rows below it would then be misread. */
static gboolean is_header(QsRowReader *reader, QsRowFate fate, guint64 line)
{
    const QsPlan *plan = reader->plan;
    const QsTable *table = plan->table;
    const int key =
        plan->columns[plan->columns[QS_ROLE_DURATION] >= 0 ? QS_ROLE_DURATION : QS_ROLE_END];
    const char *name = table->raw_names[key];
    if (*name == 0)
        return FALSE;
    gboolean named = qs_cell_is(reader->cells[key], name), same = named;
    for (guint i = 0; i < table->width && !named && fate != QS_SKIP_OTHER_METRIC; i++)
        named = qs_cell_is(reader->cells[i], name);
    for (guint i = 0; i < table->width && named; i++) {
        double ignored;
        const QsKind kind = qs_cell_kind(reader->cells[i], &ignored);
        named = kind == QS_KIND_TEXT || kind == QS_KIND_MISSING ||
                qs_cell_is(reader->cells[i], table->raw_names[i]);
    }
    if (!named)
        return FALSE;
    for (QsRole role = 0; role < QS_N_ROLES; role++)
        if (plan->columns[role] >= 0)
            same &= qs_cell_is(reader->cells[plan->columns[role]],
                               table->raw_names[plan->columns[role]]);
    if (same && reader->count <= table->width)
        return TRUE;
    reader->tally.fault = QS_FAULT_NEW_HEADER;
    reader->tally.fault_line = line;
    return TRUE;
}

static void count_skipped(QsRowReader *reader, QsRowFate fate, guint64 line)
{
    QsSkipped *skipped = &reader->tally.skipped[fate];
    if (skipped->count < QS_IMPORT_LISTED_LINES)
        skipped->lines[skipped->count] = line;
    skipped->count++;
}

/* A comment that would pass for a job is counted, in case its "#" was part of a name. */
static void read_comment(QsRowReader *reader, QsCursor *cursor)
{
    QsCursor line = *cursor;
    qs_skip_line(cursor);
    line.end = cursor->at;
    line.last = TRUE;
    const guint64 number = line.line;
    const QsEvidence evidence = reader->tally.evidence;
    Job ignored;
    if (line.at[1] != ' ' && split(reader, &line) && reader->count == reader->plan->table->width &&
        read_times(reader, &ignored) == QS_ROW_KEPT)
        count_skipped(reader, QS_SKIP_COMMENTED, number);
    reader->tally.evidence = evidence;
}

/* Returns whether the row is a job. Does not move at a row that the text cuts short. */
static gboolean read_row(QsRowReader *reader, QsCursor *cursor, Job *job)
{
    const QsDialect *dialect = &reader->plan->table->dialect;
    const QsCursor start = *cursor;
    if (qs_is_line_end(*cursor->at)) {
        qs_skip_line(cursor);
        return FALSE;
    }
    if (!g_ascii_isalnum(*cursor->at) && qs_is_comment(dialect, cursor->at)) {
        read_comment(reader, cursor);
        return FALSE;
    }
    if (!split(reader, cursor))
        return FALSE;
    if (cursor->line > start.line + 1 && reader->tally.joined_rows++ == 0)
        reader->tally.first_joined_line = start.line;
    QsRowFate fate;
    do
        fate = read_job(reader, cursor, job);
    while (fate != QS_ROW_KEPT && drop_remark(reader, fate));
    if (G_UNLIKELY(reader->plan->has_gaps))
        add_gap(reader, job);
    if (fate != QS_ROW_KEPT && !qs_is_filler(dialect, start.at, cursor->at) &&
        !is_header(reader, fate, start.line))
        count_skipped(reader, fate, start.line);
    return fate == QS_ROW_KEPT;
}

gsize qs_read_rows(QsRowReader *reader, QsCursor *cursor, const char *stop, double *durations,
                   double *arrivals)
{
    gsize count = 0;
    while (cursor->at < stop && reader->tally.fault == QS_FAULT_NONE) {
        const QsCursor start = *cursor;
        Job job;
        if (read_row(reader, cursor, &job)) {
            durations[count] = job.duration;
            arrivals[count++] = job.arrival;
        }
        if (cursor->at == start.at)
            break;
        if (cursor->at - start.at > QS_IMPORT_MAX_LINE_BYTES) {
            reader->tally.fault = QS_FAULT_LONG_LINE;
            reader->tally.fault_line = start.line;
        }
    }
    return count;
}
