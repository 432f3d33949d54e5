// SPDX-License-Identifier: GPL-3.0-or-later
/* Let ρQₖ(x)Ḡ(x) be the density of servers that hold at least k jobs and have served the first for
 * a time x, with ρ the load and Ḡ the sizes' survival function. Summing the balance equations of
 * the age over the levels above k gives Q₁ = 1 and
 *
 *     Qₖ₊₁′ = λₖ(Qₖ − Qₖ₊₁),    Qₖ₊₁(0) = uₖ₊₁^d,    uₖ₊₁ = ρ ∫ Qₖ₊₁Ḡ,
 *
 * where uₖ = P(queue ≥ k) and λₖ = ρ(uₖ^d − uₖ₊₁^d)/(uₖ − uₖ₊₁) is the rate of arrivals at a server
 * with k jobs. That is one scalar root a level, and small uₖ come with no subtraction. The cavity
 * queue is that of levels.c; these equations for it are ours.
 *
 * Q is smooth whatever the law is. It is a quadratic on each cell of a graded grid, found by the
 * discontinuous Galerkin method, which is of fifth order and stable for any λₖ × width. */
#include "solver/shortest-queue/age-levels.h"

#include "model/root.h"
#include "solver/numerics/vector.h"
#include "solver/shortest-queue/age-tail.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define NEGLIGIBLE_LEVEL 1e-16
#define ROOT_TOLERANCE 1e-10
#define TAIL_TOLERANCE 2e-7
#define FIRST_TAIL_CHECK 256
#define MIN_OCTAVE_ROWS 8
#define SATURATED 1e-14
#define MAX_STIFFNESS 1e30
#define LEVELS_PER_POLL 32
#define EDGE_MARGIN 1e-9
#define HEAVY_ATOM 0.1
#define ATOM_PROBES 4

/* Q, as a row. It is exactly 1 from cell `active` on, where the levels have not yet arrived. */
typedef struct {
    double *row;
    gsize active;
} Profile;

typedef struct {
    const QsAgeProblem *problem;
    QsAgeLevels *levels;
    double *weights; /* a row: its product with another is ∫ QḠ */
    double *later;   /* [n_cells + 1]: ∫ Ḡ from each edge on */
    Profile current, next;
    double *scratch; /* a row */
    double slope;    /* of the last root's residual, which changes slowly from level to level */
} March;

/* Cells double in width, and shrink where the remaining work falls fast, though not below the
 * Poisson spread of the arrivals up to that age. */
static double cell_width(const QsAgeLaw *law, double age, guint d)
{
    const double tail = qs_size_tail(law->size, age);
    const double narrowest = 0.25 * sqrt((1 + age) / d);
    double width = fmax(age, 0.25 / d);
    if (tail < 1e-17)
        return width;
    while (width > narrowest && qs_size_tail(law->size, age + width) < 0.3 * tail)
        width *= 0.7;
    return width;
}

/* Ends a cell early at an atom that takes a good part of the jobs still in service, since the full
 * order of accuracy needs Ḡ smooth within each cell. */
static double stop_at_atom(const QsSize *size, double from, double to)
{
    const double alive = qs_size_survival(size, from * (1 + EDGE_MARGIN));
    const double ending = alive - qs_size_survival(size, to * (1 - EDGE_MARGIN));
    if (qs_size_n_atoms(size) == 0 || ending <= 0)
        return to;
    for (int i = 0; i < ATOM_PROBES; i++) {
        const double atom =
            qs_size_inverse_survival(size, alive - ending * (i + 0.5) / ATOM_PROBES);
        const double jump = qs_size_survival(size, atom * (1 - EDGE_MARGIN)) -
                            qs_size_survival(size, atom * (1 + EDGE_MARGIN));
        if (atom > from && atom < to && jump >= HEAVY_ATOM * alive)
            return atom;
    }
    return to;
}

