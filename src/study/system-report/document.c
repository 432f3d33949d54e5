// SPDX-License-Identifier: GPL-3.0-or-later
/* The report's sections, in the order in which they are read. */
#include "config.h"

#include "plot/export/pdf.h"
#include "plot/export/save.h"
#include "study/advisor/advisor.h"
#include "study/system-report/system-report.h"

#include <glib/gi18n.h>

#define SMALL_FIGURE 135.0 /* points */
#define LARGE_FIGURE 200.0
#define LEGEND_ROOM 60.0 /* for more than a few curves */
#define MAX_FEW_CURVES 8
#define MAX_SERVERS_IN_PLACE 12 /* more go at the end */
#define MAX_SHORT_SETTING 8     /* lines */

static void add_sentences(QsPdf *pdf, QsPdfStyle style, const GPtrArray *sentences)
{
    for (guint i = 0; i < sentences->len; i++)
        qs_pdf_add_text(pdf, style, sentences->pdata[i]);
}

/* A comment that is too long goes on as a comment, so that the lines can still be pasted. */
static void append_setting_line(GString *code, const char *line)
{
    const char *lead = code->len > 0 ? "\n" : "";
    const gboolean is_comment = *line == '#';
    for (; *line; lead = "\n# ") {
        const char *end = line, *blank = NULL;
        for (int width = 2; *end && (width < QS_MAX_PDF_CODE_LENGTH || !is_comment);
             end = g_utf8_next_char(end)) {
            blank = *end == ' ' && width > QS_MAX_PDF_CODE_LENGTH / 2 ? end : blank;
            width += 1 + g_unichar_iswide(g_utf8_get_char(end));
        }
        end = *end && blank ? blank : end;
        g_string_append_printf(code, "%s%.*s", lead, (int)(end - line), line);
        line = end + (*end == ' ');
    }
}

/* Only a comment for each server's weight makes a setting long. */
static void add_setting(QsPdf *pdf, const char *setting, gboolean whole)
{
    g_auto(GStrv) lines = g_strsplit(setting, "\n", -1);
    g_autoptr(GString) code = g_string_new(NULL);
    const guint count = g_strv_length(lines);
    const guint shown = whole || count <= MAX_SHORT_SETTING ? count : MAX_SHORT_SETTING - 1;
    for (guint i = 0; i < shown; i++)
        append_setting_line(code, lines[i]);
    if (shown < count)
        g_string_append_printf(code, "\n# %s", _("and so on for the other servers"));
    qs_pdf_add_text(pdf, QS_PDF_CODE, code->str);
}

/* NULL if the finding recommends no setting. */
static const QsAction *recommended(const QsReport *answer, gboolean of_a_row)
{
    for (guint i = 0; i < answer->actions->len; i++) {
        const QsAction *action = answer->actions->pdata[i];
        if (action->copy && action->suggested && (action->row >= 0) == of_a_row)
            return action;
    }
    return NULL;
}

/* What must be read before the findings, and the rest, with nothing said twice. */
static GPtrArray *gather_warnings(const QsSystemReport *report, gboolean cautions)
{
    const QsReport *const answers[] = {report->balancers, report->advisor};
    GPtrArray *sentences = g_ptr_array_new_with_free_func(g_free);
    for (gsize i = 0; i < G_N_ELEMENTS(answers); i++)
        for (guint j = 0; j < answers[i]->n_cautions; j++)
            qs_sentences_add(sentences, answers[i]->warnings->pdata[j]);
    if (cautions)
        return sentences;
    const guint n_cautions = sentences->len;
    for (gsize i = 0; i < G_N_ELEMENTS(answers); i++)
        qs_sentences_add_all(sentences, answers[i]->warnings);
    return g_ptr_array_remove_range(sentences, 0, n_cautions);
}

