// SPDX-License-Identifier: GPL-3.0-or-later
/* The Simulation study's options, and when each applies. */
#include "study/common/options.h"
#include "study/project/log.h"
#include "study/simulation/simulation.h"

#include <glib/gi18n.h>

/* Past any of these it takes more than a few seconds, and waits for Run. */
#define MAX_QUICK_JOBS 3e8
#define MAX_QUICK_SERVERS 1000
#define MAX_QUICK_LOAD 0.99

static const char *const swept_keys[] = {[QS_PLOT_BY_BALANCERS] = "balancers",
                                         [QS_PLOT_BY_REFRESH] = "refresh",
                                         [QS_PLOT_BY_WORKERS] = "workers",
                                         [QS_PLOT_SHARES] = NULL};

static gboolean replays(const QsProject *project)
{
    return qs_project_can_replay(project) && qs_project_toggle(project, "simulation.replay");
}

static gboolean has_load(const QsProject *project)
{
    return !replays(project) || qs_project_chose(project, "simulation.pace", "stretched");
}

gboolean qs_simulation_uses(const QsProject *project, const char *key)
{
    const char *swept = swept_keys[qs_project_choice(project, "simulation.plot")];
    if (swept && g_str_has_suffix(key, swept)) /* "unlimited-workers" goes with "workers" */
        return FALSE;
    if (g_str_equal(key, "load") || g_str_equal(key, "traffic"))
        return has_load(project) == g_str_equal(key, "load");
    return qs_chosen_policies_use(project, QS_SIMULATED_POLICIES, key);
}

static gboolean migrates(const QsProject *project)
{
    return qs_simulation_uses(project, "migration");
}

static gboolean probes(const QsProject *project)
{
    return qs_simulation_uses(project, "distinct-probes");
}

static gboolean has_probe_limit(const QsProject *project)
{
    return migrates(project) && qs_project_chose(project, "simulation.probing", "limited");
}

static gboolean has_probe_rate(const QsProject *project)
{
    return migrates(project) && !has_probe_limit(project);
}

static gboolean has_servers(const QsProject *project)
{
    return !qs_project_chose(project, "simulation.plot", "servers");
}

static gboolean sweeps_a_setting(const QsProject *project)
{
    return swept_keys[qs_project_choice(project, "simulation.plot")] != NULL;
}

static const QsChoice plots[] = {
    [QS_PLOT_TIMES] = {"distribution", N_("Response times")},
    [QS_PLOT_BY_SERVERS] = {"servers", N_("Mean by cluster size")},
    [QS_PLOT_BY_BALANCERS] = {"balancers", N_("Mean by balancers")},
    [QS_PLOT_BY_REFRESH] = {"refresh", N_("Mean by refresh")},
    [QS_PLOT_BY_WORKERS] = {"workers", N_("Mean by workers")},
    [QS_PLOT_UTILISATIONS] = {"utilisations", N_("Servers’ utilisation")},
    [QS_PLOT_SHARES] = {"shares", N_("Servers’ shares")},
    {0}};
static const QsChoice paces[] = {
    {"recorded", N_("As recorded")}, {"stretched", N_("Stretched to the load")}, {0}};
static const QsChoice axes[] = {{"automatic", N_("Automatic")},
                                {"linear", N_("Linear")},
                                {"log", N_("Logarithmic y")},
                                {"log-log", N_("Both logarithmic")},
                                {0}};
static const QsChoice tables[] = {
    {"means", N_("Means side by side")}, {"cases", N_("With percentiles")}, {0}};
static const QsChoice lengths[] = {{"automatic", N_("Automatic")},
                                   {"jobs", N_("Number of jobs")},
                                   {"precision", N_("Until precise")},
                                   {0}};

