// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/command.h"

#include "fit/fit.h"
#include "study/traces/fit-check.h"

#include <glib/gi18n.h>

static const QsChoice methods[] = {[QS_FIT_EM] = {"em", N_("maximum likelihood")},
                                   [QS_FIT_MOMENTS] = {"moments", N_("matching moments")},
                                   {0}};

static const QsFlag flags[] = {
    {"method", "em|moments", N_("Maximum likelihood (the default), or matching moments")},
    {"load", "X", N_("Also compare the fit’s predictions with the trace’s own, at this load")},
    {0},
};

static void print_fit(const QsTrace *trace, const QsFit *fit, QsOutput *output)
{
    g_autofree char *spec = qs_size_to_spec(fit->size);
    qs_output_method(output, &(QsMethod){methods[fit->method].key, methods[fit->method].label});
    qs_output_count(output, "jobs", _("Jobs"), (gint64)qs_trace_n_jobs(trace));
    qs_output_count(output, "phases", _("Phases"), fit->phases);
    qs_output_number(output, "mean", _("Mean (s)"), qs_size_mean(fit->size));
    qs_output_number(output, "scv", _("SCV of the fit"), qs_size_scv(fit->size));
    qs_output_number(output, "trace_scv", _("SCV of the trace"), qs_trace_summary(trace)->scv);
    qs_output_number(output, "log_likelihood", _("Log-likelihood"), fit->log_likelihood);
    qs_output_number(output, "ks", _("KS distance"), fit->ks);
    qs_output_text(output, "size", _("For --size"), spec);
    qs_output_warn_all(output, fit->warnings);
}

static gboolean print_predictions(const QsScenario *scenario, const QsFit *fit, const QsWork *work,
                                  QsOutput *output, GError **error)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    QsFitCheck check;
    if (!qs_fit_check(scenario, fit->size, work, &check, warnings, error))
        return FALSE;

    QsOutput *all = qs_output_group(output, "mean_response", _("Mean response"));
    for (gsize i = 0; i < QS_FIT_CHECK_POLICIES; i++) {
        const QsPrediction *prediction = &check.predictions[i];
        g_autofree char *label = qs_policy_name(prediction->policy, scenario->d);
        QsOutput *group = qs_output_group(all, prediction->policy->key, label);
        qs_output_number(group, "trace", _("With the trace’s sizes (s)"), prediction->own);
        qs_output_number(group, "fit", _("With the fit (s)"), prediction->fitted);
        qs_output_number(group, "difference", _("Relative difference"), prediction->difference);
    }
    qs_output_number(all, "error_estimate", _("Estimated relative error"), check.error_estimate);
    qs_output_warn_all(output, warnings);
    return TRUE;
}

static gboolean run(QsArguments *arguments, QsOutput *output, GError **error)
{
    const gboolean predict = qs_arguments_has(arguments, "load");
    guint method = QS_FIT_EM;
    double phases = 0;
    QsScenario scenario;
    if (!qs_arguments_choice(arguments, "method", methods, &method, error) ||
        !qs_arguments_option(arguments, "phases", &phases, error) ||
        !qs_arguments_scenario(arguments, &scenario, error) ||
        !qs_arguments_number(arguments, "load", -G_MAXDOUBLE, G_MAXDOUBLE, &scenario.load, error) ||
        !qs_load_check(scenario.load, error))
        return FALSE;

    const QsTrace *trace = qs_arguments_trace(arguments, NULL, error);
    if (!trace)
        return FALSE;
    const QsWork *work = qs_arguments_work(arguments);
    g_autoptr(QsFit) fit = qs_fit(trace, (QsFitMethod)method, (guint)phases, work, error);
    if (!fit)
        return FALSE;
    print_fit(trace, fit, output);

    /* The fit keeps only the sizes, and whatever is solved with it assumes Poisson arrivals. */
    qs_output_warn(output, qs_trace_arrival_warning(trace));
    scenario.size = qs_trace_size(trace);
    return !predict || print_predictions(&scenario, fit, work, output, error);
}

const QsCommand qs_fit_command = {
    .name = "fit",
    .summary = N_("Fit a phase-type law to a trace’s durations"),
    .operand = "FILE…",
    .takes = QS_TAKES("d", "traces.phases"),
    .reads_traces = TRUE,
    .flags = flags,
    .run = run,
};
