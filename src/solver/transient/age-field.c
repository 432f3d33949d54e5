// SPDX-License-Identifier: GPL-3.0-or-later
/* With Yₖ the state's level k, the cells' matrix A and exit rates a, and the rates of rule.c,
 *
 *     Yₖ′ = AYₖ + (a·Yₖ₊₁)e + λₖ₋₁(Yₖ₋₁ − Yₖ) − g(Yₖ − Yₖ₊₁),
 *
 * where e is the state in which a job starts. At k = 1 the last two terms give way to the jobs that
 * start on idle servers.
 *
 * Three sums act on every level: u₁, u₂ and the rate at which servers fall idle. An implicit step
 * solves the levels without them, and then adds them by Woodbury's formula. */
#include "solver/transient/age-field.h"

#include "solver/numerics/vector.h"

#include <math.h>
#include <string.h>

#define N_SUMS QS_CELL_STATES /* so that a QsCellMatrix holds Woodbury's */
#define NUDGE 1e-7
#define DRIFT_EFFORT 40 /* for each state, with its share of a step's other loops */

/* What those three sums decide. */
typedef struct {
    double starts, staying, loss;
} Rates;

struct QsAgeField {
    QsQueueRule rule;
    const GArray *cells;
    gsize width, levels;
    double *allowance;
    double *shares; /* uₖ₊₁ at k, and then a 0 */
    QsLevelSolver *solver;
    QsLevelRates *level_rates;
    double *exactly;
    double *responses; /* of the levels to each sum, as states */
    QsCellMatrix feedback;
};

QsAgeField *qs_age_field_new(const QsQueueRule *rule, const GArray *cells, gsize levels,
                             double *allowance)
{
    const gsize width = (gsize)QS_CELL_STATES * cells->len;
    QsAgeField *field = g_new(QsAgeField, 1);
    *field = (QsAgeField){
        .rule = *rule,
        .cells = cells,
        .width = width,
        .levels = levels,
        .allowance = allowance,
        .shares = g_new0(double, levels + 1),
        .solver = qs_level_solver_new(cells, levels, allowance),
        .level_rates = g_new0(QsLevelRates, levels),
        .exactly = g_new0(double, (levels + 1) * width),
        .responses = g_new0(double, N_SUMS *levels *width),
    };
    field->exactly[0] = 1;
    return field;
}

void qs_age_field_free(QsAgeField *field)
{
    qs_level_solver_free(field->solver);
    g_free(field->shares);
    g_free(field->level_rates);
    g_free(field->exactly);
    g_free(field->responses);
    g_free(field);
}

static void find_sums(const QsAgeField *field, const double *state, double *sums)
{
    sums[0] = qs_total(field->width, state);
    sums[1] = qs_total(field->width, state + field->width);
    sums[2] =
        qs_cells_exit(field->cells, state) - qs_cells_exit(field->cells, state + field->width);
}

static Rates rates_at(const QsAgeField *field, const double *sums)
{
    const QsQueueRates rates = qs_queue_rule_rates(&field->rule, sums[0], sums[1]);
    const double loss = rates.meetings + sums[2] * rates.probes;
    return (Rates){rates.to_idle + loss * sums[1], rates.staying, loss};
}

/* Fills in the shares, and the servers with exactly k jobs. Level 0 of those is e. */
static void take_apart(QsAgeField *field, const double *state)
{
    const gsize width = field->width, n = field->levels * width;
    memcpy(field->exactly + width, state, n * sizeof *state);
    qs_add_scaled(n - width, -1, state + width, field->exactly + width);
    for (gsize k = 0; k < field->levels; k++)
        field->shares[k] = qs_total(width, state + k * width);
}

static double arrivals_at(const QsAgeField *field, gsize jobs, double below, double above)
{
    return qs_power_slope(field->shares[jobs - 1] + below, field->shares[jobs] + above,
                          field->rule.d);
}

