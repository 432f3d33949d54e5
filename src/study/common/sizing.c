// SPDX-License-Identifier: GPL-3.0-or-later
/* Both searches climb a ladder on which each rung has a lower load: one more server, or 1% less
 * traffic. They seek the lowest rung that meets the target, first with single runs and then with
 * enough of them for an interval.
 *
 * The next rung comes from a secant. Against the room, log(1/load − 1), the excess is nearly
 * straight: it is the logarithm of what waiting adds to the mean, or to the share of late jobs,
 * over what the target lets it add. */
#include "study/common/sizing.h"

#include "model/error.h"
#include "study/common/format.h"

#include <glib/gi18n.h>
#include <math.h>

#define ROUNDING 1e-12
#define FLAT_MARGIN 1e-14

#define TRAFFIC_STEP 1.01
#define OWN_TRAFFIC_RUNG 695 /* a thousand times the traffic is rung 1 */
#define MIN_REPLAYED_JOBS 100
#define MIN_LOAD 1e-3 /* unless the guess lies beyond */
#define MIN_TOP_SERVERS 100

#define POINT_JOBS 200000 /* that a point counts, over all its runs */
#define MIN_RUNS 3
#define DRAWN_RUNS 6
#define LONG_RUN 2000000
#define MAX_JOBS_A_RUN 4e6
#define GROWTH 4
/* A run's length, in the times that the cluster takes to fill. */
#define SETTLINGS 10
#define MIN_SETTLINGS 4
/* Above this load, a rung that cannot settle is passed over: the next that can is nearly as good.
 */
#define CROWDED_LOAD 0.98

#define RESOLUTION 0.002 /* of a count */
#define FIRST_RESOLUTION 0.02
#define BLUR_SHARE 0.3
#define FIRST_SLOPE 1.5
#define MAX_LEAP 1.5    /* in room */
#define MIN_SECANT 0.25 /* a smaller change of the excess is mostly noise */
#define NEAR_EXCESS 0.1 /* where a first look is close enough */
#define MAX_FLATTENING 2
#define MAX_SECANT_STEPS 5

gboolean qs_target_parse(const char *text, QsTarget *target, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, "=", 2);
    for (QsMetric metric = 0; parts[0] && parts[1] && qs_metrics[metric].key; metric++) {
        if (!g_str_equal(parts[0], qs_metrics[metric].key))
            continue;
        target->metric = metric;
        if (qs_read_time(parts[1], &target->time, NULL) && isnormal(target->time) &&
            target->time > 0)
            return TRUE;
        return qs_refuse(error, _("--target needs a time above 0, not “%s”."), parts[1]);
    }
    return qs_refuse(error,
                     _("--target takes mean, p50, p90, p95, p99 or p999 and a time, as in p99=0.2, "
                       "not “%s”."),
                     text);
}

gboolean qs_target_is_met(QsTarget target, double time)
{
    return time <= target.time * (1 + ROUNDING);
}

static double top_speed(const QsScenario *scenario)
{
    double speed = 1;
    for (guint i = 0; scenario->speeds && i < MAX(scenario->servers, scenario->n_speeds); i++)
        speed = fmax(speed, qs_scenario_speed(scenario, i));
    return speed;
}

double qs_target_floor(QsTarget target, const QsScenario *scenario)
{
    if (target.metric == QS_METRIC_MEAN)
        return qs_size_mean(scenario->size) / top_speed(scenario);
    /* Where exactly 1 job in 100 is longer, the least wait lifts p99 to that job's size. */
    return qs_size_inverse_survival(scenario->size,
                                    qs_metric_probability(target.metric) * (1 - FLAT_MARGIN)) /
           top_speed(scenario);
}

typedef struct {
    guint rung;
    QsSizingPoint point;
    gboolean met;
    double excess, noise; /* either may be infinite or NaN */
} Trial;

