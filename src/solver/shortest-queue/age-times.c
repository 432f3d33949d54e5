// SPDX-License-Identifier: GPL-3.0-or-later
/* Whoever meets j waiting jobs behind one of age x, with density wⱼ(x)Ḡ(x), faces the rest of that
 * job and j whole ones. With Ḡ the sizes' survival function, the ccdf of that time is
 *
 *     V = Σⱼ Cʲ rⱼ,    rⱼ(s) = ∫ wⱼ(x) Ḡ(x + s) dx,    (CV)(s) = V(s) − ∫₀ˢ V′(s − t) Ḡ(t) dt,
 *
 * where C adds one job. The response time adds one more, the arrival's own. Every term is positive,
 * so tails keep their relative accuracy. V is a quadratic on each cell of a mesh, which makes C a
 * matrix; the sum is taken by Horner's rule, with powers of C for the steps between long queues. */
#include "solver/shortest-queue/age-times.h"

#include "solver/numerics/vector.h"

#include <math.h>
#include <string.h>

/* The error of a quadratic through three evenly spaced points, over width³ × third derivative. */
#define QUADRATIC_ERROR 0.008
/* A partial sum need not be followed further below its start than this. */
#define PARTIAL_SUM_DEPTH 0.01

typedef struct {
    const QsAgeLevels *levels;
    const QsWork *work;
    QsAgeTimes *times;
    gsize n;           /* nodes */
    double *residuals; /* [node][row length]: its product with a mixture's row is r */
    GPtrArray *powers; /* C, C², C⁴, …, each n × n */
} Sum;

/* Row i of any power of C is zero from here on: a node depends on its own cell and those before. */
static gsize row_end(gsize i)
{
    return i + 1 + i % 2;
}

static double node_time(const QsAgeMesh *mesh, gsize node)
{
    const double *edges = qs_age_mesh_edges(mesh);
    return (edges[node / 2] + edges[(node + 1) / 2]) / 2;
}

static void fill_residual_row(const QsAgeLevels *levels, double s, double *row)
{
    gsize cursor = 0;
    for (gsize j = 0; j < levels->n_cells; j++) {
        const double width = levels->ages[j + 1] - levels->ages[j];
        qs_age_law_averages(levels->law, levels->ages[j] + s, width, &cursor, &row[3 * j]);
        for (gsize i = 3 * j; i < 3 * j + 3; i++)
            row[i] *= width;
    }
    row[3 * levels->n_cells] = s < levels->law->end ? levels->law->beyond : 0;
}

/* Adds drop × (V₀ − V₂) + bend × (V₀ − 2V₁ + V₂) for a cell's three nodes. */
static void add_cell(double *nodes, double drop, double bend)
{
    nodes[0] += bend + drop;
    nodes[1] -= 2 * bend;
    nodes[2] += bend - drop;
}

static void fill_job_row(const QsAgeLaw *law, const QsAgeMesh *mesh, gsize node, double *row)
{
    const double *edges = qs_age_mesh_edges(mesh);
    const double s = node_time(mesh, node);
    gsize cursor = 0;
    double averages[3];
    row[node] = 1;
    if (node % 2 == 1) {
        qs_age_law_averages(law, 0, s - edges[node / 2], &cursor, averages);
        add_cell(&row[node - 1], averages[0] / 2, (averages[0] + averages[1]) / 2);
    }
    for (gsize j = node / 2; j-- > 0;) {
        qs_age_law_averages(law, s - edges[j + 1], edges[j + 1] - edges[j], &cursor, averages);
        add_cell(&row[2 * j], averages[0], 2 * averages[1]);
    }
}

static gboolean fill_matrices(Sum *sum, GError **error)
{
    const QsAgeMesh *mesh = sum->times->mesh;
    const gsize length = qs_age_row_length(sum->levels);
    double *job = g_new0(double, sum->n * sum->n);
    g_ptr_array_add(sum->powers, job);
    for (gsize i = 0; i < sum->n; i++) {
        if (qs_work_cancelled(sum->work, error))
            return FALSE;
        fill_residual_row(sum->levels, node_time(mesh, i), &sum->residuals[i * length]);
        fill_job_row(sum->levels->law, mesh, i, &job[i * sum->n]);
    }
    return TRUE;
}

static gboolean square_last_power(Sum *sum, GError **error)
{
    const gsize n = sum->n;
    const double *matrix = sum->powers->pdata[sum->powers->len - 1];
    double *square = g_new0(double, n *n);
    g_ptr_array_add(sum->powers, square);
    g_autofree double *column = g_new(double, n);
    for (gsize j = 0; j < n; j++) {
        if (qs_work_cancelled(sum->work, error))
            return FALSE;
        const gsize first = j > 0 ? j - 1 + j % 2 : 0;
        for (gsize k = first; k < n; k++)
            column[k] = matrix[k * n + j];
        for (gsize i = first; i < n; i++) {
            const double entry =
                qs_long_dot(row_end(i) - first, &matrix[i * n + first], &column[first]);
            /* Products of such entries would be subnormal, which is very slow. */
            square[i * n + j] = fabs(entry) < 1e-100 ? 0 : entry;
        }
    }
    return TRUE;
}

