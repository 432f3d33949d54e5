// SPDX-License-Identifier: GPL-3.0-or-later
/* Any phase-type law: P(G > s) = α·exp(As)·1, and E[Gᵏ] = k!·α(−A)⁻ᵏ1. */
#include "model/error.h"
#include "model/law.h"
#include "model/laws/phase-count.h"
#include "model/laws/phase-flow.h"

#include <glib/gi18n.h>
#include <gsl/gsl_cblas.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

#define ALPHA_SLACK 1e-6    /* for probabilities that were typed with a few digits */
#define ROW_SUM_SLACK 1e-13 /* for rounding in a row that should sum to 0 */
#define MAX_RATE_RATIO 1e15
#define MAX_WALKED_PHASES 1000 /* a job that visits more on average is sampled by inversion */
#define COUNT_COST 1
#define VISIT_COST 0.15

typedef struct {
    double remaining[4][QS_MAX_PHASES]; /* (−A)⁻ᵏ1 */
    double visits[QS_MAX_PHASES];       /* phases still to be visited, on average */
    guint16 first_moves[QS_MAX_PHASES]; /* the first phase that each can lead to, or n */
    QsPhaseCount count;                 /* only where the visits are many */
    QsPhaseFlow *flow;                  /* costly, so made on first use */
} Tables;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_matrix, gsl_matrix_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_permutation, gsl_permutation_free)
static double rate_of(const QsShape *shape, gsize phase)
{
    return -shape->matrix[phase * shape->n_phases + phase];
}

static double at_start(const QsShape *shape, const double *values)
{
    return cblas_ddot((int)shape->n_phases, shape->alpha, 1, values, 1);
}

static double at_age(const QsShape *shape, double s, const double *values)
{
    Tables *tables = shape->data;
    if (g_once_init_enter(&tables->flow)) {
        const QsPhaseType law = {shape->n_phases, shape->alpha, shape->matrix, shape->exit};
        g_once_init_leave(&tables->flow, qs_phase_flow_new(&law));
    }
    return qs_phase_flow_weigh(tables->flow, s, values);
}

static const double *remaining(const QsShape *shape, guint order)
{
    const Tables *tables = shape->data;
    return tables->remaining[order];
}

static double moment(const QsShape *shape, guint order)
{
    return tgamma(order + 1) * at_start(shape, remaining(shape, order));
}

static double survival(const QsShape *shape, double s)
{
    return at_age(shape, s, remaining(shape, 0));
}

static double density(const QsShape *shape, double s)
{
    return at_age(shape, s, shape->exit);
}

static double tail(const QsShape *shape, double s)
{
    return at_age(shape, s, remaining(shape, 1));
}

static double tail2(const QsShape *shape, double s)
{
    return at_age(shape, s, remaining(shape, 2));
}

/* The index at which the positive weights add up to more than the threshold, or n. */
static gsize pick(const double *weights, gsize index, gsize n, double threshold)
{
    while (index < n && (threshold -= MAX(weights[index], 0)) >= 0)
        index++;
    return index;
}

static void sample(const QsShape *shape, QsRandom *random, double *out, gsize count)
{
    const Tables *tables = shape->data;
    if (tables->count.ended) {
        qs_phase_count_sample(&tables->count, random, out, count);
        return;
    }
    if (at_start(shape, tables->visits) > MAX_WALKED_PHASES) {
        qs_shape_sample_by_inversion(shape, random, out, count);
        return;
    }

    const gsize n = shape->n_phases;
    double stays[QS_SAMPLE_BATCH];
    double moves[QS_SAMPLE_BATCH];
    gsize left = 0;
    qs_random_uniform(random, out, count);
    for (gsize i = 0; i < count; i++) {
        gsize phase = pick(shape->alpha, 0, n - 1, out[i]);
        for (out[i] = 0; phase < n;) {
            if (left == 0) {
                left = MIN(count - i, QS_SAMPLE_BATCH);
                qs_random_exponential(random, stays, left);
                qs_random_uniform(random, moves, left);
            }
            left--;
            out[i] += stays[left] / rate_of(shape, phase);
            phase = pick(shape->matrix + phase * n, tables->first_moves[phase], n,
                         moves[left] * rate_of(shape, phase));
        }
    }
}

static void free_tables(gpointer data)
{
    Tables *tables = data;
    g_clear_pointer(&tables->flow, qs_phase_flow_free);
    qs_phase_count_clear(&tables->count);
    g_free(tables);
}

const QsLaw qs_phase_type_law = {
    .family = {.key = "ph", .label = N_("Phase-type")},
    QS_LAW_FORMULAS,
    .sample = sample,
    .free_data = free_tables,
};

static gboolean take_alpha(QsShape *shape, const double *alpha, GError **error)
{
    double sum = 0;
    for (gsize i = 0; i < shape->n_phases; i++) {
        if (!(alpha[i] >= 0))
            return qs_refuse(error, _("The phase-type alpha holds %g, which is no probability."),
                             alpha[i]);
        sum += alpha[i];
    }
    if (!(fabs(sum - 1) <= ALPHA_SLACK))
        return qs_refuse(error, _("The phase-type alpha must sum to 1, not %.9g."), sum);
    for (gsize i = 0; i < shape->n_phases; i++)
        shape->alpha[i] = fabs(sum - 1) > 1e-14 ? alpha[i] / sum : alpha[i];
    return TRUE;
}

