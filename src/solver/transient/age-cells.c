// SPDX-License-Identifier: GPL-3.0-or-later
/* Let p(x)Ḡ(x) be the density of servers whose job has the age x, where Ḡ is the sizes' survival
 * function. Then p only moves, at speed 1, and is smooth however rough Ḡ is. The discontinuous
 * Galerkin method takes p to be a parabola on each cell [a, b], with the Lagrange polynomials vᵢ of
 * its ends and middle. The states are mᵢ = ∫Ḡpvᵢ, and
 *
 *     mᵢ′ = Ḡ(a)(p(a−) − p(a+))vᵢ(a) − ∫Ḡp′vᵢ.
 *
 * The law enters only through integrals of Ḡ, so atoms need no fit, and work is conserved. */
#include "solver/transient/age-cells.h"

#include "solver/numerics/gauss.h"

#include <math.h>

#define MOMENTS 5
#define POINTS 16
#define WIDTH 2.0       /* of a cell at resolution 1, as a share of its age */
#define FALL 4.0        /* of log Ḡ across it */
#define STRETCH 1.3     /* a cell may be so much wider to end on a corner of Ḡ */
#define NARROWEST 1e-9  /* likewise a share of the age */
#define HEAVY_ATOM 0.02 /* of the jobs that are left */
#define NEGLIGIBLE 2e-4 /* of the work and of the second moment, at resolution 1 */

static const double lagrange[QS_CELL_STATES][QS_CELL_STATES] = {{1, -3, 2}, {0, 4, -4}, {0, -1, 2}};

typedef struct {
    const QsSize *size;
    QsCellSpacing spacing;
    double shortest; /* next to no job ends before this */
    gsize atom;      /* the first that is not in a cell yet */
    double points[POINTS], weights[POINTS];
} Builder;

/* An atom that holds much of the fall of Ḡ between two ages; NaN if there is none. */
static double heavy_atom(const QsSize *size, double resolution, double from, double to)
{
    const double high = qs_size_survival(size, from), low = qs_size_survival(size, to);
    if (qs_size_n_atoms(size) == 0 || low == high)
        return NAN;
    const double x = qs_size_inverse_survival(size, (high + low) / 2);
    const double share = qs_size_survival(size, x * (1 - NARROWEST)) - qs_size_survival(size, x);
    return share > fmax((high - low) / 4, HEAVY_ATOM * high / resolution) ? x : NAN;
}

static double cell_end(const Builder *builder, double resolution, double from, double widest)
{
    const QsSize *size = builder->size;
    const double width = fmin(WIDTH * (from + builder->spacing.finest) / resolution, widest);
    const double corner = from < builder->shortest && builder->shortest > width / 100
                              ? builder->shortest
                              : heavy_atom(size, resolution, from, from + STRETCH * width);
    const double fallen =
        qs_size_inverse_survival(size, qs_size_survival(size, from) * exp(-FALL / resolution));
    const double end = fmin(corner <= from + STRETCH * width ? corner : from + width, fallen);
    return fmin(fmax(end, from * (1 + NARROWEST)), qs_size_max(size));
}

/* ∫Ḡtʲ dt ÷ Ḡ(from), with t from 0 to 1 across the cell. */
static void find_moments(Builder *builder, double from, double to, double *moments)
{
    const QsSize *size = builder->size;
    const gsize atoms = qs_size_n_atoms(size);
    const double first = qs_size_survival(size, from);

    for (int j = 0; j < MOMENTS; j++)
        moments[j] = atoms > 0 ? qs_size_survival(size, to) / first / (j + 1) : 0;
    for (; builder->atom < atoms && qs_size_atom(size, builder->atom, NULL) <= to;
         builder->atom++) {
        double term;
        const double t = (qs_size_atom(size, builder->atom, &term) - from) / (to - from);
        for (int j = 0; j < MOMENTS; j++) {
            term *= t;
            moments[j] += term / first / (j + 1);
        }
    }
    /* Ḡ may be steep at 0, so there the points crowd. */
    for (int i = 0; i < POINTS && atoms == 0; i++) {
        const double point = builder->points[i], power = from > 0 ? 1 : 3, t = pow(point, power);
        double term = builder->weights[i] * power * t / point *
                      qs_size_survival(size, from + t * (to - from)) / first;
        for (int j = 0; j < MOMENTS; j++) {
            moments[j] += term;
            term *= t;
        }
    }
}