/* In place, from the last cell back, since no node depends on a later cell. */
static void add_jobs(const Sum *sum, guint step, double *ccdf)
{
    const double *matrix = sum->powers->pdata[step];
    for (gsize i = sum->n - 1; i > 0; i -= 2) {
        const double middle = qs_long_dot(i + 1, &matrix[(i - 1) * sum->n], ccdf);
        ccdf[i] = qs_long_dot(i + 1, &matrix[i * sum->n], ccdf);
        ccdf[i - 1] = middle;
    }
}

static double curvature(const double *edges, const double *ccdf, gsize cell)
{
    const double width = edges[cell + 1] - edges[cell];
    return 4 * (ccdf[2 * cell] - 2 * ccdf[2 * cell + 1] + ccdf[2 * cell + 2]) / (width * width);
}

/* Judges each cell by the change in curvature from its neighbours. The smaller change counts most,
 * because a kink on an edge does no harm. The error is relative, but less so far into the tail. */
static void note_roughness(QsAgeTimes *times, const double *ccdf, double least_scale)
{
    const double *edges = qs_age_mesh_edges(times->mesh);
    const gsize cells = qs_age_mesh_cells(times->mesh);
    const gsize in_use = qs_age_cells_in_use(times->mesh, ccdf);
    double before = NAN;
    for (gsize j = 0; j < in_use; j++) {
        const double after = j + 1 < cells
                                 ? fabs(curvature(edges, ccdf, j + 1) - curvature(edges, ccdf, j)) *
                                       2 / (edges[j + 2] - edges[j])
                                 : before;
        const double third = fmin(before, after) + fmax(before, after) / 64;
        const double width = edges[j + 1] - edges[j];
        const double scale = sqrt(fmax(fabs(ccdf[2 * j + 1]), least_scale));
        const double error = QUADRATIC_ERROR * third * width * width * width;
        times->roughness[j] = fmax(times->roughness[j], error / (scale * sqrt(scale)));
        before = after;
    }
}

static gboolean sum_mixture(Sum *sum, QsAgeView view, double *ccdf, GError **error)
{
    const GArray *mixture = sum->levels->mixtures[view];
    const gsize length = qs_age_row_length(sum->levels);
    const gsize rows = mixture->len / length;
    for (gsize row = rows; row-- > 0;) {
        if (qs_work_cancelled(sum->work, error))
            return FALSE;
        if (row + 1 < rows) {
            const guint step = qs_age_row_step(sum->levels, row);
            while (sum->powers->len <= step)
                if (!square_last_power(sum, error))
                    return FALSE;
            add_jobs(sum, step, ccdf);
        }
        const double *weights = &g_array_index(mixture, double, row *length);
        gsize used = length;
        while (used > 0 && weights[used - 1] == 0)
            used--;
        for (gsize i = 0; i < sum->n; i++)
            ccdf[i] += qs_long_dot(used, &sum->residuals[i * length], weights);
        note_roughness(sum->times, ccdf, fmax(PARTIAL_SUM_DEPTH * ccdf[0], 1e-6));
    }
    const double total = ccdf[0];
    for (gsize i = 0; i < sum->n; i++)
        ccdf[i] /= total;
    return TRUE;
}

QsAgeTimes *qs_age_times_solve(const QsAgeLevels *levels, const QsAgeMesh *mesh, const QsWork *work,
                               GError **error)
{
    const gsize n = 2 * qs_age_mesh_cells(mesh) + 1;
    g_autoptr(QsAgeTimes) times = g_new(QsAgeTimes, 1);
    times->mesh = g_array_copy((QsAgeMesh *)mesh);
    times->roughness = g_new0(double, qs_age_mesh_cells(mesh));
    for (int time = 0; time < QS_AGE_N_TIMES; time++)
        times->ccdf[time] = g_new0(double, n);

    g_autofree double *residuals = g_new(double, n *qs_age_row_length(levels));
    g_autoptr(GPtrArray) powers = g_ptr_array_new_with_free_func(g_free);
    Sum sum = {levels, work, times, n, residuals, powers};
    if (!fill_matrices(&sum, error) ||
        !sum_mixture(&sum, QS_AGE_ARRIVAL, times->ccdf[QS_AGE_WAIT], error) ||
        !sum_mixture(&sum, QS_AGE_OBSERVER, times->ccdf[QS_AGE_WORKLOAD], error))
        return NULL;
    memcpy(times->ccdf[QS_AGE_RESPONSE], times->ccdf[QS_AGE_WAIT], n * sizeof(double));
    add_jobs(&sum, 0, times->ccdf[QS_AGE_RESPONSE]);

    for (int time = 0; time < QS_AGE_N_TIMES; time++)
        note_roughness(times, times->ccdf[time], QS_AGE_FLOOR);
    return g_steal_pointer(&times);
}

void qs_age_times_free(QsAgeTimes *times)
{
    g_array_unref(times->mesh);
    g_free(times->roughness);
    for (int time = 0; time < QS_AGE_N_TIMES; time++)
        g_free(times->ccdf[time]);
    g_free(times);
}
