// SPDX-License-Identifier: GPL-3.0-or-later
/* Stealing and sharing at a budget of R probes per server (Van Houdt). A share 1 − λ of the servers
 * is idle, so stealing has r = R/(1−λ) and g = R. A share u₂ has waiting jobs, so sharing solves
 * r·u₂ = R, until at R = λ²/(1−λ) every job moves at once. Sharing therefore has the larger g, and
 * wins, exactly when u₂ < 1 − λ at g = R. */
#include "solver/migration/migration.h"

#include "model/error.h"
#include "model/root.h"
#include "solver/migration/chain.h"
#include "solver/migration/exponential.h"
#include "solver/numerics/vector.h"
#include "solver/phase-type/matrix.h"
#include "solver/queue-list.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define ANSWERED (QS_FEATURE_PHASES | QS_FEATURE_MIGRATION)
#define ROOT_TOLERANCE 1e-13
#define MARGIN 1.001 /* keeps a root that lies on its bound inside the bracket */

static const QsMethod matrix_geometric = {"matrix-geometric",
                                          N_("matrix-geometric solution for phase-type sizes")};

/* What a root's function needs. It leaves an error here when it gives up. */
typedef struct {
    const QsPhLaw *law;
    double load, budget;
    const QsWork *work;
    GError *error;
} Search;

static double find_root(double (*f)(double, void *), Search *search, double low, double high,
                        GError **error)
{
    const double root = qs_root(f, search, low, high, ROOT_TOLERANCE);
    if (search->error) {
        g_propagate_error(error, search->error);
        return NAN;
    }
    if (isnan(root))
        g_set_error_literal(error, QS_ERROR, QS_ERROR_UNCONVERGED,
                            _("No value converged for this probe rate."));
    return root;
}

/* A job that finds its server busy, as λ² do, is either moved or started there. Sharing's equation
 * is put as the ratio of the two, which is g itself for exponential sizes and near it for others.
 */
static double sharing_excess(double removal_rate, void *data)
{
    Search *search = data;
    g_autoptr(QsMigrationChain) chain = qs_migration_chain_new(
        search->law, search->load, removal_rate, search->work, &search->error);
    if (!chain)
        return NAN;

    const gsize n = search->law->n;
    const double started = qs_dot(n, chain->waiting, search->law->exit);
    return removal_rate * qs_total(n, chain->waiting) / started - search->budget;
}

/* NaN on failure. */
static double sharing_removal_rate(const QsPhLaw *law, double load, double ratio,
                                   const QsWork *work, GError **error)
{
    /* The jobs started are u₂ times a mean exit rate, which lies between 0 and the fastest. */
    Search search = {.law = law, .load = load, .budget = ratio, .work = work};
    double low = ratio;
    double high = ratio;
    const gboolean above = sharing_excess(ratio, &search) > 0;

    if (!above)
        high = MARGIN * ratio * law->max_rate;
    while (above && !search.error) {
        high = low;
        low /= 8;
        if (!(sharing_excess(low, &search) > 0))
            break;
    }
    if (search.error) {
        g_propagate_error(error, search.error);
        return NAN;
    }
    return find_root(sharing_excess, &search, low, high, error);
}

/* g, or NaN on failure. Only rate-based sharing needs more than the exponential answer. */
static double find_removal_rate(const QsScenario *scenario, double *spent, const QsWork *work,
                                GError **error)
{
    const QsMigration *migration = &scenario->migration;
    const double rate = qs_migration_exponential(migration, scenario->load, spent);
    if (migration->kind == QS_MIGRATION_STEAL || qs_size_is_exponential(scenario->size) ||
        !isnormal(rate) || !isnormal(scenario->load * scenario->load))
        return rate;

    g_autoptr(QsPhLaw) law = qs_ph_law_new(scenario->size);
    return sharing_removal_rate(law, scenario->load, rate, work, error);
}

gboolean qs_migration_attempt_rate(const QsScenario *scenario, double *rate, const QsWork *work,
                                   GError **error)
{
    const gboolean steals = scenario->migration.kind == QS_MIGRATION_STEAL;
    if (!qs_scenario_check(scenario, ANSWERED | (steals ? QS_ANY_SIZES : 0), error))
        return FALSE;

    double spent;
    *rate = find_removal_rate(scenario, &spent, work, error) / (1 - scenario->load);
    return !isnan(*rate);
}

/* A long tail is geometric in the end, which spares a matrix product a level. */
static gboolean list_queues(const QsMigrationChain *chain, QsSolution *solution, const QsWork *work,
                            GError **error)
{
    const gsize n = chain->law->n;
    double at_least[QS_MAX_PHASES];
    double total = qs_total(n, chain->waiting);

    memcpy(at_least, chain->waiting, n * sizeof(double));
    qs_queue_list_add(solution, chain->load);
    while (qs_queue_list_add(solution, total)) {
        double below[QS_MAX_PHASES];
        memcpy(below, at_least, n * sizeof(double));
        qs_migration_chain_step(chain, at_least);

        const double ratio = MIN(qs_total(n, at_least) / total, 1);
        total *= ratio;
        if (qs_is_multiple(n, at_least, ratio, below) &&
            solution->queue_ccdf->len < QS_QUEUE_SETTLING) {
            qs_queue_list_add_geometric(solution, total, ratio);
            break;
        }
        if (qs_work_cancelled(work, error))
            return FALSE;
    }
    return TRUE;
}

