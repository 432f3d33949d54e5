// SPDX-License-Identifier: GPL-3.0-or-later
/* Let πₖ be the row vector of servers with exactly k jobs, by phase, uₖ = P(queue ≥ k), λ the load,
 * and (α, A) the sizes, with exit rates a. Then
 *
 *     πₖ′ = πₖ(A − λₖI − gₖI) + λₖ₋₁πₖ₋₁ + (πₖ₊₁a)α + gπₖ₊₁,
 *
 * with the rates λₖ and g of rule.c, and gₖ = g for k ≥ 2.
 *
 * The events are listed once, and give both the drift and the covariance of the jumps. */
#include "solver/mean-field/mean-field.h"

#include "model/error.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define IDLE G_MAXSIZE
#define FIRST_LEVELS 16
#define FOR_EVER 1e14
#define EQUILIBRIUM_TOLERANCE 1e-3 /* only the end of the path matters */
#define NEGLIGIBLE_SHARE 1e-9      /* of the busy servers */

/* One step of a server's service: to another phase, or out of this job and into the next. */
typedef struct {
    gsize from, to;
    double rate;
} Link;

struct QsMeanField {
    QsSize *size;
    const QsPhaseType *law;
    GArray *changes, *restarts; /* of Link */
    QsQueueRule rule;
    double *allowance;
    gboolean smooth;
    gsize levels;
    double *scratch; /* three states long */
};

/* Where events are added up, all by exact queue length. Only the drift is always wanted. */
typedef struct {
    gsize n;
    double *drift;
    double *covariance;
    double *donors, *receivers; /* the drift of the two sides of migrations */
    double migrations;          /* their total rate */
} Tally;

static void find_links(QsMeanField *field)
{
    const QsPhaseType *law = field->law;
    for (gsize i = 0; i < law->n; i++) {
        for (gsize j = 0; j < law->n; j++) {
            const Link change = {i, j, i == j ? 0 : law->matrix[i * law->n + j]};
            const Link restart = {i, j, law->exit[i] * law->alpha[j]};
            if (change.rate > 0)
                g_array_append_val(field->changes, change);
            if (restart.rate > 0)
                g_array_append_val(field->restarts, restart);
        }
    }
}

QsMeanField *qs_mean_field_new(const QsScenario *scenario, const QsWork *work, GError **error)
{
    QsQueueRule rule;
    if (!qs_queue_rule_init(&rule, scenario, work, error))
        return NULL;

    QsMeanField *field = g_new(QsMeanField, 1);
    *field = (QsMeanField){
        .size = qs_size_with_mean(scenario->size, 1),
        .changes = g_array_new(FALSE, FALSE, sizeof(Link)),
        .restarts = g_array_new(FALSE, FALSE, sizeof(Link)),
        .rule = rule,
    };
    field->law = qs_size_phase_type(field->size);
    find_links(field);
    return field;
}

void qs_mean_field_free(QsMeanField *field)
{
    qs_size_unref(field->size);
    g_array_unref(field->changes);
    g_array_unref(field->restarts);
    g_free(field->scratch);
    g_free(field);
}

void qs_mean_field_set_allowance(QsMeanField *field, double *allowance)
{
    field->allowance = allowance;
}

void qs_mean_field_make_smooth(QsMeanField *field)
{
    field->smooth = TRUE;
}

gsize qs_mean_field_phases(const QsMeanField *field)
{
    return field->law->n;
}

void qs_mean_field_fill(const QsMeanField *field, gsize jobs, double *state)
{
    for (gsize k = 0; k < jobs; k++)
        memcpy(state + k * field->law->n, field->law->alpha, field->law->n * sizeof *state);
}

double qs_mean_field_at_least(const QsMeanField *field, const double *state, gsize jobs)
{
    double sum = 0;
    for (gsize i = 0; i < field->law->n && jobs <= field->levels; i++)
        sum += state[(jobs - 1) * field->law->n + i];
    return sum;
}

static inline void shift(double *shares, gsize from, gsize to, double rate)
{
    if (from != IDLE)
        shares[from] -= rate;
    if (to != IDLE)
        shares[to] += rate;
}

