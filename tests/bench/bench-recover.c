// SPDX-License-Identifier: GPL-3.0-or-later
/* Finding the cluster in a synthetic log of ten million requests, in processor time: against a
 * qsort() of its departures, which is where a plain sweep would begin. */
#include "model/init.h"
#include "recover/made-up-log.h"
#include "support/bench.h"

#include <stdlib.h>

#define REQUESTS 10000000
#define CANCELS 8

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double time_to_sort(const QsJobs *jobs)
{
    g_autofree double *ends = g_new(double, jobs->count);
    const double start = qs_bench_processor_time();
    for (gsize i = 0; i < jobs->count; i++)
        ends[i] = jobs->arrivals[i] + jobs->durations[i];
    qsort(ends, jobs->count, sizeof *ends, compare);
    return qs_bench_processor_time() - start;
}

typedef struct {
    const QsTrace *trace;
    QsWork work;
} Call;

static gpointer recover(gpointer data)
{
    const Call *call = data;
    g_autoptr(QsRecovery) recovery = qs_recover(call->trace, NULL, &call->work, NULL);
    return GUINT_TO_POINTER(recovery ? recovery->workers : 0);
}

static double time_to_stop(const QsTrace *trace, double after)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    Call call = {trace, {.cancellable = cancellable}};
    const double start = qs_bench_processor_time();
    GThread *thread = g_thread_new(NULL, recover, &call);
    while (qs_bench_processor_time() < start + after)
        g_usleep(1000);
    g_cancellable_cancel(cancellable);
    g_thread_join(thread);
    return qs_bench_processor_time() - start - after;
}

static QsTrace *trace_of(gsize requests, guint balancers)
{
    g_auto(QsMadeUpLog) log = qs_made_up_log((QsMadeUpCluster){
        "haproxy-random", .servers = 20, .workers = 4, .balancers = balancers, .jobs = requests});
    return qs_made_up_trace(&log);
}

static double time_to_recover(const QsTrace *trace)
{
    const double start = qs_bench_processor_time();
    if (GPOINTER_TO_UINT(recover(&(Call){.trace = trace})) != 4)
        g_error("The workers were not found");
    return qs_bench_processor_time() - start;
}

int main(void)
{
    qs_init();
    g_autoptr(QsTrace) alone = trace_of(25000, 1), several = trace_of(25000, 4);
    qs_bench_note("25,000 requests, one balancer", 1e3 * time_to_recover(alone), "ms");
    qs_bench_note("25,000 requests, four balancers", 1e3 * time_to_recover(several), "ms");

    g_autoptr(QsTrace) large = trace_of(REQUESTS, 4);
    const double whole = time_to_recover(large);
    qs_bench_note("Ten million requests, four balancers", whole, "s");
    qs_bench_at_most("against sorting their departures", whole / time_to_sort(qs_trace_jobs(large)),
                     "×", 3);
    double slowest = 0;
    for (int i = 0; i < CANCELS; i++) {
        const double wait = time_to_stop(large, whole * i / (CANCELS + 2));
        slowest = MAX(slowest, wait);
    }
    qs_bench_at_most("Longest wait to stop, of the whole", 100 * slowest / whole, "%", 25);
    return qs_bench_status();
}