static gboolean take_row(QsShape *shape, guint phase, const double *row, GError **error)
{
    double onward = 0;
    for (gsize j = 0; j < shape->n_phases; j++) {
        if (j != phase && !(row[j] >= 0))
            return qs_refuse(error,
                             _("Row %u of the phase-type matrix has %g off the diagonal, where "
                               "rates cannot be negative."),
                             phase + 1, row[j]);
        shape->matrix[phase * shape->n_phases + j] = row[j];
        onward += j == phase ? 0 : row[j];
    }
    const double rate = -row[phase];
    if (!(rate > 0) || isinf(rate))
        return qs_refuse(error,
                         _("Row %u of the phase-type matrix has %g on the diagonal, which must be "
                           "negative."),
                         phase + 1, row[phase]);
    if (onward - rate > ROW_SUM_SLACK * rate)
        return qs_refuse(error,
                         _("Row %u of the phase-type matrix sums to %g, but no row may sum to more "
                           "than 0."),
                         phase + 1, onward - rate);
    shape->exit[phase] = rate - onward > ROW_SUM_SLACK * rate ? rate - onward : 0;
    return TRUE;
}

static gboolean check_jobs_end(const QsShape *shape, GError **error)
{
    const gsize n = shape->n_phases;
    gboolean ends[QS_MAX_PHASES] = {0};
    gsize found[QS_MAX_PHASES];
    gsize n_found = 0;

    for (gsize i = 0; i < n; i++) {
        ends[i] = shape->exit[i] > 0;
        if (ends[i])
            found[n_found++] = i;
    }
    for (gsize next = 0; next < n_found; next++) {
        for (gsize i = 0; i < n; i++) {
            if (!ends[i] && shape->matrix[i * n + found[next]] > 0) {
                ends[i] = TRUE;
                found[n_found++] = i;
            }
        }
    }
    for (guint i = 0; i < n; i++) {
        if (!ends[i])
            return qs_refuse(error,
                             _("The phase-type matrix is singular: a job that reaches phase %u "
                               "never finishes."),
                             i + 1);
    }
    return TRUE;
}

static gboolean solve(const gsl_matrix *lu, const gsl_permutation *order, double *vector)
{
    gsl_vector_view view = gsl_vector_view_array(vector, lu->size1);
    return gsl_linalg_LU_svx(lu, order, &view.vector) == GSL_SUCCESS;
}

static gboolean fill_tables(QsShape *shape, GError **error)
{
    const gsize n = shape->n_phases;
    Tables *tables = shape->data = g_new0(Tables, 1);
    g_autoptr(gsl_matrix) lu = gsl_matrix_alloc(n, n);
    g_autoptr(gsl_permutation) order = gsl_permutation_alloc(n);
    double fastest = 0;
    int sign = 0;

    for (gsize i = 0; i < n * n; i++)
        lu->data[i] = -shape->matrix[i];
    for (gsize i = 0; i < n; i++) {
        tables->remaining[0][i] = 1;
        tables->visits[i] = rate_of(shape, i);
        tables->first_moves[i] = (guint16)pick(shape->matrix + i * n, 0, n, 0);
        fastest = fmax(fastest, rate_of(shape, i));
    }
    gboolean usable =
        gsl_linalg_LU_decomp(lu, order, &sign) == GSL_SUCCESS && solve(lu, order, tables->visits);
    for (gsize k = 1; usable && k < G_N_ELEMENTS(tables->remaining); k++) {
        memcpy(tables->remaining[k], tables->remaining[k - 1], sizeof tables->remaining[k]);
        usable = solve(lu, order, tables->remaining[k]);
    }
    for (gsize i = 0; usable && i < n; i++)
        usable = tables->remaining[1][i] > 0 && tables->remaining[1][i] * fastest <= MAX_RATE_RATIO;
    const double visits = usable ? at_start(shape, tables->visits) : 0;
    const QsPhaseType law = {n, shape->alpha, shape->matrix, shape->exit};
    const gboolean counted =
        visits > QS_MAX_SUMMED_PHASES && qs_phase_count_init(&tables->count, &law, fastest);
    shape->draw_cost = counted ? COUNT_COST : VISIT_COST * fmin(visits, MAX_WALKED_PHASES);
    return usable || qs_refuse(error,
                               _("The time scales of the phase-type matrix differ by more than a "
                                 "factor of %g."),
                               MAX_RATE_RATIO);
}

QsSize *qs_size_new_phase_type(gsize n, const double *alpha, const double *matrix, GError **error)
{
    if (n < 1 || n > QS_MAX_PHASES)
        return qs_refuse_null(error, _("A phase-type law must have from 1 to %d phases, not %zu."),
                              QS_MAX_PHASES, n);
    g_autoptr(QsShape) shape = qs_shape_new(&qs_phase_type_law);
    qs_shape_add_phases(shape, n);
    if (!take_alpha(shape, alpha, error))
        return NULL;
    for (guint i = 0; i < n; i++) {
        if (!take_row(shape, i, matrix + i * n, error))
            return NULL;
    }
    if (!check_jobs_end(shape, error) || !fill_tables(shape, error) ||
        !qs_size_check_mean(moment(shape, 1), error))
        return NULL;
    return qs_size_from_shape(g_steal_pointer(&shape));
}
