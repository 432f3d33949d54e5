// SPDX-License-Identifier: GPL-3.0-or-later
/* Both searches seek the lowest rung that meets the target, first with single runs and then with
 * enough of them for an interval.
 *
 * The next rung comes from a secant. Against the room, the excess is nearly straight: it is the
 * logarithm of what waiting adds to the mean, or to the share of late jobs, over what the target
 * lets it add. */
#include "study/common/sizing.h"

#include "model/error.h"
#include "study/common/format.h"
#include "study/common/rungs.h"

#include <glib/gi18n.h>
#include <math.h>

#define RESOLUTION 0.002 /* of a count */
#define FIRST_RESOLUTION 0.02
#define BLUR_SHARE 0.3
#define FIRST_SLOPE 1.5
#define MAX_LEAP 1.5    /* in room */
#define MIN_SECANT 0.25 /* a smaller change of the excess is mostly noise */
#define NEAR_EXCESS 0.1 /* where a first look is close enough */
#define MAX_SHORTFALL 0.8
#define MAX_FLATTENING 2
#define MAX_SECANT_STEPS 5
#define OVERDRAFT 0.25
#define MIN_POINTS 3 /* that the budget must leave for a greater effort to begin */

typedef struct {
    guint rung;
    QsSizingPoint point;
    gboolean met;
    double excess, noise; /* either may be infinite or NaN */
} Trial;

typedef struct {
    const QsSizingQuestion *question;
    QsRungs rungs;
    QsWork work;
    guint effort;
    double left;       /* of the budget */
    gboolean stopped;  /* by the budget, before it was done */
    double slope;      /* how fast the excess falls with the room */
    Trial missed, met; /* the closest on either side, at this effort; rung 0 if there is none */
    QsSizing *sizing;
} Search;

static void gauge(const Search *search, const QsSimResult *result, Trial *trial)
{
    const QsTarget target = search->question->target;
    const gboolean mean = target.metric == QS_METRIC_MEAN;
    const QsEstimate got = mean ? result->mean_response : result->at[0];
    const double allowed = qs_target_allowance(target);
    const double base = qs_target_base(target, &search->rungs.scenario);

    trial->point = (QsSizingPoint){qs_rung_value(&search->rungs, trial->rung),
                                   mean ? got : qs_sim_result_inverse_ccdf(result, allowed),
                                   result->unsettled || (mean && result->misses_tail)};
    trial->met = qs_target_is_met(target, trial->point.metric.value);
    const double excess =
        result->unstable ? INFINITY : log(fmax(got.value - base, 0) / (allowed - base));
    trial->excess =
        trial->met ? fmin(excess, -QS_TARGET_ROUNDING) : fmax(excess, QS_TARGET_ROUNDING);
    trial->noise = log1p(got.margin / (allowed - base));
}

static QsSimResult *simulate(const Search *search, Trial *trial, GError **error)
{
    QsSimPlan plan = qs_rung_plan(&search->rungs, trial->rung, search->effort);
    plan.at = &search->question->target.time;
    plan.n_at = 1;
    if (qs_rung_load(&search->rungs, trial->rung) < QS_MIN_SIMULATED_LOAD && plan.scenario.rate > 0)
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
    search->left -= qs_rung_cost(&search->rungs, trial->rung, search->effort);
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
    return qs_rung_with_room(&search->rungs, qs_rung_room(&search->rungs, trial->rung) +
                                                 CLAMP(leap, -MAX_LEAP, MAX_LEAP));
}

/* The rungs that are worth telling apart: much closer than its noise, chance alone would decide. */
static guint resolution_at(const Search *search, const Trial *trial)
{
    const double blur =
        is_too_close(search, trial) && isfinite(trial->excess)
            ? predict(search, trial, trial->noise) - (double)predict(search, trial, 0)
            : 0;
    const double share = search->rungs.varies_traffic ? 0
                         : search->effort == 0        ? FIRST_RESOLUTION
                                                      : RESOLUTION;
    return (guint)fmax(fmax(share * trial->rung, BLUR_SHARE * blur), 1);
}

static gboolean is_done(const Search *search, const Trial *last)
{
    const Trial *met = &search->met, *missed = &search->missed;
    return met->rung == search->rungs.bottom || missed->rung == search->rungs.top ||
           (met->rung > 0 && missed->rung > 0 &&
            met->rung - missed->rung <= resolution_at(search, last));
}

