// SPDX-License-Identifier: GPL-3.0-or-later
/* The table of studies, and the options that they share. */
#include "study/study.h"

#include "model/size-family.h"
#include "study/policy/policy.h"
#include "study/project/log.h"

#include <glib/gi18n.h>

#define MAX_PROBE_CHOICES 6

extern const QsStudy qs_distributions_study, qs_compare_study, qs_overhead_study, qs_routing_study,
    qs_migration_study, qs_transient_study, qs_simulation_study, qs_traces_study,
    qs_balancers_study, qs_advisor_study;

static const QsStudy *const studies[] = {
    &qs_traces_study,        &qs_balancers_study,  &qs_advisor_study,  &qs_routing_study,
    &qs_distributions_study, &qs_compare_study,    &qs_overhead_study, &qs_migration_study,
    &qs_transient_study,     &qs_simulation_study,
};

static QsChoice panels[G_N_ELEMENTS(studies) + 1]; /* filled in once, with the list of options */

static gboolean limits_workers(const QsProject *project)
{
    return !qs_project_toggle(project, "unlimited-workers");
}

static gboolean can_share_cores(const QsProject *project)
{
    return !limits_workers(project) || qs_project_number(project, "workers") > 1 ||
           qs_project_chose(project, "simulation.plot", "workers");
}