static void lay_cells(QsAgeLevels *levels, const QsAgeProblem *problem, guint resolution)
{
    const QsAgeLaw *law = levels->law;
    const guint parts = 1U << resolution;
    GArray *ages = g_array_new(FALSE, FALSE, sizeof(double));
    double age = 0;
    while (age < law->end) {
        const double reach = fmin(age + cell_width(law, age, problem->d), law->end);
        const double next = stop_at_atom(law->size, age, reach);
        for (guint i = 0; i < parts; i++) {
            const double edge = age + (next - age) * i / parts;
            g_array_append_val(ages, edge);
        }
        age = next > law->end * (1 - EDGE_MARGIN) ? law->end : next;
    }
    levels->n_cells = ages->len;
    g_array_append_val(ages, law->end);
    levels->ages = (double *)(gpointer)g_array_free(ages, FALSE);
}

static void weigh_cells(March *march)
{
    const QsAgeLevels *levels = march->levels;
    const gsize n = levels->n_cells;
    gsize cursor = 0;
    march->later[n] = march->weights[3 * n] = levels->law->beyond;
    for (gsize j = n; j-- > 0;) {
        double *weights = &march->weights[3 * j];
        const double width = levels->ages[j + 1] - levels->ages[j];
        qs_age_law_averages(levels->law, levels->ages[j], width, &cursor, weights);
        for (int i = 0; i < 3; i++)
            weights[i] *= width;
        march->later[j] = march->later[j + 1] + weights[0];
    }
    /* Near load 1 everything hangs on 1 − ρ, so the mean must be 1 to the last digit. */
    const double mean = march->later[0];
    for (gsize i = 0; i <= 3 * n; i++)
        march->weights[i] /= mean;
    for (gsize j = 0; j <= n; j++)
        march->later[j] /= mean;
}

/* 1 + r + … + r^(d−1), for r = below ÷ above. */
static double geometric_sum(double above, double below, guint d)
{
    const double gap = (above - below) / above;
    return gap > 0 ? -expm1(d * log1p(-gap)) / gap : d;
}

/* One cell of Q′ = λ(P − Q), with z = λ × width. Returns the value that flows into the next. */
static inline double solve_cell(double z, double inflow, const double p[3], double q[3])
{
    const double half = z / 2, sixth = z * (1.0 / 6), tenth = z * 0.1;
    const double first = 1 + half, last = 1 + tenth;
    const double scale = 1 / (first * last + sixth * (first * tenth + last * half));
    const double r0 = inflow + (half * p[0] - sixth * p[1]);
    const double r1 = half * p[0] - tenth * p[2];
    const double r2 = sixth * p[1] + tenth * p[2];
    q[1] = (first * (last * r1 + tenth * r2) - half * last * r0) * scale;
    q[0] = (r0 + sixth * q[1]) * (1 / first);
    q[2] = (r2 - sixth * q[1]) * (1 / last);
    return q[0] + q[1] + q[2];
}

static void saturate(Profile *profile, gsize from, gsize to)
{
    for (gsize j = from; j < to; j++) {
        profile->row[3 * j] = 1;
        profile->row[3 * j + 1] = profile->row[3 * j + 2] = 0;
    }
    profile->active = from;
}

/* Fills in the next profile for a trial uₖ₊₁, and returns the uₖ₊₁ that this profile implies. */
static double try_level(March *march, double above, double trial)
{
    const QsAgeProblem *problem = march->problem;
    const gsize n = march->levels->n_cells;
    const double *ages = march->levels->ages;
    const double rate =
        problem->load * pow(above, problem->d - 1) * geometric_sum(above, trial, problem->d);

    double flow = pow(trial, problem->d);
    double sum = 0;
    gsize j = 0;
    for (; j < n && (j < march->current.active || fabs(flow - 1) > SATURATED); j++) {
        const double z = rate * (ages[j + 1] - ages[j]);
        const double *w = &march->weights[3 * j];
        double *q = &march->next.row[3 * j];
        flow = solve_cell(MIN(z, MAX_STIFFNESS), flow, &march->current.row[3 * j], q);
        sum += q[0] * w[0] + q[1] * w[1] + q[2] * w[2];
    }
    saturate(&march->next, j, march->next.active);
    march->next.row[3 * n] = j < n ? 1 : flow;
    return problem->load * (sum + march->next.row[3 * n] * march->later[j]);
}

