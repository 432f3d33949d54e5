// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/result.h"

#include "model/number.h"
#include "sim/simulator.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

/* Keeps a share of a bin clear of the steps between atoms. */
#define ROUNDING 1e-6
/* A share whose margin is greater than this part of it rests on fewer than about 40 bursts. */
#define ROUGH_MARGIN 0.35
#define WIDER_SHARE 3.0
/* An interval with one side this many times as long as the other spans a gap between the times. */
#define LOPSIDED 2

double qs_margin_factor(double freedom)
{
    return gsl_cdf_tdist_Pinv(0.975, freedom);
}

QsSimResult *qs_sim_result_new(const QsSimPlan *plan)
{
    QsSimResult *result = g_atomic_rc_box_new0(QsSimResult);
    result->mean_response = result->mean_wait = (QsEstimate){INFINITY, NAN};
    result->at = g_new(QsEstimate, plan->n_at);
    for (gsize i = 0; i < plan->n_at; i++)
        result->at[i] = (QsEstimate){1, NAN};
    result->probe_rate = NAN;
    result->load = qs_scenario_load(&plan->scenario);
    result->jobs = plan->jobs;
    result->warnings = g_ptr_array_new_with_free_func(g_free);
    result->size = qs_size_ref(plan->scenario.size);
    result->overhead = qs_sim_plan_overhead(plan);
    result->exceeds_sizes = plan->scenario.arrivals == QS_ARRIVALS_POISSON &&
                            !plan->scenario.speeds && plan->simulator &&
                            !plan->simulator->replicates;
    return result;
}

static void clear_result(gpointer data)
{
    QsSimResult *result = data;
    g_free(result->at);
    g_free(result->shares);
    g_free(result->utilisations);
    g_free(result->visits);
    g_ptr_array_unref(result->warnings);
    qs_size_unref(result->size);
    g_free(result->ccdf);
    g_free(result->ccdf_margins);
}

QS_DEFINE_SHARED(QsSimResult, qs_sim_result, clear_result)

static double edge(const QsSimResult *result, gsize index)
{
    return qs_bin_lower_edge(result->first_bin + index);
}

/* Between values[index] and the next. */
static double interpolate(const double *values, gsize index, double share)
{
    return values[index] + share * (values[index + 1] - values[index]);
}

static double margin_in_bin(const QsSimResult *result, gsize index)
{
    return interpolate(result->ccdf_margins, index / QS_BINS_PER_GROUP,
                       ((double)(index % QS_BINS_PER_GROUP) + 0.5) / QS_BINS_PER_GROUP);
}

QsEstimate qs_sim_result_ccdf(const QsSimResult *result, double time)
{
    if (result->unstable)
        return (QsEstimate){1, NAN};
    const double s = time / qs_size_mean(result->size);
    if (s <= edge(result, 0))
        return (QsEstimate){1, result->ccdf_margins[0]};
    if (s >= edge(result, result->n_bins))
        return (QsEstimate){0, result->ccdf_margins[result->n_bins / QS_BINS_PER_GROUP]};
    const gsize index = qs_bin_of(s) - result->first_bin;
    const double low = edge(result, index), high = edge(result, index + 1);
    return (QsEstimate){interpolate(result->ccdf, index, (s - low) / (high - low)),
                        margin_in_bin(result, index)};
}

/* The first bin whose upper edge is exceeded with at most this probability, and by fewer than all.
 */
static gsize find_bin(const QsSimResult *result, double probability)
{
    gsize low = 0, high = result->n_bins - 1;
    while (low < high) {
        const gsize middle = (low + high) / 2;
        const double above = result->ccdf[middle + 1];
        if (above > fmax(probability, 0) + QS_SHARE_ROUNDING || above == 1)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Jobs that do not wait pile up on the sizes' atoms. Where those could fill most of a bin, they say
 * better than a straight line where a share of its jobs ends; otherwise this gives NaN. */
static double among_atoms(const QsSimResult *result, gsize index, double share)
{
    const double unit = qs_size_mean(result->size);
    const double low = edge(result, index), high = edge(result, index + 1);
    if (qs_size_n_atoms(result->size) == 0)
        return NAN;
    const double from = qs_size_survival(result->size, (low - result->overhead) * unit);
    const double to = qs_size_survival(result->size, (high - result->overhead) * unit);
    if (from - to < (result->ccdf[index] - result->ccdf[index + 1]) / 2)
        return NAN;
    const double probability = from - fmax(share - ROUNDING, ROUNDING) * (from - to);
    return qs_size_inverse_survival(result->size, probability) + result->overhead * unit;
}

static double invert(const QsSimResult *result, double probability)
{
    const gsize index = find_bin(result, probability);
    const double *ccdf = &result->ccdf[index];
    const double share = CLAMP((ccdf[0] - probability) / (ccdf[0] - ccdf[1]), 0, 1);
    const double atom = among_atoms(result, index, share);
    const double edges[] = {edge(result, index), edge(result, index + 1)};
    return isnan(atom) ? interpolate(edges, 0, share) * qs_size_mean(result->size) : atom;
}

/* Where the share of long sizes is just about the probability, chance would pick a side of the gap
 * below them. Their law knows better. */
static double quantile_at(const QsSimResult *result, double probability, double shift)
{
    const double time = invert(result, probability + shift);
    if (!result->exceeds_sizes || qs_size_n_atoms(result->size) == 0)
        return time;
    return fmax(time, qs_size_upper_inverse_survival(result->size, probability) +
                          result->overhead * qs_size_mean(result->size));
}

static double share_margin(const QsSimResult *result, double probability)
{
    return margin_in_bin(result, find_bin(result, probability));
}

/* Runs that chance to agree would pass for precise, so a wider share is asked as well. Margins grow
 * as the root of the share. */
gboolean qs_sim_result_is_rough(const QsSimResult *result, double probability)
{
    return !result->unstable && fmax(share_margin(result, probability),
                                     share_margin(result, WIDER_SHARE * probability) /
                                         sqrt(WIDER_SHARE)) > ROUGH_MARGIN * probability;
}

/* The margin is Woodruff's: the ccdf's own interval, carried through the inverse. */
QsEstimate qs_sim_result_inverse_ccdf(const QsSimResult *result, double probability)
{
    if (result->unstable)
        return (QsEstimate){INFINITY, NAN};
    const double margin = share_margin(result, probability);
    const double time = quantile_at(result, probability, 0);
    if (isnan(margin))
        return (QsEstimate){time, NAN};
    const double above = quantile_at(result, probability, -margin) - time;
    const double below = time - quantile_at(result, probability, margin);
    const double longer = fmax(above, below);
    const gboolean spans_gap =
        longer > LOPSIDED * fmin(above, below) && !qs_sim_result_is_rough(result, probability);
    return (QsEstimate){time, spans_gap ? longer : (above + below) / 2};
}
