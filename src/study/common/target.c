// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/common/target.h"

#include "model/error.h"
#include "study/common/format.h"

#include <glib/gi18n.h>
#include <math.h>

#define FLAT_MARGIN 1e-14

gboolean qs_target_parse(const char *text, QsTarget *target, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, "=", 2);
    for (QsMetric metric = 0; parts[0] && parts[1] && qs_metrics[metric].key; metric++) {
        if (!g_str_equal(parts[0], qs_metrics[metric].key))
            continue;
        target->metric = metric;
        if (qs_read_time(parts[1], &target->time, NULL) && isnormal(target->time) &&
            target->time > 0)
            return TRUE;
        return qs_refuse(error, _("--target needs a time above 0, not “%s”."), parts[1]);
    }
    return qs_refuse(error,
                     _("--target takes mean, p50, p90, p95, p99 or p999 and a time, as in p99=0.2, "
                       "not “%s”."),
                     text);
}

gboolean qs_target_is_met(QsTarget target, double time)
{
    return time <= target.time * (1 + QS_TARGET_ROUNDING);
}

static double top_speed(const QsScenario *scenario)
{
    double speed = 1;
    for (guint i = 0; scenario->speeds && i < MAX(scenario->servers, scenario->n_speeds); i++)
        speed = fmax(speed, qs_scenario_speed(scenario, i));
    return speed;
}

double qs_target_floor(QsTarget target, const QsScenario *scenario)
{
    if (target.metric == QS_METRIC_MEAN)
        return qs_size_mean(scenario->size) / top_speed(scenario);
    /* Where exactly 1 job in 100 is longer, the least wait lifts p99 to that job's size. */
    return qs_size_inverse_survival(scenario->size,
                                    qs_metric_probability(target.metric) * (1 - FLAT_MARGIN)) /
           top_speed(scenario);
}

double qs_target_allowance(QsTarget target)
{
    return target.metric == QS_METRIC_MEAN ? target.time : qs_metric_probability(target.metric);
}

double qs_target_base(QsTarget target, const QsScenario *scenario)
{
    const double alone = target.metric == QS_METRIC_MEAN
                             ? qs_target_floor(target, scenario) + scenario->overhead
                             : qs_size_survival(scenario->size, (target.time - scenario->overhead) *
                                                                    top_speed(scenario));
    return fmin(alone, 0.999 * qs_target_allowance(target));
}
