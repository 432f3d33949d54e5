// SPDX-License-Identifier: GPL-3.0-or-later
#include "recover/recover.h"

#include "model/error.h"
#include "recover/capacity.h"
#include "recover/likelihood.h"
#include "recover/requests.h"
#include "recover/speeds.h"
#include "recover/words.h"
#include "trace/import.h"
#include "trace/job-order.h"

#include <glib/gi18n.h>
#include <math.h>

#define SEARCHED_STAYS 200000
#define MIN_REQUESTS 100
#define MIN_MEDIAN_STEPS 2.5
#define FINEST_STEP 1e-3  /* of the median duration: finer stamps are not trusted further */
#define SWAPPED_SHARE 0.1 /* networks reorder requests by more than a stamp's step */

typedef struct {
    const QsTrace *trace;
    const QsTraceLog *log;
    QsClusterHints hints;
    const QsWork *work;
    QsSteps steps;
    double step;     /* of the times at the servers */
    QsJobs requests; /* with their logged times */
    double *sizes;   /* NULL unless they are recovered */
    QsRecovery *recovery;
} Inquiry;

static void clear(gpointer box)
{
    QsRecovery *recovery = box;
    g_strfreev(recovery->names);
    g_free(recovery->places);
    g_free(recovery->speeds);
    g_free(recovery->weights);
    g_clear_pointer(&recovery->jobs, qs_trace_unref);
    g_clear_pointer(&recovery->logged, qs_trace_unref);
    g_ptr_array_unref(recovery->doubts);
    g_free(recovery->reason);
    g_free(recovery->remedy);
}

QS_DEFINE_SHARED(QsRecovery, qs_recovery, clear)

static gboolean refuse_for_memory(GError **error)
{
    return qs_refuse(error, _("There is not enough memory to find the log’s cluster."));
}

static gboolean check_hints(const QsClusterHints *hints, GError **error)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsScenario scenario = qs_scenario_new(size, 0.5);
    scenario.servers = MAX(hints->n_speeds, 1);
    scenario.workers = hints->workers ? hints->workers : QS_UNLIMITED_WORKERS;
    scenario.cores = hints->cores;
    scenario.balancers = hints->balancers;
    scenario.speeds = hints->n_speeds ? hints->speeds : NULL;
    return qs_scenario_check(&scenario, QS_ANY_CLUSTER | QS_FEATURE_SERVERS, error);
}

/* Why the order of events at the servers cannot be known; NULL if it can. */
static const char *obstacle(const Inquiry *inquiry)
{
    const QsJobs *requests = &inquiry->requests;
    gsize named = 0;
    for (gsize i = 0; requests->visits && i < requests->count; i++)
        named += requests->visits[i].server != QS_UNNAMED;
    if (named <= requests->count / 2)
        return _("The log does not say which server took each request.");
    if (!qs_trace_can_replay(inquiry->trace))
        return _("The log does not say when each request came.");
    if (inquiry->steps.median < MIN_MEDIAN_STEPS * inquiry->step)
        return inquiry->steps.stamps == 1
                   ? _("The log’s time stamps are whole seconds, which hide the order of events.")
                   : _("Most requests last only a step or two of the log’s clock, which hides the "
                       "order of events.");
    if (named < MIN_REQUESTS)
        return _("The log has too few requests to show how its servers work.");
    return NULL;
}

static void name_servers(Inquiry *inquiry)
{
    QsRecovery *recovery = inquiry->recovery;
    const guint count = qs_count_names(inquiry->log->servers);
    if (count == 0)
        return;
    recovery->servers = count;
    recovery->certainty[QS_FOUND_SERVERS].sureness = QS_SURENESS_SURE;
    recovery->places = g_new(guint, count);
    for (guint i = 0; i < count; i++)
        recovery->places[i] = i;
    recovery->names = g_new0(char *, recovery->servers + 1);
    recovery->speeds = g_new(double, recovery->servers);
    for (guint i = 0; i < recovery->servers; i++) {
        recovery->names[i] = g_strdup(inquiry->log->servers[recovery->places[i]]);
        recovery->speeds[i] = i < inquiry->hints.n_speeds ? inquiry->hints.speeds[i] : 1;
    }
}

