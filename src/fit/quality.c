// SPDX-License-Identifier: GPL-3.0-or-later
/* Log densities are summed in logarithms, since a job far out in the tail has a density that
 * underflows. With rates ξ₁ ≤ ξ₂ in a row, entered with chances η and 1 − η, and g = (ξ₂ − ξ₁)x,
 *     f(x) = ξ₂ e^(−ξ₁x) (η ξ₁x (1 − e^(−g))/g + (1 − η) e^(−g)). */
#include "fit/quality.h"

#include "fit/erlang-mixture.h"

#include <math.h>

#define ATOMS_PER_TASK 16384

typedef struct {
    const QsSize *data;
    const QsPhaseType *two_rates; /* NULL if the paths describe the fit */
    guint n_paths;
    QsBranchTerm paths[QS_MAX_FIT_PHASES]; /* the ways through the chains */
    double *sums;                          /* one for each task */
} Likelihood;

static void find_paths(const QsPhaseType *fit, Likelihood *likelihood)
{
    for (gsize first = 0; first < fit->n; first++) {
        if (fit->alpha[first] <= 0)
            continue;
        gsize last = first;
        while (last + 1 < fit->n && fit->matrix[last * fit->n + last + 1] > 0)
            last++;
        const double rate = -fit->matrix[first * fit->n + first];
        likelihood->paths[likelihood->n_paths++] =
            qs_branch_term((guint)(last - first + 1), fit->alpha[first], rate);
    }
}

static double two_rate_log_density(const QsPhaseType *fit, double x)
{
    const double slow = -fit->matrix[0], fast = -fit->matrix[3], gap = (fast - slow) * x;
    const double both = gap != 0 ? -expm1(-gap) / gap : 1;
    const double long_way = log(fit->alpha[0] * slow * both) + log(x);
    const double short_way = log(fit->alpha[1]) - gap;
    return log(fast) - slow * x + fmax(long_way, short_way) +
           log1p(exp(-fabs(long_way - short_way)));
}

static double log_density(const Likelihood *likelihood, double x)
{
    if (likelihood->two_rates)
        return two_rate_log_density(likelihood->two_rates, x);
    double shares[QS_MAX_FIT_PHASES];
    return qs_branches_share_out(likelihood->paths, likelihood->n_paths, x, log(x), shares);
}

static void sum_some_atoms(gsize task, gpointer data)
{
    const Likelihood *likelihood = data;
    const gsize end = MIN((task + 1) * ATOMS_PER_TASK, qs_size_n_atoms(likelihood->data));
    double sum = 0;
    for (gsize i = task * ATOMS_PER_TASK; i < end; i++) {
        double probability;
        const double x = qs_size_atom(likelihood->data, i, &probability);
        sum += probability * log_density(likelihood, x);
    }
    likelihood->sums[task] = sum;
}

gboolean qs_mean_log_density(const QsSize *fit, const QsSize *data, const QsWork *work,
                             double *mean, GError **error)
{
    const QsPhaseType *phases = qs_size_phase_type(fit);
    const gsize n_tasks = (qs_size_n_atoms(data) + ATOMS_PER_TASK - 1) / ATOMS_PER_TASK;
    g_autofree double *sums = g_new(double, n_tasks);
    Likelihood likelihood = {.data = data, .sums = sums};
    if (phases->n == 2 && phases->matrix[1] > 0)
        likelihood.two_rates = phases;
    else
        find_paths(phases, &likelihood);
    if (!qs_work_for_each(work, n_tasks, sum_some_atoms, &likelihood, error))
        return FALSE;

    *mean = 0;
    for (gsize task = 0; task < n_tasks; task++)
        *mean += sums[task];
    return TRUE;
}

typedef struct {
    const QsSize *fit, *data;
    const QsWork *work;
    double widest;
} Search;

/* The two survival functions at an atom, and the data's just before it. */
typedef struct {
    gsize index;
    double fit, before, after;
} Probe;

static Probe probe(Search *search, gsize index)
{
    double probability;
    const double x = qs_size_atom(search->data, index, &probability);
    const double after = qs_size_survival(search->data, x);
    const Probe found = {index, qs_size_survival(search->fit, x), after + probability, after};
    search->widest = fmax(search->widest, fmax(found.before - found.fit, found.fit - found.after));
    return found;
}

/* Both functions fall, so the ends bound the gap between them, and most atoms need no visit. */
static void search_between(Search *search, Probe low, Probe high)
{
    if (high.index - low.index < 2 ||
        fmax(low.after - high.fit, low.fit - high.before) <= search->widest ||
        qs_work_cancelled(search->work, NULL))
        return;
    const Probe middle = probe(search, low.index + (high.index - low.index) / 2);
    search_between(search, low, middle);
    search_between(search, middle, high);
}

gboolean qs_ks_distance(const QsSize *fit, const QsSize *data, const QsWork *work, double *distance,
                        GError **error)
{
    Search search = {fit, data, work, 0};
    const gsize last = qs_size_n_atoms(data) - 1;
    /* A coarse scan first gives the search a good bound to prune by. */
    for (gsize index = 0; index < last; index += 1 + last / 256)
        probe(&search, index);
    const Probe low = probe(&search, 0), high = probe(&search, last);
    search_between(&search, low, high);
    *distance = search.widest;
    return !qs_work_cancelled(work, error);
}
