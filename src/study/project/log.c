// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/project/log.h"

#include "sim/plan.h"
#include "solver/routing.h"
#include "study/common/format.h"
#include "study/common/metric.h"
#include "study/project/recovery-cache.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define MAX_SAMPLED_JOBS 20000 /* few enough for the main thread */

gboolean qs_project_names_servers(const QsProject *project)
{
    return qs_project_trace(project) && qs_trace_log(qs_project_trace(project))->servers;
}

gboolean qs_project_can_replay(const QsProject *project)
{
    return qs_trace_can_replay(qs_project_trace(project));
}

const QsRecovery *qs_project_recovery(const QsProject *project, const QsWork *work, GError **error)
{
    if (!qs_project_trace(project))
        return NULL;
    gsize n_speeds = 0;
    const double *speeds = qs_project_numbers(project, "logged-speeds", &n_speeds);
    const QsClusterHints hints = {
        .workers = qs_project_toggle(project, "logged-unlimited-workers")
                       ? QS_UNLIMITED_WORKERS
                       : (guint)qs_project_number(project, "logged-workers"),
        .cores = (guint)qs_project_number(project, "logged-cores"),
        .balancers = (guint)qs_project_number(project, "logged-balancers"),
        .speeds = speeds,
        .n_speeds = (guint)n_speeds,
    };
    const QsWork step = qs_work_step(work);
    return qs_recovery_cache_get(qs_project_recovery_cache(project), qs_project_trace(project),
                                 &hints, &step, error);
}

const QsRecovery *qs_project_recovery_if_ready(const QsProject *project)
{
    return qs_project_trace(project) ? qs_recovery_cache_peek(qs_project_recovery_cache(project))
                                     : NULL;
}

gboolean qs_project_shares_recovery(const QsProject *a, const QsProject *b)
{
    return qs_project_recovery_cache(a) == qs_project_recovery_cache(b);
}

const QsTrace *qs_project_jobs(const QsProject *project)
{
    const QsRecovery *recovery = qs_project_toggle(project, "recovered-sizes")
                                     ? qs_project_recovery(project, NULL, NULL)
                                     : NULL;
    return recovery ? recovery->jobs : qs_project_trace(project);
}

/* Servers that are not listed have 1. */
static GVariant *list_of(const double *values, guint servers)
{
    guint count = values ? MIN(servers, QS_MAX_LISTED_SERVERS) : 0;
    while (count > 0 && values[count - 1] == 1)
        count--;
    return g_variant_new_fixed_array(G_VARIANT_TYPE_DOUBLE, values, count, sizeof(double));
}

GVariant *qs_recovery_changes(const QsRecovery *recovery)
{
    GVariantDict changes;
    g_variant_dict_init(&changes, NULL);
    if (recovery->servers > 0)
        g_variant_dict_insert_value(&changes, "simulation.servers",
                                    g_variant_new_parsed("[%d]", (double)recovery->servers));
    g_variant_dict_insert(&changes, "balancers.servers", "d", (double)recovery->servers);
    if (recovery->servers == 0)
        return g_variant_dict_end(&changes);

    const gboolean unlimited = recovery->workers == QS_UNLIMITED_WORKERS;
    g_variant_dict_insert(&changes, "unlimited-workers", "b", unlimited);
    g_variant_dict_insert(&changes, "workers", "d", unlimited ? 1.0 : recovery->workers);
    g_variant_dict_insert(&changes, "cores", "d",
                          recovery->cores == recovery->workers ? 0.0 : recovery->cores);
    g_variant_dict_insert(&changes, "balancers", "d", (double)recovery->balancers);
    g_variant_dict_insert(&changes, "refresh", "d", 0.0);
    g_variant_dict_insert_value(&changes, "speeds", list_of(recovery->speeds, recovery->servers));
    g_variant_dict_insert_value(&changes, "weights", list_of(recovery->weights, recovery->servers));
    const double load = qs_round_to_digits(recovery->load, 3);
    if (qs_load_check(load, NULL))
        g_variant_dict_insert(&changes, "load", "d", load);
    return g_variant_dict_end(&changes);
}

GVariant *qs_recovery_routing(const QsRecovery *recovery)
{
    if (!recovery || !recovery->recovered || recovery->servers < QS_MIN_ROUTING_SERVERS ||
        recovery->servers > QS_MAX_ROUTING_SERVERS)
        return NULL;
    return g_variant_ref_sink(g_variant_new_fixed_array(G_VARIANT_TYPE_DOUBLE, recovery->speeds,
                                                        recovery->servers, sizeof(double)));
}