static void scale_to_speed_one(Inquiry *inquiry, const QsLogMoments *moments, guint named)
{
    QsRecovery *recovery = inquiry->recovery;
    g_autofree double *speeds = g_new(double, named);
    const QsCertainty certainty = qs_find_speeds(moments, named, speeds);
    if (inquiry->hints.n_speeds == 0)
        recovery->certainty[QS_FOUND_SPEEDS] = certainty;
    for (guint i = 0; i < recovery->servers; i++) {
        if (inquiry->hints.n_speeds > 0)
            speeds[recovery->places[i]] = recovery->speeds[i];
        recovery->speeds[i] = speeds[recovery->places[i]];
    }
    for (gsize i = 0; i < inquiry->requests.count; i++)
        if (inquiry->requests.visits[i].server < named)
            inquiry->sizes[i] *= speeds[inquiry->requests.visits[i].server];
}

static gboolean take_out_queues(Inquiry *inquiry, const QsStays *stays, QsCapacity capacity,
                                GError **error)
{
    inquiry->sizes = g_try_new(double, inquiry->requests.count);
    if (!inquiry->sizes)
        return refuse_for_memory(error);
    memcpy(inquiry->sizes, inquiry->requests.durations, inquiry->requests.count * sizeof(double));
    g_autofree QsLogMoments *moments = g_new0(QsLogMoments, stays->n_stretches);
    g_auto(QsService) service = qs_service_new(stays);
    for (gsize server = 0; server < stays->n_stretches; server++) {
        const QsStretch stretch = stays->stretches[server];
        if (qs_work_cancelled(inquiry->work, error))
            return FALSE;
        qs_service_find(&service, stretch, capacity, QS_SLACK_STEPS * stays->step, SWAPPED_SHARE);
        for (gsize i = 0; i < stretch.count; i++) {
            const double alone = MAX(service.alone[i], stays->step / 2), value = log(alone);
            inquiry->sizes[stretch.stays[i].job] = alone;
            if (service.alone[i] < 0)
                continue;
            moments[server].count++;
            moments[server].sum += value;
            moments[server].squares += value * value;
        }
    }
    scale_to_speed_one(inquiry, moments, (guint)stays->n_stretches);
    return TRUE;
}

static gboolean find_cluster(Inquiry *inquiry, GError **error)
{
    QsRecovery *recovery = inquiry->recovery;
    g_autoptr(QsStays) stays =
        qs_stays_new(&inquiry->requests, qs_count_names(inquiry->log->servers), inquiry->step,
                     inquiry->work, error);
    if (!stays)
        return FALSE;
    g_autoptr(QsStays) sample = qs_stays_sample(stays, SEARCHED_STAYS);
    const QsCapacity given = {inquiry->hints.workers, inquiry->hints.cores};
    const QsCapacityFound found = qs_find_capacity(sample, given, inquiry->work);
    recovery->recovered = TRUE;
    recovery->workers = found.capacity.workers;
    recovery->cores = found.capacity.cores;
    recovery->certainty[QS_FOUND_WORKERS] = found.workers;
    recovery->certainty[QS_FOUND_CORES] = found.cores;
    return take_out_queues(inquiry, stays, found.capacity, error);
}

static void explain_failure(Inquiry *inquiry, const char *reason)
{
    QsRecovery *recovery = inquiry->recovery;
    recovery->reason = g_strdup(reason);
    recovery->may_include_queueing =
        recovery->servers > 0 || qs_format_is_of_requests(inquiry->log->format);
    if (!recovery->may_include_queueing)
        return;
    recovery->remedy = qs_log_remedy(inquiry->log->format);
    qs_sentences_add(recovery->doubts, reason);
    qs_sentences_add(recovery->doubts,
                     _("The logged times may therefore include queueing inside the servers, and "
                       "advice that takes them as job sizes is then too cautious."));
    qs_sentences_add(recovery->doubts, recovery->remedy);
}

static QsTrace *trace_of(const Inquiry *inquiry, QsJobs *jobs)
{
    QsTraceLog log = *inquiry->log;
    log.format = g_strdup(log.format);
    log.assumed_unit = g_strdup(log.assumed_unit);
    log.servers = jobs->visits ? g_strdupv(log.servers) : NULL;
    log.balancers = jobs->visits ? g_strdupv(log.balancers) : NULL;
    log.has_delays &= jobs->visits != NULL;
    log.has_totals &= jobs->visits != NULL;
    log.whole_seconds &= !qs_stamps_are_coarse(inquiry->steps);
    const double step = inquiry->steps.durations > 0 ? inquiry->steps.durations : inquiry->step;
    for (gsize i = 0; i < jobs->count; i++)
        if (!(jobs->durations[i] > 0))
            jobs->durations[i] = MAX(step / 2, G_MINDOUBLE);
    return qs_trace_new_logged(qs_trace_name(inquiry->trace), jobs, &log);
}

