// SPDX-License-Identifier: GPL-3.0-or-later
/* What to refuse, ask or warn of once every file has been read. */
#include "trace/import/review.h"

#include "trace/import/report.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_GAPS 200000
#define HOUR 3600.0
#define YEAR (365.25 * QS_SECONDS_A_DAY)
#define MAX_JOB_YEARS 2
#define MAX_SPAN_YEARS 20
#define MAX_ZERO_SHARE 0.01
#define MIN_JOBS_TO_DOUBT 100

gboolean qs_refuse_no_jobs(const QsImportReport *report, const char *wanted, int column,
                           GError **error)
{
    const GPtrArray *values = report->filter_values;
    if (wanted && report->skipped[QS_SKIP_FILTERED].count > 0 &&
        !g_ptr_array_find_with_equal_func(report->filter_values, wanted, g_str_equal, NULL)) {
        g_autofree char *list = qs_quote_list((const char *const *)values->pdata, values->len);
        return qs_refuse(error, _("No row has “%s” in “%s”. The values there are %s."), wanted,
                         report->names[column], list);
    }
    g_autoptr(GPtrArray) sentences = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    qs_sentences_add(sentences, _("No row is a job with a duration above zero."));
    qs_import_describe_skipped(report, sentences);
    qs_sentences_add_all(sentences, report->warnings);
    g_autofree char *text = g_strjoinv(" ", (GStrv)sentences->pdata);
    return qs_refuse(error, "%s", text);
}

gboolean qs_review_groups(QsImportReport *report, int column, gboolean nest, GError **error)
{
    const GPtrArray *values = report->filter_values;
    if (column < 0 || values->len < 2)
        return TRUE;
    g_autofree char *list = qs_quote_list((const char *const *)values->pdata, values->len);
    if (!nest) {
        qs_import_warn(report,
                       _("The log mixes several services, as “%s” shows: %s. To study one of them, "
                         "filter by that column."),
                       report->names[column], list);
        return TRUE;
    }
    g_autofree char *text = g_strdup_printf(
        _("Spans nest, so their durations must be those of one service. In “%s” there are %s."),
        report->names[column], list);
    return qs_import_ask_among(report, QS_IMPORT_FILTER_VALUE, column, text, values, error);
}

/* Ties alone may be real batches. They come from the clock when its step is not small beside the
 * mean gap: Poisson arrivals tie about half as often as the ratio of the two. */
static void review_ties(QsImportReport *report, const QsTrace *trace)
{
    const double *arrivals = qs_trace_arrivals(trace);
    const gsize all = qs_trace_n_jobs(trace) - 1, gaps = MIN(all, MAX_GAPS);
    if (!arrivals || gaps == 0)
        return;
    arrivals += (all - gaps) / 2;
    gsize ties = 0;
    double step = INFINITY;
    for (gsize i = 0; i < gaps; i++) {
        const double gap = arrivals[i + 1] - arrivals[i];
        ties += gap == 0;
        step = gap > 0 && gap < step ? gap : step;
    }
    /* Milliseconds will do for requests that last many of them. */
    if (step < 0.0015 && qs_trace_summary(trace)->mean > 20 * step &&
        !qs_trace_log(trace)->whole_seconds)
        return;
    if (ties * 10 >= gaps && step * 10 >= (arrivals[gaps] - arrivals[0]) / (double)gaps)
        qs_import_warn(report,
                       /* xgettext:c-format */
                       _("The timestamps are too coarse to give the gaps between arrivals: %.0f%% "
                         "of the gaps are zero. The durations can still be used."),
                       100.0 * (double)ties / (double)gaps);
    /* Taking each duration off a stamp of the end hides the ties. */
    else if (qs_trace_log(trace)->whole_seconds && arrivals[gaps] - arrivals[0] < (double)gaps)
        qs_import_warn(report, _("The timestamps are whole seconds, which is too coarse to give "
                                 "the gaps between arrivals. The durations can still be used."));
}

static void review_sizes(QsImportReport *report, const QsTrace *trace, gboolean of_requests)
{
    const QsTraceSummary *summary = qs_trace_summary(trace);
    if (summary->max > MAX_JOB_YEARS * YEAR)
        qs_import_alarm(report,
                        _("The longest job lasts %.0f years. Check the column and its unit."),
                        summary->max / YEAR);
    else if (of_requests && summary->mean > HOUR)
        qs_import_alarm(
            report, _("The requests last %.1f hours on average. Check the column and its unit."),
            summary->mean / HOUR);
    else if (of_requests && summary->max < 1e-5)
        qs_import_alarm(report, _("No request lasts even 10 µs. Check the column and its unit."));
    else if (report->assumed_unit && qs_trace_n_jobs(trace) >= MIN_JOBS_TO_DOUBT &&
             summary->span > 0 && summary->mean > summary->span)
        qs_import_alarm(report, _("In the unit that was assumed, a job lasts longer than the whole "
                                  "log. Check the unit."));
    if (summary->span > MAX_SPAN_YEARS * YEAR)
        qs_import_alarm(report, _("The arrivals span %.0f years. Check the column and its unit."),
                        summary->span / YEAR);
}

void qs_review_trace(QsImportReport *report, const QsTrace *trace, guint64 zeros,
                     gboolean of_requests)
{
    review_ties(report, trace);
    review_sizes(report, trace, of_requests);
    const double share = (double)zeros / (double)(zeros + qs_trace_n_jobs(trace));
    if (share > MAX_ZERO_SHARE)
        qs_import_warn(
            report,
            /* xgettext:c-format */
            _("%.1f%% of the log is written as lasting %s, which is too short for its clock. Those "
              "rows are not jobs, so the mean is a little high and the rate low."),
            100 * share,
            of_requests || report->units[QS_ROLE_DURATION] == QS_UNIT_MS ? "0 ms" : "0");
}
