// SPDX-License-Identifier: GPL-3.0-or-later
/* The table and the finding. */
#include "study/common/format.h"
#include "study/common/metric.h"
#include "study/distributions/distributions.h"

#include <glib/gi18n.h>
#include <math.h>

#define TABLE_DIGITS 4
#define SENTENCE_DIGITS 3
#define P99 0.01

/* One of three whole sentences. A macro, so that the compiler still checks them as formats. */
#define BY_TIME(quantity, response, waiting, workload)                                             \
    ((quantity) == QS_QUANTITY_RESPONSE  ? (response)                                              \
     : (quantity) == QS_QUANTITY_WAITING ? (waiting)                                               \
                                         : (workload))

static char *format_cell(double value, QsQuantity quantity, double mean_size)
{
    return quantity == QS_QUANTITY_QUEUE ? qs_format_number(value, TABLE_DIGITS)
                                         : qs_format_time_like(value, mean_size, TABLE_DIGITS);
}

static void fill_table(const QsOutcomes *outcomes, QsQuantity quantity, double mean_size,
                       QsReport *report)
{
    qs_report_add_row(report, _("Policy"));
    qs_report_add_cell(report, _("Mean"));
    for (const QsMetric *metric = qs_usual_percentiles; *metric; metric++)
        qs_report_add_cell(report, _(qs_metrics[*metric].label));

    for (gsize i = 0; i < outcomes->count; i++) {
        const QsOutcome *outcome = &outcomes->items[i];
        const gboolean unstable = outcome->solution && outcome->solution->unstable;
        qs_report_add_row(report, outcome->label);
        qs_report_take_cell(report, unstable ? g_strdup(_("unstable"))
                                             : format_cell(qs_outcome_mean(outcome, quantity),
                                                           quantity, mean_size));
        for (const QsMetric *metric = qs_usual_percentiles; *metric; metric++) {
            const double value =
                qs_outcome_shown_quantile(outcome, quantity, qs_metric_probability(*metric));
            qs_report_take_cell(report, format_cell(unstable ? NAN : value, quantity, mean_size));
        }
    }
}

static const QsOutcome *find(const QsOutcomes *outcomes, const char *policy)
{
    for (const QsOutcome *outcome = outcomes->items; outcome < outcomes->items + outcomes->count;
         outcome++) {
        if (g_str_equal(outcome->policy->key, policy) && outcome->d > 1 && outcome->solution &&
            !outcome->cross_check)
            return outcome;
    }
    return NULL;
}

/* Late binding has a mean queue length but no percentiles of it. */
static char *compare_queues(const QsOutcome *ll, const QsOutcome *sq)
{
    g_autofree char *with = qs_format_number(ll->solution->mean_queue, SENTENCE_DIGITS);
    g_autofree char *without = qs_format_number(sq->solution->mean_queue, SENTENCE_DIGITS);
    return g_strdup_printf(_("A server holds %s jobs on average under %s, and %s under %s."),
                           without, sq->label, with, ll->label);
}

static char *compare_times(const QsOutcome *ll, const QsOutcome *sq, QsQuantity quantity,
                           double mean_size)
{
    const double after = qs_outcome_shown_quantile(ll, quantity, P99);
    const double before = qs_outcome_shown_quantile(sq, quantity, P99);
    g_autofree char *to = qs_format_time_like(after, mean_size, SENTENCE_DIGITS);
    g_autofree char *from = qs_format_time_like(before, mean_size, SENTENCE_DIGITS);

    if (strcmp(from, to) == 0)
        return g_strdup_printf(
            BY_TIME(quantity,
                    _("With d = %u, the p99 response time is %s with or without late binding."),
                    _("With d = %u, the p99 waiting time is %s with or without late binding."),
                    _("With d = %u, the p99 workload is %s with or without late binding.")),
            ll->d, to);
    if (after < before)
        return g_strdup_printf(BY_TIME(quantity,
                                       _("Late binding, %s, cuts the p99 response time from %s to "
                                         "%s against shortest queue, %s."),
                                       _("Late binding, %s, cuts the p99 waiting time from %s to "
                                         "%s against shortest queue, %s."),
                                       _("Late binding, %s, cuts the p99 workload from %s to %s "
                                         "against shortest queue, %s.")),
                               ll->label, from, to, sq->label);
    return g_strdup_printf(BY_TIME(quantity,
                                   _("Late binding, %s, raises the p99 response time from %s to %s "
                                     "against shortest queue, %s."),
                                   _("Late binding, %s, raises the p99 waiting time from %s to %s "
                                     "against shortest queue, %s."),
                                   _("Late binding, %s, raises the p99 workload from %s to %s "
                                     "against shortest queue, %s.")),
                           ll->label, from, to, sq->label);
}