typedef struct {
    const QsSizingQuestion *question;
    QsScenario scenario; /* the policy's own */
    QsWork work;
    gboolean varies_traffic;
    guint bottom, top; /* the rungs that may be tried */
    guint effort;      /* 0 is a first look; past 1, each simulates GROWTH times the jobs */
    double slope;      /* how fast the excess falls with the room */
    Trial missed, met; /* the closest on either side, at this effort; rung 0 if there is none */
    QsSizing *sizing;
} Search;

static double value_of(const Search *search, guint rung)
{
    return search->varies_traffic ? pow(TRAFFIC_STEP, OWN_TRAFFIC_RUNG - (double)rung) : rung;
}

static QsSimPlan plan_of(const Search *search, guint rung)
{
    QsSimPlan plan = qs_sim_plan(&search->scenario);
    plan.simulator = search->question->policy->simulator;
    plan.dispatcher = search->question->policy->dispatcher;
    if (search->varies_traffic) {
        plan.scenario.rate *= value_of(search, rung);
        plan.scenario.traffic *= value_of(search, rung);
    } else {
        plan.scenario.servers = rung;
    }
    return plan;
}

static double load_of(const Search *search, guint rung)
{
    const QsSimPlan plan = plan_of(search, rung);
    return qs_scenario_load_with_overhead(&plan.scenario);
}

static double room_of(const Search *search, guint rung)
{
    return log(fmax(1 / load_of(search, rung) - 1, 0));
}

