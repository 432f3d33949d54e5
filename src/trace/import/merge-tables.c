// SPDX-License-Identifier: GPL-3.0-or-later
/* Plans and reads the tables of one text, which has several where its fields change. */
#include "trace/import/merge.h"

#include "trace/import/report.h"
#include "trace/import/review.h"

#include <glib/gi18n.h>

#define MAX_READINGS 8 /* a wrong decimal mark can hide the dates that show a wrong order */
#define MAX_BARREN_STRETCHES 100

/* For an error that ends the whole reading, and that this table's report goes with. */
static gboolean give_up(QsMerge *merge, QsPlan *plan)
{
    qs_import_failure_clear(&merge->failure);
    merge->failure.report = g_steal_pointer(&plan->report);
    g_clear_pointer(&merge->report, qs_import_report_free);
    return FALSE;
}

static QsEvidence *evidence_for(QsMerge *merge, const QsEvidence *sampled)
{
    QsHindsight *hindsight = merge->hindsight;
    if (merge->n_planned >= hindsight->evidence->len)
        g_array_append_vals(hindsight->evidence, sampled, 1);
    QsEvidence *evidence = &g_array_index(hindsight->evidence, QsEvidence, merge->n_planned);
    qs_date_evidence_add(&hindsight->dates, &sampled->dates);
    evidence->dates = hindsight->dates;
    return evidence;
}

static gboolean settle_notation(QsMerge *merge, QsPlan *plan, QsEvidence *evidence,
                                const QsRowTally *tally, GError **error)
{
    qs_evidence_add(evidence, &tally->evidence);
    merge->hindsight->dates = evidence->dates;
    gboolean changed = FALSE;
    if (merge->hindsight->readings < MAX_READINGS) {
        changed = qs_plan_notation(plan, evidence);
        changed |=
            merge->report && merge->first.notations[0].day_first != plan->notations[0].day_first;
    }
    if (!qs_plan_confirm_notation(plan, evidence, error))
        return FALSE;
    if (changed && !merge->can_read_again)
        return qs_plan_ask_notation(plan, evidence, error);
    merge->must_read_again = changed;
    return !changed;
}

static void count_skipped(QsMerge *merge, const QsRowTally *tally, const char *name)
{
    for (QsRowFate fate = 0; fate < QS_N_ROW_FATES; fate++) {
        if (merge->skipped[fate].count == 0)
            merge->skipped_in[fate] = name;
        qs_skipped_add(&merge->skipped[fate], &tally->skipped[fate],
                       merge->skipped_in[fate] == name, 0);
    }
    merge->zeros += tally->zeros;
}

/* In a later table the same field may be in another place. */
static void name_given_columns(QsMerge *merge, const QsPlan *plan)
{
    const QsTable *table = plan->table;
    for (QsRole role = 0; role <= QS_N_ROLES; role++) {
        const char **value =
            &merge->options.values[role < QS_N_ROLES ? role : QS_IMPORT_FILTER_COLUMN];
        const int column = role < QS_N_ROLES ? plan->columns[role] : plan->filter_column;
        guint alike = 0;
        for (guint i = 0; column >= 0 && i < table->width; i++)
            alike += g_str_equal(table->names[i], table->names[column]);
        if (*value && alike == 1 && g_ascii_isalpha(*table->names[column]) &&
            !g_str_equal(table->names[column], QS_NO_COLUMN))
            *value = qs_merge_keep_text(merge, table->names[column]);
    }
}

static void take_as_first(QsMerge *merge, QsPlan *plan)
{
    g_clear_pointer(&merge->first.report, qs_import_report_free);
    merge->first = *plan;
    merge->first.table = NULL;
    plan->report = NULL;
}

static void fold_report(QsMerge *merge, QsPlan *plan)
{
    QsTraceLog *log = &merge->haul.log;
    log->has_totals |= qs_plan_has(plan, QS_ROLE_TOTAL) || qs_plan_has_delays(plan);
    log->has_delays |= qs_plan_has_delays(plan);
    log->lacks_requests |= plan->format.lacks_requests;
    log->whole_seconds |= qs_plan_has_whole_seconds(plan);
    if (plan->report->assumed_unit && !log->assumed_unit)
        log->assumed_unit = g_strdup(qs_unit_key(plan->report->assumed_unit));
    if (!merge->report) {
        merge->report = g_steal_pointer(&plan->report);
        take_as_first(merge, plan);
        log->format = plan->format.known ? g_strdup(plan->format.spec->key) : NULL;
        name_given_columns(merge, plan);
        return;
    }
    QsImportReport *report = merge->report;
    qs_sentences_add_all(report->guesses, plan->report->guesses);
    qs_sentences_add_all(report->warnings, plan->report->warnings);
    qs_sentences_add_all(report->alarms, plan->report->alarms);
    if (report->filter_values->len < QS_IMPORT_LISTED_VALUES)
        qs_sentences_add_all(report->filter_values, plan->report->filter_values);
    report->assumed_unit = qs_unit_from_key(log->assumed_unit);
}