const QsOption qs_simulation_options[] = {
    QS_CHOICE(.key = "simulation.plot", .label = N_("Plot"), .initial = "distribution",
              .choices = plots),
    QS_NUMBERS(.key = "simulation.servers", .label = N_("Servers"),
               .flags = QS_OPTION_WHOLE | QS_OPTION_SET, .initial = "20", .min = 1,
               .max = QS_MAX_SIMULATED_SERVERS, .min_count = 1, .max_count = 6,
               .applies = has_servers, .member = QS_MEMBER(QsScenario, servers),
               .flag = {"servers", "N", N_("Servers, from 1 to 1000000 (default 100)")},
               .flag_initial = "100"),
    QS_NUMBERS(.key = "simulation.cluster-sizes", .label = N_("Cluster sizes"),
               .flags = QS_OPTION_WHOLE | QS_OPTION_SET, .initial = "5,10,20,50,100,200,500",
               .min = 1, .max = QS_MAX_SIMULATED_SERVERS, .min_count = 2,
               .max_count = QS_MAX_SIMULATION_STEPS, .when = {"simulation.plot", "servers"},
               .member = QS_MEMBER(QsScenario, servers)),
    QS_NUMBERS(.key = "simulation.balancer-counts", .label = N_("Balancers"),
               .flags = QS_OPTION_WHOLE | QS_OPTION_SET, .initial = "1,2,5,10,20,50", .min = 1,
               .max = QS_MAX_BALANCERS, .min_count = 2, .max_count = QS_MAX_SIMULATION_STEPS,
               .when = {"simulation.plot", "balancers"}),
    QS_NUMBERS(.key = "simulation.refresh-times", .label = N_("Refresh periods"),
               .hint = N_("In mean job sizes"), .flags = QS_OPTION_SET, .initial = "0,1,2,5,10",
               .max = 1e6, .min_count = 2, .max_count = QS_MAX_SIMULATION_STEPS,
               .when = {"simulation.plot", "refresh"}),
    QS_NUMBERS(.key = "simulation.worker-counts", .label = N_("Workers"),
               .flags = QS_OPTION_WHOLE | QS_OPTION_SET, .initial = "1,2,4,8,16", .min = 1,
               .max = QS_MAX_WORKERS, .min_count = 2, .max_count = QS_MAX_SIMULATION_STEPS,
               .when = {"simulation.plot", "workers"}),
    QS_TOGGLE(.key = "simulation.replay", .label = N_("Replay the trace"),
              .hint = N_("Its own arrivals"), .initial = "false", .applies = qs_project_can_replay,
              .flag = {"replay", "FILE",
                       N_("Take the arrivals from a trace: at their own pace, or stretched to "
                          "--load or --rate")}),
    QS_CHOICE(.key = "simulation.pace", .label = N_("Pace"), .initial = "recorded",
              .choices = paces, .applies = replays),
    QS_CHOICES(.key = QS_SIMULATED_POLICIES, .label = N_("Policies"), .initial = "ll,sq",
               .choices = qs_policy_choices[QS_ASK_SIMULATION], .min_count = 1),
    QS_CHOICE(.key = "simulation.axes", .label = N_("Axes"), .flags = QS_OPTION_DISPLAY,
              .initial = "automatic", .choices = axes, .when = {"simulation.plot", "distribution"}),
    QS_CHOICE(.key = "simulation.table", .label = N_("Table"), .flags = QS_OPTION_DISPLAY,
              .initial = "means", .choices = tables, .applies = sweeps_a_setting),
    QS_NUMBERS(.key = "simulation.more-loads", .label = N_("More loads"),
               .hint = N_("Simulated as well as yours"), .flags = QS_OPTION_LOAD | QS_OPTION_SET,
               .initial = "", .max = 1, .max_count = 3, .applies = has_load),
    QS_TOGGLE(.key = "simulation.distinct-probes", .label = N_("Distinct probes"),
              .hint = N_("Never the same server twice for a job"), .initial = "false",
              .applies = probes, .member = QS_MEMBER(QsScenario, distinct_probes),
              .flag = {"without-replacement", NULL, N_("Never probe a server twice for one job")}),
    QS_PROBING(.key = "simulation.probing", .applies = migrates),
    QS_PROBE_BUDGET(.key = "simulation.probe-rate", .applies = has_probe_rate),
    QS_PROBE_LIMIT(.key = "simulation.probe-limit", .applies = has_probe_limit),
    QS_CHOICE(.key = "simulation.length", .label = N_("Length of a run"), .initial = "automatic",
              .choices = lengths),
    QS_NUMBER(.key = "simulation.jobs", .label = N_("Jobs per run"), .hint = N_("Warm-up included"),
              .flags = QS_OPTION_WHOLE | QS_OPTION_LOG, .initial = "1000000", .min = 1,
              .max = QS_MAX_RUN_JOBS, .slider_min = 1e4, .slider_max = 1e9,
              .when = {"simulation.length", "jobs"}, .member = QS_MEMBER(QsSimPlan, jobs),
              .flag = {"jobs", "M",
                       N_("Jobs in each run, warm-up included (default: enough to settle)")},
              .flag_initial = ""),
    QS_NUMBER(.key = "simulation.precision-percent", .label = N_("Precision (%)"),
              .hint = N_("± of the mean response"), .flags = QS_OPTION_LOG | QS_OPTION_PERCENT,
              .initial = "0.5", .min = 100 * QS_MIN_PRECISION, .max = 50, .slider_min = 0.05,
              .slider_max = 10, .when = {"simulation.length", "precision"},
              .member = QS_MEMBER(QsSimPlan, precision),
              .flag = {"precision", "SHARE",
                       /* xgettext:no-c-format */
                       N_("Lengthen the runs until the mean’s 95% margin is this share of it")},
              .flag_initial = ""),
    QS_NUMBER(.key = "simulation.runs", .label = N_("Independent runs"), .flags = QS_OPTION_WHOLE,
              .initial = G_STRINGIFY(QS_USUAL_RUNS), .min = 1, .max = QS_MAX_RUNS,
              .member = QS_MEMBER(QsSimPlan, runs),
              .flag = {"runs", "K", N_("Independent runs (default 10)")}),
    QS_NUMBER(.key = "simulation.warm-up-percent", .label = N_("Warm-up (%)"),
              .hint = N_("First jobs, not counted"), .flags = QS_OPTION_PERCENT,
              .initial = G_STRINGIFY(QS_USUAL_WARM_UP_PERCENT), .max = 100 * QS_MAX_WARM_UP,
              .member = QS_MEMBER(QsSimPlan, warm_up),
              .flag = {"warm-up", "SHARE",
                       N_("The share of each run that is not counted (default 0.3)")}),
    QS_NUMBER(.key = "simulation.seed", .label = N_("Seed"), .hint = N_("Same seed, same answer"),
              .flags = QS_OPTION_WHOLE, .initial = "1", .max = 1e15,
              .member = QS_MEMBER(QsSimPlan, seed),
              .flag = {"seed", "S", N_("The same seed gives the same answer (default 1)")},
              .flag_max = G_MAXINT64),
    {0},
};

