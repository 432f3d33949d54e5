// SPDX-License-Identifier: GPL-3.0-or-later
/* Servers with c cores in use, for exponential sizes of mean 1 at load ρ. Each gets jobs at the
 * rate λ = ρc, and uₖ = P(it holds k jobs or more). Under SQ(d) in the limit,
 *
 *     λuₖ^d = Σ_{j>k} min(j, c)(uⱼ − uⱼ₊₁),
 *
 * and d = 1 is M/M/c. From k = c − 1 on this is uₖ₊₁ = ρuₖ^d. Below, it gives each level from those
 * above, and one root makes u₀ = 1. With unlimited workers the same holds for every size law.
 *
 * A central queue is M/M/n for all the n cores of the cluster, which is Erlang's C formula. */
#include "solver/solve.h"

#include "model/root.h"
#include "solver/methods.h"
#include "solver/queue-list.h"

#include <float.h>
#include <glib/gi18n.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_exp.h>
#include <math.h>

#define MIN_LOG_LEVEL (-650) /* a level below this is as good as empty */
#define MAX_STAGES 72        /* with d = 2, the levels past c underflow sooner at any load */
#define MAX_POOLED_CORES 1e9

static const QsMethod levels_method = {"levels", N_("balance equations for several workers")};
static const QsMethod erlang_method = {"erlang-c", N_("Erlang’s C formula")};

/* A job waits for a number of exponential stages, and is then served at rate 1. */
typedef struct {
    double rate;                 /* of a stage; above 1 unless there is at most one */
    double more[MAX_STAGES + 1]; /* P(stages > j) */
} Delay;

static double wait_ccdf(gconstpointer data, double s)
{
    const Delay *delay = data;
    double sum = delay->more[0] * exp(-delay->rate * s);
    for (guint j = 1; s > 0 && isfinite(s) && delay->more[j] > 0; j++)
        sum += delay->more[j] * gsl_ran_poisson_pdf(j, delay->rate * s);
    return sum;
}

static double wait_density(gconstpointer data, double s)
{
    const Delay *delay = data;
    double sum = 0;
    for (guint j = 0; isfinite(s) && delay->more[j] > 0; j++)
        sum += (delay->more[j] - delay->more[j + 1]) * gsl_ran_gamma_pdf(s, j + 1, 1 / delay->rate);
    return sum;
}

/* This is also the probability that the job is being served s after its arrival. */
static double response_density(gconstpointer data, double s)
{
    const Delay *delay = data;
    const double rate = delay->rate, *more = delay->more;
    if (isinf(s))
        return 0;
    double sum = (1 - more[0]) * exp(-s) + (more[0] - more[1]) * rate * s *
                                               exp(-fmin(rate, 1) * s) *
                                               gsl_sf_exprel(-fabs(rate - 1) * s);
    for (guint j = 1; more[j] > 0; j++)
        sum += (more[j] - more[j + 1]) * exp(-s) * pow(rate / (rate - 1), j + 1) *
               gsl_cdf_gamma_P(s, j + 1, 1 / (rate - 1));
    return sum;
}

static double response_ccdf(gconstpointer data, double s)
{
    return wait_ccdf(data, s) + response_density(data, s);
}

static void set_times(QsSolution *solution, const QsScenario *scenario, const Delay *delay)
{
    static const QsDistributionKind wait = {wait_ccdf, wait_density, g_free};
    static const QsDistributionKind response = {response_ccdf, response_density, g_free};
    const double unit = qs_size_mean(scenario->size);
    solution->waiting = qs_distribution_new(&wait, g_memdup2(delay, sizeof *delay), unit);
    solution->response = qs_distribution_new(&response, g_memdup2(delay, sizeof *delay), unit);
    solution->distribution_error = fmax(solution->error_estimate, 1e-10);
}

static QsSolution *solution_new(const QsMethod *method, const QsScenario *scenario,
                                const Delay *delay, double levels)
{
    QsSolution *solution = qs_solution_new(method);
    double stages = 0;
    for (guint j = 0; delay->more[j] > 0; j++)
        stages += delay->more[j];
    qs_solution_set_mean_wait(solution, scenario,
                              qs_size_mean(scenario->size) * stages / delay->rate);
    solution->error_estimate = 64 * DBL_EPSILON * (levels + 1 / (1 - scenario->load));
    return solution;
}

typedef struct {
    double arrivals, d;
    guint top; /* the highest level that is solved for, at most c − 1 */
    double *u;
} Levels;

/* Fills in the levels downwards from log u at the top, and returns log u₀; or stops once that is
 * plainly too large. */
