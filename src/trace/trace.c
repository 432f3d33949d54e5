// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/trace.h"

#include "trace/burstiness.h"
#include "trace/job-order.h"

#include <math.h>
#include <stdatomic.h>

/* Small enough to stay in the cache while it is read a second time. */
#define SUMMARY_BLOCK 1024

/* Guards a value that is computed once, by whichever thread needs it first. */
typedef struct {
    GMutex lock;
    atomic_bool ready;
} Lazy;

struct QsTrace {
    QsTrace *whole; /* owns the name, the log and the arrays; NULL if this trace does */
    char *name;
    QsJobs jobs, instant;
    QsTraceLog log;

    Lazy lazy_summary, lazy_size, lazy_burstiness;
    QsTraceSummary summary;
    QsSize *size;
    QsBurstiness burstiness;
    char *warning;

    GMutex fit_lock;
    _Atomic(gpointer) fit;
    GDestroyNotify release_fit;
};

static QsTrace *allocate(void)
{
    QsTrace *trace = g_atomic_rc_box_new0(QsTrace);
    g_mutex_init(&trace->lazy_summary.lock);
    g_mutex_init(&trace->lazy_size.lock);
    g_mutex_init(&trace->lazy_burstiness.lock);
    g_mutex_init(&trace->fit_lock);
    return trace;
}

static void clear(gpointer data)
{
    QsTrace *trace = data;
    if (trace->whole) {
        qs_trace_unref(trace->whole);
    } else {
        g_free(trace->name);
        qs_jobs_clear(&trace->jobs);
        qs_jobs_clear(&trace->instant);
        qs_trace_log_clear(&trace->log);
    }
    g_clear_pointer(&trace->size, qs_size_unref);
    g_free(trace->warning);
    if (trace->fit)
        trace->release_fit(trace->fit);
    g_mutex_clear(&trace->fit_lock);
    g_mutex_clear(&trace->lazy_summary.lock);
    g_mutex_clear(&trace->lazy_size.lock);
    g_mutex_clear(&trace->lazy_burstiness.lock);
}

static QsJobs arriving_in(QsJobs jobs, double from, double to)
{
    const gsize first = qs_count_below(jobs.arrivals, jobs.count, from);
    const gsize end = qs_count_below(jobs.arrivals, jobs.count, nextafter(to, INFINITY));
    return qs_jobs_part(jobs, first, end - first);
}

static void start_clock_at(QsJobs jobs, double first)
{
    for (gsize i = 0; first != 0 && i < jobs.count; i++)
        jobs.arrivals[i] = MIN(jobs.arrivals[i] - first, G_MAXDOUBLE);
}

QsTrace *qs_trace_new_logged(const char *name, QsJobs *logged, QsTraceLog *log)
{
    QsJobs jobs = *logged;
    g_return_val_if_fail(jobs.count > 0 && jobs.durations, NULL);

    if (jobs.arrivals && !qs_order_jobs(jobs))
        return NULL;
    QsJobs instant = jobs.visits ? qs_jobs_take_instant(&jobs) : (QsJobs){0};
    if (jobs.arrivals) {
        const double first = jobs.arrivals[0];
        const QsJobs within = arriving_in(instant, first, jobs.arrivals[jobs.count - 1]);
        qs_jobs_copy(instant, within);
        instant.count = within.count;
        start_clock_at(jobs, first);
        start_clock_at(instant, first);
    }

    QsTrace *trace = allocate();
    trace->name = g_utf8_make_valid(name ? name : "", -1);
    trace->jobs = jobs;
    trace->instant = instant;
    trace->log = *log;
    *logged = (QsJobs){0};
    *log = (QsTraceLog){0};
    return trace;
}

QsTrace *qs_trace_new(const char *name, gsize n_jobs, double *durations, double *arrivals)
{
    QsTrace *trace =
        qs_trace_new_logged(name, &(QsJobs){n_jobs, durations, arrivals, NULL}, &(QsTraceLog){0});
    if (!trace)
        g_error("There is no memory to sort the jobs in.");
    return trace;
}

QsTrace *qs_trace_slice(const QsTrace *trace, double from, double to)
{
    if (!trace->jobs.arrivals || !(from <= to))
        return NULL;
    const QsJobs jobs = arriving_in(trace->jobs, from, to);
    if (jobs.count == 0)
        return NULL;
    if (jobs.count == trace->jobs.count)
        return qs_trace_ref(trace);

    QsTrace *slice = allocate();
    slice->whole = qs_trace_ref(trace->whole ? trace->whole : trace);
    slice->name = trace->name;
    slice->log = trace->log;
    slice->jobs = jobs;
    slice->instant = arriving_in(trace->instant, jobs.arrivals[0], jobs.arrivals[jobs.count - 1]);
    return slice;
}

QS_DEFINE_SHARED(QsTrace, qs_trace, clear)

const char *qs_trace_name(const QsTrace *trace)
{
    return trace->name;
}

gsize qs_trace_n_jobs(const QsTrace *trace)
{
    return trace->jobs.count;
}

const double *qs_trace_durations(const QsTrace *trace)
{
    return trace->jobs.durations;
}

const double *qs_trace_arrivals(const QsTrace *trace)
{
    return trace->jobs.arrivals;
}

const QsJobs *qs_trace_jobs(const QsTrace *trace)
{
    return &trace->jobs;
}

