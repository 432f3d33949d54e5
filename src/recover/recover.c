// SPDX-License-Identifier: GPL-3.0-or-later
#include "recover/inquiry.h"
#include "recover/picks.h"
#include "trace/job-order.h"

#include <math.h>

#define FINEST_STEP 1e-3      /* of the median duration: finer stamps are not trusted further */
#define MIN_CLOCK_EVIDENCE 30 /* a search among many shifts finds some by chance */
#define CYCLES_MARGIN 0.25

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

static void name_servers(QsInquiry *inquiry)
{
    QsRecovery *recovery = inquiry->recovery;
    const guint named = qs_count_names(inquiry->log->servers);
    if (named == 0 || !inquiry->requests.visits)
        return;
    const QsPresence *presence = &inquiry->presence;
    inquiry->presence = qs_find_presence(&inquiry->requests, named);
    recovery->servers = presence->typical;
    recovery->places = g_steal_pointer(&inquiry->presence.places);
    recovery->certainty[QS_FOUND_SERVERS] =
        (QsCertainty){presence->least == presence->most ? QS_SURENESS_SURE : QS_SURENESS_LIKELY,
                      presence->least, presence->most};
    recovery->names = g_new0(char *, recovery->servers + 1);
    recovery->speeds = g_new(double, recovery->servers);
    for (guint i = 0; i < recovery->servers; i++)
        recovery->names[i] = g_strdup(inquiry->log->servers[recovery->places[i]]);
}

/* What is said of a cluster until the log says more. */
static void take_hints(QsInquiry *inquiry)
{
    QsRecovery *recovery = inquiry->recovery;
    const QsClusterHints *hints = &inquiry->hints;
    const guint named = qs_count_names(inquiry->log->balancers);
    recovery->workers = hints->workers ? hints->workers : MAX(hints->cores, 1);
    recovery->cores = hints->cores ? MIN(hints->cores, recovery->workers)
                      : recovery->workers == QS_UNLIMITED_WORKERS ? 1
                                                                  : recovery->workers;
    recovery->balancers = hints->balancers ? hints->balancers : CLAMP(named, 1, QS_MAX_BALANCERS);
    for (guint i = 0; i < recovery->servers; i++)
        recovery->speeds[i] = i < hints->n_speeds ? hints->speeds[i] : 1;
    const guint hinted[QS_N_FOUND] = {0, hints->workers, hints->cores, hints->n_speeds,
                                      hints->balancers};
    for (QsFound part = QS_FOUND_WORKERS; part < QS_N_FOUND; part++)
        recovery->certainty[part] =
            (QsCertainty){.sureness = hinted[part] ? QS_SURENESS_GIVEN : QS_SURENESS_UNKNOWN};
    if (hints->balancers || recovery->needs_hints)
        return;
    /* HAProxy's threads share their state; another product may hide processes behind a name. */
    if (g_strcmp0(inquiry->log->format, "haproxy") == 0)
        recovery->certainty[QS_FOUND_BALANCERS].sureness =
            named > 0 ? QS_SURENESS_SURE : QS_SURENESS_LIKELY;
    else if (named > 1)
        recovery->certainty[QS_FOUND_BALANCERS].sureness = QS_SURENESS_AT_LEAST;
}

static void guess_balancers(QsInquiry *inquiry)
{
    QsRecovery *recovery = inquiry->recovery;
    const QsPresence *presence = &inquiry->presence;
    const QsJobs steady =
        qs_jobs_part(inquiry->requests, presence->first, presence->end - presence->first);
    const QsPicks picks =
        qs_read_picks(&steady, recovery->places, recovery->servers, inquiry->step);
    recovery->policy = qs_rule_policy(picks.rule, inquiry->log->format);
    recovery->certainty[QS_FOUND_POLICY].sureness = picks.sureness;
    recovery->weights = picks.weights;
    inquiry->picks_are_whole = picks.rule != QS_RULE_UNKNOWN && picks.rule != QS_RULE_RANDOM;

    QsCertainty *certainty = &recovery->certainty[QS_FOUND_BALANCERS];
    if (certainty->sureness >= QS_SURENESS_SURE || picks.processes == 0)
        return;
    if (picks.processes == 1) {
        certainty->sureness = MAX(certainty->sureness, picks.sureness);
        return;
    }
    const guint count = MIN(recovery->balancers * picks.processes, QS_MAX_BALANCERS);
    const guint margin = (guint)rint(CYCLES_MARGIN * count);
    recovery->balancers = count;
    *certainty = (QsCertainty){QS_SURENESS_LIKELY, MAX(count - margin, 2), count + margin};
}

static QsStays *stays_of(const QsInquiry *inquiry, GError **error)
{
    return qs_stays_new(&inquiry->requests, qs_count_names(inquiry->log->servers), inquiry->step,
                        inquiry->work, error);
}

