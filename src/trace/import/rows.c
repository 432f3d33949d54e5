// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/rows.h"

#include "trace/import/row-times.h"
#include "trace/import/table/totals.h"

#include <math.h>

void qs_row_reader_init(QsRowReader *reader, const QsPlan *plan)
{
    const char *filter = plan->options->values[QS_IMPORT_FILTER_VALUE];
    const QsFormat *format = &plan->format;
    const QsNotation *arrival = &plan->notations[QS_ROLE_ARRIVAL];
    *reader = (QsRowReader){
        .plan = plan,
        .arrival_source = qs_plan_arrival_source(plan),
        .takes_every_row = !plan->has_no_jobs && plan->filter_column < 0 &&
                           plan->group_column < 0 && format->step_column < 0 &&
                           format->owner_column < 0 && format->state_column < 0 &&
                           format->metric_column < 0,
        .has_plain_times =
            qs_plan_has(plan, QS_ROLE_DURATION) && qs_plan_has(plan, QS_ROLE_ARRIVAL) &&
            !plan->has_visits && plan->unit_column < 0 && arrival->kind == QS_KIND_NUMBER &&
            arrival->least < 1 && (arrival->unit == QS_UNIT_AUTO || arrival->unit == QS_UNIT_S),
        .cells = g_new0(QsCell, plan->table->width + 1),
        .scratch = g_string_new(NULL),
        .filter_bytes =
            filter ? g_convert(filter, -1, "WINDOWS-1252", "UTF-8", NULL, NULL, NULL) : NULL,
    };
}

void qs_row_reader_reset(QsRowReader *reader)
{
    reader->tally = (QsRowTally){0};
    reader->last_date = (QsLastDate){0};
    qs_index_clear(&reader->values);
}

void qs_row_reader_clear(QsRowReader *reader)
{
    g_free(reader->cells);
    g_string_free(reader->scratch, TRUE);
    g_free(reader->filter_bytes);
    qs_index_clear(&reader->values);
    qs_index_clear(&reader->servers);
    qs_index_clear(&reader->balancers);
}

static gboolean passes_filter(QsRowReader *reader)
{
    const char *wanted = reader->plan->options->values[QS_IMPORT_FILTER_VALUE];
    qs_dialect_copy(&reader->plan->table->dialect, reader->cells[reader->plan->filter_column],
                    reader->scratch);
    const char *value = reader->scratch->str;
    qs_index_add(&reader->values, (QsCell){value, value + reader->scratch->len}, 0,
                 QS_IMPORT_LISTED_VALUES);
    return !wanted || g_str_equal(value, wanted) || g_strcmp0(value, reader->filter_bytes) == 0;
}

static gboolean is_step(const QsFormat *format, const QsCell *cells)
{
    if (format->step_column < 0)
        return format->owner_column >= 0 && qs_cell_is(cells[format->owner_column], "");
    const QsCell id = cells[format->step_column];
    return memchr(id.start, '.', id.end - id.start) != NULL;
}

