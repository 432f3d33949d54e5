// SPDX-License-Identifier: GPL-3.0-or-later
/* Each block is cut into chunks at line ends, and they are read side by side while the next block
 * is fetched. A cut may fall inside a quoted cell: that shows when the chunk before it runs past
 * it, and the chunk is then read again from the right place. So the result is always that of
 * reading the rows one after another. */
#include "trace/import/pass.h"

#include "model/error.h"

#include <glib/gi18n.h>
#include <sys/mman.h>
#include <unistd.h>

#define CHUNKS 16
#define HUGE_PAGE (2 << 20)

typedef struct {
    QsRowReader reader;
    const char *start, *stop;
    QsCursor cursor; /* where reading ended; its lines count from 0 */
    double *durations, *arrivals;
    gsize count, room;
    gsize place;        /* of its first job among all; it moves them there before it reads again */
    double gaps_before; /* their sum, where the rows hold gaps between arrivals */
} Chunk;

typedef struct {
    const QsPlan *plan;
    QsSource *source;
    QsJobs *jobs;
    QsBlock *block, *next;
    QsCursor text; /* what is left of the block */
    GError *read_error;
    GHashTable *seen_values;
    Chunk *chunks[CHUNKS];
} Pass;

void qs_jobs_clear(QsJobs *jobs)
{
    g_clear_pointer(&jobs->durations, g_free);
    g_clear_pointer(&jobs->arrivals, g_free);
}

static void deliver(Chunk *chunk, QsJobs *jobs)
{
    if (chunk->count == 0)
        return;
    memcpy(jobs->durations + chunk->place, chunk->durations, chunk->count * sizeof(double));
    for (gsize i = 0; chunk->gaps_before > 0 && i < chunk->count; i++)
        chunk->arrivals[i] += chunk->gaps_before;
    if (jobs->arrivals)
        memcpy(jobs->arrivals + chunk->place, chunk->arrivals, chunk->count * sizeof(double));
    chunk->count = 0;
}

static void read_chunk(Chunk *chunk, const QsCursor *text)
{
    const gsize most = (gsize)MAX(chunk->stop - chunk->start, 0) / 2 + 1;
    if (most > chunk->room) {
        chunk->room = most + most / 8;
        chunk->durations = g_renew(double, chunk->durations, chunk->room);
        chunk->arrivals = g_renew(double, chunk->arrivals, chunk->room);
    }
    qs_row_reader_reset(&chunk->reader);
    QsCursor cursor = {.at = chunk->start, .end = text->end, .last = text->last};
    chunk->count =
        qs_read_rows(&chunk->reader, &cursor, chunk->stop, chunk->durations, chunk->arrivals);
    chunk->cursor = cursor;
}

static void run_task(gsize index, gpointer data)
{
    Pass *pass = data;
    if (index > 0) {
        deliver(pass->chunks[index - 1], pass->jobs);
        read_chunk(pass->chunks[index - 1], &pass->text);
    } else if (!pass->block->last) {
        qs_block_read(pass->next, pass->source, &pass->read_error);
    }
}

static void cut_chunks(Pass *pass)
{
    const gsize length = pass->text.end - pass->text.at;
    QsCursor cut = pass->text;
    for (guint i = 0; i < CHUNKS; i++) {
        const char *aim = pass->text.at + length * (i + 1) / CHUNKS;
        pass->chunks[i]->start = cut.at;
        if (aim > cut.at) {
            cut.at = aim - 1;
            qs_skip_line(&cut);
        }
        pass->chunks[i]->stop = cut.at;
    }
}

static void add_tally(QsRowTally *sum, const QsRowTally *more, guint64 first_line)
{
    for (QsRowFate fate = 0; fate < QS_N_ROW_FATES; fate++) {
        QsSkipped *skipped = &sum->skipped[fate];
        const QsSkipped *own = &more->skipped[fate];
        for (guint64 i = 0; i < own->count && skipped->count + i < QS_IMPORT_LISTED_LINES; i++)
            skipped->lines[skipped->count + i] = first_line + own->lines[i];
        skipped->count += own->count;
    }
    if (sum->joined_rows == 0)
        sum->first_joined_line = first_line + more->first_joined_line;
    sum->joined_rows += more->joined_rows;
    sum->running += more->running;
    sum->gaps += more->gaps;
    qs_evidence_add(&sum->evidence, &more->evidence);
}

static void add_filter_values(Pass *pass, const GPtrArray *values)
{
    GPtrArray *all = pass->plan->report->filter_values;
    for (guint i = 0; i < values->len && all->len < QS_IMPORT_LISTED_VALUES; i++)
        if (g_hash_table_add(pass->seen_values, g_strdup(values->pdata[i])))
            g_ptr_array_add(all, qs_bytes_to_text(values->pdata[i]));
}

static gboolean check_fault(const QsRowTally *tally, guint64 first_line, GError **error)
{
    const guint64 line = first_line + tally->fault_line;
    if (tally->fault == QS_FAULT_LONG_LINE)
        return qs_refuse_long_line(line, error);
    if (tally->fault == QS_FAULT_NEW_HEADER)
        return qs_refuse(error,
                         _("Line %lu starts another table, with other columns. Save each table in "
                           "a file of its own."),
                         (gulong)line);
    return TRUE;
}

