// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/common/metric.h"

#include <glib/gi18n.h>
#include <math.h>

const QsChoice qs_metrics[] = {
    [QS_METRIC_MEAN] = {"mean", N_("Mean")},
    [QS_METRIC_P50] = {"p50", N_("p50")},
    [QS_METRIC_P90] = {"p90", N_("p90")},
    [QS_METRIC_P95] = {"p95", N_("p95")},
    [QS_METRIC_P99] = {"p99", N_("p99")},
    [QS_METRIC_P999] = {"p999", N_("p99.9")},
    {0},
};

const QsMetric qs_usual_percentiles[] = {QS_METRIC_P50, QS_METRIC_P90, QS_METRIC_P99,
                                         QS_METRIC_P999, 0};

const char *qs_metric_phrase(QsMetric metric)
{
    /* Translators: it stands where “p99” does, as in “would cut the mean from 2 s to 1 s”. */
    return metric == QS_METRIC_MEAN ? _("the mean") : _(qs_metrics[metric].label);
}

double qs_metric_probability(QsMetric metric)
{
    static const double probabilities[] = {NAN, 0.5, 0.1, 0.05, 0.01, 0.001};
    return probabilities[metric];
}
