// SPDX-License-Identifier: GPL-3.0-or-later
/* What the view says in words: the counts, a question or a problem, the warnings and the guesses.
 */
#include "app/import/import-view-private.h"

#include "app/widgets/accessible.h"
#include "app/widgets/label.h"
#include "app/widgets/widget.h"
#include "study/common/format.h"

#include <glib/gi18n.h>

#define MAX_ANSWER_BUTTONS 8
#define MAX_PROBLEM_LENGTH 400 /* characters; the tooltip has the rest */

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
    const guint servers = qs_count_names(qs_trace_log(trace)->servers);
    if (servers > 0)
        g_string_append_printf(g_string_append(text, " · "),
                               ngettext("%u server", "%u servers", servers), servers);
    if (skipped > 0) {
        g_string_append(text, " · ");
        g_string_append_printf(text, ngettext("%s row skipped", "%s rows skipped", skipped),
                               n_skipped);
    }
    gtk_label_set_text(self->subtitle, text->str);
}

static GtkWidget *new_caption(const char *text, const char *const *classes)
{
    return g_object_new(GTK_TYPE_LABEL, "label", text, "ellipsize", PANGO_ELLIPSIZE_END,
                        "max-width-chars", 22, "css-classes", classes, NULL);
}

static void add_answer(QsImportView *self, const QsImportQuestion *question, guint index)
{
    GtkBox *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    gtk_box_append(box, new_caption(question->labels[index], (const char *[]){NULL}));
    if (question->samples)
        gtk_box_append(box, new_caption(question->samples[index],
                                        (const char *[]){"caption", "dim-label", "numeric", NULL}));
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", box, NULL);
    qs_accessible_name(button, question->labels[index]);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", question->values[index]);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "import.answer");
    gtk_flow_box_append(self->answers, button);
    gtk_widget_set_focusable(gtk_widget_get_parent(button), FALSE);
}

/* The reader's own words would list the columns or the values, which are on show here. */
static char *word_question(const QsImportQuestion *question)
{
    const gboolean shows_all = g_strv_length(question->values) <= MAX_ANSWER_BUTTONS;
    if (question->setting <= QS_IMPORT_SERVER)
        return g_strdup_printf(shows_all ? _("Which column should have the role “%s”?")
                                         : _("Which column should have the role “%s”? Any other "
                                             "can be chosen in the menu under its name."),
                               qs_role_label((QsRole)question->setting));
    if (question->setting == QS_IMPORT_FILTER_VALUE)
        return g_strdup(shows_all
                            ? _("Spans nest, so only one service’s can be the jobs. Which one?")
                            : _("Spans nest, so only one service’s can be the jobs. Which one? The "
                                "filter has the others."));
    return NULL;
}

static void show_problem(QsImportView *self, const char *problem)
{
    for (GtkWidget *old; (old = gtk_widget_get_first_child(GTK_WIDGET(self->answers)));)
        gtk_flow_box_remove(self->answers, old);
    const QsImportQuestion *question = self->report->question;
    const guint count = question ? g_strv_length(question->values) : 0;
    /* Members have no other control to choose them with. */
    const guint most = question && question->setting == QS_IMPORT_MEMBER ? 3 * MAX_ANSWER_BUTTONS
                                                                         : MAX_ANSWER_BUTTONS;
    for (guint i = 0; i < MIN(count, most); i++)
        add_answer(self, question, i);

    g_autofree char *ask = question ? word_question(question) : NULL;
    if (!ask)
        ask = qs_ellipsise(problem ? problem : "", MAX_PROBLEM_LENGTH);
    gtk_label_set_text(self->problem, ask);
    qs_widget_set_tooltip(GTK_WIDGET(self->problem), problem);
    gtk_widget_set_visible(GTK_WIDGET(self->answers), count > 0);
    gtk_widget_set_visible(self->format_button,
                           g_str_equal(self->report->format_key, "access-log"));
    gtk_widget_set_visible(self->problem_bar, problem != NULL);
}

void qs_import_view_show_notes(QsImportView *self, const QsTrace *trace, const char *problem)
{
    const QsImportReport *report = self->report;
    g_autoptr(GPtrArray) skipped = g_ptr_array_new_with_free_func(g_free);
    qs_import_describe_skipped(report, skipped);
    show_counts(self, trace);
    g_autofree char *alarm = report->alarms->len > 0 ? qs_import_describe_alarm(report, 0) : NULL;
    show_problem(self, problem ? problem : alarm);
    show_sentences(self->doubts, report->warnings, "\n");
    show_sentences(self->skipped, skipped, "\n");
    show_sentences(self->guesses, report->guesses, " ");
}