static QsAgeCell cell_between(Builder *builder, double from, double to)
{
    const double width = to - from;
    const double left = qs_size_survival(builder->size, to) / qs_size_survival(builder->size, from);
    double moments[MOMENTS];
    find_moments(builder, from, to, moments);

    /* Both act on p's three values, and are negated: the first gives the states, the second their
     * change. */
    QsCellMatrix mass = {0}, flow = {{{1}}};
    for (int i = 0; i < QS_CELL_STATES; i++)
        for (int j = 0; j < QS_CELL_STATES; j++)
            for (int k = 0; k < QS_CELL_STATES; k++) {
                mass.at[i][j] -= width * lagrange[j][k] * qs_cell_dot(lagrange[i], moments + k);
                flow.at[i][j] +=
                    k * lagrange[j][k] * qs_cell_dot(lagrange[i], moments + MAX(k - 1, 0));
            }

    const QsCellMatrix values = qs_cell_resolvent(&mass, 0); /* it is symmetric */
    QsAgeCell cell = {0};
    for (int j = 0; j < QS_CELL_STATES; j++) {
        cell.onward[j] = left * values.at[QS_CELL_STATES - 1][j];
        cell.exit[j] = -cell.onward[j];
        for (int i = 0; i < QS_CELL_STATES; i++) {
            cell.own.at[i][j] = -qs_cell_dot(flow.at[i], values.at[j]);
            cell.exit[j] -= cell.own.at[i][j];
        }
    }
    return cell;
}

static void find_residuals(GArray *cells)
{
    double later = 0;
    for (guint c = cells->len; c-- > 0;) {
        QsAgeCell *cell = &g_array_index(cells, QsAgeCell, c);
        const QsCellMatrix stay = qs_cell_resolvent(&cell->own, 0);
        for (int i = 0; i < QS_CELL_STATES; i++)
            for (int j = 0; j < QS_CELL_STATES; j++)
                cell->residual[j] += stay.at[i][j] * (1 + later * cell->onward[i]);
        later = cell->residual[0];
    }
}

GArray *qs_age_cells_new(const QsSize *unit_size, QsCellSpacing spacing, double *missing)
{
    Builder builder = {.size = unit_size,
                       .spacing = spacing,
                       .shortest = qs_size_inverse_survival(unit_size, 1 - NARROWEST)};
    qs_gauss_rule(POINTS, builder.points, builder.weights);
    GArray *cells = g_array_new(FALSE, FALSE, sizeof(QsAgeCell));
    const double negligible = NEGLIGIBLE / pow(spacing.resolution, 3);

    double age = 0;
    while (age < spacing.oldest && qs_size_tail(unit_size, age) * (1 + age) > negligible) {
        /* Every cell of resolution 1 is divided, so that a finer mesh is finer everywhere. */
        const double last = cell_end(&builder, 1, age, INFINITY);
        const double widest = (last - age) / spacing.resolution;
        while (age < last) {
            double end = cell_end(&builder, spacing.resolution, age, widest);
            end = last - end < (end - age) / 4 ? last : end;
            const QsAgeCell cell = cell_between(&builder, age, end);
            g_array_append_val(cells, cell);
            age = end;
        }
    }

    /* The last cell forgets the age, and keeps the mean time that is left. */
    const double tail = qs_size_tail(unit_size, age);
    const double rate = tail > 0 ? qs_size_survival(unit_size, age) / tail : 1;
    const QsAgeCell last = {.own = {{{-rate}, {0, -rate}, {0, 0, -rate}}},
                            .exit = {rate, rate, rate}};
    if (qs_size_survival(unit_size, age) > 0)
        g_array_append_val(cells, last);
    *missing = qs_size_tail2(unit_size, age) - tail / rate;
    find_residuals(cells);
    return cells;
}

double qs_cells_exit(const GArray *cells, const double *x)
{
    double sum = 0;
    for (gsize c = 0; c < cells->len; c++)
        sum += qs_cell_dot(g_array_index(cells, QsAgeCell, c).exit, x + QS_CELL_STATES * c);
    return sum;
}

void qs_cells_multiply(const GArray *cells, const double *x, double *change)
{
    double inflow = 0;
    for (gsize c = 0; c < cells->len; c++, x += QS_CELL_STATES, change += QS_CELL_STATES) {
        const QsAgeCell *cell = &g_array_index(cells, QsAgeCell, c);
        change[0] = qs_cell_dot(cell->own.at[0], x) + inflow;
        change[1] = qs_cell_dot(cell->own.at[1], x);
        change[2] = qs_cell_dot(cell->own.at[2], x);
        inflow = qs_cell_dot(cell->onward, x);
    }
}
