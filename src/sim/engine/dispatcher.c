// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/engine/dispatcher.h"

#include "model/error.h"

#include <glib/gi18n.h>

static const QsDispatcher *plainest(const QsDispatcher *dispatcher, const QsScenario *scenario)
{
    return dispatcher->unweighted && !scenario->weights && !scenario->distinct_probes
               ? dispatcher->unweighted
               : dispatcher;
}

gboolean qs_dispatchers_agree(const QsDispatcher *a, const QsDispatcher *b,
                              const QsScenario *scenario)
{
    return a && b && plainest(a, scenario) == plainest(b, scenario);
}

double *qs_chances_by_weight(const QsScenario *scenario)
{
    const double total = (double)qs_scenario_total_weight(scenario);
    double *chances = g_new(double, scenario->servers);
    for (guint server = 0; server < scenario->servers; server++)
        chances[server] = qs_scenario_weight(scenario, server) / total;
    return chances;
}

gboolean qs_check_no_weights(const QsScenario *scenario, GError **error)
{
    return !qs_scenario_has(scenario, QS_FEATURE_WEIGHTS) ||
           qs_refuse(error, _("This policy treats all servers alike, so weights have no meaning "
                              "for it. Leave them out, or choose a balancer that takes them."));
}

gboolean qs_check_no_distinct_probes(const QsScenario *scenario, GError **error)
{
    return !scenario->distinct_probes ||
           qs_refuse(error, _("This balancer may draw the same server twice, and has no setting "
                              "for distinct probes."));
}

guint32 qs_random_start(QsRandom *random, guint32 turns)
{
    guint32 start = 0;
    qs_random_below(random, turns, &start, 1);
    return start;
}