static void add_moves(const QsAgeField *field, Rates rates, double *change)
{
    const gsize width = field->width;
    change[0] += rates.starts;
    for (gsize k = 1; k < field->levels; k++) {
        qs_add_scaled(width, rates.staying * arrivals_at(field, k, 0, 0),
                      field->exactly + k * width, change + k * width);
        if (rates.loss != 0)
            qs_add_scaled(width, -rates.loss, field->exactly + (k + 1) * width, change + k * width);
    }
}

static void drift(const double *state, double *change, gpointer data)
{
    QsAgeField *field = data;
    const gsize width = field->width;
    for (gsize k = 0; k < field->levels; k++) {
        qs_cells_multiply(field->cells, state + k * width, change + k * width);
        if (k > 0)
            change[(k - 1) * width] += qs_cells_exit(field->cells, state + k * width);
    }

    double sums[N_SUMS];
    find_sums(field, state, sums);
    take_apart(field, state);
    add_moves(field, rates_at(field, sums), change);
    *field->allowance -= DRIFT_EFFORT * (double)(field->levels * width);
}

static void find_responses(QsAgeField *field, double *sums)
{
    const gsize n = field->levels * field->width;
    const Rates rates = rates_at(field, sums);
    QsCellMatrix loop = {0};

    memset(field->responses, 0, N_SUMS * n * sizeof(double));
    for (int j = 0; j < N_SUMS; j++) {
        /* Downwards, since the rule bends where every server is busy. */
        const double sum = sums[j], nudge = j == 0 ? -NUDGE : NUDGE;
        sums[j] += nudge;
        const Rates nudged = rates_at(field, sums);
        sums[j] = sum;
        const Rates slope = {(nudged.starts - rates.starts) / nudge,
                             (nudged.staying - rates.staying) / nudge,
                             (nudged.loss - rates.loss) / nudge};
        if (slope.starts == 0 && slope.staying == 0 && slope.loss == 0)
            continue;
        add_moves(field, slope, field->responses + j * n);
        qs_level_solver_solve(field->solver, field->responses + j * n);

        double effect[N_SUMS];
        find_sums(field, field->responses + j * n, effect);
        for (int i = 0; i < N_SUMS; i++)
            loop.at[i][j] = effect[i];
    }
    field->feedback = qs_cell_resolvent(&loop, 1);
}

static void factor(const double *state, double shift, gpointer data)
{
    QsAgeField *field = data;
    double sums[N_SUMS];
    find_sums(field, state, sums);
    take_apart(field, state);
    const Rates rates = rates_at(field, sums);

    for (gsize k = 1; k < field->levels; k++) {
        const double nudge = NUDGE * fabs(field->shares[k - 1]) + QS_BAND_NEGLIGIBLE;
        const double arrivals = arrivals_at(field, k, 0, 0), scale = rates.staying / nudge;
        field->level_rates[k] = (QsLevelRates){
            .arrivals = rates.staying * arrivals,
            .by_below = scale * (arrivals_at(field, k, nudge, 0) - arrivals),
            .by_own = scale * (arrivals_at(field, k, 0, nudge) - arrivals),
        };
    }
    qs_level_solver_factor(field->solver, field->level_rates, field->exactly, rates.loss, shift);
    find_responses(field, sums);
}

static void solve(double *x, gpointer data)
{
    const QsAgeField *field = data;
    const gsize n = field->levels * field->width;
    double sums[N_SUMS];

    qs_level_solver_solve(field->solver, x);
    find_sums(field, x, sums);
    for (int j = 0; j < N_SUMS; j++)
        qs_add_scaled(n, qs_cell_dot(field->feedback.at[j], sums), field->responses + j * n, x);
}

QsBandSystem qs_age_field_system(QsAgeField *field)
{
    return (QsBandSystem){.shape.n = field->levels * field->width,
                          .drift = drift,
                          .factor = factor,
                          .solve = solve,
                          .data = field};
}