const double *qs_simulation_steps(const QsProject *project, gsize *count)
{
    static const char *const keys[] = {[QS_PLOT_BY_SERVERS] = "simulation.cluster-sizes",
                                       [QS_PLOT_BY_BALANCERS] = "simulation.balancer-counts",
                                       [QS_PLOT_BY_REFRESH] = "simulation.refresh-times",
                                       [QS_PLOT_BY_WORKERS] = "simulation.worker-counts",
                                       [QS_PLOT_SHARES] = NULL};
    const char *key = keys[qs_project_choice(project, "simulation.plot")];
    return qs_project_numbers(project, key ? key : "simulation.servers", count);
}

static double largest(const QsProject *project, const char *key, gsize *count)
{
    const double *rising = qs_project_numbers(project, key, count);
    return *count > 0 ? rising[*count - 1] : 0;
}

gboolean qs_simulation_is_long(const QsProject *project)
{
    gsize n_servers, n_loads, n_d, n_steps;
    const double servers =
        largest(project, has_servers(project) ? "simulation.servers" : "simulation.cluster-sizes",
                &n_servers);
    const double load = MAX(largest(project, "simulation.more-loads", &n_loads),
                            qs_project_number(project, "load"));
    qs_project_numbers(project, "d", &n_d);
    qs_simulation_steps(project, &n_steps);

    double jobs = 0;
    for (const QsPolicy *policy = NULL;
         (policy = qs_policy_next_chosen(project, QS_SIMULATED_POLICIES, policy));)
        jobs += policy->uses_d ? (double)n_d : 1;
    jobs *= (double)(n_steps * (has_load(project) ? n_loads + 1 : 1) *
                     (swept_keys[qs_project_choice(project, "simulation.plot")] ? n_servers : 1)) *
            qs_project_number(project, "simulation.runs");
    if (qs_project_chose(project, "simulation.length", "jobs"))
        return jobs * qs_project_number(project, "simulation.jobs") > MAX_QUICK_JOBS;
    return qs_project_chose(project, "simulation.length", "precision") ||
           jobs * QS_MIN_SUGGESTED_JOBS > MAX_QUICK_JOBS || servers > MAX_QUICK_SERVERS ||
           (has_load(project) && load > MAX_QUICK_LOAD);
}
