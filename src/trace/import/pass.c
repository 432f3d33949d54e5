// SPDX-License-Identifier: GPL-3.0-or-later
/* Each block is cut into chunks at line ends, and they are read side by side while the next block
 * is fetched. A cut may fall inside a quoted cell: that shows when the chunk before it runs past
 * it, and the chunk is then read again from the right place. So the result is always that of
 * reading the rows one after another. */
#include "trace/import/pass.h"

#include "model/error.h"
#include "trace/import/cells/value.h"

#include <glib/gi18n.h>

#define CHUNKS 16
#define MIN_CHUNK_BYTES 512

typedef struct {
    QsRowReader reader;
    const char *start, *stop;
    QsCursor cursor; /* where reading ended; its lines count from 0 */
    QsJobs jobs;
    gsize room;
    gsize place;        /* of its first job among all; it moves them there before it reads again */
    double gaps_before; /* their sum, where the rows hold gaps between arrivals */
    GArray *servers, *hosts; /* of guint16: the haul's number for each of the reader's */
} Chunk;

typedef struct {
    const QsPlan *plan;
    QsFeed *text;
    QsHaul *haul;
    QsRowTally *tally;
    gsize first_job;
    QsIndex values;
    guint n_chunks;
    Chunk *chunks[CHUNKS];
} Pass;

static guint16 renumber(const GArray *numbers, guint16 own)
{
    return own < numbers->len ? g_array_index(numbers, guint16, own) : QS_UNNAMED;
}

static void deliver(Chunk *chunk, const QsHaul *haul)
{
    QsJobs *jobs = &chunk->jobs;
    if (jobs->count == 0)
        return;
    for (gsize i = 0; chunk->gaps_before > 0 && i < jobs->count; i++)
        jobs->arrivals[i] += chunk->gaps_before;
    for (gsize i = 0; haul->has_visits && i < jobs->count; i++) {
        jobs->visits[i].server = renumber(chunk->servers, jobs->visits[i].server);
        jobs->visits[i].balancer = renumber(chunk->hosts, jobs->visits[i].balancer);
    }
    qs_jobs_copy(qs_jobs_part(haul->jobs, chunk->place, 0), *jobs);
    jobs->count = 0;
}

static void read_chunk(Chunk *chunk, const QsCursor *text)
{
    const gsize most = (gsize)MAX(chunk->stop - chunk->start, 0) / 2 + 1;
    if (most > chunk->room) {
        chunk->room = most + most / 8;
        qs_jobs_clear(&chunk->jobs);
        chunk->jobs =
            (QsJobs){0, g_new(double, chunk->room), g_new(double, chunk->room),
                     chunk->reader.plan->has_visits ? g_new(QsLoggedVisit, chunk->room) : NULL};
    }
    qs_row_reader_reset(&chunk->reader);
    QsCursor cursor = {.at = chunk->start, .end = text->end, .last = text->last};
    chunk->jobs.count = 0;
    qs_read_rows(&chunk->reader, &cursor, chunk->stop, &chunk->jobs);
    chunk->cursor = cursor;
}

static void run_task(gsize index, gpointer data)
{
    Pass *pass = data;
    if (index > 0) {
        deliver(pass->chunks[index - 1], pass->haul);
        read_chunk(pass->chunks[index - 1], &pass->text->cursor);
    } else {
        qs_feed_fetch(pass->text);
    }
}

static void cut_chunks(Pass *pass)
{
    const QsCursor *text = &pass->text->cursor;
    QsCursor cut = *text;
    for (guint i = 0; i < pass->n_chunks; i++) {
        const char *aim = text->at + (gsize)(text->end - text->at) * (i + 1) / pass->n_chunks;
        pass->chunks[i]->start = cut.at;
        if (aim > cut.at) {
            cut.at = aim - 1;
            qs_skip_line(&cut);
        }
        pass->chunks[i]->stop = cut.at;
    }
}

void qs_skipped_add(QsSkipped *sum, const QsSkipped *more, gboolean lists, guint64 first_line)
{
    for (guint i = 0; lists && i < more->listed && sum->listed < QS_IMPORT_LISTED_LINES; i++)
        sum->lines[sum->listed++] = first_line + more->lines[i];
    sum->count += more->count;
}

