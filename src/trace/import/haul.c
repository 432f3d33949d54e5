// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/haul.h"

#include "model/error.h"
#include "trace/job-order.h"

#include <glib/gi18n.h>
#include <math.h>

/* Rotated logs overlap a little, by the requests that were under way. */
#define MAX_OVERLAP 0.1
#define SLICES 16
#define MIN_SLICE_JOBS 4096

/* The lines that one host wrote to one file. */
typedef struct {
    guint file, host;
    double first, last; /* of the times when they were written */
    guint balancer;
} Stream;

void qs_haul_clear(QsHaul *haul)
{
    qs_jobs_clear(&haul->jobs);
    qs_index_clear(&haul->servers);
    qs_index_clear(&haul->hosts);
    g_clear_pointer(&haul->file_ends, g_array_unref);
    qs_trace_log_clear(&haul->log);
    *haul = (QsHaul){0};
}

static gboolean refuse_memory(GError **error)
{
    return qs_refuse(error, _("There is not enough memory for the file’s jobs."));
}

gboolean qs_haul_reserve(QsHaul *haul, gsize filled, double expected, GError **error)
{
    QsJobs *jobs = &haul->jobs;
    const gboolean adds_visits = haul->has_visits && !jobs->visits;
    if (jobs->count <= haul->room && !adds_visits)
        return TRUE;
    /* Room that is never written to takes no memory, and is given back at the end. */
    haul->room = (gsize)CLAMP(expected, (double)jobs->count, QS_MAX_TRACE_JOBS);
    if (!qs_jobs_reserve(jobs, haul->room, haul->has_arrivals, haul->has_visits) &&
        !qs_jobs_reserve(jobs, haul->room = jobs->count, haul->has_arrivals, haul->has_visits))
        return refuse_memory(error);
    for (gsize i = 0; adds_visits && i < filled; i++)
        jobs->visits[i] = (QsLoggedVisit){.server = QS_UNNAMED, .balancer = QS_UNNAMED};
    return TRUE;
}

static QsJobs file_at(const QsHaul *haul, guint index)
{
    const gsize *ends = (const gsize *)haul->file_ends->data;
    const gsize first = index > 0 ? ends[index - 1] : 0;
    return qs_jobs_part(haul->jobs, first, ends[index] - first);
}

gboolean qs_haul_end_file(QsHaul *haul)
{
    if (!haul->file_ends)
        haul->file_ends = g_array_new(FALSE, FALSE, sizeof(gsize));
    const guint index = g_array_append_val(haul->file_ends, haul->jobs.count)->len - 1;
    const QsJobs own = file_at(haul, index);
    const gsize bytes = own.count * sizeof(double);
    for (guint i = 0; i < index && own.count > 1 && own.arrivals; i++) {
        const QsJobs other = file_at(haul, i);
        if (other.count == own.count && memcmp(other.arrivals, own.arrivals, bytes) == 0 &&
            memcmp(other.durations, own.durations, bytes) == 0 &&
            (!own.visits ||
             memcmp(other.visits, own.visits, own.count * sizeof(QsLoggedVisit)) == 0)) {
            haul->jobs.count -= own.count;
            g_array_set_size(haul->file_ends, index);
            return FALSE;
        }
    }
    return TRUE;
}

/* web2 comes before web10. */
static int compare_names(gconstpointer one, gconstpointer other)
{
    const char *a = *(const char *const *)one, *b = *(const char *const *)other;
    for (; *a || *b; a++, b++) {
        const int longer = (int)strspn(a, "0123456789") - (int)strspn(b, "0123456789");
        if (longer != 0 && g_ascii_isdigit(*a) && g_ascii_isdigit(*b))
            return longer;
        if (*a != *b)
            return (guchar)*a - (guchar)*b;
    }
    return 0;
}

/* The steps that touch every job are done a slice at a time, side by side. */
typedef struct {
    QsHaul *haul;
    gsize count;
    guint8 *used;    /* for each slice, whether some job has each server, and then none */
    guint16 *places; /* the new number of each */
} Slices;

static QsJobs slice_at(const Slices *slices, gsize index)
{
    const QsJobs jobs = slices->haul->jobs;
    const gsize first = jobs.count * index / slices->count;
    return qs_jobs_part(jobs, first, jobs.count * (index + 1) / slices->count - first);
}

static void note_servers(gsize index, gpointer data)
{
    const Slices *slices = data;
    const QsJobs jobs = slice_at(slices, index);
    const guint none = slices->haul->servers.count;
    guint8 *used = slices->used + index * (none + 1);
    for (gsize i = 0; i < jobs.count; i++)
        if (!used[MIN(jobs.visits[i].server, none)] && jobs.durations[i] > 0)
            used[MIN(jobs.visits[i].server, none)] = TRUE;
}

/* Keeps the names that some job has, in order. */
static void name_servers(const Slices *slices)
{
    const QsIndex *all = &slices->haul->servers;
    GPtrArray *names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (guint i = 0; i <= all->count; i++) {
        gboolean used = FALSE;
        for (gsize slice = 0; slice < slices->count; slice++)
            used |= slices->used[slice * (all->count + 1) + i];
        if (used && i < all->count)
            g_ptr_array_add(names, g_strdup(all->entries[i].text));
        slices->places[i] = QS_UNNAMED;
    }
    g_ptr_array_sort(names, compare_names);
    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];
        slices->places[qs_index_find(all, (QsCell){name, name + strlen(name)}, 0)] = (guint16)i;
    }
    slices->haul->log.servers = (GStrv)g_ptr_array_free(names, names->len == 0);
}

