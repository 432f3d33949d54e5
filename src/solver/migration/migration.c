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
#include "solver/migration/queue-lengths.h"
#include "solver/numerics/vector.h"
#include "solver/phase-type/matrix.h"
#include "solver/queue-list.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define ANSWERED (QS_ANY_SIZES | QS_FEATURE_MIGRATION)
#define MAX_CHAIN_PHASES 8 /* with more, the integral is faster */
#define ROOT_TOLERANCE 1e-13
#define MAX_WIDENINGS 9
#define WIDENING 8
#define MARGIN 1.001 /* keeps a root that lies on its bound inside the bracket */

static const QsMethod matrix_geometric = {"matrix-geometric",
                                          N_("matrix-geometric solution for phase-type sizes")};
static const QsMethod boundary_integral = {"boundary-integral",
                                           N_("integral solution for any job sizes")};

/* A scenario, and what a root's function needs. That leaves an error here when it gives up. */
typedef struct {
    const QsSize *size;
    QsPhLaw *law; /* NULL unless the chain gives the means */
    double load, budget;
    const QsWork *work;
    GError *error;
} Model;

static const QsMethod *method_for(const QsSize *size)
{
    const QsPhaseType *phases = qs_size_phase_type(size);
    return qs_size_is_exponential(size)              ? &qs_closed_form
           : phases && phases->n <= MAX_CHAIN_PHASES ? &matrix_geometric
                                                     : &boundary_integral;
}

static Model model_of(const QsScenario *scenario, const QsWork *work)
{
    const QsSize *size = scenario->size;
    return (Model){.size = size,
                   .law = method_for(size) == &matrix_geometric ? qs_ph_law_new(size) : NULL,
                   .load = scenario->load,
                   .budget = scenario->migration.probe_rate,
                   .work = work};
}

static void clear_model(Model *model)
{
    g_clear_pointer(&model->law, qs_ph_law_free);
    g_clear_error(&model->error);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Model, clear_model)

/* All NaN once there is an error. */
static QsMigrationMeans means_at(Model *model, double load, double removal_rate)
{
    QsMigrationMeans means = {.waiting = NAN, .started = NAN, .mean_wait = NAN};
    if (model->error || qs_work_cancelled(model->work, &model->error))
        return means;
    if (!model->law)
        return qs_migration_integral(model->size, load, removal_rate);

    g_autoptr(QsMigrationChain) chain =
        qs_migration_chain_new(model->law, load, removal_rate, model->work, &model->error);
    if (chain) {
        means.waiting = qs_total(model->law->n, chain->waiting);
        means.started = qs_dot(model->law->n, chain->waiting, model->law->exit);
        means.mean_wait = qs_migration_chain_mean_wait(chain, &means.wait_error);
    }
    return means;
}

/* Whether a value was found; if not, the error says why. */
static gboolean is_found(Model *model, double value, GError **error)
{
    if (!model->error && !isnan(value))
        return TRUE;
    if (model->error)
        g_propagate_error(error, g_steal_pointer(&model->error));
    else
        g_set_error_literal(error, QS_ERROR, QS_ERROR_UNCONVERGED,
                            _("No value converged for this probe rate."));
    return FALSE;
}

/* The root of a rising function of x > 0, looked for on either side of a guess. */
static double root_near(double (*f)(double, void *), Model *model, double guess)
{
    const gboolean above = f(guess, model) > 0;
    double near = guess, far = guess, value;
    do {
        near = far;
        far = above ? near / WIDENING : near * WIDENING;
        value = isnormal(far) ? f(far, model) : NAN;
    } while (above ? value > 0 : value < 0);
    return isnan(value) ? NAN : qs_root(f, model, fmin(near, far), fmax(near, far), ROOT_TOLERANCE);
}

/* A job that finds its server busy, as λ² do, is either moved or started there. Sharing's equation
 * is put as the ratio of the two, which is g itself for exponential sizes and near it for others.
 * The budget is that ratio here. */
static double sharing_excess(double removal_rate, void *data)
{
    Model *model = data;
    const QsMigrationMeans means = means_at(model, model->load, removal_rate);
    return removal_rate * means.waiting / fmax(means.started, means.started_error) - model->budget;
}

static gboolean needs_root(const QsScenario *scenario, double exponential_rate)
{
    return scenario->migration.kind == QS_MIGRATION_SHARE &&
           !qs_size_is_exponential(scenario->size) && isnormal(exponential_rate) &&
           isnormal(scenario->load * scenario->load);
}

/* g, or NaN on failure. Only rate-based sharing needs more than the exponential answer. */
static double find_removal_rate(const QsScenario *scenario, Model *model, double *spent)
{
    model->budget = qs_migration_exponential(&scenario->migration, scenario->load, spent);
    return needs_root(scenario, model->budget) ? root_near(sharing_excess, model, model->budget)
                                               : model->budget;
}

static gboolean check(const QsScenario *scenario, GError **error)
{
    if (!qs_scenario_check(scenario, ANSWERED, error))
        return FALSE;
    if (scenario->load < QS_MIN_HEAVY_LOAD && isinf(qs_size_scv(scenario->size)))
        return qs_refuse(error, _("With sizes of infinite variance, the load must be at least %g."),
                         QS_MIN_HEAVY_LOAD);
    return TRUE;
}

gboolean qs_migration_attempt_rate(const QsScenario *scenario, double *rate, const QsWork *work,
                                   GError **error)
{
    if (!check(scenario, error))
        return FALSE;

    g_auto(Model) model = model_of(scenario, work);
    double spent;
    *rate = find_removal_rate(scenario, &model, &spent) / (1 - scenario->load);
    return is_found(&model, *rate, error);
}