static void add_tally(QsRowTally *sum, const QsRowTally *more, guint64 first_line)
{
    for (QsRowFate fate = 0; fate < QS_N_ROW_FATES; fate++)
        qs_skipped_add(&sum->skipped[fate], &more->skipped[fate], TRUE, first_line);
    if (sum->joined_rows == 0)
        sum->first_joined_line = first_line + more->first_joined_line;
    sum->joined_rows += more->joined_rows;
    sum->zeros += more->zeros;
    sum->running += more->running;
    sum->gaps += more->gaps;
    sum->fault = more->fault;
    qs_evidence_add(&sum->evidence, &more->evidence);
}

/* Of a cell that an index has copied, which has nothing around it. */
static char *text_of(const Pass *pass, QsCell copy)
{
    g_autoptr(GString) quoted =
        g_string_append_len(g_string_new("\""), copy.start, copy.end - copy.start);
    return qs_dialect_text(&pass->plan->table->dialect,
                           (QsCell){quoted->str + 1, quoted->str + quoted->len});
}

static void add_values(Pass *pass, const QsIndex *values)
{
    GPtrArray *all = pass->plan->report->filter_values;
    for (guint i = 0; i < values->count; i++) {
        const QsCell value = qs_index_text(values, i);
        if (qs_index_add(&pass->values, value, 0, QS_IMPORT_LISTED_VALUES) == (int)all->len)
            g_ptr_array_add(all, pass->plan->group_column >= 0 ? text_of(pass, value)
                                                               : qs_bytes_to_text(value.start));
    }
}

/* FALSE if there are too many. */
static gboolean add_names(const Pass *pass, const QsIndex *own, QsIndex *all, GArray *numbers)
{
    while (numbers->len < own->count) {
        g_autofree char *text = text_of(pass, qs_index_text(own, numbers->len));
        QsCell name = {text, text + MIN(strlen(text), QS_MAX_TRACE_NAME_BYTES)};
        while ((*name.end & 0xc0) == 0x80)
            name.end--;
        const int place =
            qs_cell_is_missing(name) ? QS_UNNAMED : qs_index_add(all, name, 0, QS_MAX_TRACE_NAMES);
        if (place < 0)
            return FALSE;
        g_array_append_vals(numbers, &(guint16){(guint16)place}, 1);
    }
    return TRUE;
}

static gboolean check_fault(const QsRowTally *tally, guint64 first_line, GError **error)
{
    const guint64 line = first_line + tally->fault_line;
    if (tally->fault == QS_FAULT_LONG_LINE)
        return qs_refuse_long_line(line, error);
    if (tally->fault == QS_FAULT_TOO_DEEP)
        return qs_refuse_nesting(error);
    if (tally->fault == QS_FAULT_MANY_NAMES)
        return qs_refuse(error,
                         _("The log names more servers or hosts than the limit of %d. Read it with "
                           "no column as the server (--server none)."),
                         QS_MAX_TRACE_NAMES);
    if (tally->fault == QS_FAULT_NEW_HEADER)
        return qs_refuse(error,
                         _("Line %lu starts another table, with other columns. Save each table in "
                           "a file of its own."),
                         (gulong)line);
    return TRUE;
}

static gboolean check_counts(const Pass *pass, GError **error)
{
    const guint64 lines = pass->text->cursor.line;
    if (pass->haul->jobs.count > QS_MAX_TRACE_JOBS)
        return qs_refuse(error, _("The file has more jobs than the limit of %d million."),
                         QS_MAX_TRACE_JOBS / 1000000);
    if (lines > QS_MAX_IMPORT_LINES)
        return qs_refuse(error, _("The file has more lines than the limit of %d million."),
                         QS_MAX_IMPORT_LINES / 1000000);
    if (qs_source_will_exceed(pass->text->source, lines, QS_MAX_IMPORT_LINES))
        return qs_refuse(
            error,
            _("Going by its first part, the file has more lines than the limit of %d million."),
            QS_MAX_IMPORT_LINES / 1000000);
    return TRUE;
}

