// SPDX-License-Identifier: GPL-3.0-or-later
/* The root in τ of τ + W_LL(τ) − W_SQ, where W is a mean wait; leaving out the mean job size keeps
 * the digits at light loads. The unknown is the depth y = −ln(1 − τ/τ*), where τ* makes LL(d)
 * unstable. The wait grows about linearly in y even near τ*, so the secant method needs few solves.
 */
#include "solver/tolerance.h"

#include "model/error.h"
#include "model/root.h"
#include "solver/solve.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

#define MAX_SOLVES 40
#define SETTLED 1e-8   /* a secant step this small leaves a far smaller error behind */
#define MAX_DEPTH 23   /* τ is then within 1e-10 of τ* */
#define MIN_IDLE 1e-13 /* any less is mostly rounding */
#define MAX_STRIDE 12
#define NEAR_LIMIT 1e-3
#define ROUNDING 1e-12
#define PROMISED_ACCURACY 1e-4

typedef struct {
    QsScenario scenario;
    QsWork step;
    double limit;  /* τ* */
    double target; /* W_SQ */
    double target_error;
    double effort;
} Search;

typedef struct {
    double excess, error; /* of LL's mean response over SQ's; the error is absolute */
} Sample;

static double overhead_at(const Search *search, double depth)
{
    return -search->limit * expm1(-depth);
}

/* Absolute. An estimate is of the mean response, whose rounding says nothing of a far smaller wait:
 * every method sums the wait by itself, to at least its promised accuracy. */
static double wait_error(const QsSolution *solution)
{
    const double error = MAX(solution->error_estimate - DBL_EPSILON, 0) * solution->mean_response +
                         DBL_EPSILON * solution->mean_wait;
    return solution->error_estimate > ROUNDING
               ? error
               : MIN(error, PROMISED_ACCURACY * solution->mean_wait);
}

static gboolean sample_at(Search *search, double depth, Sample *sample, GError **error)
{
    QsScenario scenario = search->scenario;
    scenario.overhead = overhead_at(search, depth);
    g_autoptr(QsSolution) ll =
        qs_solve_least_work(&scenario, QS_DETAIL_MEANS, &search->step, error);
    if (!ll)
        return FALSE;
    search->effort += ll->effort;
    *sample = (Sample){scenario.overhead + (ll->mean_wait - search->target),
                       wait_error(ll) + search->target_error};
    return TRUE;
}

/* For a root that is known only to lie between this depth and τ*. */
static QsTolerance next_to_limit(const Search *search, double depth)
{
    return (QsTolerance){.overhead = overhead_at(search, depth), 1 / expm1(depth)};
}

/* The relative change in τ that a change in depth makes. */
static double relative_change(double depth, double change)
{
    return change / expm1(depth);
}

static gboolean find_root(Search *search, Sample last, QsTolerance *result, GError **error)
{
    const double idle = 1 - search->scenario.load;
    const double deepest = CLAMP(log(idle / MIN_IDLE), 0.5, MAX_DEPTH);
    /* The first guess: τ itself, and a wait that grows in proportion to the depth. */
    QsSecant secant = {.high = INFINITY,
                       .slope =
                           search->limit + (search->target + last.excess) / MAX(-log(idle), 1)};
    double depth = qs_secant_step(&secant, 0, last.excess);

    while (secant.steps <= MAX_SOLVES) {
        const double aim = secant.x - last.excess / secant.slope;
        const double change = relative_change(MIN(aim, secant.x), fabs(aim - secant.x));
        if (secant.steps > 1 && aim >= secant.low && aim <= secant.high &&
            (change <= SETTLED || fabs(last.excess) <= 0.1 * last.error)) {
            *result = (QsTolerance){.overhead = overhead_at(search, aim),
                                    relative_change(aim, 2 * last.error / secant.slope) +
                                        change / 10 + 4 * DBL_EPSILON};
            return TRUE;
        }
        if (secant.low >= deepest) {
            *result = next_to_limit(search, secant.low);
            return TRUE;
        }

        depth = MIN(depth, MIN(secant.low + MAX_STRIDE, deepest));

        Sample next;
        g_autoptr(GError) failure = NULL;
        if (!sample_at(search, depth, &next, &failure)) {
            /* A method may give up next to instability, where τ is all but known. */
            if (!g_error_matches(failure, QS_ERROR, QS_ERROR_UNCONVERGED) ||
                exp(-secant.low) > NEAR_LIMIT) {
                g_propagate_error(error, g_steal_pointer(&failure));
                return FALSE;
            }
            *result = next_to_limit(search, secant.low);
            return TRUE;
        }
        depth = qs_secant_step(&secant, depth, next.excess);
        last = isfinite(next.excess) ? next : last;
    }
    *result = (QsTolerance){.overhead = overhead_at(search, secant.low),
                            overhead_at(search, secant.high) / overhead_at(search, secant.low) - 1};
    return TRUE;
}

static gboolean solve(Search *search, QsDetail detail, QsTolerance *result, GError **error)
{
    const QsScenario *scenario = &search->scenario;
    if (!qs_scenario_check(scenario, QS_ANY_SIZES, error))
        return FALSE;
    *result = (QsTolerance){0};
    if (scenario->d == 1)
        return TRUE;

    g_autoptr(QsSolution) sq = qs_solve_shortest_queue(scenario, detail, &search->step, error);
    if (!sq)
        return FALSE;
    search->limit =
        MIN(qs_size_mean(scenario->size) * (1 - scenario->load) / scenario->load, DBL_MAX);
    search->effort = sq->effort;
    search->target = sq->mean_wait;
    search->target_error = wait_error(sq);

    Sample start;
    if (!sample_at(search, 0, &start, error))
        return FALSE;
    if (isnan(start.excess))
        return qs_refuse(error,
                         _("With these job sizes and d = %u, both policies have an infinite mean "
                           "response time, so there is no overhead to compare."),
                         scenario->d);
    if (isinf(search->target)) {
        *result = (QsTolerance){.overhead = search->limit, 2 * DBL_EPSILON};
        return TRUE;
    }
    if (start.excess >= 0) {
        /* LL(d) is never the slower, so the waits have underflowed or are too close to tell apart.
         */
        result->error_estimate = search->target > 0 ? 1 : 0;
        return TRUE;
    }
    if (-start.excess < DBL_EPSILON * search->limit && scenario->load < DBL_EPSILON) {
        *result =
            (QsTolerance){.overhead = -start.excess, start.error / -start.excess + DBL_EPSILON};
        return TRUE;
    }
    return find_root(search, start, result, error);
}

gboolean qs_tolerance(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                      QsTolerance *result, GError **error)
{
    Search search = {.scenario = *scenario, .step = qs_work_step(work)};
    search.scenario.overhead = 0;
    const gboolean solved = solve(&search, detail, result, error);
    result->effort = search.effort;
    return solved;
}