/* What the doubt in sharing's g adds to the mean wait's error, which is much where long jobs meet
 * g ≈ λ. A margin around g grows until the equation has a certain sign at both of its ends. */
static double sharing_wait_error(Model *model, double removal_rate, double wait)
{
    for (int round = 0; round < MAX_WIDENINGS; round++) {
        const double margin = 100 * ROOT_TOLERANCE * pow(WIDENING, round);
        const double low = removal_rate * (1 - margin), high = removal_rate * (1 + margin);
        const QsMigrationMeans slow = means_at(model, model->load, low);
        const QsMigrationMeans fast = means_at(model, model->load, high);
        if (low * (slow.waiting + slow.waiting_error) <
                model->budget * (slow.started - slow.started_error) &&
            high * (fast.waiting - fast.waiting_error) >
                model->budget * (fast.started + fast.started_error))
            return isinf(fast.mean_wait) ? 0 : fmax(slow.mean_wait - wait, wait - fast.mean_wait);
    }
    return NAN;
}

/* A long tail is geometric in the end, which spares a matrix product a level. */
static gboolean list_by_chain(const QsScenario *scenario, double removal_rate, QsSolution *solution,
                              const QsWork *work, GError **error)
{
    g_autoptr(QsPhLaw) law = qs_ph_law_new(scenario->size);
    g_autoptr(QsMigrationChain) chain =
        qs_migration_chain_new(law, scenario->load, removal_rate, work, error);
    if (!chain)
        return FALSE;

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

static void set_means(QsSolution *solution, const QsScenario *scenario, double wait,
                      double wait_error)
{
    const double unit = qs_size_mean(scenario->size);
    qs_solution_set_mean_wait(solution, scenario, unit * wait);
    solution->mean_workload = unit * scenario->load * (qs_size_residual(scenario->size) + wait);
    solution->error_estimate = isinf(wait) ? 0 : DBL_EPSILON + wait_error / (1 + wait);
    if (isinf(wait))
        qs_solution_warn(solution, "%s",
                         _("With these job sizes the mean response is infinite unless waiting jobs "
                           "are moved faster than they arrive. That takes more probes."));
}

/* For exponential sizes, and for any when no job waits. */
static QsSolution *solve_geometric(const QsScenario *scenario, double removal_rate, QsDetail detail)
{
    const double load = scenario->load;
    const double wait = load / (1 - load + removal_rate);
    QsSolution *solution = qs_solution_new(method_for(scenario->size));

    set_means(solution, scenario, wait, 1e-13 * (1 + wait));
    if (detail != QS_DETAIL_MEANS)
        qs_queue_list_add_geometric(solution, load, load / (1 + removal_rate));
    return solution;
}

static QsSolution *solve_any(const QsScenario *scenario, Model *model, double removal_rate,
                             QsDetail detail, GError **error)
{
    const QsMigrationMeans means = means_at(model, scenario->load, removal_rate);
    double wait_error = means.wait_error;
    if (needs_root(scenario, model->budget))
        wait_error += sharing_wait_error(model, removal_rate, means.mean_wait);
    /* A finite wait next to an infinite one cannot be told from it. */
    if (!is_found(model, isfinite(wait_error) ? means.mean_wait : NAN, error))
        return NULL;

    g_autoptr(QsSolution) solution = qs_solution_new(method_for(scenario->size));
    set_means(solution, scenario, means.mean_wait, wait_error);
    const gboolean listed =
        detail == QS_DETAIL_MEANS ||
        (qs_size_phase_type(scenario->size)
             ? list_by_chain(scenario, removal_rate, solution, model->work, error)
             : qs_migration_list_lengths(scenario, removal_rate, &means, solution, model->work,
                                         error));
    return listed ? g_steal_pointer(&solution) : NULL;
}

QsSolution *qs_migration_solve(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                               GError **error)
{
    if (!check(scenario, error) || qs_work_cancelled(work, error))
        return NULL;

    g_auto(Model) model = model_of(scenario, work);
    double spent;
    const double removal_rate = find_removal_rate(scenario, &model, &spent);
    if (!is_found(&model, removal_rate, error))
        return NULL;

    QsSolution *solution = qs_size_is_exponential(scenario->size) || isinf(removal_rate)
                               ? solve_geometric(scenario, removal_rate, detail)
                               : solve_any(scenario, &model, removal_rate, detail, error);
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

/* Its slope is at least 1, so the root is as accurate as u₂. */
static double crossover_excess(double idle, void *data)
{
    Model *model = data;
    return idle - means_at(model, 1 - idle, model->budget).waiting;
}

gboolean qs_migration_crossover(const QsScenario *scenario, QsCrossover *result, const QsWork *work,
                                GError **error)
{
    const double probe_rate = scenario->migration.probe_rate;
    if (!qs_scenario_check(scenario, ANSWERED, error))
        return FALSE;
    if (qs_size_is_exponential(scenario->size)) {
        *result = (QsCrossover){qs_migration_saturation_load(1 + probe_rate), 4 * DBL_EPSILON,
                                &qs_closed_form};
        return TRUE;
    }

    g_auto(Model) model = model_of(scenario, work);
    const double most = (1 - qs_migration_sharing_bound(probe_rate)) * MARGIN;
    const double idle = root_near(crossover_excess, &model, most);
    if (!is_found(&model, idle, error))
        return FALSE;
    const double doubt = means_at(&model, 1 - idle, probe_rate).waiting_error / (1 - idle);
    *result = (QsCrossover){1 - idle, 10 * ROOT_TOLERANCE + doubt, method_for(scenario->size)};
    return is_found(&model, doubt, error);
}
