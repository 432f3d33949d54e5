// SPDX-License-Identifier: GPL-3.0-or-later
/* A file that the user named must be readable. Within it, a member of an archive or a stretch of a
 * log that has no durations is left out, with a warning, so long as another has them. */
#include "trace/import/merge.h"

#include "trace/import/report.h"
#include "trace/import/review.h"

#include <glib/gi18n.h>

#define MAX_LEFT_OUT 10 /* that are named */

void qs_merge_init(QsMerge *merge, const QsImportOptions *options, QsHindsight *hindsight)
{
    *merge = (QsMerge){*options,
                       .hindsight = hindsight,
                       .can_read_again = TRUE,
                       .warnings = g_ptr_array_new_with_free_func(g_free),
                       .members = g_ptr_array_new(),
                       .usable = g_ptr_array_new(),
                       .texts = g_ptr_array_new_with_free_func(g_free)};
    if (hindsight->drops_servers) {
        merge->options.values[QS_IMPORT_SERVER] = QS_NO_COLUMN;
        qs_sentences_printf(
            merge->warnings,
            _("No column is taken as the server, since there would be more than %d."),
            QS_MAX_TRACE_NAMES);
    }
}

void qs_import_failure_clear(QsImportFailure *failure)
{
    g_clear_pointer(&failure->report, qs_import_report_free);
    g_clear_error(&failure->error);
}

void qs_merge_clear(QsMerge *merge)
{
    qs_haul_clear(&merge->haul);
    qs_import_failure_clear(&merge->failure);
    g_clear_pointer(&merge->report, qs_import_report_free);
    g_clear_pointer(&merge->first.report, qs_import_report_free);
    g_ptr_array_unref(merge->warnings);
    g_ptr_array_unref(merge->members);
    g_ptr_array_unref(merge->usable);
    g_ptr_array_unref(merge->texts);
}

char *qs_merge_keep_text(QsMerge *merge, const char *text)
{
    g_ptr_array_add(merge->texts, g_strdup(text));
    return merge->texts->pdata[merge->texts->len - 1];
}

static int helpfulness(const QsImportFailure *failure)
{
    const QsImportReport *report = failure->report;
    if (!report)
        return failure->error != NULL;
    return 2 + 2 * !g_str_equal(report->format_key, "table") + (report->question != NULL);
}

void qs_merge_leave_out(QsMerge *merge, const char *name, QsImportFailure failure)
{
    if (name && ++merge->n_left_out <= MAX_LEFT_OUT) {
        g_autofree char *shown = qs_shorten(name);
        qs_sentences_printf(merge->warnings, _("“%s” is left out. %s"), shown,
                            failure.error->message);
    } else if (name) {
        qs_sentences_add(merge->warnings, _("More files are left out than are named here."));
    }
    if (name && name != merge->file_name)
        g_prefix_error(&failure.error, "%s: ", name);
    if (helpfulness(&failure) > helpfulness(&merge->failure)) {
        qs_import_failure_clear(&merge->failure);
        merge->failure = failure;
    } else {
        qs_import_failure_clear(&failure);
    }
}

static gboolean read_member(const QsMemberFile *member, gpointer data, GError **error)
{
    QsMerge *merge = data;
    const char *wanted = merge->options.values[QS_IMPORT_MEMBER];
    const char *name = member->path ? qs_merge_keep_text(merge, member->path) : merge->file_name;
    if (member->path)
        g_ptr_array_add(merge->members, (gpointer)name);
    if (wanted && member->path && !g_str_equal(wanted, member->path))
        return TRUE;
    g_auto(QsFeed) text = {0};
    g_autoptr(GError) cause = NULL;
    if (!qs_feed_open(&text, member->source, merge->options.values[QS_IMPORT_ENCODING], &cause)) {
        if (qs_source_failed(member->source)) {
            g_propagate_error(error, g_steal_pointer(&cause));
            return FALSE;
        }
        merge->n_empty +=
            text.is_empty && !member->path; /* as a log is, just after it has been rotated */
        const gboolean is_told =
            member->path ? !text.is_empty : merge->has_several && text.is_empty;
        qs_merge_leave_out(merge, is_told ? name : NULL,
                           (QsImportFailure){NULL, g_steal_pointer(&cause)});
        return TRUE;
    }
    const gsize before = merge->haul.jobs.count;
    if (!qs_merge_tables(merge, &text, member, name, error))
        return FALSE;
    if (merge->haul.jobs.count > before && !qs_haul_end_file(&merge->haul)) {
        g_autofree char *shown = qs_shorten(name);
        qs_sentences_printf(merge->warnings,
                            _("“%s” is left out, since its jobs are those of an earlier file."),
                            shown);
    }
    return TRUE;
}