static double slope_between(const Search *search, const Trial *a, const Trial *b)
{
    return (a->excess - b->excess) /
           (qs_rung_room(&search->rungs, b->rung) - qs_rung_room(&search->rungs, a->rung));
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
    const guint low = search->missed.rung > 0 ? search->missed.rung + 1 : search->rungs.bottom;
    const guint high = search->met.rung > 0 ? search->met.rung - 1 : search->rungs.top;
    const gint64 predicted = predict(search, last, 0);
    const gint64 rung = last->met ? MIN(predicted, (gint64)last->rung - stride)
                                  : MAX(predicted, (gint64)last->rung + stride);
    if (bracketed > 0 && (bracketed > MAX_SECANT_STEPS || !isfinite(last->excess) ||
                          rung < (gint64)low - 1 || rung > high + 1))
        return low + (high - low) / 2;
    return (guint)CLAMP(rung, low, high);
}

static gboolean can_try_harder(const Search *search, guint rung, double most_jobs)
{
    const double jobs = qs_rung_jobs(&search->rungs, rung, search->effort + 1);
    return jobs <= most_jobs && jobs > qs_rung_jobs(&search->rungs, rung, search->effort) &&
           MIN_POINTS * qs_rung_cost(&search->rungs, rung, search->effort + 1) <= search->left;
}

static gboolean needs_more_effort(const Search *search, const Trial *trial, gboolean done)
{
    if (search->effort == 0)
        return done || fabs(trial->excess) < NEAR_EXCESS;
    return (done && search->met.point.unsettled &&
            can_try_harder(search, search->met.rung, QS_MAX_SETTLING_JOBS)) ||
           (is_too_close(search, trial) &&
            can_try_harder(search, trial->rung, search->question->patience));
}

/* Only a search that has the answer between two rungs can stop. While the one that meets the target
 * is clearly too high, it may overdraw a little. */
static gboolean is_out_of_budget(const Search *search, guint next)
{
    const double credit =
        is_too_close(search, &search->met) ? 0 : OVERDRAFT * search->question->budget;
    return search->effort > 0 && search->met.rung > 0 && search->missed.rung > 0 &&
           qs_rung_cost(&search->rungs, next, search->effort) > search->left + credit;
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
                                          : search->rungs.top;
            search->effort++;
            search->met = search->missed = last = (Trial){0};
            bracketed = 0;
            continue;
        }
        if (done)
            return TRUE;
        stride =
            MAX(last.rung > 0 && last.met == trial.met ? MIN(2 * stride, search->rungs.top) : 0,
                resolution_at(search, &trial));
        bracketed += search->met.rung > 0 && search->missed.rung > 0;
        rung = choose_rung(search, &trial, stride, bracketed);
        last = trial;
        search->stopped = is_out_of_budget(search, rung);
        if (search->stopped)
            return TRUE;
    }
}

static char *format_value(const Search *search, double value)
{
    return search->rungs.varies_traffic ? qs_format_number(value, 3) : qs_format_count(value);
}