/* Starts from the last level's slope, and leaves the root's profile in `next`. */
static double solve_level(March *march, double above, double trial)
{
    QsSecant secant = {.high = above, .slope = march->slope};
    while (secant.steps < QS_MAX_SECANT_STEPS) {
        const double implied = try_level(march, above, trial);
        const double next = qs_secant_iterate(&secant, trial, implied);
        const double tolerance = ROOT_TOLERANCE * fmin(trial, above - trial);
        march->slope = secant.slope;
        if (fabs(trial - implied) <= tolerance * fmin(march->slope, 1) + 2 * DBL_EPSILON * trial ||
            secant.high - secant.low <= tolerance + 2 * DBL_EPSILON * secant.high)
            break;
        trial = next;
    }
    return trial;
}

/* Extends the trend of the ratios between the last levels. */
static double guess_level(const GArray *queue_ccdf)
{
    const double *u = &g_array_index(queue_ccdf, double, queue_ccdf->len - 1);
    if (queue_ccdf->len < 3)
        return u[0] * u[0] * u[0];
    const double ratio = u[0] / u[-1];
    const double next_ratio = ratio * ratio / (u[-1] / u[-2]);
    return u[0] * (next_ratio < 1 ? next_ratio : ratio);
}

/* Shares a row between the two stored rows whose numbers of waiting jobs lie around its own. */
static void add_to_mixture(QsAgeLevels *levels, QsAgeView view, gsize waiting, const double *row,
                           gsize used, double weight)
{
    const gsize length = qs_age_row_length(levels);
    const guint step =
        waiting < 2 * levels->octave ? 0 : g_bit_storage(waiting / levels->octave) - 1;
    const gsize index = step * levels->octave + (waiting >> step);
    const double upper = ldexp((double)(waiting - (waiting >> step << step)), -(int)step);

    GArray *mixture = levels->mixtures[view];
    g_array_set_size(mixture, MAX(mixture->len, (guint)((index + (upper > 0 ? 2 : 1)) * length)));
    double *target = &g_array_index(mixture, double, index *length);
    qs_add_scaled(used, (1 - upper) * weight, row, target);
    if (upper > 0)
        qs_add_scaled(used, upper * weight, row, target + length);
}

static void record_level(March *march, gsize waiting, double above, double below)
{
    const QsAgeProblem *problem = march->problem;
    /* The rows agree where neither level has arrived. */
    const gsize used = 3 * MAX(march->current.active, march->next.active) + 1;
    memcpy(march->scratch, march->current.row, used * sizeof(double));
    qs_add_scaled(used, -1, march->next.row, march->scratch);
    const double joining =
        pow(above / problem->load, problem->d - 1) * geometric_sum(above, below, problem->d);
    add_to_mixture(march->levels, QS_AGE_ARRIVAL, waiting, march->scratch, used, joining);
    add_to_mixture(march->levels, QS_AGE_OBSERVER, waiting, march->scratch, used, 1);
}

/* The last level stands for all above it. Queues that long stand behind old jobs, and the share of
 * servers with a longer one than at age x is ρT(x), which sets how often each age is joined. */
static void record_last_level(March *march, gsize waiting, double share)
{
    const QsAgeProblem *problem = march->problem;
    QsAgeLevels *levels = march->levels;
    double *row = march->scratch;
    double total = 0;
    const gsize length = qs_age_row_length(levels);
    memset(row, 0, length * sizeof(double));
    for (gsize j = 0; j < levels->n_cells; j++) {
        const double *q = &march->current.row[3 * j];
        for (int g = 0; g < 3; g++) {
            const double t = qs_age_gauss_nodes[g];
            const double basis[3] = {1, qs_legendre1(t), qs_legendre2(t)};
            const double age = levels->ages[j] + t * (levels->ages[j + 1] - levels->ages[j]);
            const double longer = problem->load * qs_size_tail(problem->size, age) / share;
            const double value =
                (q[0] + q[1] * basis[1] + q[2] * basis[2]) * pow(fmin(longer, 1), problem->d - 1);
            for (int i = 0; i < 3; i++)
                row[3 * j + i] += (2 * i + 1) * qs_age_gauss_weights[g] * basis[i] * value;
        }
        for (gsize i = 3 * j; i < 3 * j + 3; i++)
            total += row[i] * march->weights[i];
    }
    const double joining = pow(share / problem->load, problem->d) / total;
    add_to_mixture(levels, QS_AGE_ARRIVAL, waiting, row, length, total > DBL_MIN ? joining : 0);
    add_to_mixture(levels, QS_AGE_OBSERVER, waiting, march->current.row, length, 1);
}

