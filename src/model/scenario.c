// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/scenario.h"

#include "model/error.h"

#include <glib/gi18n.h>
#include <math.h>

QsScenario qs_scenario_new(const QsSize *size, double load)
{
    return (QsScenario){.size = size, .load = load, .d = 2};
}

guint qs_scenario_workers(const QsScenario *scenario)
{
    return MAX(scenario->workers, 1);
}

guint qs_scenario_cores(const QsScenario *scenario)
{
    const guint workers = qs_scenario_workers(scenario);
    if (scenario->cores > 0)
        return MIN(scenario->cores, workers);
    return workers == QS_UNLIMITED_WORKERS ? 1 : workers;
}

guint qs_scenario_balancers(const QsScenario *scenario)
{
    return MAX(scenario->balancers, 1);
}

static double listed(const double *list, guint length, gsize server)
{
    return list && (length == 0 || server < length) ? list[server] : 1;
}

double qs_scenario_speed(const QsScenario *scenario, gsize server)
{
    return listed(scenario->speeds, scenario->n_speeds, server);
}

guint qs_scenario_weight(const QsScenario *scenario, gsize server)
{
    return (guint)listed(scenario->weights, scenario->n_weights, server);
}

guint64 qs_scenario_total_weight(const QsScenario *scenario)
{
    guint64 total = 0;
    for (gsize i = 0; i < scenario->servers; i++)
        total += qs_scenario_weight(scenario, i);
    return total;
}

/* Among very many servers, any list is taken to differ. */
static gboolean weights_differ(const QsScenario *scenario)
{
    for (gsize i = 1; scenario->weights && i < scenario->servers; i++)
        if (listed(scenario->weights, scenario->n_weights, i) != scenario->weights[0])
            return TRUE;
    return scenario->weights && scenario->servers == 0;
}

QsScenario qs_scenario_idealised(const QsScenario *scenario)
{
    QsScenario ideal = *scenario;
    ideal.load = qs_scenario_load(scenario);
    ideal.rate = ideal.traffic = 0;
    ideal.arrivals = QS_ARRIVALS_POISSON;
    ideal.weights = weights_differ(scenario) ? scenario->weights : NULL;
    ideal.servers = 0;
    ideal.distinct_probes = FALSE; /* among very many servers, none is drawn twice */
    return ideal;
}

static gboolean has_rate(const QsScenario *scenario)
{
    return scenario->rate != 0 || scenario->traffic != 0;
}

/* Untranslated; NULL if the scenario has nothing but what is answered. */
static const char *find_refusal(const QsScenario *scenario, QsFeatures answered)
{
    const gboolean exponential = qs_size_is_exponential(scenario->size);
    const struct {
        QsFeatures feature;
        gboolean present;
        const char *refusal;
    } features[] = {
        {QS_FEATURE_MIGRATION, scenario->migration.kind != QS_MIGRATION_NONE,
         N_("This method does not move waiting jobs.")},
        {QS_FEATURE_LIMIT_WITH_PHASES, scenario->migration.probe_limit > 0 && !exponential,
         N_("A limit on probes can be solved only for exponential job sizes. Give a probe rate "
            "instead, or simulate it.")},
        {QS_FEATURE_WORKERS, qs_scenario_workers(scenario) > 1,
         N_("This method needs servers that run one job at a time.")},
        {QS_FEATURE_SHARED_CORES, qs_scenario_workers(scenario) > qs_scenario_cores(scenario),
         N_("This method needs a core for each worker.")},
        {QS_FEATURE_BALANCERS, scenario->balancers > 1,
         N_("This method needs one balancer that knows of every job.")},
        {QS_FEATURE_REFRESH, scenario->refresh > 0,
         N_("This method needs counts that are up to date.")},
        {QS_FEATURE_PHASES, !exponential,
         N_("This method needs exponential job sizes. Simulate other sizes.")},
        {QS_FEATURE_ANY_LAW, !qs_size_phase_type(scenario->size),
         N_("This method needs phase-type job sizes, such as exponential, Erlang or "
            "hyperexponential ones.")},
        {QS_FEATURE_STEADY_ARRIVALS,
         scenario->arrivals == QS_ARRIVALS_UNIFORM ||
             scenario->arrivals == QS_ARRIVALS_DETERMINISTIC,
         N_("This method does not take arrivals with uniform or equal gaps.")},
        {QS_FEATURE_RECORDED_ARRIVALS, scenario->arrivals == QS_ARRIVALS_RECORDED,
         N_("This method needs Poisson arrivals, not those of a trace.")},
        {QS_FEATURE_SPEEDS, scenario->speeds != NULL,
         N_("This method needs servers of equal speed.")},
        {QS_FEATURE_WEIGHTS, weights_differ(scenario), N_("This method takes no weights.")},
        {QS_FEATURE_RATE, has_rate(scenario), N_("This method needs a load, not a rate.")},
        {QS_FEATURE_SERVERS, scenario->servers > 0,
         N_("This method holds only for very many servers. Simulate a given number.")},
        {QS_FEATURE_DISTINCT_PROBES, scenario->distinct_probes,
         N_("This method needs probes that may reach the same server twice.")},
        {QS_FEATURE_OVERHEAD, scenario->overhead > 0, N_("This method takes no overhead.")},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(features); i++)
        if (features[i].present && !(answered & features[i].feature))
            return features[i].refusal;
    return NULL;
}