static gboolean read_jobs(QsMerge *merge, QsPlan *plan, QsFeed *text, const char *name,
                          QsRowTally *tally, GError **error)
{
    QsHaul *haul = &merge->haul;
    const gsize first = haul->jobs.count;
    haul->has_arrivals = qs_plan_arrival_source(plan) < QS_N_ROLES;
    plan->has_visits = haul->has_visits |= plan->has_visits;
    const QsEvidence sampled = qs_plan_sample_evidence(plan);
    QsEvidence *evidence = evidence_for(merge, &sampled);
    qs_plan_notation(plan, evidence);
    merge->n_planned++;
    plan->origin = merge->report ? merge->first.origin : qs_plan_find_origin(plan);
    qs_review_rows(plan, TRUE);

    g_autoptr(GError) cause = NULL;
    if (!qs_read_jobs(plan, text, merge->work, haul, tally, &cause)) {
        merge->must_read_again = tally->fault == QS_FAULT_MANY_NAMES && !plan->format.known &&
                                 !qs_plan_is_given(plan, QS_ROLE_SERVER) && merge->can_read_again;
        merge->hindsight->drops_servers |= merge->must_read_again;
        if (!merge->must_read_again)
            g_propagate_error(error, g_steal_pointer(&cause));
        return give_up(merge, plan);
    }
    if (!settle_notation(merge, plan, evidence, tally, error))
        return give_up(merge, plan);
    const QsJobs jobs = qs_jobs_part(haul->jobs, first, haul->jobs.count - first);
    qs_review_jobs(plan, tally, jobs);
    count_skipped(merge, tally, name);
    if (jobs.count > (plan->has_visits ? tally->zeros : 0))
        fold_report(merge, plan);
    else if (!merge->report && !merge->first.report)
        take_as_first(merge, plan);
    if (!merge->report)
        qs_haul_clear(haul);
    return TRUE;
}

/* Beside the jobs so far. A workbook's sheets may well be copies of each other. */
static gboolean fits_in(const QsMerge *merge, const QsPlan *plan, const QsMemberFile *member)
{
    return !merge->must_choose && !(member->is_sheet && !merge->has_several) &&
           g_str_equal(merge->first.format.spec->key, plan->format.spec->key) &&
           merge->haul.has_arrivals == (qs_plan_arrival_source(plan) < QS_N_ROLES);
}

/* Of a stretch with no durations, up to where the fields change. */
static gboolean pass_over(QsMerge *merge, QsPlan *plan, QsFeed *text, const char *name,
                          QsRowTally *tally, GError **error)
{
    plan->has_no_jobs = TRUE;
    if (!qs_read_jobs(plan, text, merge->work, &merge->haul, tally, error))
        return FALSE;
    count_skipped(merge, tally, name);
    return TRUE;
}

static gboolean read_table(QsMerge *merge, QsPlan *plan, QsFeed *text, const QsMemberFile *member,
                           const char *name, QsRowTally *tally, GError **error)
{
    g_autoptr(GError) cause = NULL;
    plan->report->by_records = text->by_records;
    qs_review_layout(plan, text->encoding);
    if (!qs_plan_make(plan, &cause)) {
        qs_review_rows(plan, FALSE);
        const gboolean may_change =
            plan->table->directive || (plan->format.refusal && plan->format.spec->of_requests);
        if (may_change && ++merge->n_barren <= MAX_BARREN_STRETCHES &&
            !pass_over(merge, plan, text, name, tally, error))
            return FALSE;
        qs_merge_leave_out(
            merge, member->path && tally->fault != QS_FAULT_NEW_FIELDS ? name : NULL,
            (QsImportFailure){g_steal_pointer(&plan->report), g_steal_pointer(&cause)});
        return TRUE;
    }
    if (member->path && !g_ptr_array_find(merge->usable, name, NULL))
        g_ptr_array_add(merge->usable, (gpointer)name);
    if (!merge->report || fits_in(merge, plan, member))
        return read_jobs(merge, plan, text, name, tally, error);
    merge->must_choose = member->path && !merge->has_several;
    return merge->must_choose ||
           qs_refuse(error,
                     _("Only logs of one kind can be merged, and all with arrival times or all "
                       "without. This one is read as “%s”, and the first as “%s”."),
                     plan->report->format_label, merge->report->format_label);
}

gboolean qs_merge_tables(QsMerge *merge, QsFeed *text, const QsMemberFile *member, const char *name,
                         GError **error)
{
    g_autofree char *preamble = NULL;
    for (QsRowTally tally = {.fault = QS_FAULT_NEW_FIELDS}; tally.fault == QS_FAULT_NEW_FIELDS;) {
        tally = (QsRowTally){0};
        if (++merge->n_tables > QS_MAX_IMPORT_PARTS)
            return qs_refuse_many_parts(error);
        g_autoptr(GError) cause = NULL;
        g_autoptr(QsTable) table =
            qs_table_find(text->cursor, qs_format_readers(), &merge->options, &cause);
        if (!table) {
            qs_merge_leave_out(merge, member->path ? name : NULL,
                               (QsImportFailure){NULL, g_steal_pointer(&cause)});
            return TRUE;
        }
        table->file_name = name;
        /* What wrote a log is said above its first fields. */
        if (!preamble)
            preamble =
                g_strndup(table->preamble.start, table->preamble.end - table->preamble.start);
        table->preamble = (QsCell){preamble, preamble + strlen(preamble)};
        QsPlan plan = qs_plan_new(&merge->options, table, merge->hindsight->by_totals);
        const gboolean read = read_table(merge, &plan, text, member, name, &tally, error);
        g_clear_pointer(&plan.report, qs_import_report_free);
        if (!read || (tally.fault == QS_FAULT_NEW_FIELDS && !qs_feed_top_up(text, error)))
            return FALSE;
    }
    return TRUE;
}