/* One server goes from one state to another. `side` is NULL unless it is half of a migration. */
static inline void move(Tally *tally, gsize from, gsize to, double rate, double *side)
{
    shift(tally->drift, from, to, rate);
    if (tally->covariance == NULL)
        return;
    if (from != IDLE)
        shift(tally->covariance + from * tally->n, from, to, -rate);
    if (to != IDLE)
        shift(tally->covariance + to * tally->n, from, to, rate);
    if (side != NULL)
        shift(side, from, to, rate);
}

static inline double exactly(const QsMeanField *field, const double *state, gsize index)
{
    const gsize above = index + field->law->n;
    return state[index] - (above < field->levels * field->law->n ? state[above] : 0);
}

/* Idle servers, and those whose last job ends. Returns g. */
static double tally_short_queues(const QsMeanField *field, const double *state,
                                 const QsQueueRates *rates, Tally *tally)
{
    const QsPhaseType *law = field->law;
    const double waiting = qs_mean_field_at_least(field, state, 2);
    const double arrivals = rates->to_idle, probes = rates->probes, meetings = rates->meetings;
    double loss = meetings;

    for (gsize i = 0; i < law->n; i++) {
        const double endings = exactly(field, state, i) * law->exit[i];
        move(tally, IDLE, i, arrivals * law->alpha[i], NULL);
        move(tally, IDLE, i, meetings * waiting * law->alpha[i], tally->receivers);
        move(tally, i, IDLE, endings * (1 - probes * waiting), NULL);
        for (gsize j = 0; j < law->n && probes != 0; j++)
            move(tally, i, j, endings * probes * waiting * law->alpha[j], tally->receivers);
        loss += endings * probes;
    }
    tally->migrations = loss * waiting;
    return loss;
}

static void tally_events(const QsMeanField *field, const double *state, Tally *tally)
{
    const gsize phases = field->law->n;
    double at_least = qs_mean_field_at_least(field, state, 1);
    const QsQueueRates rates =
        qs_queue_rule_rates(&field->rule, at_least, qs_mean_field_at_least(field, state, 2));
    const double loss = tally_short_queues(field, state, &rates, tally);

    for (gsize k = 1; k <= field->levels; k++) {
        const gsize here = (k - 1) * phases;
        const double more = qs_mean_field_at_least(field, state, k + 1);
        const double slope = qs_power_slope(at_least, more, field->rule.d);
        const double arrivals = rates.staying * (field->smooth ? slope : fabs(slope));
        at_least = more;

        for (gsize i = here; i < here + phases; i++) {
            if (k < field->levels)
                move(tally, i, i + phases, arrivals * exactly(field, state, i), NULL);
            if (k > 1 && loss != 0)
                move(tally, i, i - phases, loss * exactly(field, state, i), tally->donors);
        }
        for (guint l = 0; l < field->changes->len; l++) {
            const Link *link = &g_array_index(field->changes, Link, l);
            move(tally, here + link->from, here + link->to,
                 link->rate * exactly(field, state, here + link->from), NULL);
        }
        for (guint l = 0; l < field->restarts->len && k > 1; l++) {
            const Link *link = &g_array_index(field->restarts, Link, l);
            move(tally, here + link->from, here - phases + link->to,
                 link->rate * exactly(field, state, here + link->from), NULL);
        }
    }
}

/* From "exactly k jobs" to "at least k jobs". */
static void accumulate(double *values, gsize count, gsize level_length)
{
    for (gsize i = count - level_length; i-- > 0;)
        values[i] += values[i + level_length];
}

static void drift(const double *state, double *rate, gpointer data)
{
    const QsMeanField *field = data;
    Tally tally = {.n = field->levels * field->law->n, .drift = rate};
    memset(rate, 0, tally.n * sizeof *rate);
    tally_events(field, state, &tally);
    accumulate(rate, tally.n, field->law->n);
}

double *qs_mean_field_covariance(QsMeanField *field, const double *state)
{
    const gsize n = field->levels * field->law->n;
    memset(field->scratch, 0, 3 * n * sizeof *field->scratch);
    Tally tally = {
        n, field->scratch, g_new0(double, n *n), field->scratch + n, field->scratch + 2 * n, 0};
    tally_events(field, state, &tally);

    /* A migration's two servers jump together, but are picked independently. */
    for (gsize i = 0; i < n; i++) {
        for (gsize j = 0; j < n && tally.migrations > 0; j++)
            tally.covariance[i * n + j] +=
                (tally.donors[i] * tally.receivers[j] + tally.receivers[i] * tally.donors[j]) /
                tally.migrations;
        accumulate(tally.covariance + i * n, n, field->law->n);
    }
    accumulate(tally.covariance, n * n, field->law->n * n);
    return tally.covariance;
}