static void set_means(QsSolution *solution, const QsScenario *scenario, double mean_residual,
                      double wait, double wait_error)
{
    const double unit = qs_size_mean(scenario->size);
    qs_solution_set_mean_wait(solution, scenario, unit * wait);
    solution->mean_workload = unit * scenario->load * (mean_residual + wait);
    solution->error_estimate = DBL_EPSILON + wait_error / (1 + wait);
}

/* For exponential sizes, and for any when no job waits. */
static QsSolution *solve_geometric(const QsScenario *scenario, double removal_rate, QsDetail detail)
{
    const double load = scenario->load;
    const double wait = load / (1 - load + removal_rate);
    QsSolution *solution = qs_solution_new(
        qs_size_is_exponential(scenario->size) ? &qs_closed_form : &matrix_geometric);

    set_means(solution, scenario, (1 + qs_size_scv(scenario->size)) / 2, wait, 1e-13 * (1 + wait));
    if (detail != QS_DETAIL_MEANS)
        qs_queue_list_add_geometric(solution, load, load / (1 + removal_rate));
    return solution;
}

static QsSolution *solve_chain(const QsScenario *scenario, double removal_rate, QsDetail detail,
                               const QsWork *work, GError **error)
{
    g_autoptr(QsPhLaw) law = qs_ph_law_new(scenario->size);
    g_autoptr(QsMigrationChain) chain =
        qs_migration_chain_new(law, scenario->load, removal_rate, work, error);
    if (!chain)
        return NULL;

    double rounding;
    const double wait = qs_migration_chain_mean_wait(chain, &rounding);
    g_autoptr(QsSolution) solution = qs_solution_new(&matrix_geometric);
    set_means(solution, scenario, law->mean_residual, wait, rounding + 100 * ROOT_TOLERANCE * wait);
    if (detail != QS_DETAIL_MEANS && !list_queues(chain, solution, work, error))
        return NULL;
    return g_steal_pointer(&solution);
}

QsSolution *qs_migration_solve(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                               GError **error)
{
    if (!qs_scenario_check(scenario, ANSWERED, error) || qs_work_cancelled(work, error))
        return NULL;

    double spent;
    const double removal_rate = find_removal_rate(scenario, &spent, work, error);
    if (isnan(removal_rate))
        return NULL;

    QsSolution *solution = qs_size_is_exponential(scenario->size) || isinf(removal_rate)
                               ? solve_geometric(scenario, removal_rate, detail)
                               : solve_chain(scenario, removal_rate, detail, work, error);
    if (solution) {
        solution->probes_spent = spent;
        solution->attempt_rate = removal_rate / (1 - scenario->load);
    }
    return solution;
}

/* The positive root of λ² = R(1 − λ), without cancellation. */
double qs_migration_saturation_load(double probe_rate)
{
    return probe_rate > 0 ? 2 / (1 + sqrt(1 + 4 / probe_rate)) : 0;
}

double qs_migration_sharing_bound(double probe_rate)
{
    return MAX(qs_migration_saturation_load(probe_rate), 0.5);
}

static double crossover_excess(double idle, void *data)
{
    Search *search = data;
    g_autoptr(QsMigrationChain) chain =
        qs_migration_chain_new(search->law, 1 - idle, search->budget, search->work, &search->error);
    return chain ? qs_total(search->law->n, chain->waiting) - idle : NAN;
}

gboolean qs_migration_crossover(const QsScenario *scenario, QsCrossover *result, const QsWork *work,
                                GError **error)
{
    const QsSize *size = scenario->size;
    const double probe_rate = scenario->migration.probe_rate;
    if (!qs_scenario_check(scenario, ANSWERED, error))
        return FALSE;
    if (qs_size_is_exponential(size)) {
        *result = (QsCrossover){qs_migration_saturation_load(1 + probe_rate), 4 * DBL_EPSILON,
                                &qs_closed_form};
        return TRUE;
    }

    /* Waiting jobs leave at a rate of at most R plus the fastest phase's, which bounds u₂ below. */
    g_autoptr(QsPhLaw) law = qs_ph_law_new(size);
    Search search = {.law = law, .budget = probe_rate, .work = work};
    const double least = (1 - qs_migration_saturation_load(probe_rate + law->max_rate)) / MARGIN;
    const double most = (1 - qs_migration_sharing_bound(probe_rate)) * MARGIN;
    const double idle = find_root(crossover_excess, &search, MAX(least, DBL_EPSILON), most, error);
    *result = (QsCrossover){1 - idle, 10 * ROOT_TOLERANCE, &matrix_geometric};
    return !isnan(idle);
}
