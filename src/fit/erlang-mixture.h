// SPDX-License-Identifier: GPL-3.0-or-later
/* Mixtures of Erlang laws, and the EM iteration that fits their weights and rates. */
#pragma once

#include "fit/fit.h"

#define QS_MAX_BINS 400

/* Job sizes, scaled to mean 1 and gathered into narrow bins, so that EM's cost does not grow with
 * the trace. */
typedef struct {
    gsize count;
    double share[QS_MAX_BINS];
    double mean[QS_MAX_BINS], mean_log[QS_MAX_BINS]; /* of the sizes in each bin */
} QsBins;

typedef struct {
    guint shape; /* its number of phases */
    double weight;
    double mean;
} QsBranch;

typedef struct {
    guint n_branches;
    QsBranch branches[QS_MAX_FIT_PHASES];
    double score; /* the log-likelihood per job, as of the last iteration */
} QsMixture;

/* A branch's log of weight × density is constant + power × log x − rate × x. */
typedef struct {
    double constant, power, rate;
} QsBranchTerm;

QsBranchTerm qs_branch_term(guint shape, double weight, double rate);
/* Returns the log of the mixture's density at x, and sets each branch's share q of it. */
double qs_branches_share_out(const QsBranchTerm *terms, guint count, double x, double log_x,
                             double *q);

/* From an empirical law of any mean. Fails only when cancelled. */
gboolean qs_bins_fill(QsBins *bins, const QsSize *sizes, const QsWork *work, GError **error);

/* Iterates until a step gains less than the tolerance, or the steps run out. The mixture then has
 * mean 1, and its branches rise by mean; those that lost all their weight are gone. */
void qs_mixture_improve(QsMixture *mixture, const QsBins *bins, guint steps, double tolerance);
/* Adds a branch of this shape where the mixture explains the sizes least. */
void qs_mixture_add_branch(QsMixture *mixture, const QsBins *bins, guint shape);

QsSize *qs_mixture_to_size(const QsMixture *mixture, GError **error);

/* Searches the ways of sharing at most `max_phases` among branches. */
gboolean qs_mixture_search(const QsBins *bins, gsize n_jobs, guint max_phases, const QsWork *work,
                           QsMixture *best, GError **error);
