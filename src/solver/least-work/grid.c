// SPDX-License-Identifier: GPL-3.0-or-later
/* With the mean size as the unit of time, f = F̄/ρ and p = f^d, the workload ccdf F̄ solves
 *
 *     f(s) = T(s) + ρ^d ∫₀ˢ p(u) Ḡ(s−u) du,
 *
 * where Ḡ is the sizes' survival function and T its tail integral. This is Hellemans and Van
 * Houdt's equation ("On the Power-of-d-choices with Least Loaded Server Selection"), rearranged so
 * that nothing is subtracted.
 *
 * It is solved by Galerkin's method, with f and p linear on each cell and free to jump between
 * cells. That keeps third order when a cell is far wider than most jobs, as in heavy traffic, where
 * the trapezium rule drops to first. A level is a uniform grid from 0. The next has twice the step:
 * its first half is merged from this one, moments and all, and only its second half is new. */
#include "solver/least-work/grid.h"

#include "solver/numerics/tail-cell.h"

#include <float.h>
#include <gsl/gsl_pow_int.h>
#include <math.h>

#define MAX_HORIZON 1e120
#define MEAN_TOLERANCE 1e-9
#define MAX_NEWTON_STEPS 40

/* The sizes on one cell: ∫yⁿḠ for n = 0 to 3, as y runs from 0 to 1, and T at its end. */
typedef struct {
    double moment[4];
    double tail;
} SizeCell;

/* What a cell of p gives to the cell so many steps after it. */
typedef struct {
    double mean, cross, rise;  /* mean to mean; mean to rise, and minus the reverse; rise to rise */
    double end_mean, end_rise; /* to the value at its end */
} Weight;

typedef struct {
    double step;
    SizeCell *sizes;
    Weight *weights;
} Level;

struct QsLlGrid {
    const QsLlModel *model;
    gsize resolution;
    double depth;
    double gain;    /* ρ^d */
    GArray *levels; /* of Level, made when a sweep first reaches them */
};

void qs_ll_model_init(QsLlModel *model, const QsScenario *scenario)
{
    g_autoptr(QsSize) delayed = qs_size_delayed(scenario->size, scenario->overhead);
    model->size = qs_size_with_mean(delayed, 1);
    model->unit = qs_size_mean(delayed);
    model->load = qs_scenario_load_with_overhead(scenario);
    model->d = scenario->d;
    model->waits = pow(model->load, scenario->d);
}

void qs_ll_model_clear(QsLlModel *model)
{
    g_clear_pointer(&model->size, qs_size_unref);
}

/* The waiting ccdf falls like s to the minus this power; ∞ if it falls faster than any. */
static double waiting_power(const QsLlModel *model)
{
    return model->d * (qs_size_tail_index(model->size) - 1);
}

gboolean qs_ll_model_wait_is_finite(const QsLlModel *model)
{
    /* A shape of 1.1 with d = 10 is on the boundary, though the nearest double is not. */
    return waiting_power(model) > 1 + 2 * DBL_EPSILON * model->d;
}

/* Moments 2 and 3 are those of a straight line: they matter only once many cells have merged. */
static SizeCell new_size_cell(const QsSize *size, const QsTailPoint *a, const QsTailPoint *b)
{
    const double mass = a->tail - b->tail;
    const double sag = qs_tail_sag(size, a, b);
    return (SizeCell){{mass, mass / 2 - sag, mass / 3 - sag, mass / 4 - 0.9 * sag}, b->tail};
}

static SizeCell merge_size_cells(const SizeCell pair[2])
{
    const double *l = pair[0].moment, *r = pair[1].moment;
    return (SizeCell){{l[0] + r[0], (l[1] + r[0] + r[1]) / 2, (l[2] + r[0] + 2 * r[1] + r[2]) / 4,
                       (l[3] + r[0] + 3 * (r[1] + r[2]) + r[3]) / 8},
                      pair[1].tail};
}

static QsLinear merge_linear(const QsLinear pair[2])
{
    return (QsLinear){(pair[0].mean + pair[1].mean) / 2,
                      (pair[0].rise + pair[1].rise) / 4 + 0.75 * (pair[1].mean - pair[0].mean)};
}

static Weight weight_at(const SizeCell *sizes, gsize lag)
{
    static const double none[4] = {0};
    const double *m = sizes[lag].moment;
    const double *before = lag > 0 ? sizes[lag - 1].moment : none;
    return (Weight){
        .mean = m[0] - m[1] + before[1],
        .cross = m[1] - m[2] - (before[1] - before[2]),
        .rise = m[0] / 3 - m[1] + 2 * m[3] / 3 - before[1] + 2 * before[2] - 2 * before[3] / 3,
        .end_mean = m[0],
        .end_rise = m[0] - 2 * m[1],
    };
}