static QsRowFate sift_job(QsRowReader *reader, const QsCursor *after, QsRowJob *job)
{
    const QsPlan *plan = reader->plan;
    const QsFormat *format = &plan->format;
    const QsTable *table = plan->table;
    if (G_UNLIKELY(plan->has_no_jobs))
        return QS_SKIP_NO_DURATION;
    if (reader->count > table->width)
        return QS_SKIP_EXTRA_FIELDS;
    /* Between blanks an empty cell leaves no trace, so the cells after it would move up. */
    if (reader->count < table->width && table->header_line > 0 && !format->negative_is_unknown &&
        table->dialect.separator == QS_SEPARATOR_BLANKS)
        return QS_SKIP_MISSING_FIELDS;
    if (after->last && plan->may_have_totals &&
        qs_is_totals_row(&table->dialect, reader->cells[0], after))
        return QS_SKIP_TOTAL;
    if (is_step(format, reader->cells))
        return QS_SKIP_JOB_STEP;

    /* A filter on the metric's own column chooses another metric. */
    const gboolean filters_metric = plan->filter_column == format->metric_column;
    if (filters_metric && plan->filter_column >= 0 && !passes_filter(reader))
        return QS_SKIP_FILTERED;
    if (format->metric_column >= 0 &&
        !(filters_metric && plan->options->values[QS_IMPORT_FILTER_VALUE]) &&
        !qs_cell_matches(reader->cells[format->metric_column], format->metric))
        return format->of_metrics ? QS_SKIP_OTHER_METRIC : QS_SKIP_OTHER_KIND;
    if (!filters_metric && plan->filter_column >= 0 && !passes_filter(reader))
        return QS_SKIP_FILTERED;
    const QsRowFate fate = qs_read_row_times(reader, job);
    if (format->state_column >= 0 && fate == QS_ROW_KEPT)
        reader->tally.running += qs_cell_is(reader->cells[format->state_column], format->running);
    if (plan->group_column >= 0 && fate == QS_ROW_KEPT)
        qs_index_add(&reader->values, reader->cells[plan->group_column], 0,
                     QS_IMPORT_LISTED_VALUES);
    return fate;
}

static inline QsRowFate read_job(QsRowReader *reader, const QsCursor *after, QsRowJob *job)
{
    return reader->takes_every_row && reader->count == reader->plan->table->width && !after->last
               ? qs_read_row_times(reader, job)
               : sift_job(reader, after, job);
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
        plan->columns[qs_plan_has(plan, QS_ROLE_DURATION) ? QS_ROLE_DURATION : QS_ROLE_END];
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
        if (qs_plan_has(plan, role))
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
    if (skipped->listed < QS_IMPORT_LISTED_LINES)
        skipped->lines[skipped->listed++] = line;
    skipped->count++;
}

/* A comment that would pass for a job is counted, in case its "#" was part of a name. */
static void read_comment(QsRowReader *reader, QsCursor *cursor)
{
    QsCursor line = *cursor;
    if (qs_table_ends_at(reader->plan->table, cursor->at)) {
        reader->tally.fault = QS_FAULT_NEW_FIELDS;
        return;
    }
    qs_skip_line(cursor);
    line.end = cursor->at;
    line.last = TRUE;
    const guint64 number = line.line;
    const QsEvidence evidence = reader->tally.evidence;
    QsRowJob ignored;
    if (line.at[1] != ' ' && !reader->plan->has_no_jobs && split(reader, &line) &&
        reader->count == reader->plan->table->width &&
        qs_read_row_times(reader, &ignored) == QS_ROW_KEPT)
        count_skipped(reader, QS_SKIP_COMMENTED, number);
    reader->tally.evidence = evidence;
}

/* A request that lasted no time is counted as skipped, but is stored where the jobs have visits. */
static gboolean settle(QsRowReader *reader, QsRowFate fate, guint64 line, QsRowJob *job)
{
    const gboolean is_instant = fate == QS_SKIP_NOT_POSITIVE && job->is_instant;
    if (fate != QS_ROW_KEPT)
        count_skipped(reader, fate, line);
    reader->tally.zeros += is_instant;
    if (!reader->plan->has_visits || (fate != QS_ROW_KEPT && !is_instant))
        return fate == QS_ROW_KEPT;
    if (!qs_read_row_names(reader, &job->visit))
        reader->tally.fault = QS_FAULT_MANY_NAMES;
    return TRUE;
}

/* Whether another word than the duration may be in its place. */
static gboolean has_moved(const QsRowReader *reader)
{
    const QsPlan *plan = reader->plan;
    const int column = plan->columns[QS_ROLE_DURATION];
    if (column < 0 || *plan->table->names[column])
        return FALSE;
    const QsCell cell = reader->cells[column];
    const QsProfile *profile = &plan->table->profiles[column];
    return !qs_cell_is_empty(reader->cells[plan->table->width]) ||
           (profile->three_places == profile->values && profile->values > 0 &&
            qs_cell_is_digits(cell, 1, QS_MAX_DIGITS));
}