static char *describe_best(const QsOutcomes *outcomes, QsQuantity quantity, double mean_size)
{
    const QsOutcome *best = NULL;
    double least = INFINITY;
    for (gsize i = 0; i < outcomes->count; i++) {
        const double p99 = qs_outcome_shown_quantile(&outcomes->items[i], quantity, P99);
        if (p99 < least) {
            least = p99;
            best = &outcomes->items[i];
        }
    }
    if (!best)
        return g_strdup(_("The models of these policies give no such distribution."));
    g_autofree char *p99 = quantity == QS_QUANTITY_QUEUE
                               ? qs_format_count(least)
                               : qs_format_time_like(least, mean_size, SENTENCE_DIGITS);
    return g_strdup_printf(quantity == QS_QUANTITY_QUEUE
                               ? _("Under %s, the p99 queue length is %s.")
                               : BY_TIME(quantity, _("Under %s, the p99 response time is %s."),
                                         _("Under %s, the p99 waiting time is %s."),
                                         _("Under %s, the p99 workload is %s.")),
                           best->label, p99);
}

static char *state_finding(const QsProject *project, const QsOutcomes *outcomes,
                           QsQuantity quantity)
{
    const QsScenario scenario = qs_project_scenario(project);
    const double mean_size = qs_size_mean(scenario.size);
    const QsOutcome *ll = find(outcomes, "ll");
    const QsOutcome *sq = find(outcomes, "sq");

    if (ll && ll->solution->unstable) {
        g_autofree char *overhead = qs_format_time(scenario.overhead, SENTENCE_DIGITS);
        return g_strdup_printf(_("With an overhead of %s, late binding is unstable at this load."),
                               overhead);
    }
    if (qs_probes_only_one(project) && outcomes->count > 1 && scenario.overhead == 0)
        return qs_one_probe_finding();
    if (!ll || !sq || ll->d != sq->d)
        return describe_best(outcomes, quantity, mean_size);
    return quantity == QS_QUANTITY_QUEUE ? compare_queues(ll, sq)
                                         : compare_times(ll, sq, quantity, mean_size);
}

/* What the plot cannot show, though the reader may look for it. */
static void warn_of_omissions(const QsProject *project, const QsOutcomes *outcomes,
                              QsQuantity quantity, QsReport *report)
{
    const gboolean density = qs_project_choice(project, "distributions.form") == QS_FORM_DENSITY;
    if (quantity == QS_QUANTITY_QUEUE) {
        if (find(outcomes, "ll"))
            qs_report_warn(
                report, "%s",
                _("LL(d) has no curve here: its model gives only the mean queue length."));
    } else if (density && quantity != QS_QUANTITY_RESPONSE) {
        qs_report_warn(report, "%s",
                       _("The density leaves out the share that is exactly zero. The tail curve "
                         "shows it."));
    } else if (density && qs_size_n_atoms(qs_project_size(project)) > 0) {
        qs_report_warn(
            report, "%s",
            _("These sizes take separate values, so the density leaves out the jobs that "
              "do not wait. The tail curve shows them."));
    }
}

void qs_distributions_describe(const QsProject *project, const QsOutcomes *outcomes,
                               QsReport *report)
{
    const QsQuantity quantity = qs_project_choice(project, "distributions.quantity");
    fill_table(outcomes, quantity, qs_size_mean(qs_project_size(project)), report);
    report->finding = state_finding(project, outcomes, quantity);
    warn_of_omissions(project, outcomes, quantity, report);
}