static gboolean gather_chunks(Pass *pass, GError **error)
{
    QsJobs *jobs = pass->jobs;
    for (guint i = 0; i < CHUNKS; i++) {
        Chunk *chunk = pass->chunks[i];
        if (chunk->start != pass->text.at) {
            chunk->start = pass->text.at;
            read_chunk(chunk, &pass->text);
        }
        if (!check_fault(&chunk->reader.tally, pass->text.line, error))
            return FALSE;
        chunk->gaps_before = jobs->tally.gaps;
        add_tally(&jobs->tally, &chunk->reader.tally, pass->text.line);
        add_filter_values(pass, chunk->reader.values);
        chunk->place = jobs->count;
        jobs->count += chunk->count;
        pass->text.at = chunk->cursor.at;
        pass->text.line += chunk->cursor.line;
    }
    if (jobs->count > QS_MAX_TRACE_JOBS)
        return qs_refuse(error, _("The file has more jobs than the limit of %d million."),
                         QS_MAX_TRACE_JOBS / 1000000);
    if (pass->text.line > QS_MAX_IMPORT_LINES)
        return qs_refuse(error, _("The file has more lines than the limit of %d million."),
                         QS_MAX_IMPORT_LINES / 1000000);
    if (qs_source_will_exceed(pass->source, pass->text.line, QS_MAX_IMPORT_LINES))
        return qs_refuse(
            error,
            _("Going by its first part, the file has more lines than the limit of %d million."),
            QS_MAX_IMPORT_LINES / 1000000);
    return TRUE;
}

/* Filling new memory a small page at a time costs as much as parsing does. */
static void prefer_huge_pages(void *memory, gsize size)
{
#ifdef MADV_HUGEPAGE
    /* From the start of its first page, or the mapping would be split and could not grow in place.
     */
    const gsize lead = (guintptr)memory % (gsize)sysconf(_SC_PAGESIZE);
    if (size > 2 * HUGE_PAGE)
        madvise((char *)memory - lead, size + lead, MADV_HUGEPAGE);
#endif
}

static gboolean resize(double **array, gsize count)
{
    double *resized = g_try_renew(double, *array, count);
    if (!resized)
        return FALSE;
    prefer_huge_pages(resized, count * sizeof(double));
    *array = resized;
    return TRUE;
}

static gboolean make_room(Pass *pass, GError **error)
{
    QsJobs *jobs = pass->jobs;
    if (jobs->count == 0 || (jobs->count <= jobs->room && !pass->block->last))
        return TRUE;
    /* Room that is never written to takes no memory, and the last block gives it back. */
    const double expected = (double)jobs->count * 2.5 / MAX(qs_source_fraction(pass->source), 0.02);
    const double room = qs_source_fraction(pass->source) > 0 ? expected : 2.0 * (double)jobs->count;
    jobs->room = pass->block->last ? jobs->count
                                   : (gsize)CLAMP(room, (double)jobs->count, QS_MAX_TRACE_JOBS);
    if (!resize(&jobs->durations, jobs->room) ||
        (qs_plan_arrival_source(pass->plan) < QS_N_ROLES && !resize(&jobs->arrivals, jobs->room)))
        return qs_refuse(error, _("There is not enough memory for the file’s jobs."));
    return TRUE;
}

static gboolean advance(Pass *pass, GError **error)
{
    if (pass->read_error) {
        g_propagate_error(error, g_steal_pointer(&pass->read_error));
        return FALSE;
    }
    if (!qs_block_prepend(pass->next, pass->text.at, pass->block->end))
        return qs_refuse_long_line(pass->text.line, error);
    QsBlock *done = pass->block;
    pass->block = pass->next;
    pass->next = done;
    pass->text = qs_block_cursor(pass->block, pass->text.line);
    return TRUE;
}

static gboolean read_blocks(Pass *pass, const QsWork *work, GError **error)
{
    for (;;) {
        cut_chunks(pass);
        if (!qs_work_for_each(work, CHUNKS + 1, run_task, pass, error) ||
            !gather_chunks(pass, error) || !make_room(pass, error))
            return FALSE;
        if (pass->block->last)
            break;
        qs_work_progress(work, qs_source_fraction(pass->source));
        if (!advance(pass, error))
            return FALSE;
    }
    for (guint i = 0; i < CHUNKS; i++)
        deliver(pass->chunks[i], pass->jobs);
    return TRUE;
}

gboolean qs_read_jobs(const QsPlan *plan, QsSource *source, QsBlock *first, const QsWork *work,
                      QsJobs *jobs, GError **error)
{
    g_auto(QsBlock) second = {0};
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Pass pass = {plan, source, jobs, first, &second, plan->table->body, .seen_values = seen};
    for (guint i = 0; i < CHUNKS; i++) {
        pass.chunks[i] = g_new0(Chunk, 1);
        qs_row_reader_init(&pass.chunks[i]->reader, plan);
    }
    const gboolean done = read_blocks(&pass, work, error);
    for (guint i = 0; i < CHUNKS; i++) {
        qs_row_reader_clear(&pass.chunks[i]->reader);
        g_free(pass.chunks[i]->durations);
        g_free(pass.chunks[i]->arrivals);
        g_free(pass.chunks[i]);
    }
    g_clear_error(&pass.read_error);
    return done;
}
