// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/help.h"

#include "study/study.h"

#include <adwaita.h>
#include <glib/gi18n.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *title, *text;
} Topic;

static const Topic first_steps[] = {
    {N_("Which setting should my balancer use?"),
     N_("Open its log, or drop it on the window. Queuescope works out the servers behind it, "
        "replays the same traffic under every other setting, and ranks them on the Balancers "
        "panel. Copy Setting gives the configuration lines.")},
    {N_("How many servers do I need?"),
     N_("With the log open, go to the Advisor and type your target, such as a p99 of 500 ms. It "
        "simulates each count before it states it.")},
    {N_("Can I trust the answer?"),
     N_("Read the warnings first. The Traces panel shows what was found in the log, and you can "
        "correct it. The line below each plot gives the error, and the info button beside the "
        "headline gives the method and the assumptions.")},
    {N_("How do I explore the theory?"),
     N_("Pick a panel under Theory, or an example, and drag a slider. All panels share one "
        "scenario. Type an exact value into any field; a time without a unit keeps the unit on "
        "show.")},
    {N_("How do I look closer at a plot?"),
     N_("Point at it to read values. Hold Ctrl and turn the wheel, or drag a box, to zoom, and "
        "double-click to go back. Click a legend entry to hide its curve. The pin keeps the curves "
        "while you change the scenario.")},
    {N_("How do I share a result?"),
     N_("Export writes the plot as PNG, SVG, PDF or CSV, at a size for a paper or a slide. Its "
        "menu also writes a report on your system as one PDF, and copies the table or the command "
        "that draws the figure.")},
};

static const Topic glossary[] = {
    {N_("Balancers (their number)"),
     N_("The proxies that share the traffic. Each counts only the requests that it sent itself, so "
        "many of them choose less well than one.")},
    {N_("Cores"), N_("The processors that a server’s running jobs share. With more running jobs "
                     "than cores, each of them slows down.")},
    {N_("d"), N_("The number of servers that are drawn at random for each job, and compared. Two "
                 "already gives most of the gain over one.")},
    {N_("Interval (±)"), N_("How far chance may have moved a simulated figure. The true value lies "
                            "within it about 19 times in 20.")},
    {N_("Job size"),
     N_("The time that a job takes on a server that has nothing else to do. A log’s times also "
        "hold the wait inside the server, which Queuescope takes out where it can.")},
    {N_("Large-cluster limit"),
     N_("What a policy gives as the number of servers grows without end. It can be solved without "
        "simulation, and small clusters do worse.")},
    {N_("Late binding, LL(d)"),
     N_("A job leaves a claim at d servers, and runs at whichever is ready for it first. That is "
        "the one with the least work left, though nobody knew the sizes.")},
    {N_("Load"), N_("The share of the cluster’s capacity that the jobs use. Waits rise steeply as "
                    "it nears 1.")},
    {N_("Overhead"), N_("The time that a server loses under late binding, while it fetches the job "
                        "that it has claimed.")},
    {N_("p99"), N_("The 99th percentile: the time that 99 jobs in 100 stay within. Likewise p50, "
                   "which is the median, p90 and p99.9.")},
    {N_("Phase-type law"), N_("A job size made of exponential stages. It can come close to any "
                              "law, and makes the models quick to solve.")},
    {N_("Poisson arrivals"), N_("Jobs that arrive independently of each other at a steady rate. "
                                "Real traffic is often burstier, and then waits longer.")},
    {N_("Response time"), N_("The time from a job’s arrival to its end: the wait and then the "
                             "service. It is also called latency.")},
    {N_("SCV"), N_("The squared coefficient of variation: the variance of the job sizes over their "
                   "squared mean. It is 0 for equal jobs, 1 for exponential ones, and large where "
                   "a few jobs hold most of the work.")},
    {N_("Shortest queue, SQ(d)"),
     N_("A job goes to the one of d random servers that holds the fewest jobs. Balancers call it "
        "the power of two choices, or random two.")},
    {N_("Stealing and sharing"),
     N_("In work stealing, an idle server looks for a waiting job elsewhere. In work sharing, a "
        "busy server looks for an idle one to take its new job.")},
    {N_("Trace"), N_("A list of real jobs with their durations, and perhaps their arrival times "
                     "and servers. A balancer’s log is one.")},
    {N_("Unstable"),
     N_("Work arrives faster than it can be done, so the queue and the waits grow without end.")},
    {N_("Workers"), N_("The number of jobs that one server runs at once: its processes, threads or "
                       "connection slots. Further jobs wait for a free one.")},
};

static AdwPreferencesPage *add_page(AdwPreferencesWindow *help, const char *name, const char *title,
                                    const char *icon)
{
    AdwPreferencesPage *page = g_object_new(ADW_TYPE_PREFERENCES_PAGE, "name", name, "title", title,
                                            "icon-name", icon, NULL);

    adw_preferences_window_add(help, page);
    return page;
}

static AdwPreferencesGroup *add_group(AdwPreferencesPage *page, const char *title)
{
    AdwPreferencesGroup *group = g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", title, NULL);

    adw_preferences_page_add(page, group);
    return group;
}

static void add_topic(AdwPreferencesGroup *group, Topic topic)
{
    g_autofree char *title = g_markup_escape_text(_(topic.title), -1);
    g_autofree char *text = g_markup_escape_text(_(topic.text), -1);

    adw_preferences_group_add(
        group, g_object_new(ADW_TYPE_ACTION_ROW, "title", title, "subtitle", text, NULL));
}

static int by_translated_title(const void *a, const void *b)
{
    g_autofree char *first = g_utf8_casefold(_(((const Topic *)a)->title), -1);
    g_autofree char *second = g_utf8_casefold(_(((const Topic *)b)->title), -1);

    return g_utf8_collate(first, second);
}

static GtkWindow *help_new(void)
{
    AdwPreferencesWindow *help = g_object_new(ADW_TYPE_PREFERENCES_WINDOW, "title", _("Help"),
                                              "modal", FALSE, "destroy-with-parent", TRUE,
                                              "default-width", 680, "default-height", 680, NULL);
    AdwPreferencesGroup *group =
        add_group(add_page(help, "start", _("First Steps"), "go-home-symbolic"), "");
    AdwPreferencesPage *panels = add_page(help, "panels", _("Panels"), "view-list-symbolic");
    const QsStudy *study = NULL;
    Topic terms[G_N_ELEMENTS(glossary)];

    gtk_widget_add_css_class(GTK_WIDGET(help), "help");
    for (gsize i = 0; i < G_N_ELEMENTS(first_steps); i++)
        add_topic(group, first_steps[i]);
    for (gsize i = 0; (study = qs_study_at(i)); i++) {
        if (qs_study_opens_group(study))
            group = add_group(panels, qs_study_opens_group(study));
        add_topic(group, (Topic){study->label, study->explanation});
    }

    memcpy(terms, glossary, sizeof terms);
    qsort(terms, G_N_ELEMENTS(terms), sizeof *terms, by_translated_title);
    group =
        add_group(add_page(help, "glossary", _("Glossary"), "accessories-dictionary-symbolic"), "");
    for (gsize i = 0; i < G_N_ELEMENTS(terms); i++)
        add_topic(group, terms[i]);
    return GTK_WINDOW(help);
}

void qs_help_present(GtkWindow *parent)
{
    static GtkWindow *help;

    if (!help || !gtk_widget_get_visible(GTK_WIDGET(help)))
        g_set_weak_pointer(&help, help_new());
    gtk_window_set_transient_for(help, parent);
    gtk_window_present(help);
}
