// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/report.h"

#include <glib/gi18n.h>

#define MAX_CHARACTERS 80
#define MAX_LISTED 60

static void clear_preview_row(gpointer row)
{
    g_strfreev(((QsPreviewRow *)row)->cells);
}

QsImportReport *qs_report_for_table(const QsTable *table, const QsFormat *format)
{
    QsImportReport *report = g_new0(QsImportReport, 1);
    report->format_key = format->spec->key;
    report->format_label = _(format->spec->label);
    report->names = g_new0(char *, table->width + 1);
    for (guint i = 0; i < table->width; i++)
        report->names[i] =
            *table->names[i] ? qs_shorten(table->names[i]) : g_strdup_printf(_("Column %u"), i + 1);
    report->preview = g_array_new(FALSE, FALSE, sizeof(QsPreviewRow));
    g_array_set_clear_func(report->preview, clear_preview_row);
    for (QsRole role = 0; role < QS_N_ROLES; role++)
        report->columns[role] = -1;
    report->guesses = g_ptr_array_new_with_free_func(g_free);
    report->warnings = g_ptr_array_new_with_free_func(g_free);
    report->alarms = g_ptr_array_new_with_free_func(g_free);
    report->has_separator = !table->dialect.reader;
    report->filter_values = g_ptr_array_new_with_free_func(g_free);
    return report;
}

void qs_import_report_free(QsImportReport *report)
{
    if (report->question) {
        g_free(report->question->text);
        g_strfreev(report->question->values);
        g_strfreev(report->question->labels);
        g_strfreev(report->question->samples);
        g_free(report->question);
    }
    for (QsImportSetting setting = 0; setting < QS_N_IMPORT_SETTINGS; setting++)
        g_free(report->used[setting]);
    for (QsRowFate fate = 0; fate < QS_N_ROW_FATES; fate++)
        g_free(report->skipped_in[fate]);
    g_ptr_array_unref(report->alarms);
    g_strfreev(report->names);
    g_array_unref(report->preview);
    g_ptr_array_unref(report->guesses);
    g_ptr_array_unref(report->warnings);
    g_ptr_array_unref(report->filter_values);
    g_free(report);
}

void qs_import_use(QsImportReport *report, QsImportSetting setting, const char *value)
{
    g_free(report->used[setting]);
    report->used[setting] = g_strdup(value);
}

static char *advise(const QsImportReport *report)
{
    const QsImportQuestion *question = report->question;
    const char *option = qs_import_setting_key(question->setting);
    if (question->setting == QS_IMPORT_DURATION)
        return g_strdup(report->has_separator
                            ? _("Choose with --duration and a column’s name or number, or with "
                                "--start and --end.")
                            : _("Choose with --duration and a column’s name or number, or give the "
                                "log’s format with --log-format."));
    if (question->setting <= QS_IMPORT_SERVER)
        return g_strdup_printf(_("Choose with --%s and a column’s name or number."), option);
    if (question->setting == QS_IMPORT_MEMBER)
        return g_strdup(_("Choose with --member and one of those names."));
    if (question->setting == QS_IMPORT_FILTER_VALUE)
        return g_strdup_printf(_("Choose with --where %s=NAME."),
                               report->names[question->filter_column]);
    if (question->values[2])
        return g_strdup_printf(_("Choose with --%s and %s, %s or %s."), option, question->values[0],
                               question->values[1], question->values[2]);
    return g_strdup_printf(_("Choose with --%s %s or --%s %s."), option, question->values[0],
                           option, question->values[1]);
}

static gboolean fail_with_question(const QsImportReport *report, GError **error)
{
    g_autofree char *advice = advise(report);
    g_set_error(error, QS_ERROR, QS_ERROR_AMBIGUOUS, "%s %s", report->question->text, advice);
    return FALSE;
}

