// SPDX-License-Identifier: GPL-3.0-or-later
/* Chooses the branches' shapes, which EM cannot change.
 *
 * Twenty phases can be shared out in 627 ways, each with many local optima. So the search grows
 * mixtures a phase at a time, and keeps the best few of each size. A mixture of n phases comes from
 * one of n − 1 with a branch lengthened or split, or from any smaller one with a branch added. */
#include "fit/erlang-mixture.h"

#include <math.h>

#define BEAM 4
/* Every candidate gets a few steps, and only the promising ones get more. */
#define TRIAL_STEPS 8
#define SHORTLIST 8
#define SHORTLIST_STEPS 60
#define FINAL_ROUNDS 20
#define STEPS_PER_ROUND 100
#define SEARCH_TOLERANCE 1e-6
#define FINAL_TOLERANCE 1e-10
/* In log-likelihood: about what noise alone gains from a further branch, and from a new shape. */
#define BRANCH_PRICE 4.0
#define PHASE_PRICE 0.5

typedef struct {
    guint count;
    QsMixture best[BEAM]; /* by falling score */
} Level;

typedef struct {
    QsMixture mixture;
    guint added_shape; /* of a branch that is still to be placed, or 0 */
} Candidate;

typedef struct {
    const QsBins *bins;
    GArray *candidates;
    guint steps;
} Round;

static void propose(GArray *candidates, const QsMixture *mixture, guint added_shape)
{
    const Candidate candidate = {*mixture, added_shape};
    g_array_append_val(candidates, candidate);
}

static void propose_split(GArray *candidates, QsMixture mixture, guint index, guint low_shape)
{
    const QsBranch old = mixture.branches[index];
    const double spread = exp(0.6 / sqrt(old.shape));
    mixture.branches[index] = (QsBranch){low_shape, old.weight / 2, old.mean / spread};
    mixture.branches[mixture.n_branches++] =
        (QsBranch){old.shape + 1 - low_shape, old.weight / 2, old.mean * spread};
    propose(candidates, &mixture, 0);
}

static void propose_one_more_phase(GArray *candidates, const QsMixture *parent)
{
    for (guint j = 0; j < parent->n_branches; j++) {
        QsMixture longer = *parent;
        longer.branches[j].shape++;
        propose(candidates, &longer, 0);

        const guint shape = parent->branches[j].shape;
        propose_split(candidates, *parent, j, (shape + 1) / 2);
        if (shape > 1)
            propose_split(candidates, *parent, j, shape);
    }
}

static GArray *propose_all(const Level *levels, guint phases)
{
    GArray *candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    propose(candidates, &(QsMixture){.n_branches = 1, .branches = {{phases, 1, 1}}}, 0);
    for (guint i = 0; i < levels[phases - 1].count; i++)
        propose_one_more_phase(candidates, &levels[phases - 1].best[i]);
    for (guint shape = 1; shape < phases; shape++)
        propose(candidates, &levels[phases - shape].best[0], shape);
    return candidates;
}

static void improve_candidate(gsize index, gpointer data)
{
    const Round *round = data;
    Candidate *candidate = &g_array_index(round->candidates, Candidate, index);
    if (candidate->added_shape > 0)
        qs_mixture_add_branch(&candidate->mixture, round->bins, candidate->added_shape);
    candidate->added_shape = 0;
    qs_mixture_improve(&candidate->mixture, round->bins, round->steps, SEARCH_TOLERANCE);
}

static int compare_scores(gconstpointer left, gconstpointer right)
{
    const Candidate *a = left, *b = right;
    return (a->mixture.score < b->mixture.score) - (a->mixture.score > b->mixture.score);
}

static gboolean same_shapes(const QsMixture *a, const QsMixture *b)
{
    if (a->n_branches != b->n_branches)
        return FALSE;
    for (guint j = 0; j < a->n_branches; j++)
        if (a->branches[j].shape != b->branches[j].shape)
            return FALSE;
    return TRUE;
}

/* Keeps the best few, no two with the same shapes. */
static void shortlist(GArray *candidates, guint limit)
{
    g_array_sort(candidates, compare_scores);
    Candidate *all = &g_array_index(candidates, Candidate, 0);
    guint kept = 0;
    for (guint i = 0; i < candidates->len && kept < limit; i++) {
        guint twin = 0;
        while (twin < kept && !same_shapes(&all[twin].mixture, &all[i].mixture))
            twin++;
        if (twin == kept)
            all[kept++] = all[i];
    }
    g_array_set_size(candidates, kept);
}

static gboolean run_round(Round round, guint survivors, const QsWork *work, GError **error)
{
    if (!qs_work_for_each(work, round.candidates->len, improve_candidate, &round, error))
        return FALSE;
    shortlist(round.candidates, survivors);
    return TRUE;
}

static gboolean grow(Level *levels, guint phases, const QsBins *bins, const QsWork *work,
                     GError **error)
{
    g_autoptr(GArray) candidates = propose_all(levels, phases);
    if (!run_round((Round){bins, candidates, TRIAL_STEPS}, SHORTLIST, work, error) ||
        !run_round((Round){bins, candidates, SHORTLIST_STEPS}, BEAM, work, error))
        return FALSE;
    levels[phases].count = candidates->len;
    for (guint i = 0; i < candidates->len; i++)
        levels[phases].best[i] = g_array_index(candidates, Candidate, i).mixture;
    return TRUE;
}

static gboolean is_worth_its_phases(const QsMixture *larger, const QsMixture *smaller, gsize n_jobs)
{
    const double extra_branches = fmax((double)larger->n_branches - smaller->n_branches, 0);
    return (larger->score - smaller->score) * (double)n_jobs >
           PHASE_PRICE + BRANCH_PRICE * extra_branches;
}

gboolean qs_mixture_search(const QsBins *bins, gsize n_jobs, guint max_phases, const QsWork *work,
                           QsMixture *best, GError **error)
{
    g_autofree Level *levels = g_new0(Level, max_phases + 1);
    for (guint phases = 1; phases <= max_phases; phases++) {
        if (!grow(levels, phases, bins, work, error))
            return FALSE;
        if (phases == 1 || is_worth_its_phases(&levels[phases].best[0], best, n_jobs))
            *best = levels[phases].best[0];
        qs_work_progress(work, pow((double)phases / max_phases, 3));
    }

    for (guint round = 0; round < FINAL_ROUNDS; round++) {
        if (qs_work_cancelled(work, error))
            return FALSE;
        qs_mixture_improve(best, bins, STEPS_PER_ROUND, FINAL_TOLERANCE);
    }
    return TRUE;
}
