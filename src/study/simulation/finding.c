// SPDX-License-Identifier: GPL-3.0-or-later
/* The Simulation study's finding. In the papers' case it is about the limit, and on a real cluster
 * about which policy wins. */
#include "study/common/format.h"
#include "study/simulation/simulation.h"

#include <glib/gi18n.h>
#include <math.h>

/* A limit this close to the simulated mean is good enough to plan with. */
#define CLOSE 0.05

typedef double Score(const QsSimulationNumbers *numbers, QsSimulationCase one);

static QsEstimate mean_of(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    return qs_simulation_result(numbers, one)->mean_response;
}

/* The simulated case with the highest score. A later one wins a tie, and NaN never wins. */
static gboolean find_best(const QsSimulationNumbers *numbers, Score *score, QsSimulationCase *best)
{
    double highest = -INFINITY;
    gboolean found = FALSE;
    for (gsize i = 0; i < numbers->n_curves * numbers->n_steps; i++) {
        const QsSimulationCase one = qs_simulation_case(numbers, i);
        if (qs_simulation_result(numbers, one) && score(numbers, one) >= highest) {
            highest = score(numbers, one);
            *best = one;
            found = TRUE;
        }
    }
    return found;
}

static double score_stable(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    return qs_simulation_result(numbers, one)->unstable ? NAN : 0;
}

static double score_unsettled(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    const QsSimResult *result = qs_simulation_result(numbers, one);
    return result->unsettled || result->misses_tail ? 0 : NAN;
}

static double score_slowness(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    return mean_of(numbers, one).value;
}

static double score_speed(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    return -mean_of(numbers, one).value;
}

static double score_speed_at_first(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    return one.step == 0 ? score_speed(numbers, one) : NAN;
}

static double score_speed_at_last(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    return one.step == numbers->n_steps - 1 ? score_speed(numbers, one) : NAN;
}

static double score_distance(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    return fabs(qs_simulation_excess(numbers, one)) + score_stable(numbers, one);
}

static double score_size_if_far(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    const double distance = score_distance(numbers, one);
    return distance > CLOSE ? (double)one.step + distance / (1 + distance) : NAN;
}

/* With one run, nothing is beyond chance. */
static gboolean plainly_beats(const QsSimulationNumbers *numbers, QsSimulationCase one,
                              QsSimulationCase other)
{
    const QsEstimate a = mean_of(numbers, one), b = mean_of(numbers, other);
    return isinf(b.value) ? isfinite(a.value) : b.value - a.value > hypot(a.margin, b.margin);
}

static char *describe_case(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    const QsSimulationCurve *curve = &numbers->curves[one.curve];
    const QsEstimate estimate = mean_of(numbers, one);
    const double over = qs_simulation_excess(numbers, one);
    const gboolean agrees = fabs(over) <= estimate.margin / estimate.value;
    g_autofree char *label = qs_simulation_case_label(numbers, one);
    g_autofree char *mean = qs_format_time(estimate.value, 3);
    g_autofree char *gap = qs_format_percent(fabs(over), 2);
    g_autofree char *limit = qs_format_time(qs_simulation_formula(numbers, one), 3);

    if (!numbers->complete)
        return g_strdup_printf(_("So far, %s has a mean response of %s."), label, mean);
    if (!isnan(score_unsettled(numbers, one)))
        return g_strdup_printf(_("%s has not settled: its mean response of %s may be far too low."),
                               label, mean);
    if (!isnan(over) && curve->plan.scenario.arrivals == QS_ARRIVALS_RECORDED)
        return g_strdup_printf(_("With the trace’s arrivals, %s has a mean response of %s, where "
                                 "the formulas say %s."),
                               label, mean, limit);
    if (isnan(over) || curve->policy->exact)
        return g_strdup_printf(_("%s has a mean response of %s."), label, mean);
    if (agrees)
        return g_strdup_printf(
            _("%s has a mean response of %s, which agrees with the large-cluster limit."), label,
            mean);
    return g_strdup_printf(
        over > 0 ? _("%s has a mean response of %s, which is %s above the large-cluster limit.")
                 : _("%s has a mean response of %s, which is %s below the large-cluster limit."),
        label, mean, gap);
}

