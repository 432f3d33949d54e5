// SPDX-License-Identifier: GPL-3.0-or-later
#include "recover/made-up-log.h"

#include "study/policy/questions.h"

#include <math.h>

static GStrv numbered(const char *prefix, guint count)
{
    GStrv names = g_new0(char *, count + 1);
    for (guint i = 0; i < count; i++)
        names[i] = g_strdup_printf("%s%u", prefix, i + 1);
    return names;
}

static QsScenario scenario_of(const QsMadeUpCluster *cluster, const QsSize *size)
{
    QsScenario scenario = qs_scenario_new(size, cluster->load > 0 ? cluster->load : 0.7);
    scenario.servers = cluster->servers ? cluster->servers : 8;
    scenario.workers = cluster->workers;
    scenario.cores = cluster->cores;
    scenario.balancers = cluster->balancers;
    scenario.speeds = cluster->speeds;
    scenario.weights = cluster->weights;
    return scenario;
}

QsMadeUpLog qs_made_up_log(QsMadeUpCluster cluster)
{
    const char *key = cluster.policy ? cluster.policy : "haproxy-roundrobin";
    const gsize count = cluster.jobs ? cluster.jobs : 12000;
    g_autoptr(QsSize) size =
        qs_size_parse(cluster.size ? cluster.size : "lognormal:scv=3,mean=0.06", NULL);
    QsScenario scenario = scenario_of(&cluster, size);
    QsMadeUpLog log = {.requests.count = count, .sizes = g_new(double, count), .step = 1e-3};
    qs_jobs_reserve(&log.requests, count, TRUE, TRUE);

    QsRandom random;
    qs_random_init(&random, cluster.seed, 99);
    qs_size_sample(size, &random, log.sizes, count);
    double *arrivals = log.requests.arrivals;
    qs_random_exponential(&random, arrivals, count);
    const double gap = qs_size_mean(size) / qs_scenario_demand(&scenario);
    for (gsize i = 0; i < count; i++) {
        arrivals[i] = i > 0 ? arrivals[i - 1] + arrivals[i] * gap : 0;
        log.mean_size += log.sizes[i] / (double)count;
    }
    scenario.arrivals = QS_ARRIVALS_RECORDED;
    scenario.recording = (QsRecording){count, arrivals, log.sizes};
    scenario.traffic = 1;

    QsSimPlan plan = qs_sim_plan(&scenario);
    plan.runs = 1;
    plan.seed = cluster.seed;
    plan.single_pass = plan.keeps_visits = TRUE;
    g_autoptr(GError) error = NULL;
    g_autoptr(QsSimResult) result =
        qs_policy_simulate(qs_policy_find(key), &plan, NULL, NULL, NULL, &error);
    g_assert_no_error(error);
    g_assert_nonnull(result->visits);

    log.log.format = g_strndup(key, strcspn(key, "-"));
    const gboolean named = !g_str_equal(log.log.format, "nginx");
    log.log.servers = numbered("web", scenario.servers);
    log.log.balancers = named ? numbered("lb", qs_scenario_balancers(&scenario)) : NULL;
    for (gsize i = 0; i < count; i++) {
        const QsVisit visit = result->visits[i];
        const float delay = (float)(visit.reached - visit.arrived);
        log.requests.durations[i] = visit.left - visit.reached;
        log.requests.visits[i] = (QsLoggedVisit){delay, delay, (guint16)visit.server,
                                                 named ? (guint16)visit.balancer : QS_UNNAMED};
    }
    return log;
}

void qs_made_up_log_clear(QsMadeUpLog *log)
{
    qs_jobs_clear(&log->requests);
    qs_trace_log_clear(&log->log);
    g_free(log->sizes);
}

QsTrace *qs_made_up_trace(const QsMadeUpLog *made)
{
    QsJobs jobs = {0};
    qs_jobs_reserve(&jobs, made->requests.count, TRUE, made->log.servers != NULL);
    const double step = made->step;
    /* nginx reads its clock again to write the line, and the start is worked out from that. */
    const gboolean rereads = g_strcmp0(made->log.format, "nginx") == 0;
    for (gsize i = 0; i < made->requests.count; i++) {
        QsLoggedVisit visit = made->requests.visits[i];
        const double arrival = made->requests.arrivals[i], duration = made->requests.durations[i];
        if (duration < 0)
            continue;
        const double stamp = floor(arrival / step), reached = floor((arrival + visit.delay) / step);
        const double left = floor((arrival + visit.delay + duration) / step);
        visit.delay = visit.extra = (float)((reached - stamp) * step);
        jobs.arrivals[jobs.count] =
            made->log.whole_seconds ? floor(arrival) : (stamp + (rereads && i % 3 == 0)) * step;
        if (jobs.visits)
            jobs.visits[jobs.count] = visit;
        jobs.durations[jobs.count] = (left - reached) * step;
        jobs.count += jobs.visits || left > reached;
    }
    QsTraceLog log = made->log;
    log.format = g_strdup(log.format);
    log.servers = g_strdupv(log.servers);
    log.balancers = g_strdupv(log.balancers);
    log.has_delays = log.has_totals = jobs.visits != NULL;
    return qs_trace_new_logged("synthetic.log", &jobs, &log);
}

QsRecovery *qs_made_up_recovery(const QsMadeUpLog *log, const QsClusterHints *hints)
{
    g_autoptr(QsTrace) trace = qs_made_up_trace(log);
    g_autoptr(GError) error = NULL;
    QsRecovery *recovery = qs_recover(trace, hints, NULL, &error);
    g_assert_no_error(error);
    g_autofree char *summary = qs_recovery_summary(recovery);
    g_test_message("%s; %s", summary, recovery->policy ? recovery->policy : "no policy");
    for (guint i = 0; i < recovery->doubts->len; i++)
        g_test_message("%s", (const char *)recovery->doubts->pdata[i]);
    return recovery;
}

gboolean qs_recovery_doubts(const QsRecovery *recovery, const char *words)
{
    for (guint i = 0; i < recovery->doubts->len; i++)
        if (strstr(recovery->doubts->pdata[i], words))
            return TRUE;
    return FALSE;
}