/* The changes, floating, that give the options with this flag their initial values. */
static GVariant *initial_values(guint flag)
{
    GVariantDict changes;
    g_variant_dict_init(&changes, NULL);
    const QsOption *option = NULL;
    for (gsize i = 0; (option = qs_project_option_at(i)); i++) {
        if (!(option->flags & flag))
            continue;
        g_autoptr(GVariant) initial = qs_option_parse(option, option->initial, NULL);
        g_variant_dict_insert_value(&changes, option->key, initial);
    }
    return g_variant_dict_end(&changes);
}

GVariant *qs_no_corrections(void)
{
    return initial_values(QS_OPTION_CORRECTION);
}

static void forget_cluster(QsProject **project)
{
    static const char *const keys[] = {"simulation.servers", "balancers.servers",
                                       "balancers.running", "advisor.servers", "routing.speeds"};
    qs_project_apply(project, initial_values(QS_OPTION_CLUSTER), NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
        qs_project_set_text(project, keys[i], qs_project_find_option(keys[i])->initial, NULL);
}

/* Roughly, from jobs that are spread evenly over the trace. */
static double metric_of_sizes(const QsTrace *jobs, QsMetric metric)
{
    const gsize total = qs_trace_n_jobs(jobs), count = MIN(total, MAX_SAMPLED_JOBS);
    g_autofree double *sizes = g_new(double, count);
    for (gsize i = 0; i < count; i++)
        sizes[i] = qs_trace_durations(jobs)[(guint64)i * total / count];
    if (metric == QS_METRIC_MEAN)
        return gsl_stats_mean(sizes, 1, count);
    return gsl_stats_select(sizes, 1, count,
                            (gsize)((1 - qs_metric_probability(metric)) * (double)count));
}

gboolean qs_project_has_own_target(const QsProject *project)
{
    return qs_project_number(project, "advisor.target") !=
           qs_project_number(project, "advisor.starting-target");
}

/* A target that the user has chosen stays, if it can be meant for these jobs. */
static void scale_target(QsProject **project, const QsTrace *jobs)
{
    const double own = metric_of_sizes(jobs, qs_project_choice(*project, "advisor.metric"));
    const double target = qs_project_number(*project, "advisor.target");
    if (qs_project_has_own_target(*project) && target >= own && target <= QS_LOOSE_TARGET * own)
        return;
    const double start = qs_round_to_digits(QS_USUAL_TARGET * own, 2);
    qs_project_apply(project,
                     g_variant_new_parsed(
                         "{'advisor.target': <%d>, 'advisor.starting-target': <%d>}", start, start),
                     NULL);
}

void qs_project_open_log(QsProject **project, const QsTrace *trace, const QsRecovery *recovery)
{
    if (trace && qs_project_names_servers(*project))
        forget_cluster(project);
    qs_project_set_trace(project, trace);
    qs_recovery_cache_offer(qs_project_recovery_cache(*project), recovery);
    if (trace)
        scale_target(project, recovery ? recovery->jobs : trace);
    if (!recovery || !(recovery->recovered || recovery->may_include_queueing))
        return;
    qs_project_set_text(project, "recovered-sizes", "true", NULL);
    qs_project_set_text(project, "balancers.running", "automatic", NULL);
    qs_project_set_text(project, "traffic", "1", NULL);
    qs_project_apply(project, qs_recovery_changes(recovery), NULL);
    g_autoptr(GVariant) speeds = qs_recovery_routing(recovery);
    if (speeds)
        qs_project_set(project, "routing.speeds", speeds, NULL);
    if (recovery->recovered)
        qs_project_apply(project,
                         g_variant_new_parsed("{'simulation.replay': <true>, "
                                              "'simulation.pace': <'recorded'>, "
                                              "'advisor.arrivals': <'recorded'>}"),
                         NULL);
}

void qs_project_follow_recovery(QsProject **project, const QsRecovery *earlier)
{
    const QsRecovery *recovery = qs_project_recovery_if_ready(*project);
    if (!recovery)
        return;
    g_autoptr(GVariant) before = g_variant_ref_sink(qs_recovery_changes(earlier));
    g_autoptr(GVariant) after = g_variant_ref_sink(qs_recovery_changes(recovery));
    for (gsize i = 0; i < g_variant_n_children(after); i++) {
        const char *key = NULL;
        g_autoptr(GVariant) value = NULL;
        g_variant_get_child(after, i, "{&sv}", &key, &value);
        g_autoptr(GVariant) was = g_variant_lookup_value(before, key, NULL);
        if (!was || g_variant_equal(was, qs_project_value(*project, key)))
            qs_project_set(project, key, value, NULL);
    }
}