/* The lowest rung that passes a test which all higher ones pass too; or the top. */
static guint lowest_rung(const Search *search, gboolean (*passes)(const Search *, guint, double),
                         double limit)
{
    guint low = search->bottom, high = search->top;
    while (low < high) {
        /* Doubling first keeps the lists of speeds that are summed short. */
        const guint middle = MIN(low + (high - low) / 2, 2 * low);
        if (passes(search, middle, limit))
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static gboolean has_room(const Search *search, guint rung, double room)
{
    return room_of(search, rung) >= room;
}

static gboolean can_settle(const Search *search, guint rung, double jobs)
{
    const QsSimPlan plan = plan_of(search, rung);
    const double load = load_of(search, rung);
    return load <= CROWDED_LOAD ||
           (load < 1 && MIN_SETTLINGS * qs_sim_plan_settling_jobs(&plan) <= jobs);
}

/* 0 unless the arrivals are recorded. */
static double jobs_in_a_pass(const QsScenario *scenario)
{
    if (scenario->arrivals != QS_ARRIVALS_RECORDED)
        return 0;
    return fmax(
        round((double)scenario->recording.n_jobs * (scenario->traffic > 0 ? scenario->traffic : 1)),
        1);
}

/* A trace is replayed once, unless it ends before the queues have filled: that would flatter a
 * cluster that cannot keep it up. */
static QsSimPlan plan_trial(const Search *search, guint rung, guint effort)
{
    QsSimPlan plan = plan_of(search, rung);
    const double pass = jobs_in_a_pass(&plan.scenario);
    const double settling = load_of(search, rung) < 1 ? qs_sim_plan_settling_jobs(&plan) : 0;
    const double growth = pow(GROWTH, MAX(effort, 1) - 1);
    const double wanted =
        POINT_JOBS * (search->question->target.metric == QS_METRIC_P999 ? GROWTH : 1);

    plan.single_pass = pass >= fmax(fmin(SETTLINGS * settling, MAX_JOBS_A_RUN), wanted / 100);
    if (plan.single_pass) {
        plan.jobs = (guint64)pass;
        plan.runs = (guint)fmin(fmax(ceil(wanted / pass), MIN_RUNS) * growth, QS_MAX_RUNS);
    } else {
        const double share = 1 - plan.warm_up;
        const double filled = (effort > 0 ? SETTLINGS : MIN_SETTLINGS) * settling;
        double counted =
            fmax(wanted / DRAWN_RUNS * growth, share * fmin(filled * growth, MAX_JOBS_A_RUN));
        if (pass > 0)
            counted = ceil(counted / pass) * pass;
        plan.jobs = (guint64)(counted / share);
        plan.runs = plan.jobs > LONG_RUN ? MIN_RUNS : DRAWN_RUNS;
    }
    if (effort == 0)
        plan.runs = 1;
    return plan;
}

static void gauge(const Search *search, const QsSimResult *result, Trial *trial)
{
    const QsTarget target = search->question->target;
    const QsScenario *scenario = &search->scenario;
    const gboolean mean = target.metric == QS_METRIC_MEAN;
    const QsEstimate got = mean ? result->mean_response : result->at[0];
    const double allowed = mean ? target.time : qs_metric_probability(target.metric);
    const double alone = mean
                             ? qs_target_floor(target, scenario) + scenario->overhead
                             : qs_size_survival(scenario->size, (target.time - scenario->overhead) *
                                                                    top_speed(scenario));
    const double base = fmin(alone, 0.999 * allowed);

    trial->point = (QsSizingPoint){value_of(search, trial->rung),
                                   mean ? got : qs_sim_result_inverse_ccdf(result, allowed),
                                   result->unsettled};
    trial->met = qs_target_is_met(target, trial->point.metric.value);
    const double excess =
        result->unstable ? INFINITY : log(fmax(got.value - base, 0) / (allowed - base));
    trial->excess = trial->met ? fmin(excess, -ROUNDING) : fmax(excess, ROUNDING);
    trial->noise = log1p(got.margin / (allowed - base));
}

static QsSimResult *simulate(const Search *search, Trial *trial, GError **error)
{
    QsSimPlan plan = plan_trial(search, trial->rung, search->effort);
    plan.at = &search->question->target.time;
    plan.n_at = 1;
    if (load_of(search, trial->rung) < QS_MIN_SIMULATED_LOAD && plan.scenario.rate > 0)
        plan.scenario.rate *= 2 * QS_MIN_SIMULATED_LOAD / qs_scenario_load(&plan.scenario);
    QsSimResult *result =
        qs_policy_simulate(search->question->policy, &plan, &search->work, NULL, NULL, error);
    if (result)
        gauge(search, result, trial);
    return result;
}

static void keep_point(GArray *points, const QsSizingPoint *point)
{
    guint i = 0;
    while (i < points->len && g_array_index(points, QsSizingPoint, i).at < point->at)
        i++;
    if (i < points->len && g_array_index(points, QsSizingPoint, i).at == point->at)
        g_array_remove_index(points, i);
    g_array_insert_vals(points, i, point, 1);
}

static gboolean try_rung(Search *search, Trial *trial, GError **error)
{
    g_autoptr(QsSimResult) result = simulate(search, trial, error);
    if (!result)
        return FALSE;
    keep_point(search->sizing->points, &trial->point);
    *(trial->met ? &search->met : &search->missed) = *trial;
    if (trial->met) {
        g_ptr_array_set_size(search->sizing->warnings, 0);
        /* The first would say that it is unsettled, with advice that does not apply here. */
        for (guint i = result->unsettled ? 1 : 0; i < result->warnings->len; i++)
            qs_sentences_add(search->sizing->warnings, result->warnings->pdata[i]);
    }
    return TRUE;
}

static gboolean is_too_close(const Search *search, const Trial *trial)
{
    const QsEstimate metric = trial->point.metric;
    return trial->rung > 0 && fabs(metric.value - search->question->target.time) < metric.margin;
}

/* Where the line through the trial, moved by so much excess, meets the target. */
static guint predict(const Search *search, const Trial *trial, double shift)
{
    const double leap = isfinite(trial->excess) ? (trial->excess + shift) / search->slope
                                                : copysign(MAX_LEAP / 2, trial->excess);
    return lowest_rung(search, has_room,
                       room_of(search, trial->rung) + CLAMP(leap, -MAX_LEAP, MAX_LEAP));
}

/* The rungs that are worth telling apart: much closer than its noise, chance alone would decide. */
static guint resolution_at(const Search *search, const Trial *trial)
{
    const double blur =
        is_too_close(search, trial) && isfinite(trial->excess)
            ? predict(search, trial, trial->noise) - (double)predict(search, trial, 0)
            : 0;
    const double share = search->varies_traffic ? 0
                         : search->effort == 0  ? FIRST_RESOLUTION
                                                : RESOLUTION;
    return (guint)fmax(fmax(share * trial->rung, BLUR_SHARE * blur), 1);
}

static gboolean is_done(const Search *search, const Trial *last)
{
    const Trial *met = &search->met, *missed = &search->missed;
    return met->rung == search->bottom || missed->rung == search->top ||
           (met->rung > 0 && missed->rung > 0 &&
            met->rung - missed->rung <= resolution_at(search, last));
}

static double slope_between(const Search *search, const Trial *a, const Trial *b)
{
    return (a->excess - b->excess) / (room_of(search, b->rung) - room_of(search, a->rung));
}

static void learn_slope(Search *search, const Trial *a, const Trial *b)
{
    const double fall = a->excess - b->excess;
    if (a->rung == 0 || !isfinite(fall) || fabs(fall) < MIN_SECANT)
        return;
    const double slope = slope_between(search, a, b);
    if (slope > 0)
        search->slope = slope;
}

static guint choose_rung(const Search *search, const Trial *last, guint stride, guint bracketed)
{
    const guint low = search->missed.rung > 0 ? search->missed.rung + 1 : search->bottom;
    const guint high = search->met.rung > 0 ? search->met.rung - 1 : search->top;
    const gint64 predicted = predict(search, last, 0);
    const gint64 rung = last->met ? MIN(predicted, (gint64)last->rung - stride)
                                  : MAX(predicted, (gint64)last->rung + stride);
    if (bracketed > 0 && (bracketed > MAX_SECANT_STEPS || !isfinite(last->excess) ||
                          rung < (gint64)low - 1 || rung > high + 1))
        return low + (high - low) / 2;
    return (guint)CLAMP(rung, low, high);
}

static double jobs_of(const Search *search, guint rung, guint effort)
{
    const QsSimPlan plan = plan_trial(search, rung, effort);
    return (double)plan.jobs * plan.runs;
}

static gboolean can_try_harder(const Search *search, guint rung, double most_jobs)
{
    const double jobs = jobs_of(search, rung, search->effort + 1);
    return jobs <= most_jobs && jobs > jobs_of(search, rung, search->effort);
}

static gboolean needs_more_effort(const Search *search, const Trial *trial, gboolean done)
{
    if (search->effort == 0)
        return done || fabs(trial->excess) < NEAR_EXCESS;
    return (done && search->met.point.unsettled &&
            can_try_harder(search, search->met.rung, MIN_RUNS * MAX_JOBS_A_RUN)) ||
           (is_too_close(search, trial) &&
            can_try_harder(search, trial->rung, search->question->patience));
}

/* Each greater effort starts afresh, from where the last had got to. */
static gboolean climb(Search *search, guint rung, GError **error)
{
    Trial last = {0};
    for (guint stride = 0, bracketed = 0;;) {
        Trial trial = {.rung = rung};
        if (!try_rung(search, &trial, error))
            return FALSE;
        learn_slope(search, &last, &trial);
        const gboolean done = is_done(search, &trial);
        if (needs_more_effort(search, &trial, done)) {
            rung = !done                  ? predict(search, &trial, 0)
                   : search->met.rung > 0 ? search->met.rung
                                          : search->top;
            search->effort++;
            search->met = search->missed = last = (Trial){0};
            bracketed = 0;
            continue;
        }
        if (done)
            return TRUE;
        stride = MAX(last.rung > 0 && last.met == trial.met ? MIN(2 * stride, search->top) : 0,
                     resolution_at(search, &trial));
        bracketed += search->met.rung > 0 && search->missed.rung > 0;
        rung = choose_rung(search, &trial, stride, bracketed);
        last = trial;
    }
}

static char *format_value(const Search *search, double value)
{
    return search->varies_traffic ? qs_format_number(value, 3) : qs_format_count(value);
}

static char *describe_doubt(const Search *search, const char *name)
{
    const QsSizing *sizing = search->sizing;
    const gboolean traffic = search->varies_traffic;
    g_autofree char *found = format_value(search, sizing->found.at);
    g_autofree char *top = format_value(search, value_of(search, search->top));
    g_autofree char *low = format_value(search, fmin(sizing->hopeful, sizing->safe));
    g_autofree char *high = format_value(search, fmax(sizing->hopeful, sizing->safe));
    if (sizing->found.at == 0 && is_too_close(search, &search->missed))
        return g_strdup_printf(_("%s is too close to call: with its servers nearly idle, it misses "
                                 "the target by less than the margin."),
                               name);
    if (sizing->found.at == 0)
        return g_strdup_printf(traffic ? _("%s misses the target even at %s times the traffic.")
                                       : _("%s misses the target even on %s servers."),
                               name, top);
    if (sizing->found.unsettled)
        return g_strdup_printf(_("The simulation of %s had not settled when it met the target, so "
                                 "its answer may be too hopeful."),
                               name);
    if (sizing->hopeful != sizing->safe)
        return g_strdup_printf(
            traffic ? _("%s is too close to call: it can take from %s to %s times the traffic.")
                    : _("%s is too close to call: it needs from %s to %s servers."),
            name, low, high);
    if (!sizing->at_limit)
        return NULL;
    return g_strdup_printf(
        traffic ? _("%s may take more than %s times the traffic, which is the most that could be "
                    "simulated.")
                : _("%s may need fewer than %s servers, but so busy a cluster takes too long to "
                    "simulate."),
        name, found);
}

static void conclude(Search *search)
{
    QsSizing *sizing = search->sizing;
    const Trial *met = &search->met, *missed = &search->missed;
    if (met->rung == 0) {
        g_ptr_array_set_size(sizing->warnings, 0);
        return;
    }
    /* The curve may have flattened since the slope was learned. */
    const double local = missed->rung > 0 ? slope_between(search, missed, met) : NAN;
    if (local < search->slope)
        search->slope = fmax(local, search->slope / MAX_FLATTENING);
    guint hopeful = met->rung, safe = met->rung;
    if (is_too_close(search, met))
        safe = MAX(predict(search, met, met->noise), met->rung + 1);
    if (is_too_close(search, missed))
        hopeful = MIN(predict(search, missed, -missed->noise), missed->rung);
    sizing->found = met->point;
    sizing->jobs = jobs_of(search, met->rung, search->effort);
    sizing->hopeful = value_of(search, hopeful);
    sizing->safe = value_of(search, safe);
    sizing->at_limit =
        met->rung == search->bottom &&
        (met->rung > 1 ? load_of(search, met->rung - 1) < 1 - ROUNDING : search->varies_traffic);
}

static void clear_sizing(gpointer data)
{
    QsSizing *sizing = data;
    g_array_unref(sizing->points);
    g_free(sizing->doubt);
    g_ptr_array_unref(sizing->warnings);
}

QS_DEFINE_SHARED(QsSizing, qs_sizing, clear_sizing)

QsSizing *qs_sizing_new(QsSizingPoint found, const char *doubt)
{
    QsSizing *sizing = g_atomic_rc_box_new(QsSizing);
    *sizing = (QsSizing){.found = found,
                         .hopeful = found.at,
                         .safe = found.at,
                         .points = g_array_new(FALSE, FALSE, sizeof(QsSizingPoint)),
                         .doubt = g_strdup(doubt),
                         .warnings = g_ptr_array_new_with_free_func(g_free)};
    return sizing;
}

static Search new_search(const QsSizingQuestion *question, const QsWork *work)
{
    Search search = {.question = question,
                     .scenario = qs_policy_scenario(question->policy, &question->scenario),
                     .work = qs_work_step(work),
                     .bottom = 1,
                     .slope = FIRST_SLOPE};
    search.work.threads = qs_work_threads(work);
    QsScenario *scenario = &search.scenario;
    if (scenario->speeds && scenario->n_speeds == 0)
        scenario->n_speeds = scenario->servers;
    if (scenario->weights && scenario->n_weights == 0)
        scenario->n_weights = scenario->servers;
    return search;
}

/* From a rung, or with 0 from a load of two thirds. */
static QsSizing *run_search(Search *search, guint rung, GError **error)
{
    const QsSizingQuestion *question = search->question;
    g_autoptr(QsSizing) sizing = search->sizing =
        qs_sizing_new((QsSizingPoint){0, {NAN, NAN}, FALSE}, NULL);
    g_autofree char *name = qs_policy_name(question->policy, search->scenario.d);

    const double least =
        qs_target_floor(question->target, &search->scenario) + search->scenario.overhead;
    if (!qs_target_is_met(question->target, least)) {
        g_autofree char *time = qs_format_time(least, 3);
        sizing->doubt = g_strdup_printf(_("With these job sizes, %s misses the target even if no "
                                          "job waits: the jobs alone come to %s."),
                                        name, time);
        return g_steal_pointer(&sizing);
    }

    search->bottom = lowest_rung(search, can_settle, MAX_JOBS_A_RUN);
    rung =
        rung > 0 ? CLAMP(rung, search->bottom, search->top) : lowest_rung(search, has_room, -G_LN2);
    if (!climb(search, rung, error))
        return NULL;
    conclude(search);
    sizing->doubt = describe_doubt(search, name);
    return g_steal_pointer(&sizing);
}

QsSizing *qs_fewest_servers(const QsSizingQuestion *question, const QsWork *work, GError **error)
{
    g_return_val_if_fail(question->scenario.rate > 0 || question->scenario.traffic > 0, NULL);
    Search search = new_search(question, work);
    const double most =
        MIN(QS_MAX_SIMULATED_SERVERS, QS_MAX_COUNTS / qs_scenario_balancers(&search.scenario));
    search.top = (guint)most;
    const double idle = lowest_rung(&search, has_room, -log(MIN_LOAD));
    search.top = (guint)fmin(fmax(fmax(idle, GROWTH * question->guess), MIN_TOP_SERVERS), most);
    return run_search(&search, (guint)fmin(fmax(question->guess, 0), most), error);
}

static double rung_of_traffic(double factor)
{
    return OWN_TRAFFIC_RUNG - log(factor) / log(TRAFFIC_STEP);
}

QsSizing *qs_most_traffic(const QsSizingQuestion *question, const QsWork *work, GError **error)
{
    g_return_val_if_fail(question->scenario.rate > 0 || question->scenario.traffic > 0, NULL);
    Search search = new_search(question, work);
    const double traffic = question->scenario.traffic, pass = jobs_in_a_pass(&question->scenario);
    double least = QS_MIN_TRAFFIC, most = QS_MAX_TRAFFIC;
    if (traffic > 0) {
        least = fmin(fmax(fmax(least, least / traffic), MIN_REPLAYED_JOBS / pass), 1);
        most = fmax(fmin(fmin(most, most / traffic), QS_MAX_REPLAYED_JOBS / pass), 1);
    }
    search.varies_traffic = TRUE;
    search.bottom = (guint)ceil(rung_of_traffic(most));
    search.top = (guint)floor(rung_of_traffic(least));
    return run_search(
        &search, question->guess > 0 ? (guint)fmax(ceil(rung_of_traffic(question->guess)), 1) : 0,
        error);
}

gboolean qs_sizing_measure(const QsSizingQuestion *question, guint servers, QsSizingPoint *point,
                           const QsWork *work, GError **error)
{
    Search search = new_search(question, work);
    Trial trial = {.rung = servers};
    search.effort = 1;
    while (can_try_harder(&search, servers, question->patience))
        search.effort++;
    g_autoptr(QsSimResult) result = simulate(&search, &trial, error);
    if (result)
        *point = trial.point;
    return result != NULL;
}