gboolean qs_scenario_is_within(const QsScenario *scenario, QsFeatures answered)
{
    return find_refusal(scenario, answered) == NULL;
}

gboolean qs_scenario_has(const QsScenario *scenario, QsFeatures any_of)
{
    return !qs_scenario_is_within(scenario, ~any_of);
}

gboolean qs_load_check(double load, GError **error)
{
    if (load >= 1)
        return qs_refuse(error,
                         _("A load of %g is unstable: work arrives at least as fast as the servers "
                           "finish it. Choose a load below 1."),
                         load);
    if (!(load > 0))
        return qs_refuse(error, _("The load must be above 0, not %g."), load);
    return TRUE;
}

static gboolean check_probing(const QsScenario *scenario, GError **error)
{
    const QsMigration *migration = &scenario->migration;
    if (scenario->d < 1 || scenario->d > QS_MAX_PROBES)
        return qs_refuse(error, _("The number of servers probed, d, must be from 1 to %d, not %u."),
                         QS_MAX_PROBES, scenario->d);
    if (!isfinite(scenario->overhead) || scenario->overhead < 0)
        return qs_refuse(error, _("The overhead must be 0 or more, not %g."), scenario->overhead);
    if (migration->probe_limit > QS_MAX_PROBES)
        return qs_refuse(error, _("The limit on probes must be from 1 to %d, not %u."),
                         QS_MAX_PROBES, migration->probe_limit);
    if (!(migration->probe_rate >= 0 && migration->probe_rate <= QS_MAX_PROBE_RATE))
        return qs_refuse(error, _("The probe rate must be from 0 to %g, not %g."),
                         QS_MAX_PROBE_RATE, migration->probe_rate);
    return TRUE;
}

static gboolean check_traffic(const QsScenario *scenario, GError **error)
{
    const QsRecording *jobs = &scenario->recording;
    const gboolean recorded = scenario->arrivals == QS_ARRIVALS_RECORDED;
    if (!has_rate(scenario) && !qs_load_check(scenario->load, error))
        return FALSE;
    if (!(scenario->rate >= 0))
        return qs_refuse(error, _("The rate must be above 0, not %g."), scenario->rate);
    if (scenario->traffic != 0 &&
        !(scenario->traffic >= QS_MIN_TRAFFIC && scenario->traffic <= QS_MAX_TRAFFIC))
        return qs_refuse(error, _("The traffic must be from %g to %g times the trace’s, not %g."),
                         QS_MIN_TRAFFIC, QS_MAX_TRAFFIC, scenario->traffic);
    if ((recorded || scenario->traffic != 0) &&
        !(recorded && jobs->arrivals &&
          isnormal(jobs->arrivals[jobs->n_jobs - 1] - jobs->arrivals[0])))
        return qs_refuse(
            error,
            _("Replaying arrivals needs a trace with at least two different arrival times."));
    return TRUE;
}

