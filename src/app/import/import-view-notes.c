// SPDX-License-Identifier: GPL-3.0-or-later
/* What the view says in words: the counts, a question or a problem, the warnings and the guesses.
 */
#include "app/import/import-view-private.h"

#include "app/widgets/label.h"
#include "study/common/format.h"

#include <glib/gi18n.h>

#define MAX_ANSWER_BUTTONS 3
#define MAX_PROBLEM_LENGTH 240 /* characters; the tooltip has the rest */

static void show_sentences(GtkLabel *label, const GPtrArray *sentences, const char *between)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < sentences->len; i++)
        g_string_append_printf(text, "%s%s", i > 0 ? between : "",
                               (const char *)sentences->pdata[i]);
    qs_label_set_or_hide(label, sentences->len > 0 ? text->str : NULL);
}

static void show_counts(QsImportView *self, const QsTrace *trace)
{
    if (!trace) {
        gtk_label_set_text(self->subtitle, _("Not in use yet"));
        return;
    }
    const gsize jobs = qs_trace_n_jobs(trace);
    const guint64 skipped = self->report->n_skipped;
    g_autofree char *n_jobs = qs_format_count((double)jobs);
    g_autofree char *n_skipped = qs_format_count((double)skipped);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, ngettext("%s job", "%s jobs", jobs), n_jobs);
    if (skipped > 0) {
        g_string_append(text, " · ");
        g_string_append_printf(text, ngettext("%s row skipped", "%s rows skipped", skipped),
                               n_skipped);
    }
    gtk_label_set_text(self->subtitle, text->str);
}

static void add_answer(QsImportView *self, const char *value, const char *label)
{
    GtkWidget *button = gtk_button_new_with_label(label);
    GtkLabel *caption = GTK_LABEL(gtk_button_get_child(GTK_BUTTON(button)));
    gtk_label_set_ellipsize(caption, PANGO_ELLIPSIZE_END);
    gtk_label_set_max_width_chars(caption, 16);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", value);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "import.answer");
    gtk_box_append(self->answers, button);
}

static void show_problem(QsImportView *self, const char *problem)
{
    for (GtkWidget *old; (old = gtk_widget_get_first_child(GTK_WIDGET(self->answers)));)
        gtk_box_remove(self->answers, old);
    const QsImportQuestion *question = self->report->question;
    const guint count = question ? g_strv_length(question->values) : 0;
    for (guint i = 0; i < count && count <= MAX_ANSWER_BUTTONS; i++)
        add_answer(self, question->values[i], question->labels[i]);

    /* The reader's own words would list the columns, which are on show here. */
    g_autofree char *ask = NULL;
    if (question && question->setting <= QS_IMPORT_END)
        ask = g_strdup_printf(count <= MAX_ANSWER_BUTTONS
                                  ? _("Which column should have the role “%s”?")
                                  : _("Which column should have the role “%s”? Choose it in the "
                                      "menu under that column’s name."),
                              qs_role_label((QsRole)question->setting));
    if (!ask && problem && g_utf8_strlen(problem, -1) > MAX_PROBLEM_LENGTH) {
        g_autofree char *start = g_utf8_substring(problem, 0, MAX_PROBLEM_LENGTH);
        ask = g_strconcat(start, "…", NULL);
    }
    gtk_label_set_text(self->problem, ask ? ask : (problem ? problem : ""));
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->problem), problem);
    gtk_widget_set_visible(GTK_WIDGET(self->answers), count > 0 && count <= MAX_ANSWER_BUTTONS);
    gtk_widget_set_visible(self->problem_bar, problem != NULL);
}

void qs_import_view_show_notes(QsImportView *self, const QsTrace *trace, const char *problem)
{
    const QsImportReport *report = self->report;
    g_autoptr(GPtrArray) skipped = g_ptr_array_new_with_free_func(g_free);
    for (QsRowFate fate = 0; fate < QS_N_ROW_FATES; fate++)
        if (report->skipped[fate].count > 0)
            g_ptr_array_add(skipped, qs_import_describe_skipped(report, fate));
    show_counts(self, trace);
    show_problem(self, problem);
    show_sentences(self->doubts, report->warnings, "\n");
    show_sentences(self->skipped, skipped, "\n");
    show_sentences(self->guesses, report->guesses, " ");
}