/* Both traces are sorted stably by the same arrivals, so they keep the same order. */
static gboolean make_traces(Inquiry *inquiry, GError **error)
{
    QsRecovery *recovery = inquiry->recovery;
    QsJobs *requests = &inquiry->requests;
    if (requests->arrivals && (recovery->recovered || recovery->may_include_queueing))
        qs_requests_trim_lead(*requests);
    if (requests->arrivals && qs_stamps_are_coarse(inquiry->steps))
        qs_requests_spread(*requests, inquiry->steps.stamps);
    if (inquiry->sizes) {
        g_auto(QsJobs) own = {requests->count, g_steal_pointer(&inquiry->sizes),
                              g_try_new(double, requests->count), NULL};
        if (!own.arrivals)
            return refuse_for_memory(error);
        memcpy(own.arrivals, requests->arrivals, own.count * sizeof(double));
        recovery->jobs = trace_of(inquiry, &own);
    }
    recovery->logged = trace_of(inquiry, requests);
    if (!recovery->jobs)
        recovery->jobs = qs_trace_ref(recovery->logged);
    return TRUE;
}

static void take_hints(Inquiry *inquiry)
{
    QsRecovery *recovery = inquiry->recovery;
    const QsClusterHints *hints = &inquiry->hints;
    const QsScenario given = {.workers = hints->workers ? hints->workers : hints->cores,
                              .cores = hints->cores};
    const guint named = qs_count_names(inquiry->log->balancers);
    recovery->workers = qs_scenario_workers(&given);
    recovery->cores = qs_scenario_cores(&given);
    recovery->balancers = hints->balancers ? hints->balancers : CLAMP(named, 1, QS_MAX_BALANCERS);
    const guint hinted[QS_N_FOUND] = {0, hints->workers, hints->cores, hints->n_speeds,
                                      hints->balancers};
    for (QsFound part = 0; part < QS_N_FOUND; part++)
        if (hinted[part])
            recovery->certainty[part].sureness = QS_SURENESS_GIVEN;
}

static gboolean inquire(Inquiry *inquiry, GError **error)
{
    if (!qs_requests_gather(inquiry->trace, &inquiry->requests))
        return refuse_for_memory(error);
    take_hints(inquiry);
    name_servers(inquiry);
    const char *reason = obstacle(inquiry);
    if (reason)
        explain_failure(inquiry, reason);
    else if (!find_cluster(inquiry, error))
        return FALSE;
    return !qs_work_cancelled(inquiry->work, error) && make_traces(inquiry, error);
}

QsRecovery *qs_recover(const QsTrace *trace, const QsClusterHints *hints, const QsWork *work,
                       GError **error)
{
    if (hints && !check_hints(hints, error))
        return NULL;
    g_autoptr(QsRecovery) recovery = g_atomic_rc_box_new0(QsRecovery);
    recovery->doubts = g_ptr_array_new_with_free_func(g_free);
    const QsSteps steps = qs_steps_of(trace);
    Inquiry inquiry = {
        .trace = trace,
        .log = qs_trace_log(trace),
        .hints = hints ? *hints : (QsClusterHints){0},
        .work = work,
        .steps = steps,
        .step = fmax(fmax(steps.stamps, steps.durations), FINEST_STEP * steps.median),
        .recovery = recovery,
    };
    const gboolean done = inquire(&inquiry, error);
    qs_jobs_clear(&inquiry.requests);
    g_free(inquiry.sizes);
    return done ? g_steal_pointer(&recovery) : NULL;
}

void qs_recovery_fill(const QsRecovery *recovery, QsScenario *scenario)
{
    scenario->size = qs_trace_size(recovery->jobs);
    if (qs_trace_can_replay(recovery->jobs)) {
        qs_trace_replay(recovery->jobs, TRUE, scenario);
        scenario->traffic = 1;
    }
    if (recovery->servers > 0)
        scenario->servers = recovery->servers;
    scenario->workers = recovery->workers;
    scenario->cores = recovery->cores;
    scenario->balancers = recovery->balancers;
    scenario->speeds = recovery->speeds;
    scenario->n_speeds = recovery->servers;
    scenario->weights = recovery->weights;
    scenario->n_weights = recovery->weights ? recovery->servers : 0;
}