static const QsOption shared_options[] = {
    QS_CHOICE(.key = "panel", .label = N_("Panel"), .flags = QS_OPTION_HIDDEN,
              .initial = "distributions", .choices = panels,
              .flag = {"panel", "NAME", N_("The panel to draw")}),
    {.kind = QS_OPTION_SIZE,
     .key = "size",
     .label = N_("Job sizes"),
     .initial = "hyperexp:scv=20",
     .flag = {"size", "SPEC",
              N_("Job sizes, such as exp (the default), det, erlang:k=4, hyperexp:scv=20 or "
                 "trace:FILE")},
     .flag_initial = "exp"},
    QS_NUMBER(.key = "load", .label = N_("Load"), .hint = N_("Share of time busy"),
              .flags = QS_OPTION_LOAD, .initial = "0.9", .max = 1, .slider_min = 0.01,
              .slider_max = QS_TOP_LOAD, .member = QS_MEMBER(QsScenario, load),
              .flag = {"load", "X", N_("Arrival rate per server × mean size, before overhead")}),
    QS_NUMBER(.key = "traffic", .label = N_("Traffic"), .hint = N_("Times the trace’s own"),
              .flags = QS_OPTION_LOG, .initial = "1", .min = QS_MIN_TRAFFIC, .max = QS_MAX_TRAFFIC,
              .slider_min = 0.1, .slider_max = 10,
              .flag = {"traffic", "X",
                       N_("Times the trace’s own traffic, with bursts as long as they were")}),
    QS_NUMBERS(.key = "d", .label = N_("Servers probed (d)"),
               .hint = N_("Each job chooses among them"), .flags = QS_OPTION_WHOLE | QS_OPTION_SET,
               .initial = "2", .min = 1, .max = QS_MAX_PROBES, .min_count = 1,
               .max_count = MAX_PROBE_CHOICES, .member = QS_MEMBER(QsScenario, d),
               .flag = {"d", "N", N_("Servers probed, 1 to 1000 (default 2)")}),
    QS_NUMBER(.key = "overhead", .label = N_("Late-binding overhead"),
              .hint = N_("Round trip per job"), .flags = QS_OPTION_TIME | QS_OPTION_PER_MEAN,
              .initial = "0", .max = QS_MAX_MEAN, .slider_max = 0.5,
              .member = QS_MEMBER(QsScenario, overhead),
              .flag = {"overhead", "T", N_("Late-binding overhead, in the sizes’ time unit")}),
    QS_NUMBER(.key = "workers", .label = N_("Workers"), .hint = N_("Jobs run at once"),
              .flags = QS_OPTION_CLUSTER | QS_OPTION_WHOLE | QS_OPTION_LOG, .initial = "1",
              .min = 1, .max = QS_MAX_WORKERS, .slider_min = 1, .slider_max = 64,
              .applies = limits_workers, .member = QS_MEMBER(QsScenario, workers),
              .flag = {"workers", "C",
                       N_("Jobs that a server runs at once, or “unlimited” (default 1)")}),
    QS_TOGGLE(.key = "unlimited-workers", .label = N_("Unlimited workers"),
              .hint = N_("All jobs share the cores"), .flags = QS_OPTION_CLUSTER,
              .initial = "false"),
    QS_NUMBER(.key = "cores", .label = N_("Cores"),
              .hint = N_("0: one per worker, or 1 if those are unlimited"),
              .flags = QS_OPTION_CLUSTER | QS_OPTION_WHOLE, .initial = "0", .max = QS_MAX_WORKERS,
              .applies = can_share_cores, .member = QS_MEMBER(QsScenario, cores),
              .flag = {"cores", "K",
                       N_("Cores that a server’s running jobs share (default: one for each worker, "
                          "or 1 if those are unlimited)")}),
    QS_NUMBER(.key = "balancers", .label = N_("Balancers"), .hint = N_("Each counts its own"),
              .flags = QS_OPTION_CLUSTER | QS_OPTION_WHOLE | QS_OPTION_LOG, .initial = "1",
              .min = 1, .max = QS_MAX_BALANCERS, .slider_min = 1, .slider_max = 100,
              .member = QS_MEMBER(QsScenario, balancers),
              .flag = {"balancers", "M",
                       N_("Balancers, each of which counts only its own jobs (default 1)")}),
    QS_NUMBER(.key = "refresh", .label = N_("Refresh period"), .hint = N_("0: counts are live"),
              .flags = QS_OPTION_CLUSTER | QS_OPTION_TIME | QS_OPTION_PER_MEAN, .initial = "0",
              .max = QS_MAX_MEAN, .slider_max = 20, .member = QS_MEMBER(QsScenario, refresh),
              .flag = {"refresh", "T",
                       N_("Time between refreshes of the counts, in the sizes’ time unit")}),
    QS_NUMBERS(.key = "speeds", .label = N_("Server speeds"),
               .hint = N_("Servers not listed have 1"), .flags = QS_OPTION_CLUSTER, .initial = "",
               .min = QS_MIN_SPEED, .max = QS_MAX_SPEED, .max_count = QS_MAX_LISTED_SERVERS,
               .item_label = N_("Server"), .member = QS_MEMBER(QsScenario, speeds),
               .length = QS_MEMBER(QsScenario, n_speeds),
               .flag = {"speeds", "LIST", N_("The servers’ speeds, as in 1,3")}),
    QS_NUMBERS(.key = "weights", .label = N_("Server weights"),
               .hint = N_("Servers not listed have 1"),
               .flags = QS_OPTION_CLUSTER | QS_OPTION_WHOLE, .initial = "", .min = 1,
               .max = QS_MAX_WEIGHT, .max_count = QS_MAX_LISTED_SERVERS, .item_label = N_("Server"),
               .member = QS_MEMBER(QsScenario, weights), .length = QS_MEMBER(QsScenario, n_weights),
               .flag = {"weights", "LIST",
                        N_("The servers’ weights in the balancer, from 1 to 256")}),
    QS_TOGGLE(.key = "recovered-sizes", .label = N_("Take the queue out"),
              .hint = N_("Off: sizes are the logged times"), .initial = "false",
              .applies = qs_project_names_servers),
    QS_NUMBER(.key = "logged-workers", .label = N_("Workers"),
              .flags = QS_OPTION_CORRECTION | QS_OPTION_WHOLE, .initial = "0",
              .max = QS_MAX_WORKERS, .applies = qs_project_names_servers),
    QS_TOGGLE(.key = "logged-unlimited-workers", .label = N_("Unlimited workers"),
              .flags = QS_OPTION_CORRECTION, .initial = "false",
              .applies = qs_project_names_servers),
    QS_NUMBER(.key = "logged-cores", .label = N_("Cores"),
              .flags = QS_OPTION_CORRECTION | QS_OPTION_WHOLE, .initial = "0",
              .max = QS_MAX_WORKERS, .applies = qs_project_names_servers),
    QS_NUMBER(.key = "logged-balancers", .label = N_("Balancers"),
              .flags = QS_OPTION_CORRECTION | QS_OPTION_WHOLE, .initial = "0",
              .max = QS_MAX_BALANCERS, .applies = qs_project_names_servers),
    QS_NUMBERS(.key = "logged-speeds", .label = N_("Server speeds"), .flags = QS_OPTION_CORRECTION,
               .initial = "", .min = QS_MIN_SPEED, .max = QS_MAX_SPEED,
               .max_count = QS_MAX_LISTED_SERVERS, .item_label = N_("Server"),
               .applies = qs_project_names_servers),
    QS_NUMBERS(.key = "trace-range", .label = N_("Time range"),
               .flags = QS_OPTION_HIDDEN | QS_OPTION_TIME, .initial = "", .min = -G_MAXDOUBLE,
               .max = G_MAXDOUBLE, .max_count = 2),
    {0},
};

