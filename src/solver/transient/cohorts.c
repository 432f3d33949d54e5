// SPDX-License-Identifier: GPL-3.0-or-later
/* Queue lengths over time where every size is a small multiple of one unit. Many jobs then end at
 * the same instant, which puts corners and jumps in the curves. Time moves in ticks that divide the
 * unit, and the servers whose job began on the same tick form a cohort. The cohorts of even ticks
 * descend from the backlog, and make the jumps. An odd tick's stands for the jobs that start on
 * either side of it. Between ticks, the midpoint rule moves servers from level to level. */
#include "solver/mean-field/rule.h"
#include "solver/numerics/vector.h"
#include "solver/transient/methods.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MAX_MULTIPLE 32
#define FIRST_TICKS 8 /* to a mean size */
#define MAX_TICKS 4096
#define ALLOWANCE 3e8 /* cohorts × levels × ticks */
#define A_SECOND 3e8
#define LEVEL_EFFORT 12
#define RUN_GROWTH 4
#define BEST_TOLERANCE 1e-5
#define NEGLIGIBLE 1e-11 /* of the load */
#define STEADY 1e-7
#define ON_A_TICK 1e-12

static const QsMethod method = {"cohorts", N_("steps in time for sizes on a lattice")};

typedef struct {
    double busy, mean;
    GArray *shares; /* P(queue ≥ k) from k = 1 on, and then two zeros */
} Reading;

/* Times are in mean job sizes. */
typedef struct {
    const QsTransientPlan *plan;
    const QsSize *size;
    QsQueueRule rule;
    double tick;
    gsize count, levels;
    /* For each level, the servers with exactly so many jobs, by their cohort's tick in a ring. */
    GArray *servers, *midpoint;
    double *residuals; /* by age in ticks */
    Reading last, next;
} Run;

static void clear_run(Run *run)
{
    g_array_unref(run->servers);
    g_array_unref(run->midpoint);
    g_array_unref(run->last.shares);
    g_array_unref(run->next.shares);
    g_free(run->residuals);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, clear_run)

/* The largest unit of which all sizes are multiples; 0 if there is none that is large enough. */
static double find_unit(const QsSize *size)
{
    const gsize atoms = qs_size_n_atoms(size);
    for (int multiple = 1; multiple <= MAX_MULTIPLE && atoms > 0; multiple++) {
        const double unit = qs_size_max(size) / multiple;
        gsize atom = 0;
        while (atom < atoms && fabs(remainder(qs_size_atom(size, atom, NULL), unit)) <
                                   ON_A_TICK * qs_size_min(size) * multiple)
            atom++;
        if (atom == atoms)
            return unit;
    }
    return 0;
}

static double *level_of(const Run *run, GArray *servers, gsize k)
{
    return &g_array_index(servers, double, k * run->count);
}

static void set_levels(Run *run, gsize levels)
{
    run->levels = levels;
    g_array_set_size(run->servers, (guint)(levels * run->count));
    g_array_set_size(run->midpoint, run->servers->len);
}

static const double *find_shares(const Run *run, GArray *servers, GArray *shares)
{
    g_array_set_size(shares, (guint)run->levels + 2);
    double *at_least = &g_array_index(shares, double, 0);
    at_least[run->levels] = at_least[run->levels + 1] = 0;
    for (gsize k = run->levels; k-- > 0;)
        at_least[k] = at_least[k + 1] + qs_total(run->count, level_of(run, servers, k));
    return at_least;
}

/* Adds to some servers what happens in a time, at the rates of others. */
static void move(const Run *run, GArray *servers, GArray *at, double time, gsize newest)
{
    const double *shares = find_shares(run, at, run->next.shares);
    const QsQueueRates rates = qs_queue_rule_rates(&run->rule, shares[0], shares[1]);
    const double down = time * rates.meetings;

    level_of(run, servers, 0)[newest] += time * rates.to_idle + down * shares[1];
    for (gsize k = 0; k + 1 < run->levels; k++) {
        const double up =
            time * rates.staying * qs_power_slope(shares[k], shares[k + 1], run->rule.d);
        const double *lower = level_of(run, at, k), *upper = lower + run->count;
        double *here = level_of(run, servers, k);
        qs_add_scaled(run->count, -up, lower, here);
        qs_add_scaled(run->count, up, lower, here + run->count);
        if (down != 0) {
            qs_add_scaled(run->count, down, upper, here);
            qs_add_scaled(run->count, -down, upper, here + run->count);
        }
    }
}

