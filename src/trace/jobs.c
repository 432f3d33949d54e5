// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/jobs.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define HUGE_PAGE (2 << 20)

void qs_jobs_clear(QsJobs *jobs)
{
    g_free(jobs->durations);
    g_free(jobs->arrivals);
    g_free(jobs->visits);
    *jobs = (QsJobs){0};
}

void qs_trace_log_clear(QsTraceLog *log)
{
    g_free(log->format);
    g_free(log->assumed_unit);
    g_strfreev(log->servers);
    g_strfreev(log->balancers);
    *log = (QsTraceLog){0};
}

/* Filling new memory a small page at a time costs as much as parsing does. */
static void prefer_huge_pages(void *memory, gsize size)
{
#ifdef MADV_HUGEPAGE
    /* From the start of its page, or the mapping would be split and could not grow in place. */
    const gsize lead = (guintptr)memory % (gsize)sysconf(_SC_PAGESIZE);
    if (size > 2 * HUGE_PAGE)
        madvise((char *)memory - lead, size + lead, MADV_HUGEPAGE);
#endif
}

static gpointer resize(gpointer array, gsize size, gboolean *done)
{
    gpointer resized = g_try_realloc(array, MAX(size, 1));
    *done &= resized != NULL;
    if (resized)
        prefer_huge_pages(resized, size);
    return resized ? resized : array;
}

gboolean qs_jobs_reserve(QsJobs *jobs, gsize count, gboolean arrivals, gboolean visits)
{
    gboolean done = TRUE;
    jobs->durations = resize(jobs->durations, count * sizeof(double), &done);
    if (arrivals)
        jobs->arrivals = resize(jobs->arrivals, count * sizeof(double), &done);
    if (visits)
        jobs->visits = resize(jobs->visits, count * sizeof(QsLoggedVisit), &done);
    return done;
}

void qs_jobs_copy(QsJobs to, QsJobs from)
{
    if (from.count == 0)
        return;
    memmove(to.durations, from.durations, from.count * sizeof(double));
    if (to.arrivals)
        memmove(to.arrivals, from.arrivals, from.count * sizeof(double));
    if (to.visits)
        memmove(to.visits, from.visits, from.count * sizeof(QsLoggedVisit));
}

QsJobs qs_jobs_take_instant(QsJobs *jobs)
{
    gsize count = 0, kept = 0;
    for (gsize i = 0; i < jobs->count; i++)
        count += jobs->durations[i] == 0;
    if (count == 0)
        return (QsJobs){0};
    QsJobs instant = {0, g_new(double, count), jobs->arrivals ? g_new(double, count) : NULL,
                      jobs->visits ? g_new(QsLoggedVisit, count) : NULL};
    for (gsize i = 0, first = 0; i <= jobs->count; i++) {
        if (i < jobs->count && jobs->durations[i] != 0)
            continue;
        qs_jobs_copy(qs_jobs_part(*jobs, kept, 0), qs_jobs_part(*jobs, first, i - first));
        kept += i - first;
        first = i + 1;
        if (i < jobs->count)
            qs_jobs_copy(qs_jobs_part(instant, instant.count++, 0), qs_jobs_part(*jobs, i, 1));
    }
    jobs->count = kept;
    return instant;
}