const QsStudy *qs_study_at(gsize index)
{
    return index < G_N_ELEMENTS(studies) ? studies[index] : NULL;
}

const char *qs_study_opens_group(const QsStudy *study)
{
    return study == &qs_traces_study          ? _("Your System")
           : study == &qs_distributions_study ? _("Theory")
                                              : NULL;
}

const QsStudy *qs_project_study(const QsProject *project)
{
    return qs_study_at(qs_project_choice(project, "panel"));
}

gboolean qs_project_waits_for_run(const QsProject *project)
{
    const QsStudy *study = qs_project_study(project);
    return study->waits_for_run && study->waits_for_run(project);
}

static void add_options(GPtrArray *list, const QsOption *options)
{
    for (const QsOption *option = options; option && option->key; option++)
        g_ptr_array_add(list, (gpointer)option);
}

const QsOption *qs_project_option_at(gsize index)
{
    static GPtrArray *options;
    if (g_once_init_enter(&options)) {
        GPtrArray *list = g_ptr_array_new();
        const QsStudy *study = NULL;
        qs_policy_choices_fill();
        add_options(list, shared_options);
        for (gsize i = 0; (study = qs_study_at(i)); i++) {
            panels[i] = (QsChoice){study->key, study->label};
            add_options(list, study->options);
        }
        g_once_init_leave(&options, list);
    }
    return index < options->len ? options->pdata[index] : NULL;
}

gboolean qs_study_reads_option(const QsStudy *study, const QsOption *option)
{
    const char *dot = strchr(option->key, '.');
    return !dot ||
           (g_str_has_prefix(option->key, study->key) && option->key + strlen(study->key) == dot);
}

/* 0 for an option that every study takes, and for a study's own. */
static guint flag_of(const QsOption *option)
{
    return option->flags & QS_OPTION_CLUSTER      ? QS_STUDY_USES_CLUSTER
           : g_str_equal(option->key, "traffic")  ? QS_STUDY_USES_TRAFFIC
           : g_str_equal(option->key, "load")     ? QS_STUDY_USES_LOAD
           : g_str_equal(option->key, "d")        ? QS_STUDY_USES_D
           : g_str_equal(option->key, "overhead") ? QS_STUDY_USES_OVERHEAD
                                                  : 0;
}

gboolean qs_study_takes_option(const QsProject *project, const QsOption *option)
{
    const QsStudy *study = qs_project_study(project);
    return qs_study_reads_option(study, option) && !(flag_of(option) & ~study->flags) &&
           (!option->when[0] || qs_project_chose(project, option->when[0], option->when[1])) &&
           (!option->applies || option->applies(project));
}

gboolean qs_study_shows_option(const QsProject *project, const QsOption *option)
{
    const QsStudy *study = qs_project_study(project);
    const gboolean may_be_idle = flag_of(option) || option->kind == QS_OPTION_SIZE;
    return !(option->flags & QS_OPTION_HIDDEN) && qs_study_takes_option(project, option) &&
           (!may_be_idle || !study->uses || study->uses(project, option->key));
}

gboolean qs_study_shows_size_part(const QsProject *project, const char *part)
{
    const QsStudy *study = qs_project_study(project);
    g_autofree char *key = g_strconcat("size.", part, NULL);
    return !study->uses || (study->uses(project, "size") && study->uses(project, key));
}
