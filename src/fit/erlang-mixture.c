// SPDX-License-Identifier: GPL-3.0-or-later
/* EM for a mixture of Erlangs with given shapes (Thümmler, Buchholz and Telek, 2006).
 *
 * Branch j has weight wⱼ, shape kⱼ, mean mⱼ and density fⱼ(x) = r^k x^(k−1) e^(−rx) ÷ (k−1)!, where
 * r = kⱼ/mⱼ. With qⱼ(x) = wⱼfⱼ(x) ÷ Σ wᵢfᵢ(x), a step sets
 *     wⱼ = E[qⱼ],   mⱼ = E[x qⱼ] ÷ wⱼ,
 * so Σ wⱼmⱼ is the sizes' own mean after every step.
 *
 * log fⱼ is linear in x and log x. Giving a bin's jobs the same q, from their mean x and mean log
 * x, is therefore exact EM for a lower bound of the likelihood, and a tight one for narrow bins. */
#include "fit/erlang-mixture.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>
#include <stdlib.h>

/* In log size. The narrowest branch, of 20 phases, has a standard deviation of 0.22. */
#define BIN_WIDTH 0.1
/* Shorter jobs count as this long: they do not matter to a queue, and would make the fit stiff. */
#define MIN_SIZE 1e-9
#define NEGLIGIBLE_LOG (-30)
#define NEGLIGIBLE_WEIGHT 1e-12
#define ATOMS_BETWEEN_POLLS 65536

gboolean qs_bins_fill(QsBins *bins, const QsSize *sizes, const QsWork *work, GError **error)
{
    const double mean = qs_size_mean(sizes);
    const gsize n_atoms = qs_size_n_atoms(sizes);
    double edge = -INFINITY;
    *bins = (QsBins){0};
    for (gsize i = 0; i < n_atoms; i++) {
        if (i % ATOMS_BETWEEN_POLLS == 0 && qs_work_cancelled(work, error))
            return FALSE;
        double share;
        const double x = fmax(qs_size_atom(sizes, i, &share) / mean, MIN_SIZE), log_x = log(x);
        if (log_x >= edge && bins->count < QS_MAX_BINS) {
            bins->count++;
            edge = log_x + BIN_WIDTH;
        }
        bins->share[bins->count - 1] += share;
        bins->mean[bins->count - 1] += share * x;
        bins->mean_log[bins->count - 1] += share * log_x;
    }
    for (gsize b = 0; b < bins->count; b++) {
        bins->mean[b] /= bins->share[b];
        bins->mean_log[b] /= bins->share[b];
    }
    return TRUE;
}

QsBranchTerm qs_branch_term(guint shape, double weight, double rate)
{
    return (QsBranchTerm){log(weight) + shape * log(rate) - gsl_sf_lnfact(shape - 1), shape - 1.0,
                          rate};
}

static QsBranchTerm term_of(QsBranch branch)
{
    return qs_branch_term(branch.shape, branch.weight, branch.shape / branch.mean);
}

static double term_at(const QsBranchTerm *term, double x, double log_x)
{
    return term->constant + term->power * log_x - term->rate * x;
}

double qs_branches_share_out(const QsBranchTerm *terms, guint count, double x, double log_x,
                             double *q)
{
    double top = -INFINITY, sum = 0;
    for (guint j = 0; j < count; j++) {
        q[j] = term_at(&terms[j], x, log_x);
        top = MAX(top, q[j]);
    }
    for (guint j = 0; j < count; j++) {
        const double gap = q[j] - top;
        q[j] = gap == 0 ? 1 : gap < NEGLIGIBLE_LOG ? 0 : exp(gap);
        sum += q[j];
    }
    const double scale = 1 / sum;
    for (guint j = 0; j < count; j++)
        q[j] *= scale;
    return top + log(sum);
}

static void step(QsMixture *mixture, const QsBins *bins)
{
    const guint count = mixture->n_branches;
    QsBranchTerm terms[QS_MAX_FIT_PHASES];
    double weight[QS_MAX_FIT_PHASES] = {0}, work[QS_MAX_FIT_PHASES] = {0}, q[QS_MAX_FIT_PHASES];
    for (guint j = 0; j < count; j++)
        terms[j] = term_of(mixture->branches[j]);

    mixture->score = 0;
    for (gsize b = 0; b < bins->count; b++) {
        mixture->score += bins->share[b] *
                          qs_branches_share_out(terms, count, bins->mean[b], bins->mean_log[b], q);
        for (guint j = 0; j < count; j++) {
            weight[j] += bins->share[b] * q[j];
            work[j] += bins->share[b] * q[j] * bins->mean[b];
        }
    }

    mixture->n_branches = 0;
    for (guint j = 0; j < count; j++)
        if (weight[j] > NEGLIGIBLE_WEIGHT)
            mixture->branches[mixture->n_branches++] =
                (QsBranch){mixture->branches[j].shape, weight[j], work[j] / weight[j]};
}