gboolean qs_import_ask_among(QsImportReport *report, QsImportSetting setting, int filter_column,
                             const char *text, const GPtrArray *values, GError **error)
{
    report->question = g_new(QsImportQuestion, 1);
    *report->question =
        (QsImportQuestion){g_strdup(text), setting, g_new0(char *, values->len + 1),
                           g_new0(char *, values->len + 1), .filter_column = filter_column};
    for (guint i = 0; i < values->len; i++) {
        report->question->values[i] = g_strdup(values->pdata[i]);
        report->question->labels[i] =
            *(char *)values->pdata[i] ? qs_shorten(values->pdata[i]) : g_strdup(_("(empty)"));
    }
    return fail_with_question(report, error);
}

gboolean qs_import_ask(QsImportReport *report, QsImportSetting setting, const char *text,
                       const char *const *answers, GError **error)
{
    g_autoptr(GStrvBuilder) values = g_strv_builder_new();
    g_autoptr(GStrvBuilder) labels = g_strv_builder_new();
    for (; *answers; answers += 2) {
        g_strv_builder_add(values, answers[0]);
        g_strv_builder_add(labels, answers[1]);
    }
    report->question = g_new(QsImportQuestion, 1);
    *report->question = (QsImportQuestion){g_strdup(text), setting, g_strv_builder_end(values),
                                           g_strv_builder_end(labels), .filter_column = -1};
    return fail_with_question(report, error);
}

char *qs_shorten(const char *text)
{
    GString *line = g_string_new(NULL);
    for (guint count = 0; *text && count < MAX_CHARACTERS; count++) {
        const gunichar letter = g_utf8_get_char(text);
        g_string_append_unichar(line, g_unichar_iscntrl(letter) ? ' ' : letter);
        text = g_utf8_next_char(text);
    }
    if (*text)
        g_string_append(line, "…");
    return g_string_free(line, FALSE);
}

char *qs_quote_list(const char *const *texts, gsize count)
{
    GString *list = g_string_new(NULL);
    for (gsize i = 0; i < MIN(count, MAX_LISTED); i++) {
        g_autofree char *text = qs_shorten(texts[i]);
        g_string_append(list, i > 0 ? ", " : "");
        g_string_append_printf(list, _("“%s”"), text);
    }
    if (count > MAX_LISTED)
        g_string_append(list, ", …");
    return g_string_free(list, FALSE);
}

static char *describe_skipped(const QsImportReport *report, QsRowFate fate)
{
    const QsSkipped *skipped = &report->skipped[fate];
    g_autoptr(GString) lines = g_string_new(NULL);
    for (guint64 i = 0; i < skipped->listed; i++)
        g_string_append_printf(lines, "%s%" G_GUINT64_FORMAT, i > 0 ? ", " : "", skipped->lines[i]);
    if (skipped->count > skipped->listed)
        g_string_append(lines, ", …");
    if (report->skipped_in[fate])
        /* Translators: it follows a list of lines, and names their file. */
        g_string_append_printf(lines, _(" of “%s”"), report->skipped_in[fate]);
    if (report->by_records)
        return g_strdup_printf(ngettext("%s: %lu record was skipped (number %s).",
                                        "%s: %lu records were skipped (numbers %s).",
                                        skipped->count),
                               qs_row_fate_label(fate), (gulong)skipped->count, lines->str);
    return g_strdup_printf(ngettext("%s: %lu row was skipped (line %s).",
                                    "%s: %lu rows were skipped (lines %s).", skipped->count),
                           qs_row_fate_label(fate), (gulong)skipped->count, lines->str);
}

void qs_import_describe_skipped(const QsImportReport *report, GPtrArray *sentences)
{
    for (QsRowFate fate = 0; fate < QS_N_ROW_FATES; fate++)
        if (report->skipped[fate].count > 0)
            qs_sentences_take(sentences, describe_skipped(report, fate));
}

char *qs_import_describe_alarm(const QsImportReport *report, guint index)
{
    return g_strdup_printf(_("This result is implausible. %s"),
                           (const char *)report->alarms->pdata[index]);
}
