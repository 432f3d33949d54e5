// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/scenario.h"

#include "model/error.h"

#include <glib/gi18n.h>
#include <math.h>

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

gboolean qs_scenario_check(const QsScenario *scenario, GError **error)
{
    if (!qs_load_check(scenario->load, error))
        return FALSE;
    if (scenario->d < 1 || scenario->d > QS_MAX_PROBES)
        return qs_refuse(error, _("The number of servers probed, d, must be from 1 to %d, not %u."),
                         QS_MAX_PROBES, scenario->d);
    if (!isfinite(scenario->overhead) || scenario->overhead < 0)
        return qs_refuse(error, _("The overhead must be 0 or more, not %g."), scenario->overhead);
    return TRUE;
}

double qs_scenario_load_with_overhead(const QsScenario *scenario)
{
    return scenario->load * (1 + scenario->overhead / qs_size_mean(scenario->size));
}