/* Whenever the number of levels has doubled, extrapolates their sum; TRUE once it has settled. */
static gboolean tail_has_settled(March *march, double sum)
{
    QsAgeLevels *levels = march->levels;
    const guint count = levels->queue_ccdf->len;
    if (count < FIRST_TAIL_CHECK || (count & (count - 1)) != 0 ||
        !qs_age_levels_fall_slowly(march->problem))
        return FALSE;
    const double queued = sum + qs_age_later_levels(march->problem, levels->queue_ccdf);
    levels->queued_error = fabs(queued - levels->queued);
    levels->queued = queued;
    return levels->queued_error <= TAIL_TOLERANCE * queued;
}

static gboolean climb(March *march, const QsWork *work, GError **error)
{
    const QsAgeProblem *problem = march->problem;
    QsAgeLevels *levels = march->levels;
    GArray *queue_ccdf = levels->queue_ccdf;
    double above = problem->load;
    double sum = 0;

    g_array_append_val(queue_ccdf, above);
    while (!levels->complete && queue_ccdf->len < problem->max_levels) {
        if (queue_ccdf->len % LEVELS_PER_POLL == 1 && qs_work_cancelled(work, error))
            return FALSE;
        const double below = solve_level(march, above, guess_level(queue_ccdf));
        /* Past the last level that the grid can resolve, what is left is rounding or ripple. */
        if (!(below >= DBL_MIN && below < above)) {
            levels->complete = !(below >= above && above > 1e-9);
            break;
        }
        if (problem->mixtures)
            record_level(march, queue_ccdf->len - 1, above, below);
        g_array_append_val(queue_ccdf, below);
        sum += below;
        above = below;
        const Profile spent = march->current;
        march->current = march->next;
        march->next = spent;

        levels->complete = below < NEGLIGIBLE_LEVEL * fmin(sum, problem->load);
        if (!levels->complete && tail_has_settled(march, sum))
            break;
    }

    if (levels->complete) {
        levels->queued = sum;
        levels->queued_error = 0;
    }
    if (problem->mixtures)
        record_last_level(march, queue_ccdf->len - 1, above);
    return TRUE;
}

QsAgeLevels *qs_age_levels_solve(const QsAgeProblem *problem, guint resolution, const QsWork *work,
                                 GError **error)
{
    g_autoptr(QsAgeLevels) levels = g_new0(QsAgeLevels, 1);
    levels->law = qs_age_law_new(problem->size, problem->load, problem->d, resolution);
    levels->queue_ccdf = g_array_new(FALSE, FALSE, sizeof(double));
    levels->queued = levels->queued_error = NAN;
    levels->octave = MIN_OCTAVE_ROWS << resolution;
    for (int view = 0; view < QS_AGE_N_VIEWS; view++)
        levels->mixtures[view] = g_array_new(FALSE, TRUE, sizeof(double));
    lay_cells(levels, problem, resolution);

    const gsize length = qs_age_row_length(levels);
    g_autofree double *rows = g_new(double, 5 * length);
    March march = {
        .problem = problem,
        .levels = levels,
        .weights = rows,
        .later = rows + length,
        .current = {rows + 2 * length},
        .next = {rows + 3 * length},
        .scratch = rows + 4 * length,
        .slope = 1,
    };
    weigh_cells(&march);
    saturate(&march.current, 0, levels->n_cells);
    saturate(&march.next, 0, levels->n_cells);
    march.current.row[length - 1] = 1;
    if (!climb(&march, work, error))
        return NULL;

    /* Jobs older than the grid could still have gathered a level or two. */
    levels->queued_error += 2 * problem->load * levels->law->beyond;
    return g_steal_pointer(&levels);
}

void qs_age_levels_free(QsAgeLevels *levels)
{
    qs_age_law_free(levels->law);
    g_free(levels->ages);
    g_array_unref(levels->queue_ccdf);
    for (int view = 0; view < QS_AGE_N_VIEWS; view++)
        g_array_unref(levels->mixtures[view]);
    g_free(levels);
}
