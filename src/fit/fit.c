// SPDX-License-Identifier: GPL-3.0-or-later
#include "fit/fit.h"

#include "fit/erlang-mixture.h"
#include "fit/moments.h"
#include "fit/quality.h"
#include "model/error.h"
#include "model/size-family.h"

#include <glib/gi18n.h>
#include <math.h>

#define FEW_JOBS 100
/* An SCV this far out, as a share of the second moment, shows in the predicted waits. */
#define SECOND_MOMENT_SLACK 0.1

static void clear(gpointer data)
{
    QsFit *fit = data;
    g_clear_pointer(&fit->size, qs_size_unref);
    g_ptr_array_unref(fit->warnings);
}

QS_DEFINE_SHARED(QsFit, qs_fit, clear)

static QsSize *fit_by_moments(const QsTrace *trace, QsFit *fit, GError **error)
{
    g_autoptr(QsSize) unit = qs_size_with_mean(qs_trace_size(trace), 1);
    return qs_fit_moments(qs_trace_summary(trace)->scv, qs_size_moment(unit, 3), fit->max_phases,
                          fit->warnings, error);
}

static QsSize *fit_by_em(const QsTrace *trace, QsFit *fit, const QsWork *work, GError **error)
{
    QsBins bins;
    QsMixture mixture;
    if (!qs_bins_fill(&bins, qs_trace_size(trace), work, error) ||
        !qs_mixture_search(&bins, qs_trace_n_jobs(trace), fit->max_phases, work, &mixture, error))
        return NULL;

    QsSize *size = qs_mixture_to_size(&mixture, error);
    const double scv = qs_trace_summary(trace)->scv;
    if (size && fabs(qs_size_scv(size) - scv) > SECOND_MOMENT_SLACK * (1 + scv))
        qs_sentences_printf(fit->warnings,
                            _("The fit’s SCV is %.3g where the trace’s is %.3g, so the "
                              "waits that it predicts may be off; more phases, or the "
                              "fit by moments, may do better."),
                            qs_size_scv(size), scv);
    return size;
}

static gboolean check_request(const QsTrace *trace, guint max_phases, GError **error)
{
    if (max_phases < 1 || max_phases > QS_MAX_FIT_PHASES)
        return qs_refuse(error, _("A fit can have from 1 to %d phases."), QS_MAX_FIT_PHASES);
    const double mean = qs_trace_summary(trace)->mean;
    if (mean < QS_MIN_MEAN || mean > QS_MAX_MEAN)
        return qs_refuse(error, _("The mean duration must lie between %g and %g seconds."),
                         QS_MIN_MEAN, QS_MAX_MEAN);
    return TRUE;
}

static gboolean assess(const QsTrace *trace, QsFit *fit, const QsWork *work, GError **error)
{
    const gsize n_jobs = qs_trace_n_jobs(trace);
    const QsSize *data = qs_trace_size(trace);
    double per_job;
    if (!qs_mean_log_density(fit->size, data, work, &per_job, error) ||
        !qs_ks_distance(fit->size, data, work, &fit->ks, error))
        return FALSE;
    fit->log_likelihood = per_job * (double)n_jobs;
    fit->phases = (guint)qs_size_phase_type(fit->size)->n;
    if (n_jobs < FEW_JOBS)
        qs_sentences_printf(fit->warnings,
                            ngettext("The fit rests on only %u job, so it says little "
                                     "about the rare long ones.",
                                     "The fit rests on only %u jobs, so it says little "
                                     "about the rare long ones.",
                                     n_jobs),
                            (guint)n_jobs);
    return TRUE;
}

QsFit *qs_fit_if_ready(const QsTrace *trace, QsFitMethod method, guint max_phases)
{
    g_autoptr(QsFit) kept = qs_trace_kept_fit(trace);
    if (kept && kept->method == method && kept->max_phases == max_phases)
        return g_steal_pointer(&kept);
    return NULL;
}

QsFit *qs_fit(const QsTrace *trace, QsFitMethod method, guint max_phases, const QsWork *work,
              GError **error)
{
    QsFit *ready = qs_fit_if_ready(trace, method, max_phases);
    if (ready)
        return ready;
    if (!check_request(trace, max_phases, error))
        return NULL;

    g_autoptr(QsFit) fit = g_atomic_rc_box_new0(QsFit);
    fit->method = method;
    fit->max_phases = max_phases;
    fit->warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(QsSize) unit = method == QS_FIT_EM ? fit_by_em(trace, fit, work, error)
                                                 : fit_by_moments(trace, fit, error);
    if (!unit)
        return NULL;
    fit->size = qs_size_with_mean(unit, qs_trace_summary(trace)->mean);
    if (!assess(trace, fit, work, error))
        return NULL;
    qs_trace_keep_fit(trace, qs_fit_ref(fit), (GDestroyNotify)qs_fit_unref);
    return g_steal_pointer(&fit);
}