static void pass_tick(Run *run, gsize now)
{
    const gsize newest = (now | 1) % run->count;
    const double last = qs_total(run->count, level_of(run, run->servers, run->levels - 1));
    const double before = qs_total(run->count, level_of(run, run->servers, run->levels - 2));
    if (fabs(last) > NEGLIGIBLE * run->rule.load)
        set_levels(run, run->levels + 1);
    else if (run->levels > 3 && fabs(before) < NEGLIGIBLE * NEGLIGIBLE * run->rule.load)
        set_levels(run, run->levels - 1);

    memcpy(run->midpoint->data, run->servers->data, run->servers->len * sizeof(double));
    move(run, run->midpoint, run->servers, run->tick / 2, newest);
    move(run, run->servers, run->midpoint, run->tick, newest);
}

static void end_jobs(const Run *run, gsize now)
{
    for (gsize atom = 0; atom < qs_size_n_atoms(run->size); atom++) {
        double probability;
        const double size = qs_size_atom(run->size, atom, &probability);
        const double share = probability / qs_size_survival(run->size, size - run->tick / 2);
        const gsize cohort = (now + run->count - (gsize)round(size / run->tick)) % run->count;
        for (gsize k = 0; k < run->levels; k++) {
            double *servers = level_of(run, run->servers, k) + cohort;
            if (k > 0)
                level_of(run, run->servers, k - 1)[now % run->count] += share * *servers;
            *servers = fabs(*servers) < pow(NEGLIGIBLE, 9) ? 0 : (1 - share) * *servers;
        }
    }
}

static void take_reading(const Run *run, gsize now, Reading *reading)
{
    const double *shares = find_shares(run, run->servers, reading->shares);
    reading->busy = shares[0];
    reading->mean = qs_total(run->levels, shares + 1) + (run->plan->as_work ? 0 : shares[0]);
    for (gsize age = 0; age < run->count && run->plan->as_work; age++) {
        const gsize cohort = (now + run->count - age) % run->count;
        for (gsize k = 0; k < run->levels; k++)
            reading->mean += run->residuals[age] * level_of(run, run->servers, k)[cohort];
    }
}

static void add_shares(const Reading *reading, double weight, QsTransient *transient, gsize time)
{
    qs_add_scaled(MIN(reading->shares->len, transient->n_points), weight,
                  &g_array_index(reading->shares, double, 0),
                  transient->ccdf + time * transient->n_points);
}

static void record(const Run *run, double part, QsTransient *transient, gsize time)
{
    const Reading *last = &run->last, *next = &run->next;
    qs_transient_set_queue(transient, run->plan, time,
                           last->busy + part * (next->busy - last->busy),
                           last->mean + part * (next->mean - last->mean));
    if (!run->plan->with_ccdf)
        return;
    add_shares(last, 1 - part, transient, time);
    add_shares(next, part, transient, time);
    qs_transient_tidy_ccdf(transient, time);
}

/* Two ticks at a time, from just after one jump to just before the next. NULL if the allowance runs
 * out, or on a cancel. */