static void add_summary(QsPdf *pdf, const QsSystemReport *report, const GPtrArray *cautions)
{
    const QsAction *advice = recommended(report->balancers, FALSE);
    add_sentences(pdf, QS_PDF_CAUTION, cautions);
    qs_pdf_add_text(pdf, QS_PDF_SUBHEADING, _("Which setting?"));
    qs_pdf_add_text(pdf, QS_PDF_LEAD, report->balancers->finding);
    if (advice)
        add_setting(pdf, advice->copy, FALSE);
    qs_pdf_add_text(pdf, QS_PDF_SUBHEADING, _("How many servers?"));
    qs_pdf_add_text(pdf, QS_PDF_LEAD, report->advisor->finding);
    qs_pdf_add_text(pdf, QS_PDF_NOTE, report->target_note);
}

static void add_log(QsPdf *pdf, const QsSystemReport *report)
{
    g_autoptr(QsReport) facts = qs_describe_log(report), times = qs_describe_logged_times(report);
    qs_pdf_add_text(pdf, QS_PDF_HEADING, _("The log"));
    qs_pdf_add_table(pdf, facts->table, 2, -1);
    qs_pdf_add_figure(pdf, report->arrivals->figure, SMALL_FIGURE);
    qs_pdf_add_table(pdf, times->table, 1, -1);
    qs_pdf_add_text(pdf, QS_PDF_NOTE,
                    _("p99 is the time within which 99 of every 100 requests are done, and the "
                      "other percentiles are named likewise."));
}

static void add_servers(QsPdf *pdf, const QsSystemReport *report)
{
    g_autoptr(QsReport) servers = qs_describe_servers(report);
    qs_pdf_add_text(pdf, QS_PDF_INTRO, servers->finding);
    qs_pdf_add_table(pdf, servers->table, 1, -1);
}

static void add_cluster(QsPdf *pdf, const QsSystemReport *report, GPtrArray *cautions)
{
    g_autoptr(QsReport) cluster = qs_describe_cluster(report);
    qs_pdf_add_text(pdf, QS_PDF_HEADING, _("The cluster"));
    qs_pdf_add_text(pdf, QS_PDF_INTRO, cluster->finding);
    for (guint i = 0; i < cluster->warnings->len; i++)
        if (!g_ptr_array_find_with_equal_func(cautions, cluster->warnings->pdata[i], g_str_equal,
                                              NULL))
            qs_pdf_add_text(pdf, QS_PDF_INTRO, cluster->warnings->pdata[i]);
    qs_pdf_add_table(pdf, cluster->table, 3, -1);
    if (report->recovery->servers <= MAX_SERVERS_IN_PLACE)
        add_servers(pdf, report);
    else
        qs_pdf_add_text(pdf, QS_PDF_NOTE, _("The servers are listed at the end of this report."));
}

static void add_answer(QsPdf *pdf, const QsReport *answer, int marked_row, const char *note)
{
    const gboolean crowded = answer->figure && answer->figure->series->len > MAX_FEW_CURVES;
    qs_pdf_add_text(pdf, QS_PDF_INTRO, answer->finding);
    qs_pdf_add_table(pdf, answer->table, 1, marked_row);
    g_autofree char *method = qs_report_method_and_accuracy(answer);
    qs_pdf_add_text(pdf, QS_PDF_NOTE, method);
    qs_pdf_add_text(pdf, QS_PDF_NOTE, answer->table->len > 1 ? note : NULL);
    qs_pdf_add_figure(pdf, answer->figure, LARGE_FIGURE + (crowded ? LEGEND_ROOM : 0));
}

/* Of the row whose setting the finding recommends; or −1. */
static int advised_row(const QsReport *balancers)
{
    const QsAction *advice = recommended(balancers, FALSE);
    for (guint i = 0; advice && i < balancers->actions->len; i++) {
        const QsAction *action = balancers->actions->pdata[i];
        if (action->row >= 0 && g_strcmp0(action->copy, advice->copy) == 0)
            return action->row;
    }
    return -1;
}