static char *describe_convergence(const QsSimulationNumbers *numbers)
{
    QsSimulationCase far;
    const gsize first_close = find_best(numbers, score_size_if_far, &far) ? far.step + 1 : 0;
    if (first_close == numbers->n_steps)
        return describe_case(numbers, far);
    const guint servers = (guint)numbers->steps[first_close];
    g_autofree char *count = qs_format_count(servers);
    g_autofree char *close = qs_format_percent(CLOSE, 1);
    return g_strdup_printf(
        ngettext("From %s server on, the simulated mean is within %s of the large-cluster limit.",
                 "From %s servers on, the simulated mean is within %s of the large-cluster limit.",
                 servers),
        count, close);
}

static char *describe_range(const QsSimulationNumbers *numbers, QsSimulationCase best)
{
    QsSimulationCase worst = best;
    find_best(numbers, score_slowness, &worst);
    g_autofree char *winner = qs_simulation_case_label(numbers, best);
    g_autofree char *loser = worst.step == best.step ? g_strdup(numbers->curves[worst.curve].label)
                                                     : qs_simulation_case_label(numbers, worst);
    g_autofree char *low = qs_format_time(mean_of(numbers, best).value, 3);
    g_autofree char *high = qs_format_time(mean_of(numbers, worst).value, 3);
    if (!plainly_beats(numbers, best, worst))
        return describe_case(numbers, best);
    if (qs_simulation_result(numbers, worst)->unstable)
        return g_strdup_printf(_("%s has a mean response of %s, while %s is unstable."), winner,
                               low, loser);
    return g_strdup_printf(_("%s has a mean response of %s, while %s has %s."), winner, low, loser,
                           high);
}

/* What becomes of the policy that starts best. NULL if it has no end. */
static char *describe_trend(const QsSimulationNumbers *numbers)
{
    QsSimulationCase first, rival;
    if (!find_best(numbers, score_speed_at_first, &first))
        return NULL;
    const QsSimulationCase last = {first.curve, numbers->n_steps - 1};
    if (!qs_simulation_result(numbers, last) || !find_best(numbers, score_speed_at_last, &rival) ||
        isinf(mean_of(numbers, first).value + mean_of(numbers, last).value))
        return NULL;
    g_autofree char *from = qs_simulation_step_label(numbers, first.step);
    g_autofree char *to = qs_simulation_step_label(numbers, last.step);
    g_autofree char *before = qs_format_time(mean_of(numbers, first).value, 3);
    g_autofree char *after = qs_format_time(mean_of(numbers, last).value, 3);
    g_autofree char *better = qs_format_time(mean_of(numbers, rival).value, 3);
    const char *label = numbers->curves[first.curve].label;
    if (plainly_beats(numbers, rival, last))
        return g_strdup_printf(_("%s has a mean response of %s with %s, but %s with %s, where %s "
                                 "does better at %s."),
                               label, before, from, after, to, numbers->curves[rival.curve].label,
                               better);
    return g_strdup_printf(_("%s has a mean response of %s with %s, and %s with %s."), label,
                           before, from, after, to);
}

static gboolean is_papers_case(const QsSimulationNumbers *numbers)
{
    const QsScenario *scenario = &numbers->curves[0].plan.scenario;
    for (gsize c = 0; c < numbers->n_curves; c++)
        if (!numbers->curves[c].policy->simulator)
            return FALSE;
    return qs_simulation_steps_are_servers(numbers) &&
           !qs_scenario_has(scenario, QS_ANY_CLUSTER | QS_FEATURE_RATE);
}

static char *describe_no_result(const QsSimulationNumbers *numbers)
{
    QsSimulationCase unstable;
    if (find_best(numbers, score_slowness, &unstable) && numbers->complete)
        return g_strdup(qs_simulation_result(numbers, unstable)->warnings->pdata[0]);
    return g_strdup(
        numbers->complete
            ? _("Nothing could be simulated.")
            : _("No job has been counted yet, because the runs have not finished warming up."));
}

char *qs_simulation_finding(const QsSimulationNumbers *numbers)
{
    QsSimulationCase one;
    if (!find_best(numbers, score_stable, &one))
        return describe_no_result(numbers);
    if (numbers->complete && find_best(numbers, score_unsettled, &one))
        return describe_case(numbers, one);
    find_best(numbers, score_speed, &one);
    if (!numbers->complete)
        return describe_case(numbers, one);

    if (!is_papers_case(numbers)) {
        char *trend = qs_simulation_steps_are_servers(numbers) ? NULL : describe_trend(numbers);
        return trend ? trend : describe_range(numbers, one);
    }
    if ((numbers->n_steps > 1 || numbers->n_loads > 1) &&
        find_best(numbers, score_distance, &one) && numbers->plot == QS_PLOT_BY_SERVERS)
        return describe_convergence(numbers);
    return describe_case(numbers, one);
}
