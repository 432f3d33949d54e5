// SPDX-License-Identifier: GPL-3.0-or-later
/* A merge sort, written here because the jobs lie in several arrays, and because logs are mostly in
 * order already: a merge moves only the jobs where its two halves overlap in time. On a
 * million jobs g_qsort_with_data() takes four times as long, or twice if they are shuffled. */
#include "trace/job-order.h"

#include <math.h>

#define SHORT_RUN 16
#define MAX_DEALT 2048 /* jobs, which stay in the cache */
#define BUCKETS_A_JOB 2

gsize qs_count_below(const double *values, gsize count, double limit)
{
    gsize low = 0, high = count;
    while (low < high) {
        const gsize middle = low + (high - low) / 2;
        if (values[middle] < limit)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* As qs_jobs_part(), for jobs that are known to have arrivals and durations. */
static QsJobs run_of(QsJobs jobs, gsize first, gsize count)
{
    return (QsJobs){count, jobs.durations + first, jobs.arrivals + first,
                    jobs.visits ? jobs.visits + first : NULL};
}

static inline void move(QsJobs to, gsize place, QsJobs from, gsize index)
{
    to.arrivals[place] = from.arrivals[index];
    to.durations[place] = from.durations[index];
    if (to.visits && from.visits)
        to.visits[place] = from.visits[index];
}

static void insertion_sort(QsJobs jobs, QsJobs spare)
{
    for (gsize i = 1; i < jobs.count; i++) {
        const double arrival = jobs.arrivals[i];
        if (jobs.arrivals[i - 1] <= arrival)
            continue;
        move(spare, 0, jobs, i);
        gsize j = i;
        for (; j > 0 && jobs.arrivals[j - 1] > arrival; j--)
            move(jobs, j, jobs, j - 1);
        move(jobs, j, spare, 0);
    }
}

/* Merges the runs before and from `half`. */
static void merge(QsJobs jobs, gsize half, QsJobs spare)
{
    gsize out = qs_count_below(jobs.arrivals, half, nextafter(jobs.arrivals[half], INFINITY));
    const gsize moved = half - out;
    qs_jobs_copy(spare, run_of(jobs, out, moved));

    gsize left = 0, right = half;
    for (; left < moved && right < jobs.count; out++) {
        /* Indexing, where a branch would be mispredicted half the time. */
        const gsize later = jobs.arrivals[right] < spare.arrivals[left];
        const double durations[] = {spare.durations[left], jobs.durations[right]};
        jobs.arrivals[out] = MIN(jobs.arrivals[right], spare.arrivals[left]);
        jobs.durations[out] = durations[later];
        if (jobs.visits && spare.visits)
            jobs.visits[out] = *(later ? &jobs.visits[right] : &spare.visits[left]);
        right += later;
        left += 1 - later;
    }
    qs_jobs_copy(run_of(jobs, out, 0), run_of(spare, left, moved - left));
}

/* Deals the jobs into buckets by their arrivals, which leaves few out of order. Returns the most
 * that share a bucket. */
static gsize deal(QsJobs jobs, QsJobs spare)
{
    double first = jobs.arrivals[0], last = first;
    for (gsize i = 1; i < jobs.count; i++) {
        first = MIN(first, jobs.arrivals[i]);
        last = MAX(last, jobs.arrivals[i]);
    }
    const gsize count = BUCKETS_A_JOB * jobs.count;
    const double scale = (double)(count - 1) / (last - first);
    if (!isnormal(scale))
        return jobs.count;

    guint16 buckets[MAX_DEALT], places[BUCKETS_A_JOB * MAX_DEALT] = {0}, most = 0;
    for (gsize i = 0; i < jobs.count; i++)
        places[buckets[i] = (guint16)((jobs.arrivals[i] - first) * scale)]++;
    for (gsize bucket = 0, before = 0; bucket < count; bucket++) {
        const guint16 own = places[bucket];
        most = MAX(most, own);
        places[bucket] = (guint16)before;
        before += own;
    }
    qs_jobs_copy(spare, jobs);
    for (gsize i = 0; i < jobs.count; i++)
        move(jobs, places[buckets[i]]++, spare, i);
    return most;
}

static void merge_sort(QsJobs jobs, QsJobs spare)
{
    if (jobs.count <= SHORT_RUN) {
        insertion_sort(jobs, spare);
        return;
    }
    if (qs_is_sorted(jobs.arrivals, jobs.count))
        return;
    const gsize half = jobs.count / 2;
    merge_sort(run_of(jobs, 0, half), spare);
    merge_sort(run_of(jobs, half, jobs.count - half), spare);
    if (jobs.arrivals[half] < jobs.arrivals[half - 1])
        merge(jobs, half, spare);
}

gboolean qs_is_sorted(const double *values, gsize count)
{
    gsize ordered = 1;
    while (ordered < count && values[ordered - 1] <= values[ordered])
        ordered++;
    return ordered >= count;
}

gboolean qs_order_jobs(QsJobs jobs)
{
    if (qs_is_sorted(jobs.arrivals, jobs.count))
        return TRUE;

    const gsize room = MAX(jobs.count / 2, MIN(jobs.count, MAX_DEALT));
    g_auto(QsJobs) spare = {room, g_try_new(double, room), g_try_new(double, room),
                            jobs.visits ? g_try_new(QsLoggedVisit, room) : NULL};
    if (!spare.durations || !spare.arrivals || (jobs.visits && !spare.visits))
        return FALSE;
    for (gsize first = 0; first < jobs.count; first += MAX_DEALT) {
        const QsJobs part = run_of(jobs, first, MIN(jobs.count - first, MAX_DEALT));
        if (!qs_is_sorted(part.arrivals, part.count) && deal(part, spare) <= SHORT_RUN)
            insertion_sort(part, spare);
    }
    merge_sort(jobs, spare);
    return TRUE;
}
