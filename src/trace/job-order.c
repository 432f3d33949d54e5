// SPDX-License-Identifier: GPL-3.0-or-later
/* A merge sort, written here because the jobs lie in two arrays, and because logs are mostly in
 * order already: a merge moves only the jobs where its two halves overlap in time. On a
 * million jobs g_qsort_with_data() takes four times as long, or twice if they are shuffled. */
#include "trace/job-order.h"

#include <math.h>
#include <string.h>

#define SHORT_RUN 16

typedef struct {
    double *arrivals, *durations;
} Jobs;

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

static Jobs skip(Jobs jobs, gsize count)
{
    return (Jobs){jobs.arrivals + count, jobs.durations + count};
}

static void copy(Jobs to, Jobs from, gsize count)
{
    memcpy(to.arrivals, from.arrivals, count * sizeof(double));
    memcpy(to.durations, from.durations, count * sizeof(double));
}

static void insertion_sort(Jobs jobs, gsize count)
{
    for (gsize i = 1; i < count; i++) {
        const double arrival = jobs.arrivals[i], duration = jobs.durations[i];
        gsize j = i;
        for (; j > 0 && jobs.arrivals[j - 1] > arrival; j--) {
            jobs.arrivals[j] = jobs.arrivals[j - 1];
            jobs.durations[j] = jobs.durations[j - 1];
        }
        jobs.arrivals[j] = arrival;
        jobs.durations[j] = duration;
    }
}

/* Merges the runs [0, half) and [half, count). */
static void merge(Jobs jobs, gsize half, gsize count, Jobs spare)
{
    gsize out = qs_count_below(jobs.arrivals, half, nextafter(jobs.arrivals[half], INFINITY));
    const gsize moved = half - out;
    copy(spare, skip(jobs, out), moved);

    gsize left = 0, right = half;
    while (left < moved && right < count) {
        /* Indexing, where a branch would be mispredicted half the time. */
        const gsize later = jobs.arrivals[right] < spare.arrivals[left];
        const double durations[] = {spare.durations[left], jobs.durations[right]};
        jobs.arrivals[out] = MIN(jobs.arrivals[right], spare.arrivals[left]);
        jobs.durations[out++] = durations[later];
        right += later;
        left += 1 - later;
    }
    copy(skip(jobs, out), skip(spare, left), moved - left);
}

static void merge_sort(Jobs jobs, gsize count, Jobs spare)
{
    if (count <= SHORT_RUN) {
        insertion_sort(jobs, count);
        return;
    }
    const gsize half = count / 2;
    merge_sort(jobs, half, spare);
    merge_sort(skip(jobs, half), count - half, spare);
    if (jobs.arrivals[half] < jobs.arrivals[half - 1])
        merge(jobs, half, count, spare);
}

gboolean qs_is_sorted(const double *values, gsize count)
{
    gsize ordered = 1;
    while (ordered < count && values[ordered - 1] <= values[ordered])
        ordered++;
    return ordered >= count;
}

void qs_order_jobs(double *arrivals, double *durations, gsize count)
{
    if (qs_is_sorted(arrivals, count))
        return;

    g_autofree double *spare = g_new(double, count);
    merge_sort((Jobs){arrivals, durations}, count, (Jobs){spare, spare + count / 2});
}