double qs_mean_field_difference_step(const QsMeanField *field)
{
    return 1e-5 / (field->rule.d + field->rule.share_probes + field->rule.steal_probes);
}

/* The central difference of the drift, for a nudge to every `stride`-th entry from `first`. */
static const double *difference(QsMeanField *field, const double *state, gsize first, gsize stride)
{
    const gsize n = field->levels * field->law->n;
    const double step = qs_mean_field_difference_step(field);
    double *nudged = field->scratch, *above = nudged + n, *below = above + n;

    memcpy(nudged, state, n * sizeof *state);
    for (gsize j = first; j < n; j += stride)
        nudged[j] = state[j] + step;
    drift(nudged, above, field);
    for (gsize j = first; j < n; j += stride)
        nudged[j] = state[j] - step;
    drift(nudged, below, field);
    for (gsize i = 0; i < n; i++)
        above[i] = (above[i] - below[i]) / (2 * step);
    return above;
}

/* Outside the border a level touches only its neighbours, so every third is nudged at once. */
static void jacobian(const double *state, QsBandMatrix *matrix, gpointer data)
{
    QsMeanField *field = data;
    const gsize n = matrix->shape.n, border = matrix->shape.border, phases = field->law->n;

    for (gsize j = 0; j < border; j++) {
        const double *column = difference(field, state, j, n);
        for (gsize i = 0; i < n; i++)
            *qs_band_matrix_at(matrix, i, j) = column[i];
    }
    for (gsize first = border; first < MIN(border + 3 * phases, n); first++) {
        const double *columns = difference(field, state, first, 3 * phases);
        for (gsize j = first; j < n; j += 3 * phases) {
            const gsize level = j - j % phases;
            for (gsize i = level - MIN(level, phases); i < MIN(level + 2 * phases, n); i++)
                *qs_band_matrix_at(matrix, i, j) = columns[i];
        }
    }
}

QsBandSystem qs_mean_field_system(QsMeanField *field, gsize levels)
{
    const gsize phases = field->law->n;
    const gboolean migrates =
        field->rule.attempt_rate > 0 || field->rule.share_probes || field->rule.steal_probes;
    field->levels = levels;
    field->scratch = g_renew(double, field->scratch, 3 * levels * phases);
    return (QsBandSystem){
        .shape = {levels * phases, 2 * phases - 1, 2 * phases - 1, migrates ? 2 * phases : 0},
        .drift = drift,
        .jacobian = jacobian,
        .data = field,
        .allowance = field->allowance,
        /* About the cost of a hundred implicit steps, which grows with the phases. */
        .explicit_steps = (guint)(60 * phases + 2 * phases * phases),
    };
}

double *qs_mean_field_equilibrium(QsMeanField *field, gsize max_levels, gsize *levels,
                                  const QsWork *work, GError **error)
{
    for (gsize tried = MIN(FIRST_LEVELS, max_levels);; tried = MIN(2 * tried, max_levels)) {
        QsBandSystem system = qs_mean_field_system(field, tried);
        system.explicit_steps = 0;
        g_autoptr(QsBandOde) ode = qs_band_ode_new(&system, EQUILIBRIUM_TOLERANCE);
        g_autofree double *state = g_new0(double, system.shape.n);
        /* Too many steps are a sign of long queues too, and no shorter time would help. */
        const gboolean settled = qs_band_ode_advance(ode, state, FOR_EVER, work, NULL);
        if (qs_work_cancelled(work, error))
            return NULL;

        for (*levels = 3; settled && *levels <= tried; ++*levels)
            if (qs_mean_field_at_least(field, state, *levels - 1) <
                NEGLIGIBLE_SHARE * field->rule.load)
                return g_steal_pointer(&state);
        if (!settled || tried == max_levels)
            return qs_refuse_null(
                error,
                _("Queues grow longer than the %u jobs that can be followed with these job "
                  "sizes. Try a lower load, or sizes that vary less or have fewer phases."),
                (guint)tried);
    }
}