/* Replaces the stays if any clock has to be moved. The first time, it notes the evidence so far. */
static gboolean move_clocks(QsInquiry *inquiry, const QsClocks *clocks, const double *shifts,
                            QsStays **stays, double *evidence, GError **error)
{
    const QsJobs *requests = &inquiry->requests;
    gboolean any = FALSE;
    for (guint i = 0; i < clocks->balancers; i++) {
        inquiry->clock_shifts[i] += shifts[i];
        any |= shifts[i] != 0;
    }
    if (!any)
        return TRUE;
    if (isnan(*evidence))
        *evidence = qs_queue_evidence(clocks, *stays);
    for (gsize i = 0; i < requests->count; i++)
        if (requests->visits[i].balancer < clocks->balancers)
            requests->arrivals[i] += shifts[requests->visits[i].balancer];
    g_clear_pointer(stays, qs_stays_free);
    if (!qs_order_jobs(*requests))
        return qs_refuse_for_memory(error);
    *stays = stays_of(inquiry, error);
    return *stays != NULL;
}

static gboolean align_clocks(QsInquiry *inquiry, QsStays **stays, GError **error)
{
    const QsClocks clocks = {&inquiry->requests,
                             qs_count_names(inquiry->log->balancers),
                             inquiry->steps.median,
                             {inquiry->hints.workers, inquiry->hints.cores},
                             inquiry->work};
    if (clocks.balancers < 2 || clocks.balancers > QS_MAX_ALIGNED_BALANCERS)
        return TRUE;
    double shifts[QS_MAX_ALIGNED_BALANCERS], before = NAN;
    qs_align_roughly(&clocks, *stays, shifts);
    if (!move_clocks(inquiry, &clocks, shifts, stays, &before, error))
        return FALSE;
    qs_align_finely(&clocks, *stays, shifts);
    if (!move_clocks(inquiry, &clocks, shifts, stays, &before, error))
        return FALSE;
    if (isnan(before) || qs_queue_evidence(&clocks, *stays) > before + MIN_CLOCK_EVIDENCE)
        return TRUE;
    for (guint i = 0; i < clocks.balancers; i++)
        shifts[i] = -inquiry->clock_shifts[i];
    return move_clocks(inquiry, &clocks, shifts, stays, &before, error);
}

static gboolean find_cluster(QsInquiry *inquiry, GError **error)
{
    g_autoptr(QsStays) stays = stays_of(inquiry, error);
    if (!stays || !align_clocks(inquiry, &stays, error) || qs_work_cancelled(inquiry->work, error))
        return FALSE;
    name_servers(inquiry);
    take_hints(inquiry);
    return qs_inquire_sizes(inquiry, stays, error);
}

static QsTrace *trace_of(const QsInquiry *inquiry, QsJobs *jobs)
{
    g_auto(QsTraceLog) log = *inquiry->log;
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
static gboolean make_traces(QsInquiry *inquiry, GError **error)
{
    QsRecovery *recovery = inquiry->recovery;
    QsJobs *requests = &inquiry->requests;
    if (requests->arrivals && qs_stamps_are_coarse(inquiry->steps))
        qs_requests_spread(*requests, inquiry->steps.stamps);
    if (inquiry->sizes && requests->arrivals) {
        g_auto(QsJobs) own = {requests->count, g_steal_pointer(&inquiry->sizes),
                              g_try_new(double, requests->count), NULL};
        if (!own.arrivals)
            return qs_refuse_for_memory(error);
        memcpy(own.arrivals, requests->arrivals, own.count * sizeof(double));
        recovery->jobs = trace_of(inquiry, &own);
        if (!recovery->jobs)
            return qs_refuse_for_memory(error);
    }
    recovery->logged = trace_of(inquiry, requests);
    if (!recovery->logged)
        return qs_refuse_for_memory(error);
    if (!recovery->jobs)
        recovery->jobs = qs_trace_ref(recovery->logged);
    return TRUE;
}

static double load_of(const QsInquiry *inquiry)
{
    const QsRecovery *recovery = inquiry->recovery;
    const QsJobs *requests = &inquiry->requests;
    double work = 0, capacity = 0;
    for (gsize i = 0; i < requests->count; i++)
        work += inquiry->sizes[i];
    for (guint i = 0; i < recovery->servers; i++)
        capacity += recovery->speeds[i] * recovery->cores;
    return work / capacity / (requests->arrivals[requests->count - 1] - requests->arrivals[0]);
}

static gboolean inquire(QsInquiry *inquiry, GError **error)
{
    const QsJobs *requests = &inquiry->requests;
    if (!qs_requests_gather(inquiry->trace, &inquiry->requests))
        return qs_refuse_for_memory(error);
    if (qs_work_cancelled(inquiry->work, error))
        return FALSE;
    for (gsize i = 0; i < requests->count; i++)
        inquiry->unnamed += !requests->visits || requests->visits[i].server == QS_UNNAMED;

    if (requests->arrivals && qs_trace_is_of_requests(inquiry->trace))
        qs_requests_trim_lead(*requests);

    const char *reason = qs_inquiry_obstacle(inquiry);
    if (reason)
        name_servers(inquiry);
    else if (find_cluster(inquiry, error))
        reason = qs_inquiry_objection(inquiry);
    else
        return FALSE;

    if (reason) {
        inquiry->recovery->needs_hints = inquiry->sizes != NULL;
        g_clear_pointer(&inquiry->sizes, g_free);
        take_hints(inquiry);
        qs_inquiry_explain_failure(inquiry, reason);
    } else {
        inquiry->recovery->recovered = TRUE;
        inquiry->recovery->dependence = inquiry->dependence.on_queue;
        inquiry->recovery->load = load_of(inquiry);
        guess_balancers(inquiry);
        qs_inquiry_raise_doubts(inquiry);
    }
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
    QsInquiry inquiry = {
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