/* A log is in the order of its ends, so once the slices are sorted little is left to merge. */
static void renumber_and_sort(gsize index, gpointer data)
{
    const Slices *slices = data;
    const QsJobs jobs = slice_at(slices, index);
    const gboolean has_one_balancer = qs_count_names(slices->haul->log.balancers) == 1;
    for (gsize i = 0; i < jobs.count; i++) {
        QsLoggedVisit *visit = &jobs.visits[i];
        visit->server = slices->places[MIN(visit->server, slices->haul->servers.count)];
        visit->balancer = has_one_balancer ? 0 : visit->balancer;
    }
    if (jobs.arrivals)
        qs_order_jobs(jobs);
}

static guint host_of(const QsHaul *haul, const QsLoggedVisit *visit)
{
    return MIN(visit->balancer, haul->hosts.count);
}

static GArray *list_streams(const QsHaul *haul)
{
    GArray *streams = g_array_new(FALSE, FALSE, sizeof(Stream));
    g_autofree guint *places = g_new0(guint, haul->hosts.count + 1); /* from 1 */
    for (guint file = 0; file < haul->file_ends->len; file++) {
        const QsJobs jobs = file_at(haul, file);
        const guint before = streams->len;
        for (gsize i = 0; i < jobs.count; i++) {
            const guint host = host_of(haul, &jobs.visits[i]);
            const double end =
                jobs.arrivals ? jobs.arrivals[i] + jobs.durations[i] + jobs.visits[i].extra : 0;
            if (places[host] <= before)
                places[host] =
                    g_array_append_vals(streams, &(Stream){file, host, end, end, 0}, 1)->len;
            Stream *stream = &g_array_index(streams, Stream, places[host] - 1);
            stream->first = MIN(stream->first, end);
            stream->last = MAX(stream->last, end);
        }
    }
    return streams;
}

static int by_host_and_time(gconstpointer one, gconstpointer other)
{
    const Stream *a = one, *b = other;
    return a->host != b->host ? (int)a->host - (int)b->host
                              : (a->first > b->first) - (a->first < b->first);
}

static int by_file(gconstpointer one, gconstpointer other)
{
    return (int)((const Stream *)one)->file - (int)((const Stream *)other)->file;
}

static gboolean follows(const Stream *later, const Stream *earlier)
{
    const double overlap = MIN(earlier->last, later->last) - later->first;
    return overlap <= MAX_OVERLAP * MIN(earlier->last - earlier->first, later->last - later->first);
}

/* Streams are one balancer's if they have one host, and follow each other in time. */
static gboolean name_balancers(QsHaul *haul, GError **error)
{
    if (haul->file_ends->len == 1 && haul->hosts.count <= 1) {
        haul->log.balancers = g_strdupv(
            (char *[]){haul->hosts.count ? haul->hosts.entries[0].text : (char *)"", NULL});
        return TRUE;
    }
    g_autoptr(GArray) streams = list_streams(haul);
    g_autoptr(GPtrArray) latest = g_ptr_array_new(); /* each balancer's stream */
    g_array_sort(streams, by_host_and_time);
    for (guint i = 0, first = 0; i < streams->len; i++) {
        Stream *stream = &g_array_index(streams, Stream, i);
        first = i > 0 && stream[-1].host == stream->host ? first : latest->len;
        for (stream->balancer = first;
             stream->balancer < latest->len && !follows(stream, latest->pdata[stream->balancer]);)
            stream->balancer++;
        if (stream->balancer == latest->len)
            g_ptr_array_add(latest, stream);
        latest->pdata[stream->balancer] = stream;
    }
    if (latest->len > QS_MAX_TRACE_NAMES)
        return qs_refuse(error, _("The logs come from more balancers than the limit of %d."),
                         QS_MAX_TRACE_NAMES);
    haul->log.balancers = g_new0(char *, latest->len + 1);
    for (guint i = 0; i < latest->len; i++) {
        const guint host = ((const Stream *)latest->pdata[i])->host;
        haul->log.balancers[i] =
            g_strdup(host < haul->hosts.count ? haul->hosts.entries[host].text : "");
    }

    g_array_sort(streams, by_file);
    g_autofree guint16 *places = g_new0(guint16, haul->hosts.count + 1);
    const Stream *next = (const Stream *)streams->data, *end = next + streams->len;
    for (guint file = 0; file < haul->file_ends->len; file++) {
        const QsJobs jobs = file_at(haul, file);
        for (; next < end && next->file == file; next++)
            places[next->host] = (guint16)next->balancer;
        for (gsize i = 0; i < jobs.count; i++)
            jobs.visits[i].balancer = places[host_of(haul, &jobs.visits[i])];
    }
    return TRUE;
}

static gboolean finish_visits(QsHaul *haul, const QsWork *work, GError **error)
{
    const gsize count = MIN(haul->jobs.count / MIN_SLICE_JOBS + 1, SLICES);
    g_autofree guint8 *used = g_malloc0(count * (haul->servers.count + 1));
    g_autofree guint16 *places = g_new(guint16, haul->servers.count + 1);
    Slices slices = {haul, count, used, places};
    if (!name_balancers(haul, error) ||
        !qs_work_for_each(work, count, note_servers, &slices, error))
        return FALSE;
    name_servers(&slices);
    return qs_work_for_each(work, count, renumber_and_sort, &slices, error);
}

QsTrace *qs_haul_finish(QsHaul *haul, const char *name, const QsWork *work, GError **error)
{
    QsJobs *jobs = &haul->jobs;
    qs_jobs_reserve(jobs, jobs->count, haul->has_arrivals, haul->has_visits);
    if (jobs->visits && !finish_visits(haul, work, error))
        return NULL;
    QsTrace *trace = qs_trace_new_logged(name, jobs, &haul->log);
    if (!trace)
        refuse_memory(error);
    return trace;
}