/* p changes over about 1/d at first. The smallest size, where Ḡ may jump, falls on a cell's edge.
 */
static double first_span(const QsLlModel *model)
{
    const double smallest = qs_size_min(model->size);
    const double anchor = smallest > QS_LL_NEGLIGIBLE ? smallest : 1;
    return ldexp(anchor, ilogb(0.5 / model->d / anchor));
}

static gboolean add_level(QsLlGrid *grid, const QsWork *work, GError **error)
{
    const QsSize *size = grid->model->size;
    const gsize n = grid->resolution;
    const guint index = grid->levels->len;
    const Level level = {ldexp(first_span(grid->model) / (double)n, (int)index),
                         g_new0(SizeCell, n), g_new(Weight, n)};
    g_array_append_val(grid->levels, level);

    const gsize merged = index > 0 ? n / 2 : 0;
    for (gsize i = 0; i < merged; i++)
        level.sizes[i] =
            merge_size_cells(&g_array_index(grid->levels, Level, index - 1).sizes[2 * i]);
    QsTailPoint start = qs_tail_point(size, (double)merged * level.step);
    for (gsize i = merged; i < n; i++) {
        if (i % 16 == 0 && qs_work_cancelled(work, error))
            return FALSE;
        const QsTailPoint end = qs_tail_point(size, (double)(i + 1) * level.step);
        level.sizes[i] = new_size_cell(size, &start, &end);
        start = end;
    }
    for (gsize i = 0; i < n; i++)
        level.weights[i] = weight_at(level.sizes, i);
    return TRUE;
}

static void clear_level(gpointer data)
{
    Level *level = data;
    g_free(level->sizes);
    g_free(level->weights);
}

QsLlGrid *qs_ll_grid_new(const QsLlModel *model, gsize resolution, double depth)
{
    QsLlGrid *grid = g_new(QsLlGrid, 1);
    *grid = (QsLlGrid){model, resolution, depth, model->waits > QS_LL_NEGLIGIBLE ? model->waits : 0,
                       g_array_new(FALSE, FALSE, sizeof(Level))};
    g_array_set_clear_func(grid->levels, clear_level);
    return grid;
}

void qs_ll_grid_free(QsLlGrid *grid)
{
    g_array_unref(grid->levels);
    g_free(grid);
}

QsLlProfile *qs_ll_profile_new(void)
{
    QsLlProfile *profile = g_new0(QsLlProfile, 1);
    profile->cells = g_array_new(FALSE, FALSE, sizeof(QsLlCell));
    return profile;
}

void qs_ll_profile_free(QsLlProfile *profile)
{
    g_array_unref(profile->cells);
    g_free(profile);
}

/* p = f^d by two-point Gauss quadrature, and the derivative of its mean by f's mean and rise. */
static QsLinear raise_linear(QsLinear f, guint d, QsLinear *derivative)
{
    if (d == 1) {
        *derivative = (QsLinear){1, 0};
        return f;
    }
    const double a = MAX(f.mean - QS_GAUSS_POINT * f.rise, 0);
    const double b = MAX(f.mean + QS_GAUSS_POINT * f.rise, 0);
    const double power_a = gsl_pow_uint(a, d - 1), power_b = gsl_pow_uint(b, d - 1);
    *derivative =
        (QsLinear){d * (power_a + power_b) / 2, d * QS_GAUSS_POINT * (power_b - power_a) / 2};
    if (power_a * a + power_b * b < QS_LL_NEGLIGIBLE)
        return (QsLinear){0, 0};
    return (QsLinear){(power_a * a + power_b * b) / 2,
                      1.5 * QS_GAUSS_POINT * (power_b * b - power_a * a)};
}

/* Solves f = known + the cell's effect on itself by Newton's method, and returns p. With GSL's
 * Newton solver, a tolerance curve for lognormal sizes takes 1.9 times the instructions. */
static QsLinear solve_cell(const QsLlGrid *grid, const Weight *own, QsLinear known)
{
    const double a = grid->gain * own->mean, b = grid->gain * own->cross;
    const double c = grid->gain * own->rise;
    QsLinear f = known, slope;

    for (int i = 0; i < MAX_NEWTON_STEPS; i++) {
        const QsLinear p = raise_linear(f, grid->model->d, &slope);
        const double miss_mean = known.mean + a * p.mean - b * p.rise - f.mean;
        const double miss_rise = known.rise + 3 * (b * p.mean + c * p.rise) - f.rise;
        if (fabs(miss_mean) + fabs(miss_rise) <= 8 * DBL_EPSILON * (fabs(f.mean) + fabs(f.rise)))
            return p;

        const double j00 = 1 - a * slope.mean + 3 * b * slope.rise;
        const double j01 = b * slope.mean - a * slope.rise;
        const double j10 = -3 * (b * slope.mean + 3 * c * slope.rise);
        const double j11 = 1 - 3 * (b * slope.rise + c * slope.mean);
        const double determinant = j00 * j11 - j01 * j10;
        f.mean += (j11 * miss_mean - j01 * miss_rise) / determinant;
        f.rise += (j00 * miss_rise - j10 * miss_mean) / determinant;
    }
    return (QsLinear){NAN, NAN};
}

