// SPDX-License-Identifier: GPL-3.0-or-later
/* What is in the trace, and how well does a phase-type law describe it? */
#include "study/traces/traces.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

static const QsChoice views[] = {
    [QS_TRACE_VIEW_HISTOGRAM] = {"histogram", N_("Sizes: histogram")},
    [QS_TRACE_VIEW_CCDF] = {"ccdf", N_("Sizes: tail")},
    [QS_TRACE_VIEW_QQ] = {"qq", N_("Fit: quantiles (Q-Q)")},
    [QS_TRACE_VIEW_CUMULATIVE] = {"cumulative", N_("Arrivals: cumulative")},
    [QS_TRACE_VIEW_RATE] = {"rate", N_("Arrivals: rate")},
    [QS_TRACE_VIEW_BURSTINESS] = {"burstiness", N_("Arrivals: burstiness")},
    {0},
};

static const QsChoice fits[] = {
    [QS_FIT_EM] = {"em", N_("Maximum likelihood")},
    [QS_FIT_MOMENTS] = {"moments", N_("Three moments")},
    {"none", N_("No fit")},
    {0},
};

static gboolean lacks_arrivals_to_plot(const QsProject *project)
{
    const QsTrace *trace = qs_project_whole_trace(project);
    return qs_project_choice(project, "traces.view") > QS_TRACE_VIEW_QQ && trace &&
           !qs_trace_arrivals(trace);
}

static QsTraceView view_of(const QsProject *project)
{
    return lacks_arrivals_to_plot(project) ? QS_TRACE_VIEW_HISTOGRAM
                                           : qs_project_choice(project, "traces.view");
}

static gboolean has_trace(const QsProject *project)
{
    return qs_project_whole_trace(project) != NULL;
}

static gboolean shows_sizes(const QsProject *project)
{
    return has_trace(project) && view_of(project) <= QS_TRACE_VIEW_QQ;
}

static gboolean wants_fit(const QsProject *project)
{
    return !qs_project_chose(project, "traces.fit", "none");
}

static gboolean shows_fit(const QsProject *project)
{
    return shows_sizes(project) && wants_fit(project);
}

static const QsOption options[] = {
    QS_CHOICE(.key = "traces.view", .label = N_("Plot"), .flags = QS_OPTION_DISPLAY,
              .initial = "histogram", .choices = views, .applies = has_trace),
    QS_CHOICE(.key = "traces.fit", .label = N_("Fit"), .hint = N_("A smooth law for the job sizes"),
              .initial = "em", .choices = fits, .applies = shows_sizes),
    QS_NUMBER(.key = "traces.phases", .label = N_("Most phases"),
              .hint = N_("More give a closer fit"), .flags = QS_OPTION_WHOLE,
              .initial = G_STRINGIFY(QS_FIT_DEFAULT_PHASES), .min = 1, .max = QS_MAX_FIT_PHASES,
              .slider_min = 1, .slider_max = QS_MAX_FIT_PHASES, .applies = shows_fit,
              .flag = {"phases", "N", N_("The most phases to use, from 1 to 20 (default 12)")}),
    {0},
};

static QsTraceNumbers *new_numbers(const QsFit *fit)
{
    QsTraceNumbers *numbers = g_atomic_rc_box_new0(QsTraceNumbers);
    numbers->fit = fit ? qs_fit_ref(fit) : NULL;
    numbers->warnings = g_ptr_array_new_with_free_func(g_free);
    return numbers;
}

static void clear(gpointer data)
{
    QsTraceNumbers *numbers = data;
    g_clear_pointer(&numbers->fit, qs_fit_unref);
    g_ptr_array_unref(numbers->warnings);
}

static void publish(const QsRequest *request, const QsFit *fit)
{
    if (qs_request_wants_drafts(request))
        qs_request_publish(request, new_numbers(fit));
}

/* The trace is drawn first, then the fit over it, and the predictions come last. A fit that is
 * ready is drawn at once, so that it does not blink while the load is dragged. */
static gboolean fit_and_check(const QsRequest *request, QsTraceNumbers *numbers, GError **error)
{
    const QsProject *project = request->project;
    const QsTrace *trace = qs_project_jobs(project);
    const QsFitMethod method = (QsFitMethod)qs_project_choice(project, "traces.fit");
    const guint phases = (guint)qs_project_number(project, "traces.phases");
    numbers->fit = qs_fit_if_ready(trace, method, phases);
    if (!numbers->fit) {
        publish(request, NULL);
        numbers->fit = qs_fit(trace, method, phases, request->work, error);
        if (!numbers->fit)
            return FALSE;
    }
    publish(request, numbers->fit);

    QsScenario scenario = qs_project_scenario(project);
    scenario.size = qs_trace_size(trace);
    numbers->checked = qs_fit_check(&scenario, numbers->fit->size, request->work, &numbers->check,
                                    numbers->warnings, error);
    return numbers->checked;
}