static gboolean fail(QsMerge *merge, GError **error)
{
    const char *wanted = merge->options.values[QS_IMPORT_MEMBER];
    g_clear_pointer(&merge->report, qs_import_report_free);
    if (merge->failure.error) {
        g_propagate_error(error, g_steal_pointer(&merge->failure.error));
        return FALSE;
    }
    g_autofree char *list =
        qs_quote_list((const char *const *)merge->members->pdata, merge->members->len);
    if (wanted && merge->members->len > 0)
        return qs_refuse(error, _("There is no file or sheet “%s” in it. There are %s."), wanted,
                         list);
    return qs_refuse(error, _("The file is empty."));
}

gboolean qs_merge_file(QsMerge *merge, QsSource *file, const char *name, GError **error)
{
    const guint before = merge->n_planned + merge->n_empty;
    merge->file_name = qs_merge_keep_text(merge, name);
    qs_import_failure_clear(&merge->failure);
    if (qs_unpack(file, read_member, merge, error))
        return merge->n_planned + merge->n_empty > before || fail(merge, error);
    /* No correction mends a damaged file. */
    if (!merge->failure.report || merge->failure.error) {
        qs_import_failure_clear(&merge->failure);
        g_clear_pointer(&merge->report, qs_import_report_free);
    }
    return FALSE;
}

static gboolean may_go_by_totals(const QsPlan *plan)
{
    return qs_plan_has(plan, QS_ROLE_TOTAL) && !qs_plan_is_given(plan, QS_ROLE_DURATION) &&
           !qs_plan_is_given(plan, QS_ROLE_TOTAL) && !plan->format.negative_is_unknown;
}

static gboolean complete_report(QsMerge *merge, GError **error)
{
    const QsPlan *first = &merge->first;
    const gboolean has_jobs = merge->report != NULL;
    if (!has_jobs && !merge->first.report)
        return fail(merge, error);
    if (!has_jobs && may_go_by_totals(first) && merge->can_read_again &&
        !merge->hindsight->by_totals) {
        merge->must_read_again = merge->hindsight->by_totals = TRUE;
        return FALSE;
    }
    if (!has_jobs && may_go_by_totals(first))
        qs_sentences_add(merge->warnings,
                         _("To use the total times, name their column as the duration."));
    QsImportReport *report = merge->report =
        has_jobs ? merge->report : g_steal_pointer(&merge->first.report);
    qs_sentences_add_all(report->warnings, merge->warnings);
    report->n_files = merge->haul.file_ends ? merge->haul.file_ends->len : 0;
    for (QsRowFate fate = 0; fate < QS_N_ROW_FATES; fate++) {
        report->skipped[fate] = merge->skipped[fate];
        report->n_skipped += merge->skipped[fate].count;
        if ((merge->has_several || merge->usable->len > 1) && merge->skipped[fate].count > 0)
            report->skipped_in[fate] = qs_shorten(merge->skipped_in[fate]);
    }
    if (!has_jobs)
        return qs_refuse_no_jobs(report, merge->options.values[QS_IMPORT_FILTER_VALUE],
                                 first->filter_column, error);
    if (merge->must_choose) {
        g_autofree char *list =
            qs_quote_list((const char *const *)merge->usable->pdata, merge->usable->len);
        g_autofree char *text = g_strdup_printf(
            _("There are durations in each of %s, and they may not belong together."), list);
        return qs_import_ask_among(report, QS_IMPORT_MEMBER, -1, text, merge->usable, error);
    }
    if (report->n_files > 1)
        qs_import_guess(report, _("%u files are merged."), report->n_files);
    return qs_review_groups(report, first->group_column, first->format.groups_nest, error);
}

QsTrace *qs_merge_finish(QsMerge *merge, const char *name, GError **error)
{
    QsTrace *trace = complete_report(merge, error)
                         ? qs_haul_finish(&merge->haul, name, merge->work, error)
                         : NULL;
    if (trace)
        qs_review_trace(merge->report, trace, merge->zeros, merge->first.format.spec->of_requests);
    return trace;
}

QsImportReport *qs_merge_take_report(QsMerge *merge)
{
    return merge->report ? g_steal_pointer(&merge->report)
                         : g_steal_pointer(&merge->failure.report);
}
