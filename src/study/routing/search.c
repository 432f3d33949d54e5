// SPDX-License-Identifier: GPL-3.0-or-later
/* Finds the best split between two servers by simulation, in three stages: a sweep over the stable
 * interval, a parabola through a finer sweep around its lowest point, and a comparison with the
 * formula's split on fresh random numbers, so that the luck that picked the minimum is not counted.
 */
#include "study/routing/analysis.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define SWEEP_POINTS 36
#define WINDOW_POINTS 12
#define WINDOW_REACH 2 /* in steps of the sweep, to either side */
#define RUNS 24
#define MIN_REPLAYS 8
#define MAX_REPLAYS 1024
/* A run has settled if it is this many times as long as its queues remember. */
#define SETTLING_SPANS 20
#define MAX_LENGTHENING 8
#define STAGES 3

typedef struct {
    const QsRoutingQuestion *question;
    const QsWork *work;
    QsLindleyPlan plan;
    guint stage, n_stages;
} Search;

/* How many arrivals it takes the queues to forget their start, each weighted by its part in the
 * mean wait. A queue with utilisation ρ remembers for about (1 + SCV)ρ/(1 − ρ)² of its service
 * times. */
static double memory_in_jobs(const QsRouting *routing, const double *split)
{
    const gsize n = routing->scenario.servers;
    double weighted = 0, total = 0;
    for (gsize i = 0; i < n; i++) {
        const double busy = qs_routing_utilisation(routing, split, i);
        const double wait = qs_routing_server_cost(routing, split, i).wait;
        weighted += split[i] * wait * 2 * wait / (1 - busy);
        total += split[i] * wait;
    }
    return total > 0 ? qs_routing_arrival_rate(routing) * weighted / total : 0;
}

static gboolean settles(const Search *search, const double *split, double spans)
{
    return search->plan.scenario.arrivals == QS_ARRIVALS_RECORDED ||
           spans * memory_in_jobs(&search->question->routing, split) <=
               (double)search->plan.jobs + 1;
}

/* For two servers, and looser: on a plot, or in a search, a few per cent do not show. */
static gboolean roughly_settles(const Search *search, double first_share)
{
    const double split[] = {first_share, 1 - first_share};
    return search->question->routing.scenario.servers == 2 &&
           settles(search, split, SETTLING_SPANS / 4.0) &&
           qs_routing_busiest(&search->question->routing, split) < 1;
}

static QsLindleyPlan plan_runs(const QsRoutingQuestion *question, const double *optimal)
{
    const QsRouting *routing = &question->routing;
    QsLindleyPlan plan = {.scenario = routing->scenario, .runs = RUNS, .seed = question->seed};
    if (plan.scenario.arrivals == QS_ARRIVALS_RECORDED) {
        plan.jobs = plan.scenario.recording.n_jobs;
        plan.runs = (guint)CLAMP(question->jobs / plan.jobs, MIN_REPLAYS, MAX_REPLAYS);
        return plan;
    }
    const double asked = ceil((double)question->jobs / RUNS);
    const double most = fmin(MAX_LENGTHENING * asked, (double)QS_MAX_ROUTING_JOBS / RUNS);
    plan.jobs = (gsize)fmax(asked, fmin(SETTLING_SPANS * memory_in_jobs(routing, optimal), most));
    return plan;
}

static void report_progress(double fraction, gpointer data)
{
    const Search *search = data;
    qs_work_progress(search->work, (search->stage + fraction) / search->n_stages);
}

static QsLindley *run_stage(Search *search, const double *splits, gsize count, GError **error)
{
    QsWork work = qs_work_wide_step(search->work);
    work.progress = report_progress;
    work.progress_data = search;
    QsLindleyPlan plan = search->plan;
    plan.seed = search->plan.seed * STAGES + search->stage;
    QsLindley *lindley = qs_lindley_run(&plan, splits, count, &work, error);
    search->stage++;
    return lindley;
}

/* At the middles of `count` equal steps from low to high. */
static GArray *sweep(Search *search, double low, double high, gsize count, GError **error)
{
    g_autofree double *splits = g_new(double, 2 * count);
    for (gsize i = 0; i < count; i++) {
        splits[2 * i] = low + (high - low) * ((double)i + 0.5) / (double)count;
        splits[2 * i + 1] = 1 - splits[2 * i];
    }
    g_autoptr(QsLindley) lindley = run_stage(search, splits, count, error);
    if (!lindley)
        return NULL;

    const gboolean with_service = search->question->routing.objective == QS_OBJECTIVE_RESPONSE;
    GArray *points = g_array_new(FALSE, FALSE, sizeof(QsRoutingPoint));
    for (gsize i = 0; i < count; i++) {
        const QsRoutingPoint point = {splits[2 * i], qs_lindley_time(lindley, i, with_service)};
        g_array_append_val(points, point);
    }
    return points;
}

static double lowest_share(const GArray *points)
{
    const QsRoutingPoint *lowest = &g_array_index(points, QsRoutingPoint, 0);
    for (guint i = 1; i < points->len; i++) {
        const QsRoutingPoint *point = &g_array_index(points, QsRoutingPoint, i);
        if (point->objective.value < lowest->objective.value)
            lowest = point;
    }
    return lowest->first_share;
}