static gboolean gather_chunks(Pass *pass, GError **error)
{
    QsCursor *text = &pass->text->cursor;
    QsHaul *haul = pass->haul;
    for (guint i = 0; i < pass->n_chunks; i++) {
        Chunk *chunk = pass->chunks[i];
        QsRowReader *reader = &chunk->reader;
        if (pass->tally->fault == QS_FAULT_NEW_FIELDS) {
            chunk->jobs.count = 0;
            continue;
        }
        if (chunk->start != text->at) {
            chunk->start = text->at;
            read_chunk(chunk, text);
        }
        if (!add_names(pass, &reader->servers, &haul->servers, chunk->servers) ||
            !add_names(pass, &reader->balancers, &haul->hosts, chunk->hosts))
            reader->tally.fault = QS_FAULT_MANY_NAMES;
        pass->tally->fault = reader->tally.fault;
        if (!check_fault(&reader->tally, text->line, error))
            return FALSE;
        chunk->gaps_before = pass->tally->gaps;
        add_tally(pass->tally, &reader->tally, text->line);
        add_values(pass, &reader->values);
        chunk->place = haul->jobs.count;
        haul->jobs.count += chunk->jobs.count;
        text->at = chunk->cursor.at;
        text->line += chunk->cursor.line;
    }
    return check_counts(pass, error);
}

static gboolean make_room(const Pass *pass, GError **error)
{
    const double count = (double)pass->haul->jobs.count,
                 fraction = qs_source_fraction(pass->text->source);
    const double expected = fraction > 0 ? count * 2.5 / MAX(fraction, 0.02) : 2 * count;
    return count == 0 || qs_haul_reserve(pass->haul, pass->first_job, expected, error);
}

static gboolean read_blocks(Pass *pass, const QsWork *work, GError **error)
{
    for (;;) {
        cut_chunks(pass);
        if (!qs_work_for_each(work, pass->n_chunks + 1, run_task, pass, error) ||
            !gather_chunks(pass, error) || !make_room(pass, error))
            return FALSE;
        if (pass->text->cursor.last || pass->tally->fault == QS_FAULT_NEW_FIELDS)
            break;
        qs_work_progress(work, qs_source_fraction(pass->text->source));
        if (!qs_feed_advance(pass->text, error))
            return FALSE;
    }
    for (guint i = 0; i < pass->n_chunks; i++)
        deliver(pass->chunks[i], pass->haul);
    return TRUE;
}

static guint count_wanted_columns(const QsPlan *plan)
{
    int last = plan->filter_column;
    for (QsRole role = 0; role < QS_N_ROLES; role++)
        last = MAX(last, plan->columns[role]);
    return (guint)(last + 1);
}

gboolean qs_read_jobs(const QsPlan *plan, QsFeed *text, const QsWork *work, QsHaul *haul,
                      QsRowTally *tally, GError **error)
{
    if (plan->table->dialect.fields)
        plan->table->dialect.fields->wanted = count_wanted_columns(plan);
    text->cursor.at = plan->table->body.at;
    text->cursor.line = plan->table->body.line;
    const gssize most =
        text->cursor.last ? (text->cursor.end - text->cursor.at) / MIN_CHUNK_BYTES + 1 : CHUNKS;
    /* Other threads would read far past the end of a short table, for nothing. */
    const gboolean is_short =
        plan->table->body.end < text->cursor.end && plan->table->rows->len < QS_SAMPLE_ROWS;
    Pass pass = {plan,
                 text,
                 haul,
                 tally,
                 haul->jobs.count,
                 .n_chunks = is_short ? 1 : (guint)MIN(most, CHUNKS)};
    for (guint i = 0; i < pass.n_chunks; i++) {
        Chunk *chunk = pass.chunks[i] = g_new0(Chunk, 1);
        qs_row_reader_init(&chunk->reader, plan);
        chunk->servers = g_array_new(FALSE, FALSE, sizeof(guint16));
        chunk->hosts = g_array_new(FALSE, FALSE, sizeof(guint16));
    }
    const gboolean done = read_blocks(&pass, work, error);
    for (guint i = 0; i < pass.n_chunks; i++) {
        qs_row_reader_clear(&pass.chunks[i]->reader);
        qs_jobs_clear(&pass.chunks[i]->jobs);
        g_array_unref(pass.chunks[i]->servers);
        g_array_unref(pass.chunks[i]->hosts);
        g_free(pass.chunks[i]);
    }
    qs_index_clear(&pass.values);
    return done;
}