static int compare_means(const void *left, const void *right)
{
    const QsBranch *a = left, *b = right;
    return a->mean != b->mean ? (a->mean > b->mean) - (a->mean < b->mean)
                              : (int)a->shape - (int)b->shape;
}

void qs_mixture_improve(QsMixture *mixture, const QsBins *bins, guint steps, double tolerance)
{
    double previous = -INFINITY;
    for (guint i = 0; i < steps; i++) {
        step(mixture, bins);
        if (mixture->score - previous < tolerance)
            break;
        previous = mixture->score;
    }
    qsort(mixture->branches, mixture->n_branches, sizeof(QsBranch), compare_means);
}

/* The gain in score from giving the new branch a weight w is E[log(1 + w(ratio − 1))], where the
 * ratio is its density over the mixture's. One Newton step from w = 0 estimates both. */
static double estimate_gain(QsBranch *branch, const QsBins *bins, const double *log_density)
{
    const QsBranchTerm term = term_of((QsBranch){branch->shape, 1, branch->mean});
    double slope = 0, curvature = 0;
    for (gsize b = 0; b < bins->count; b++) {
        const double gap = term_at(&term, bins->mean[b], bins->mean_log[b]) - log_density[b];
        const double excess = gap < NEGLIGIBLE_LOG ? -1 : exp(MIN(gap, -NEGLIGIBLE_LOG)) - 1;
        slope += bins->share[b] * excess;
        curvature += bins->share[b] * excess * excess;
    }
    if (slope <= 0)
        return slope;
    branch->weight = CLAMP(slope / curvature, 1e-6, 0.5);
    return slope * slope / (2 * curvature);
}

void qs_mixture_add_branch(QsMixture *mixture, const QsBins *bins, guint shape)
{
    QsBranchTerm terms[QS_MAX_FIT_PHASES];
    double log_density[QS_MAX_BINS], q[QS_MAX_FIT_PHASES];
    for (guint j = 0; j < mixture->n_branches; j++)
        terms[j] = term_of(mixture->branches[j]);
    for (gsize b = 0; b < bins->count; b++)
        log_density[b] =
            qs_branches_share_out(terms, mixture->n_branches, bins->mean[b], bins->mean_log[b], q);

    QsBranch best = {shape, 0.01, 1};
    double best_gain = -INFINITY;
    const gsize stride = 1 + bins->count / 40;
    for (gsize b = (bins->count - 1) % stride; b < bins->count; b += stride) {
        QsBranch branch = {shape, 0.01, bins->mean[b]};
        const double gain = estimate_gain(&branch, bins, log_density);
        if (gain > best_gain) {
            best_gain = gain;
            best = branch;
        }
    }
    for (guint j = 0; j < mixture->n_branches; j++)
        mixture->branches[j].weight *= 1 - best.weight;
    mixture->branches[mixture->n_branches++] = best;
}

static guint count_phases(const QsMixture *mixture)
{
    guint phases = 0;
    for (guint j = 0; j < mixture->n_branches; j++)
        phases += mixture->branches[j].shape;
    return phases;
}

QsSize *qs_mixture_to_size(const QsMixture *mixture, GError **error)
{
    const gsize n = count_phases(mixture);
    double alpha[QS_MAX_FIT_PHASES] = {0}, matrix[QS_MAX_FIT_PHASES * QS_MAX_FIT_PHASES] = {0};
    double total = 0;
    for (guint j = 0; j < mixture->n_branches; j++)
        total += mixture->branches[j].weight;

    gsize phase = 0;
    for (guint j = 0; j < mixture->n_branches; j++) {
        const QsBranch branch = mixture->branches[j];
        const double rate = branch.shape / branch.mean;
        alpha[phase] = branch.weight / total;
        for (guint left = branch.shape; left > 0; left--, phase++) {
            matrix[phase * n + phase] = -rate;
            if (left > 1)
                matrix[phase * n + phase + 1] = rate;
        }
    }
    return qs_size_new_phase_type(n, alpha, matrix, error);
}