static QsTransient *follow(Run *run, QsAllowance *allowance, const QsWork *work)
{
    const QsTransientPlan *plan = run->plan;
    const double pair = 2 * run->tick * qs_size_mean(plan->scenario.size);
    g_autoptr(QsTransient) transient = qs_transient_new(plan, &method, QS_MAX_BACKLOG + 100);
    double least = INFINITY, most = 0; /* of the mean, since the ring last came round */

    take_reading(run, 0, &run->last);
    for (gsize now = 0, time = 0; time < plan->n_times; now += 2) {
        pass_tick(run, now);
        end_jobs(run, now + 1);
        pass_tick(run, now + 1);
        take_reading(run, now + 2, &run->next);
        least = fmin(least, fmin(run->last.mean, run->next.mean));
        most = fmax(most, fmax(run->last.mean, run->next.mean));

        gboolean steady = FALSE;
        if ((now + 2) % run->count == 0) {
            steady = (most - least) * (1 + (double)now / (double)run->count) < STEADY * most;
            least = INFINITY;
            most = 0;
        }
        for (; time < plan->n_times; time++) {
            const double part = plan->times[time] / pair * (1 + ON_A_TICK) - (double)now / 2;
            if (part >= 1 && !steady)
                break;
            record(run, fmin(part, 1), transient, time);
        }
        end_jobs(run, now + 2);
        take_reading(run, now + 2, &run->last);

        allowance->left -= 2 * (double)(run->levels * (run->count + LEVEL_EFFORT));
        /* Another method can take over, so no run is needed. */
        if (allowance->left < allowance->reserve || qs_work_cancelled(work, NULL) ||
            (plan->with_ccdf && run->levels > transient->n_points))
            return NULL;
    }
    return g_steal_pointer(&transient);
}

static QsTransient *integrate(const QsTransientPlan *plan, const QsSize *size, QsQueueRule rule,
                              double tick, QsAllowance *allowance, const QsWork *work)
{
    const gsize oldest = (gsize)round(qs_size_max(size) / tick);
    g_auto(Run) run = {.plan = plan,
                       .size = size,
                       .rule = rule,
                       .tick = tick,
                       .count = oldest + 2,
                       .servers = g_array_new(FALSE, TRUE, sizeof(double)),
                       .midpoint = g_array_new(FALSE, TRUE, sizeof(double)),
                       .residuals = g_new0(double, oldest + 2),
                       .last.shares = g_array_new(FALSE, TRUE, sizeof(double)),
                       .next.shares = g_array_new(FALSE, TRUE, sizeof(double))};
    for (gsize age = 0; age < oldest; age++)
        run.residuals[age] = qs_size_tail(size, (double)age * tick) /
                             qs_size_survival(size, ((double)age + 0.5) * tick);
    set_levels(&run, plan->backlog + 3);
    if (plan->backlog > 0)
        *level_of(&run, run.servers, plan->backlog - 1) = 1;
    return follow(&run, allowance, work);
}

QsTransient *qs_transient_by_cohorts(const QsTransientPlan *plan, const QsWork *work)
{
    g_autoptr(QsSize) size = qs_size_with_mean(plan->scenario.size, 1);
    const double unit = find_unit(size), wanted = fmax(plan->tolerance, BEST_TOLERANCE);
    QsQueueRule rule;
    if (unit == 0 || plan->load_before > 0 ||
        !qs_queue_rule_init(&rule, &plan->scenario, work, NULL) || rule.steal_probes > 0)
        return NULL;

    /* A tick must be short beside every rate. */
    const double fastest = rule.load * (rule.d + rule.share_probes) + rule.attempt_rate;
    g_auto(QsAllowance) allowance = qs_allowance(plan, ALLOWANCE, A_SECOND);
    double last_change = INFINITY;
    g_autoptr(QsTransient) best = NULL;
    const double longest = unit / (2 * ceil(unit * fmax(FIRST_TICKS / 2.0, fastest)));
    for (int parts = 1; longest * MAX_TICKS > parts * qs_size_max(size); parts *= 2) {
        const double tick = longest / parts;
        const double before = allowance.left;
        QsTransient *finer = integrate(plan, size, rule, tick, &allowance, work);
        if (finer == NULL)
            break;
        if (best != NULL) {
            /* One change may vanish by chance, so the error rests on two where it can. */
            const double change = qs_transient_distance(best, finer);
            finer->error_estimate =
                10 * STEADY + (isinf(last_change) ? 4 * change : fmax(change, last_change / 4));
            last_change = change;
            qs_transient_free(best);
        }
        best = finer;
        if ((best->error_estimate <= wanted && tick * FIRST_TICKS * 2 < 1) ||
            RUN_GROWTH * (before - allowance.left) > allowance.left - allowance.reserve)
            break;
    }
    const gboolean judged = best != NULL && isfinite(best->error_estimate);
    return judged && !qs_work_cancelled(work, NULL) ? g_steal_pointer(&best) : NULL;
}