/* Finds cell i of a level from p on the cells before it, and sets p[i], unless that is given. */
static QsLlCell next_cell(const QsLlGrid *grid, const Level *level, gsize i, QsLinear *p,
                          gboolean given)
{
    double mean = 0, rise = 0, end = 0;
    if (!given)
        p[i] = (QsLinear){0, 0};
    for (gsize j = 0; j <= i; j++) {
        const Weight *w = &level->weights[i - j];
        mean += w->mean * p[j].mean - w->cross * p[j].rise;
        rise += w->cross * p[j].mean + w->rise * p[j].rise;
        end += w->end_mean * p[j].mean + w->end_rise * p[j].rise;
    }

    const SizeCell *sizes = &level->sizes[i];
    const QsLinear known = {sizes->tail + sizes->moment[1] + grid->gain * mean,
                            3 * (sizes->moment[2] - sizes->moment[1] + grid->gain * rise)};
    QsLlCell cell = {.end = (double)(i + 1) * level->step};
    if (given) {
        QsLinear unused;
        cell.waiting = raise_linear(known, grid->model->d, &unused);
    } else {
        const Weight *own = &level->weights[0];
        cell.waiting = p[i] = solve_cell(grid, own, known);
        end += own->end_mean * p[i].mean + own->end_rise * p[i].rise;
    }
    cell.workload = sizes->tail + grid->gain * (end < 0 ? 0 : end);
    return cell;
}

/* Sets the profile's mean wait from ∫p so far, with what lies past the horizon. */
static void close_mean(const QsLlModel *model, double area, QsLlProfile *profile)
{
    const QsLlCell *last = &g_array_index(profile->cells, QsLlCell, profile->cells->len - 1);
    const double power = waiting_power(model);

    if (!qs_ll_model_wait_is_finite(model)) {
        profile->wait = INFINITY;
        profile->tail_error = 0;
    } else if (isfinite(power)) {
        /* The error shrinks by √2 or more a level. Half of the last one is kept, in case two
         * estimates agree by chance. */
        const double wait = area + gsl_pow_uint(last->workload, model->d) * last->end / (power - 1);
        const double change = fabs(wait - profile->wait) / wait;
        profile->tail_error = MAX(3 * change, profile->tail_error / 2 * (change > 0));
        profile->wait = wait;
    } else {
        /* The rest of ∫f^d is at most f^(d−1) times the whole of ∫f. */
        const double whole = qs_size_moment(model->size, 2) / 2 + model->waits * area;
        profile->tail_error = gsl_pow_uint(last->workload, MAX(model->d - 1, 1)) * whole / area;
        profile->wait = area;
    }
}

QsLlProfile *qs_ll_grid_sweep(QsLlGrid *grid, const QsLlProfile *given, const QsWork *work,
                              GError **error)
{
    const QsLlModel *model = grid->model;
    const gsize n = grid->resolution;
    g_autoptr(QsLlProfile) profile = qs_ll_profile_new();
    g_autofree QsLinear *p = g_new0(QsLinear, n);
    double area = 0;

    for (guint index = 0;; index++) {
        if (qs_work_cancelled(work, error) ||
            (index == grid->levels->len && !add_level(grid, work, error)))
            return NULL;
        const Level *level = &g_array_index(grid->levels, Level, index);

        QsLlCell cell = {0};
        for (gsize i = index > 0 ? n / 2 : 0; i < n; i++) {
            if (given != NULL)
                p[i] = profile->cells->len < given->cells->len
                           ? g_array_index(given->cells, QsLlCell, profile->cells->len).waiting
                           : (QsLinear){0, 0};
            cell = next_cell(grid, level, i, p, given != NULL);
            if (!(cell.workload * model->load <= 1)) {
                profile->wait = NAN;
                return g_steal_pointer(&profile);
            }
            area += level->step * cell.waiting.mean;
            g_array_append_val(profile->cells, cell);
        }

        close_mean(model, area, profile);
        if (cell.end > MAX_HORIZON || (profile->tail_error <= MEAN_TOLERANCE &&
                                       gsl_pow_uint(cell.workload, model->d) <= grid->depth))
            return g_steal_pointer(&profile);
        for (gsize i = 0; i < n / 2; i++)
            p[i] = merge_linear(&p[2 * i]);
    }
}