/* The lowest point of the least-squares parabola. The points are evenly spaced, so x and x² less
 * its mean are orthogonal, and each coefficient is one ratio. */
static double fitted_minimum(const GArray *points, double low, double high)
{
    const double count = points->len;
    double x[WINDOW_POINTS], squares[WINDOW_POINTS], y[WINDOW_POINTS];
    for (guint i = 0; i < WINDOW_POINTS; i++) {
        x[i] = i - (count - 1) / 2;
        squares[i] = x[i] * x[i];
        y[i] = g_array_index(points, QsRoutingPoint, i).objective.value;
    }
    const double slope =
        gsl_stats_covariance(x, 1, y, 1, WINDOW_POINTS) / gsl_stats_variance(x, 1, WINDOW_POINTS);
    const double curvature = gsl_stats_covariance(squares, 1, y, 1, WINDOW_POINTS) /
                             gsl_stats_variance(squares, 1, WINDOW_POINTS);

    /* The best split may leave a server out, where the curve is no parabola. */
    const double lowest = lowest_share(points);
    if (low == 0 && lowest < high / count)
        return 0;
    if (high == 1 && 1 - lowest < (1 - low) / count)
        return 1;
    if (!(curvature > 0))
        return lowest;
    const double share = (low + high) / 2 - slope / (2 * curvature) * (high - low) / count;
    return CLAMP(share, low, high);
}

static void drop_unsettled(const Search *search, GArray *curve)
{
    for (guint i = curve->len; i-- > 0;)
        if (!roughly_settles(search, g_array_index(curve, QsRoutingPoint, i).first_share))
            g_array_remove_index(curve, i);
}

static gboolean search_pair(Search *search, QsRoutingSimulation *simulation, double *best,
                            GError **error)
{
    double low, high;
    qs_routing_stable_interval(&search->question->routing, &low, &high);
    simulation->curve = sweep(search, low, high, SWEEP_POINTS, error);
    if (!simulation->curve)
        return FALSE;

    const double centre = lowest_share(simulation->curve);
    const double reach = WINDOW_REACH * (high - low) / SWEEP_POINTS;
    const double from = fmax(centre - reach, low), to = fmin(centre + reach, high);
    g_autoptr(GArray) window = sweep(search, from, to, WINDOW_POINTS, error);
    if (!window)
        return FALSE;
    best[0] = fitted_minimum(window, from, to);
    best[1] = 1 - best[0];
    drop_unsettled(search, simulation->curve);
    return TRUE;
}

static QsSimulatedSplit simulated_split(const QsLindley *lindley, const double *splits, gsize index,
                                        gsize n_servers)
{
    return (QsSimulatedSplit){
        .probabilities = g_memdup2(&splits[index * n_servers], n_servers * sizeof(double)),
        .wait = qs_lindley_time(lindley, index, FALSE),
        .response = qs_lindley_time(lindley, index, TRUE),
    };
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsRoutingSimulation, qs_routing_simulation_free)

QsRoutingSimulation *qs_routing_simulate(const QsRoutingQuestion *question, const double *optimal,
                                         const QsWork *work, GError **error)
{
    const gsize n = question->routing.scenario.servers;
    Search search = {question, work, plan_runs(question, optimal), .n_stages = n == 2 ? STAGES : 1};
    g_autoptr(QsRoutingSimulation) simulation = g_new0(QsRoutingSimulation, 1);
    simulation->runs = search.plan.runs;
    simulation->jobs_per_run = search.plan.jobs;
    simulation->settled = settles(&search, optimal, SETTLING_SPANS);
    simulation->unseen = qs_lindley_unseen(&search.plan);

    double pair[4] = {optimal[0], optimal[1]};
    if (n == 2 && !search_pair(&search, simulation, &pair[2], error))
        return NULL;
    /* Short runs flatter a split that nearly overloads a server. */
    const gboolean rival = roughly_settles(&search, pair[2]);
    const double *splits = rival ? pair : optimal;
    g_autoptr(QsLindley) lindley = run_stage(&search, splits, rival ? 2 : 1, error);
    if (!lindley)
        return NULL;

    const gboolean with_service = question->routing.objective == QS_OBJECTIVE_RESPONSE;
    const gsize best = rival && qs_lindley_excess(lindley, 0, 1, with_service).value > 0 ? 1 : 0;
    simulation->formula = simulated_split(lindley, splits, 0, n);
    simulation->best = simulated_split(lindley, splits, best, n);
    simulation->loss = qs_lindley_excess(lindley, 0, best, with_service);
    if (n == 2)
        qs_routing_weights(&question->routing, simulation->best.probabilities, simulation->weights);
    return g_steal_pointer(&simulation);
}

void qs_routing_simulation_free(QsRoutingSimulation *simulation)
{
    g_free(simulation->formula.probabilities);
    g_free(simulation->best.probabilities);
    g_clear_pointer(&simulation->curve, g_array_unref);
    g_free(simulation);
}