static void add_balancers(QsPdf *pdf, const QsReport *balancers)
{
    qs_pdf_add_text(pdf, QS_PDF_HEADING, _("The balancers compared"));
    add_answer(
        pdf, balancers, advised_row(balancers),
        _("A tie is a difference that is too small to rely on. Late binding lets each request wait "
          "for the first free core of any server, and shows what a rewrite could reach."));
}

static void add_sizing(QsPdf *pdf, const QsSystemReport *report)
{
    const QsReport *advisor = report->advisor;
    const gboolean replayed =
        qs_advisor_goal(report->project).scenario.arrivals == QS_ARRIVALS_RECORDED;
    const QsAction *best = recommended(advisor, TRUE);
    qs_pdf_add_text(pdf, QS_PDF_HEADING, _("The servers needed"));
    add_answer(pdf, advisor, best ? best->row : -1,
               replayed ? _("The margins in the comparison of balancers do allow for other "
                            "traffic, so they can be wider.")
                        : NULL);
}

static void add_settings(QsPdf *pdf, const QsReport *balancers)
{
    const char *heading = _("Configuration lines");
    for (guint i = 0; i < balancers->actions->len; i++) {
        const QsAction *action = balancers->actions->pdata[i];
        if (!action->copy || action->row < 0)
            continue;
        char *const *cells = balancers->table->pdata[action->row];
        qs_pdf_add_text(pdf, QS_PDF_HEADING, g_steal_pointer(&heading));
        qs_pdf_add_text(pdf, QS_PDF_SUBHEADING, cells[0]);
        add_setting(pdf, action->copy, action->row == advised_row(balancers));
    }
}

static void add_assumptions(QsPdf *pdf, const QsSystemReport *report)
{
    g_autoptr(QsReport) assumptions = qs_describe_assumptions(report);
    g_autoptr(GPtrArray) warnings = gather_warnings(report, FALSE);
    qs_pdf_add_text(pdf, QS_PDF_HEADING, _("Assumptions"));
    add_sentences(pdf, QS_PDF_BULLET, assumptions->warnings);
    qs_pdf_add_text(pdf, QS_PDF_HEADING, warnings->len > 0 ? _("Warnings") : NULL);
    add_sentences(pdf, QS_PDF_BULLET, warnings);
}

gboolean qs_system_report_save(const QsSystemReport *report, GFile *file, GCancellable *cancellable,
                               GError **error)
{
    const char *log = qs_trace_name(qs_project_whole_trace(report->project));
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *day = g_date_time_format(now, "%F");
    g_autofree char *name = g_strdup_printf(_("Load balancing report for %s"), log);
    /* Translators: a file's name, a version and a date. */
    g_autofree char *origin =
        g_strdup_printf(_("Made from %s by Queuescope %s on %s."), log, QS_VERSION, day);
    g_autoptr(GPtrArray) cautions = gather_warnings(report, TRUE);
    g_autoptr(QsPdf) pdf = qs_pdf_new(name);

    qs_pdf_add_text(pdf, QS_PDF_TITLE, _("Load balancing report"));
    qs_pdf_add_text(pdf, QS_PDF_NOTE, origin);
    add_summary(pdf, report, cautions);
    add_log(pdf, report);
    add_cluster(pdf, report, cautions);
    add_balancers(pdf, report->balancers);
    add_sizing(pdf, report);
    add_settings(pdf, report->balancers);
    add_assumptions(pdf, report);
    if (report->recovery->servers > MAX_SERVERS_IN_PLACE) {
        qs_pdf_add_text(pdf, QS_PDF_HEADING, _("The servers"));
        add_servers(pdf, report);
    }
    g_autoptr(GBytes) bytes = qs_pdf_to_bytes(pdf, error);
    return bytes && qs_save_bytes(file, bytes, cancellable, error);
}