static double descend(double log_top, void *data)
{
    const Levels *levels = data;
    double *u = levels->u;
    double flow = levels->arrivals * exp(levels->d * log_top);
    u[levels->top] = exp(log_top);
    u[levels->top + 1] = flow / (levels->top + 1);
    for (guint k = levels->top; k > 0; k--) {
        flow += k * (u[k] - u[k + 1]);
        u[k - 1] = pow(flow / levels->arrivals, 1 / levels->d);
        if (u[k - 1] > 1e10)
            return log(1e10);
    }
    return log(u[0]);
}

/* With many cores, level c − 1 is emptier than a double can say, and a lower one is the top. */
static gboolean solve_levels(Levels *levels, guint cores)
{
    guint low = MIN((guint)levels->arrivals, cores - 1), high = cores;
    while (high - low > 1) {
        levels->top = (low + high) / 2;
        *(descend(MIN_LOG_LEVEL, levels) < 0 ? &low : &high) = levels->top;
    }
    levels->top = low;
    const double log_top =
        low > 0 ? qs_root(descend, levels, MIN_LOG_LEVEL, 0, 4 * DBL_EPSILON) : 0;
    return !isnan(log_top) && fabs(descend(log_top, levels)) < 1e-9;
}

static void list_levels(QsSolution *solution, const Levels *levels, const QsScenario *scenario)
{
    for (guint k = 1; k <= levels->top; k++)
        if (!qs_queue_list_add(solution, fmin(levels->u[k], 1)))
            return;
    double level = levels->u[levels->top + 1];
    if (scenario->d == 1)
        qs_queue_list_add_geometric(solution, level, scenario->load);
    else
        while (qs_queue_list_add(solution, level))
            level = scenario->load * pow(level, levels->d);
}

QsSolution *qs_sq_workers(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                          GError **error)
{
    const gboolean unlimited = scenario->workers == QS_UNLIMITED_WORKERS;
    if (!qs_scenario_check(scenario, QS_ANY_WORKERS | (unlimited ? QS_ANY_SIZES : 0), error))
        return NULL;
    const guint cores = qs_scenario_cores(scenario);
    g_autofree double *u = g_new0(double, cores + 1);
    Levels levels = {.arrivals = scenario->load * cores, .d = scenario->d, .u = u};
    if (!solve_levels(&levels, cores)) {
        g_set_error_literal(error, QS_ERROR, QS_ERROR_UNCONVERGED,
                            _("The balance equations for these workers could not be solved."));
        return NULL;
    }

    /* With one probe the stages are geometric in number, and so add up to one. */
    Delay delay = {.rate = scenario->d == 1 ? cores * (1 - scenario->load) : cores};
    double level = levels.top + 1 == cores ? u[cores] : 0;
    for (guint j = 0; j < (scenario->d == 1 ? 1 : MAX_STAGES); j++) {
        delay.more[j] = pow(level, levels.d);
        level = scenario->load * delay.more[j];
    }

    QsSolution *solution = solution_new(&levels_method, scenario, &delay, levels.d + cores);
    solution->mean_workload =
        solution->mean_queue * qs_size_mean(scenario->size) * qs_size_residual(scenario->size);
    if (detail != QS_DETAIL_MEANS)
        list_levels(solution, &levels, scenario);
    if (detail != QS_DETAIL_MEANS && !qs_scenario_has(scenario, QS_FEATURE_SHARED_CORES))
        set_times(solution, scenario, &delay);
    return solution;
}

QsSolution *qs_erlang_c(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                        GError **error)
{
    const double n = (double)scenario->servers * qs_scenario_cores(scenario);
    if (!qs_scenario_check(scenario, QS_ANY_WORKERS | QS_FEATURE_SERVERS, error))
        return NULL;
    if (n < 1 || n > MAX_POOLED_CORES)
        return qs_refuse_null(
            error, _("A shared queue needs a number of servers, with at most %g cores in all."),
            MAX_POOLED_CORES);

    /* 1/B = Σⱼ n(n−1)…(n−j+1)/aʲ at the offered load a, where B is Erlang's chance of blocking. */
    double sum = 1, term = 1;
    guint j = 0;
    for (; term > DBL_EPSILON * DBL_EPSILON * sum && isfinite(sum); j++)
        sum += term *= (n - j) / (n * scenario->load);
    const Delay delay = {n * (1 - scenario->load),
                         {1 / (scenario->load + (1 - scenario->load) * sum)}};
    QsSolution *solution = solution_new(&erlang_method, scenario, &delay, j);
    set_times(solution, scenario, &delay);
    return solution;
}