static gboolean read_log_line(QsRowReader *reader, QsCursor *cursor, QsRowJob *job)
{
    const QsTable *table = reader->plan->table;
    const QsCursor start = *cursor;
    const QsLineKind kind = qs_split_line(&table->dialect, cursor, reader->cells);
    reader->count = table->width;
    if (kind == QS_LINE_TOO_DEEP)
        reader->tally.fault = QS_FAULT_TOO_DEEP;
    if (kind != QS_LINE_RECORD)
        return !qs_is_filler(&table->dialect, start.at, cursor->at) &&
               settle(reader, QS_SKIP_NOT_A_RECORD, start.line, job);
    if (reader->plan->format.goes_by_places && !reader->plan->has_no_jobs && has_moved(reader))
        return settle(reader, QS_SKIP_EXTRA_FIELDS, start.line, job);
    /* As where the time taken has been added to the format of a log that was in use. */
    if (reader->plan->has_no_jobs && !qs_cell_is_empty(reader->cells[table->width])) {
        reader->tally.fault = QS_FAULT_NEW_FIELDS;
        *cursor = start;
        return FALSE;
    }
    return settle(reader, read_job(reader, cursor, job), start.line, job);
}

/* Returns whether the row is a job. Does not move at a row that the text cuts short. */
static gboolean read_row(QsRowReader *reader, QsCursor *cursor, QsRowJob *job)
{
    const QsDialect *dialect = &reader->plan->table->dialect;
    const QsCursor start = *cursor;
    if (qs_is_line_end(*cursor->at)) {
        qs_skip_line(cursor);
        return FALSE;
    }
    if (dialect->reader)
        return read_log_line(reader, cursor, job);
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
        qs_add_row_gap(reader, job);
    if (fate != QS_ROW_KEPT &&
        (qs_is_filler(dialect, start.at, cursor->at) ||
         (!reader->plan->has_no_jobs && is_header(reader, fate, start.line))))
        return FALSE;
    return (fate == QS_ROW_KEPT && !reader->plan->has_visits) ||
           settle(reader, fate, start.line, job);
}

void qs_read_rows(QsRowReader *reader, QsCursor *cursor, const char *stop, QsJobs *jobs)
{
    const gboolean has_visits = reader->plan->has_visits;
    gsize count = jobs->count;
    while (cursor->at < stop && reader->tally.fault == QS_FAULT_NONE) {
        const QsCursor start = *cursor;
        QsRowJob job;
        if (read_row(reader, cursor, &job)) {
            if (has_visits)
                jobs->visits[count] = job.visit;
            jobs->durations[count] = job.duration;
            jobs->arrivals[count++] = job.arrival;
        }
        if (cursor->at == start.at)
            break;
        if (cursor->at - start.at > QS_MAX_IMPORT_LINE_BYTES) {
            reader->tally.fault = QS_FAULT_LONG_LINE;
            reader->tally.fault_line = start.line;
        }
    }
    jobs->count = count;
}

gboolean qs_read_one_row(QsRowReader *reader, QsCursor place, double *arrival)
{
    double duration = 0, own = 0;
    QsJobs job = {0, &duration, &own, &(QsLoggedVisit){0}};
    qs_row_reader_reset(reader);
    qs_read_rows(reader, &place, place.at + 1, &job);
    *arrival = own;
    return duration > 0;
}

double qs_plan_find_origin(const QsPlan *plan)
{
    const GArray *rows = plan->table->rows;
    g_auto(QsRowReader) reader;
    qs_row_reader_init(&reader, plan);
    double arrival;
    for (guint i = 0; i < rows->len; i++)
        if (qs_read_one_row(&reader, qs_row_at(rows, i)->place, &arrival))
            return floor(arrival);
    return 0;
}