static char *describe_doubt(const Search *search, const char *name)
{
    const QsSizing *sizing = search->sizing;
    const gboolean traffic = search->rungs.varies_traffic;
    g_autofree char *found = format_value(search, sizing->found.at);
    g_autofree char *top = format_value(search, qs_rung_value(&search->rungs, search->rungs.top));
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

/* How much higher the true excess may be. Chance in the waiting scales what is seen of it, while
 * chance in the jobs' own times comes off it, which hides more. */
static double unseen_excess(const Search *search, const Trial *trial)
{
    const QsTarget target = search->question->target;
    const double own =
        qs_target_base(target, &search->rungs.scenario) / qs_target_allowance(target);
    const double hidden = -log1p(-fmin(expm1(trial->noise), MAX_SHORTFALL));
    return trial->noise + own * fmax(hidden - trial->noise, 0);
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
        safe = MAX(predict(search, met, unseen_excess(search, met)), met->rung + 1);
    if (is_too_close(search, missed))
        hopeful = MIN(predict(search, missed, -missed->noise), missed->rung);
    if (search->stopped) {
        sizing->cut_short = !is_too_close(search, met);
        hopeful = MIN(hopeful, missed->rung + 1);
    }
    sizing->found = met->point;
    sizing->jobs = qs_rung_jobs(&search->rungs, met->rung, search->effort);
    sizing->hopeful = qs_rung_value(&search->rungs, hopeful);
    sizing->safe = qs_rung_value(&search->rungs, safe);
    sizing->at_limit =
        met->rung == search->rungs.bottom &&
        (met->rung > 1 ? qs_rung_load(&search->rungs, met->rung - 1) < 1 - QS_TARGET_ROUNDING
                       : search->rungs.varies_traffic);
    sizing->cut_short |= qs_rung_is_shortened(&search->rungs, met->rung) ||
                         (isfinite(search->left) && met->point.unsettled) ||
                         (sizing->at_limit && search->rungs.raised);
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

QsSizing *qs_sizing_renamed(const QsSizing *sizing, const char *from, const char *to)
{
    QsSizing *copy = g_atomic_rc_box_new(QsSizing);
    *copy = *sizing;
    g_array_ref(copy->points);
    g_ptr_array_ref(copy->warnings);
    if (sizing->doubt) {
        GString *doubt = g_string_new(sizing->doubt);
        g_string_replace(doubt, from, to, 1);
        copy->doubt = g_string_free(doubt, FALSE);
    }
    return copy;
}

static Search new_search(const QsSizingQuestion *question, QsRungs rungs, const QsWork *work)
{
    return (Search){.question = question,
                    .rungs = rungs,
                    .work = qs_work_wide_step(work),
                    .left = question->budget > 0 ? question->budget : INFINITY,
                    .slope = FIRST_SLOPE};
}

/* From a rung, or with 0 from a load of two thirds. */
static QsSizing *run_search(Search *search, guint rung, GError **error)
{
    const QsSizingQuestion *question = search->question;
    g_autoptr(QsSizing) sizing = search->sizing =
        qs_sizing_new((QsSizingPoint){0, {NAN, NAN}, FALSE}, NULL);
    g_autofree char *name = qs_policy_name(question->policy, search->rungs.scenario.d);

    const double least = qs_target_floor(question->target, &search->rungs.scenario) +
                         search->rungs.scenario.overhead;
    if (!qs_target_is_met(question->target, least)) {
        g_autofree char *time = qs_format_time(least, 3);
        sizing->doubt = g_strdup_printf(_("With these job sizes, %s misses the target even if no "
                                          "job waits: the jobs alone come to %s."),
                                        name, time);
        return g_steal_pointer(&sizing);
    }

    rung = rung > 0 ? CLAMP(rung, search->rungs.bottom, search->rungs.top)
                    : qs_rung_with_room(&search->rungs, -G_LN2);
    if (!climb(search, rung, error))
        return NULL;
    conclude(search);
    sizing->doubt = describe_doubt(search, name);
    return g_steal_pointer(&sizing);
}

QsSizing *qs_fewest_servers(const QsSizingQuestion *question, const QsWork *work, GError **error)
{
    g_return_val_if_fail(question->scenario.rate > 0 || question->scenario.traffic > 0, NULL);
    Search search = new_search(question, qs_rungs_of_servers(question), work);
    return run_search(&search, (guint)fmin(fmax(question->guess, 0), search.rungs.top), error);
}

QsSizing *qs_most_traffic(const QsSizingQuestion *question, const QsWork *work, GError **error)
{
    g_return_val_if_fail(question->scenario.rate > 0 || question->scenario.traffic > 0, NULL);
    Search search = new_search(question, qs_rungs_of_traffic(question), work);
    const double guess = question->guess;
    return run_search(&search, guess > 0 ? (guint)fmax(ceil(qs_rung_of_traffic(guess)), 1) : 0,
                      error);
}

gboolean qs_sizing_measure(const QsSizingQuestion *question, guint servers, QsSizingPoint *point,
                           const QsWork *work, GError **error)
{
    Search search = new_search(question, qs_rungs_of_servers(question), work);
    Trial trial = {.rung = servers};
    search.effort = 1;
    while (can_try_harder(&search, servers, question->patience))
        search.effort++;
    g_autoptr(QsSimResult) result = simulate(&search, &trial, error);
    if (result)
        *point = trial.point;
    return result != NULL;
}
