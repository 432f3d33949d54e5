// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/scenario.h"

#include "model/error.h"

#include <glib/gi18n.h>
#include <math.h>

QsScenario qs_scenario_new(const QsSize *size, double load)
{
    return (QsScenario){.size = size, .load = load, .d = 2};
}

QsScenario qs_scenario_idealised(const QsScenario *scenario)
{
    QsScenario ideal = *scenario;
    ideal.arrivals = QS_ARRIVALS_POISSON;
    ideal.servers = 0;
    ideal.distinct_probes = FALSE; /* among very many servers, none is drawn twice */
    return ideal;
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

gboolean qs_scenario_check(const QsScenario *scenario, QsFeatures answered, GError **error)
{
    const QsRecording *jobs = &scenario->recording;
    if (!qs_load_check(scenario->load, error) || !check_probing(scenario, error))
        return FALSE;
    if (scenario->arrivals == QS_ARRIVALS_RECORDED &&
        !(jobs->arrivals && isnormal(jobs->arrivals[jobs->n_jobs - 1] - jobs->arrivals[0])))
        return qs_refuse(
            error,
            _("Replaying arrivals needs a trace with at least two different arrival times."));
    for (gsize i = 0; scenario->speeds && i < scenario->servers; i++)
        if (!(scenario->speeds[i] >= QS_MIN_SPEED && scenario->speeds[i] <= QS_MAX_SPEED))
            return qs_refuse(error, _("The speed of server %zu must be from %g to %g, not %g."),
                             i + 1, QS_MIN_SPEED, QS_MAX_SPEED, scenario->speeds[i]);

    const char *refusal = find_refusal(scenario, answered);
    return !refusal || qs_refuse(error, "%s", _(refusal));
}

double qs_scenario_demand(const QsScenario *scenario)
{
    double capacity = scenario->speeds ? 0 : scenario->servers;
    for (gsize i = 0; scenario->speeds && i < scenario->servers; i++)
        capacity += scenario->speeds[i];
    return scenario->load * capacity;
}

double qs_scenario_load_with_overhead(const QsScenario *scenario)
{
    return scenario->load * (1 + scenario->overhead / qs_size_mean(scenario->size));
}

double qs_scenario_unstable_load(const QsScenario *scenario)
{
    return 1 / (1 + scenario->overhead / qs_size_mean(scenario->size));
}