static gboolean check_cluster(const QsScenario *scenario, GError **error)
{
    if ((scenario->workers > QS_MAX_WORKERS && scenario->workers != QS_UNLIMITED_WORKERS) ||
        scenario->cores > QS_MAX_WORKERS)
        return qs_refuse(error, _("A server can have at most %d workers and as many cores."),
                         QS_MAX_WORKERS);
    if (scenario->balancers > QS_MAX_BALANCERS)
        return qs_refuse(error, _("There can be at most %d balancers."), QS_MAX_BALANCERS);
    if (!isfinite(scenario->refresh) || scenario->refresh < 0)
        return qs_refuse(error, _("The time between refreshes must be 0 or more, not %g."),
                         scenario->refresh);
    for (gsize i = 0; (scenario->speeds || scenario->weights) && i < scenario->servers; i++) {
        const double speed = qs_scenario_speed(scenario, i);
        const double weight = listed(scenario->weights, scenario->n_weights, i);
        if (!(speed >= QS_MIN_SPEED && speed <= QS_MAX_SPEED))
            return qs_refuse(error, _("The speed of server %zu must be from %g to %g, not %g."),
                             i + 1, QS_MIN_SPEED, QS_MAX_SPEED, speed);
        if (!(weight >= 1 && weight <= QS_MAX_WEIGHT) || weight != floor(weight))
            return qs_refuse(
                error, _("The weight of server %zu must be a whole number from 1 to %d, not %g."),
                i + 1, QS_MAX_WEIGHT, weight);
    }
    return TRUE;
}

gboolean qs_scenario_check(const QsScenario *scenario, QsFeatures answered, GError **error)
{
    if (!check_traffic(scenario, error) || !check_probing(scenario, error) ||
        !check_cluster(scenario, error))
        return FALSE;
    const char *refusal = find_refusal(scenario, answered);
    return !refusal || qs_refuse(error, "%s", _(refusal));
}

/* The work that a finite cluster can do in a unit of time. */
static double capacity(const QsScenario *scenario)
{
    double speeds = scenario->speeds ? 0 : scenario->servers;
    for (gsize i = 0; scenario->speeds && i < scenario->servers; i++)
        speeds += qs_scenario_speed(scenario, i);
    return speeds * qs_scenario_cores(scenario);
}

double qs_scenario_load(const QsScenario *scenario)
{
    const QsRecording *jobs = &scenario->recording;
    if (!has_rate(scenario) || (scenario->traffic != 0 && !jobs->arrivals))
        return scenario->load;
    const double rate = scenario->traffic > 0
                            ? scenario->traffic * (double)(jobs->n_jobs - 1) /
                                  (jobs->arrivals[jobs->n_jobs - 1] - jobs->arrivals[0])
                            : scenario->rate;
    return rate * qs_size_mean(scenario->size) / capacity(scenario);
}

double qs_scenario_throughput(const QsScenario *scenario, gsize server)
{
    return qs_scenario_cores(scenario) / (1 / qs_scenario_speed(scenario, server) +
                                          scenario->overhead / qs_size_mean(scenario->size));
}

double qs_scenario_demand(const QsScenario *scenario)
{
    return qs_scenario_load(scenario) * capacity(scenario);
}

double qs_scenario_load_with_overhead(const QsScenario *scenario)
{
    if (!scenario->speeds || scenario->servers == 0 || scenario->overhead == 0)
        return qs_scenario_load(scenario) * (1 + scenario->overhead / qs_size_mean(scenario->size));
    double throughput = 0;
    for (gsize i = 0; i < scenario->servers; i++)
        throughput += qs_scenario_throughput(scenario, i);
    return qs_scenario_demand(scenario) / throughput;
}

double qs_scenario_unstable_load(const QsScenario *scenario)
{
    return 1 / (1 + scenario->overhead / qs_size_mean(scenario->size));
}
