// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/scenes.h"

#include "recover/made-up-log.h"
#include "study/project/examples.h"
#include "study/project/log.h"
#include "study/reports.h"

typedef enum {
    NO_TRACE,
    LOG,
    SIZES_ALONE,
    N_SOURCES,
} Source;

typedef struct {
    QsSceneFunc *check;
    const char *slow;
    const char *example; /* or else these three give it */
    const QsStudy *study;
    Source source;
    const char *plot; /* a change, or NULL */
} Scene;

/* Besides its plot and its policies, these choose what a panel draws. */
static const char *const plot_keys[] = {"distributions.quantity", "distributions.cross-check",
                                        "compare.curves",         "compare.show",
                                        "routing.arrivals",       "routing.table",
                                        "simulation.table",       "traces.fit",
                                        "transient.start",        NULL};

static gboolean chooses_plot(const QsStudy *study, const QsOption *option)
{
    return qs_study_reads_option(study, option) &&
           (g_str_has_suffix(option->key, ".plot") || g_str_has_suffix(option->key, ".view") ||
            (option->kind == QS_OPTION_CHOICES && g_str_has_suffix(option->key, ".policies")) ||
            g_strv_contains(plot_keys, option->key));
}

/* Scenes share their traces, so that a report can lend its numbers to the next. */
static void attach(QsProject **project, Source source)
{
    static QsTrace *traces[N_SOURCES];
    static QsRecovery *recoveries[N_SOURCES];
    if (!traces[source]) {
        g_auto(QsMadeUpLog) made = qs_made_up_log((QsMadeUpCluster){
            .servers = 3, .jobs = 1500, .size = "erlang:k=2,mean=0.06", .seed = 1});
        traces[source] = source == LOG ? qs_made_up_trace(&made)
                                       : qs_trace_new("sizes", made.requests.count,
                                                      g_steal_pointer(&made.sizes), NULL);
        recoveries[source] = qs_recover(traces[source], NULL, NULL, NULL);
    }
    qs_project_open_log(project, traces[source], recoveries[source]);
}

static QsProject *project_of(const Scene *scene)
{
    if (scene->example)
        return qs_example_load(scene->example, NULL);
    QsProject *project = qs_test_project(
        "size=erlang:k=2", "load=0.7", "d=2,3", "simulation.servers=4,6",
        "simulation.cluster-sizes=4,8", "simulation.policies=ll,sq,jsq,haproxy-maxconn",
        "simulation.balancer-counts=1,3", "simulation.refresh-times=0,2",
        "simulation.worker-counts=1,2", "balancers.servers=3", "balancers.rate=2", "advisor.rate=2",
        "advisor.target=8", scene->plot, NULL);
    qs_project_set_text(&project, "panel", scene->study->key, NULL);
    if (scene->source != NO_TRACE)
        attach(&project, scene->source);
    return project;
}

static void run_scene(gconstpointer data)
{
    const Scene *scene = data;
    g_autoptr(QsProject) project = project_of(scene);
    static const char *const shortcuts[] = {"simulation.length=jobs", "simulation.jobs=2000",
                                            "simulation.runs=2", "routing.jobs=10000",
                                            "traces.phases=2"};
    for (gsize i = 0; i < G_N_ELEMENTS(shortcuts); i++)
        qs_test_change(&project, shortcuts[i]);
    scene->check(project);
}

static void add_scene(const char *prefix, Scene scene)
{
    static const char *const sources[] = {"no-trace", "log", "sizes-alone"};
    g_autofree char *path =
        !scene.study ? g_strdup_printf("%s/example/%s", prefix, scene.example)
                     : g_strdup_printf("%s/%s/%s/%s", prefix, scene.study->key,
                                       sources[scene.source], scene.plot ? scene.plot : "only");
    if (g_test_thorough() || !g_regex_match_simple(scene.slow, path, 0, 0))
        g_test_add_data_func_full(path, g_memdup2(&scene, sizeof scene), run_scene, g_free);
}

static void add_plots(const char *prefix, Scene scene)
{
    const QsOption *option = NULL;
    for (gsize i = 0; (option = qs_project_option_at(i)); i++) {
        if (!chooses_plot(scene.study, option))
            continue;
        /* An earlier option's scenes have had this one's first choice. */
        for (const QsChoice *choice =
                 option->choices + (scene.plot && option->kind == QS_OPTION_CHOICE);
             choice->key; choice++) {
            g_autofree char *change = g_strconcat(option->key, "=", choice->key, NULL);
            scene.plot = g_intern_string(change);
            if (option->kind == QS_OPTION_CHOICE || scene.source == NO_TRACE)
                add_scene(prefix, scene);
        }
    }
    if (!scene.plot)
        add_scene(prefix, scene);
}

/* A trace changes little in the other panels, and makes them slow. */
static gboolean is_usual(const QsStudy *study, Source source)
{
    if (g_str_equal(study->key, "balancers"))
        return source == LOG;
    return source == NO_TRACE || g_str_equal(study->key, "traces") ||
           (source == LOG && g_str_equal(study->key, "simulation"));
}

void qs_test_add_scenes(const char *prefix, QsSceneFunc *check, const char *slow)
{
    for (gsize i = 0; qs_example_at(i); i++)
        add_scene(prefix, (Scene){check, slow, .example = qs_example_at(i)->key});
    for (gsize i = 0; qs_study_at(i); i++)
        for (Source source = 0; source < N_SOURCES; source++)
            if (g_test_thorough() || is_usual(qs_study_at(i), source))
                add_plots(prefix, (Scene){check, slow, .study = qs_study_at(i), .source = source});
}
