// SPDX-License-Identifier: GPL-3.0-or-later
/* Which differences are real: between two balancers, and between the model and the log. */
#include "study/balancers/whatif.h"

#include <math.h>

/* About the model's error against real balancers, so nothing finer is called a difference. */
#define MIN_DIFFERENCE 0.02
/* The model misses the log if it is off by this share and this time, beyond chance. */
#define MAX_MISS 0.05
#define MAX_ROUNDING 1e-3

QsEstimate qs_forecast_estimate(const QsForecast *forecast, QsMetric metric)
{
    return forecast->overload ? (QsEstimate){INFINITY, NAN}
                              : qs_statistic_estimate(&forecast->times.statistics[metric]);
}

gboolean qs_forecast_beats(const QsForecast *a, const QsForecast *b, QsMetric metric)
{
    if (a->overload || b->overload)
        return !a->overload;
    const QsStatistic *own = &a->times.statistics[metric], *other = &b->times.statistics[metric];
    return other->value > own->value * (1 + MIN_DIFFERENCE) && qs_statistic_exceeds(other, own);
}

gsize qs_whatif_rank(const QsWhatIf *answer, const char *product, QsMetric metric,
                     const QsForecast **ranked)
{
    gsize count = 0;
    for (const QsForecast *row = answer->rows; row < answer->rows + answer->n_rows; row++) {
        if (product && g_strcmp0(row->policy->product, product) != 0)
            continue;
        const double time = qs_forecast_estimate(row, metric).value;
        gsize place = count++;
        for (; place > 0 && qs_forecast_estimate(ranked[place - 1], metric).value > time; place--)
            ranked[place] = ranked[place - 1];
        ranked[place] = row;
    }
    return count > 0 ? count : qs_whatif_rank(answer, NULL, metric, ranked);
}

gboolean qs_whatif_lacks_current(const QsWhatIf *answer, const QsForecast *const *rows, gsize count)
{
    for (gsize i = 0; i < count; i++)
        if (rows[i]->policy == answer->current.policy)
            return FALSE;
    return answer->current.policy != NULL;
}

gboolean qs_whatif_has_logged_responses(const QsWhatIf *answer)
{
    const QsRecovery *recovery = answer->question.recovery;
    return recovery && (recovery->recovered || recovery->may_include_queueing);
}

const char *qs_whatif_product(const QsWhatIf *answer)
{
    const QsWhatIfQuestion *question = &answer->question;
    const char *format =
        question->recovery ? qs_trace_log(question->recovery->logged)->format : NULL;
    const char *in_use = NULL;
    for (const QsForecast *row = answer->rows; row < answer->rows + answer->n_rows; row++) {
        const char *product = row->policy->product;
        if (!product)
            continue;
        if (format && g_ascii_strcasecmp(format, product) == 0)
            return product;
        if (!format && question->running && g_strcmp0(question->running->product, product) == 0)
            in_use = product;
    }
    return in_use;
}

gboolean qs_whatif_disagrees(const QsWhatIf *answer, QsMetric *worst)
{
    double largest = 0;
    for (QsMetric metric = 0; answer->model.policy && metric <= QS_METRIC_P99; metric++) {
        const QsStatistic *model = &answer->model.times.statistics[metric];
        const QsStatistic *logged = &answer->logged.times.statistics[metric];
        const QsEstimate miss = qs_statistic_log_ratio(model, logged);
        /* The log is one run, in which a burst may have met the slow server, or missed it. */
        const double chance = MAX(answer->model.scatter[metric], miss.margin);
        if (fabs(miss.value) > MAX_MISS + chance && fabs(miss.value) > largest &&
            fabs(model->value - logged->value) > MAX_ROUNDING) {
            largest = fabs(miss.value);
            *worst = metric;
        }
    }
    return largest > 0;
}