const QsTraceLog *qs_trace_log(const QsTrace *trace)
{
    return &trace->log;
}

const QsJobs *qs_trace_instant_requests(const QsTrace *trace)
{
    return &trace->instant;
}

gboolean qs_trace_can_replay(const QsTrace *trace)
{
    return trace && trace->jobs.arrivals &&
           trace->jobs.arrivals[trace->jobs.count - 1] > trace->jobs.arrivals[0];
}

void qs_trace_replay(const QsTrace *trace, gboolean own_sizes, QsScenario *scenario)
{
    scenario->arrivals = QS_ARRIVALS_RECORDED;
    scenario->recording = (QsRecording){trace->jobs.count, trace->jobs.arrivals,
                                        own_sizes ? trace->jobs.durations : NULL};
}

static void compute_once(const QsTrace *trace, const Lazy *guard, void (*compute)(QsTrace *trace))
{
    Lazy *lazy = (Lazy *)guard;
    if (atomic_load(&lazy->ready))
        return;
    g_mutex_lock(&lazy->lock);
    if (!atomic_load(&lazy->ready)) {
        compute((QsTrace *)trace);
        atomic_store(&lazy->ready, TRUE);
    }
    g_mutex_unlock(&lazy->lock);
}

/* Durations are multiplied by `scale`, a power of two, so that their squares cannot overflow. */
typedef struct {
    double count, scale;
    double mean, squares; /* scaled; the squares are of deviations from the mean */
    double min, max;
} Moments;

static void widen_range(Moments *total, const double *values, gsize count)
{
    double min = total->min, max = total->max;
    for (gsize i = 0; i < count; i++) {
        min = MIN(min, values[i]);
        max = MAX(max, values[i]);
    }
    const double scale = ldexp(1, -CLAMP(ilogb(max), -1000, 1000));
    const double change = total->count > 0 ? scale / total->scale : 1;
    *total = (Moments){total->count, scale, total->mean * change, total->squares * change * change,
                       min,          max};
}

/* Chan, Golub and LeVeque's update, which does not cancel when the durations are nearly equal. */
static void add_block(Moments *total, const double *values, gsize count)
{
    widen_range(total, values, count);
    const double n = (double)count, scale = total->scale, origin = values[0] * scale;
    double sum = 0, squares = 0;
    for (gsize i = 0; i < count; i++)
        sum += values[i] * scale - origin;
    const double mean = origin + sum / n;
    for (gsize i = 0; i < count; i++) {
        const double deviation = values[i] * scale - mean;
        squares += deviation * deviation;
    }

    const double shift = mean - total->mean, share = n / (total->count + n);
    total->squares += squares + shift * shift * total->count * share;
    total->mean += shift * share;
    total->count += n;
}

static void compute_summary(QsTrace *trace)
{
    const gsize n = trace->jobs.count;
    Moments total = {.min = INFINITY};
    for (gsize i = 0; i < n; i += SUMMARY_BLOCK)
        add_block(&total, trace->jobs.durations + i, MIN(SUMMARY_BLOCK, n - i));
    trace->summary = (QsTraceSummary){
        .mean = total.mean / total.scale,
        .scv = total.squares / total.count / (total.mean * total.mean),
        .min = total.min,
        .max = total.max,
        .span = trace->jobs.arrivals ? trace->jobs.arrivals[n - 1] - trace->jobs.arrivals[0] : NAN,
    };
}

static void compute_size(QsTrace *trace)
{
    trace->size = qs_size_new_empirical(trace->jobs.durations, trace->jobs.count);
}

static void compute_burstiness(QsTrace *trace)
{
    qs_burstiness_measure(trace, &trace->burstiness);
    trace->warning = qs_burstiness_warning(&trace->burstiness);
}

const QsTraceSummary *qs_trace_summary(const QsTrace *trace)
{
    compute_once(trace, &trace->lazy_summary, compute_summary);
    return &trace->summary;
}

const QsSize *qs_trace_size(const QsTrace *trace)
{
    compute_once(trace, &trace->lazy_size, compute_size);
    return trace->size;
}

const char *qs_trace_arrival_warning(const QsTrace *trace)
{
    compute_once(trace, &trace->lazy_burstiness, compute_burstiness);
    return trace->warning;
}

const QsBurstiness *qs_trace_burstiness(const QsTrace *trace)
{
    compute_once(trace, &trace->lazy_burstiness, compute_burstiness);
    return &trace->burstiness;
}

gpointer qs_trace_kept_fit(const QsTrace *trace)
{
    QsTrace *keeper = (QsTrace *)trace;
    g_mutex_lock(&keeper->fit_lock);
    gpointer kept = atomic_load(&keeper->fit);
    gpointer fit = kept ? g_atomic_rc_box_acquire(kept) : NULL;
    g_mutex_unlock(&keeper->fit_lock);
    return fit;
}

void qs_trace_keep_fit(const QsTrace *trace, gpointer fit, GDestroyNotify release)
{
    QsTrace *keeper = (QsTrace *)trace;
    g_mutex_lock(&keeper->fit_lock);
    gpointer replaced = atomic_exchange(&keeper->fit, fit);
    keeper->release_fit = release;
    g_mutex_unlock(&keeper->fit_lock);
    if (replaced)
        release(replaced);
}