static gpointer compute(const QsRequest *request, GError **error)
{
    QsTraceNumbers *numbers = new_numbers(NULL);
    g_autoptr(GError) failure = NULL;
    /* The trace is worth seeing even where it cannot be fitted or solved. */
    if (has_trace(request->project) && wants_fit(request->project) &&
        !fit_and_check(request, numbers, &failure))
        qs_sentences_add(numbers->warnings, failure->message);
    if (qs_work_cancelled(request->work, error)) {
        g_atomic_rc_box_release_full(numbers, clear);
        return NULL;
    }
    numbers->complete = TRUE;
    return numbers;
}

static void offer_sizes(const QsProject *project, const QsFit *fit, QsReport *report)
{
    g_autofree char *spec = fit ? qs_size_to_spec(fit->size) : NULL;
    if (spec && strcmp(spec, qs_project_text(project, "size")) != 0)
        qs_report_add_action(report, _("Use This Fit"),
                             g_variant_new_parsed("{'size': <%s>}", spec));
    if (!qs_project_sizes_from_trace(project))
        qs_report_add_action(report, _("Use the Trace’s Sizes"),
                             g_variant_new_parsed("{'size': <%s>}", QS_SIZE_FROM_TRACE));
}

static void name_trace(QsFigure *figure, const QsTrace *trace)
{
    g_autofree char *title = g_strdup_printf("%s (%s)", figure->title, qs_trace_name(trace));
    qs_figure_set_title(figure, title);
}

static void present(const QsRequest *request, gconstpointer data, QsReport *report)
{
    const QsProject *project = request->project;
    const QsTraceNumbers *numbers = data;
    if (!has_trace(project)) {
        report->finding = g_strdup(_("Open a trace, or drop one on the window, to see its job "
                                     "sizes and arrivals and to drive every panel with it."));
        return;
    }

    if (lacks_arrivals_to_plot(project))
        qs_report_warn(report,
                       _("This trace has no arrival times, so only its job sizes can be shown."));
    if (shows_sizes(project)) {
        qs_present_trace_sizes(request, view_of(project), numbers, report);
        offer_sizes(project, numbers->fit, report);
    } else {
        qs_present_trace_arrivals(request, view_of(project), report);
    }

    if (report->figure)
        name_trace(report->figure, qs_project_trace(project));
    /* This panel speaks of the trace even while the others take their sizes from elsewhere. */
    const QsRecovery *recovery = qs_project_recovery_if_ready(project);
    if (recovery && !recovery->recovered)
        qs_sentences_add_all(report->warnings, recovery->doubts);
    else
        qs_report_warn_of_log(report, project);
    qs_report_warn_of_bursts(report, project);

    gsize range_ends;
    qs_project_numbers(project, "trace-range", &range_ends);
    if (range_ends > 0)
        qs_report_add_action(report, _("Use the Whole Trace"),
                             g_variant_new_parsed("{'trace-range': <@ad []>}"));
}

static GVariant *select_range(const QsProject *project, QsRange range)
{
    const QsTraceView view = view_of(project);
    const QsTrace *trace = qs_project_whole_trace(project);
    if (!trace || !qs_trace_arrivals(trace) ||
        (view != QS_TRACE_VIEW_CUMULATIVE && view != QS_TRACE_VIEW_RATE))
        return NULL;
    const double span = qs_trace_arrivals(trace)[qs_trace_n_jobs(trace) - 1];
    const double from = fmin(range.min, range.max), to = fmax(range.min, range.max);
    if (from <= 0 && to >= span)
        return g_variant_new_parsed("{'trace-range': <@ad []>}");
    return g_variant_new_parsed("{'trace-range': <[%d, %d]>}", fmax(from, 0), fmax(to, 0));
}

static gboolean uses(const QsProject *project, const char *key)
{
    if (g_str_has_prefix(key, "size"))
        return shows_sizes(project) && g_str_equal(key, "size");
    return shows_fit(project);
}

const QsStudy qs_traces_study = {
    .key = "traces",
    .label = N_("Traces"),
    .explanation = N_(
        "A trace is a record of real jobs: how long each took and, usually, when it arrived. Drag "
        "across a plot of its arrivals to keep only that stretch of time, in every panel.\n\n"
        "The formulas assume Poisson arrivals, which come independently and at a steady rate. The "
        "burstiness plot tests that: it cuts the trace into windows and divides the variance of "
        "the number of jobs in a window by its mean. Poisson arrivals give 1 at every window "
        "length; bursts and daily cycles give more.\n\n"
        "A fit is a smooth law with the trace’s mean, built from exponential steps called phases. "
        "The KS distance is the widest gap between its share of jobs below some size and the "
        "trace’s, so 0 is perfect; a higher log-likelihood is better. What matters most is whether "
        "it predicts the same response times as the trace’s own sizes, which the table shows for a "
        "large cluster with Poisson arrivals and no overhead."),
    .flags = QS_STUDY_USES_LOAD | QS_STUDY_USES_D | QS_STUDY_OWN_ARRIVALS | QS_STUDY_OF_TRACE,
    .options = options,
    .main_keys = QS_KEYS("traces.view", "traces.fit"),
    .compute = compute,
    .clear = clear,
    .present = present,
    .select = select_range,
    .uses = uses,
};
