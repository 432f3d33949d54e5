// SPDX-License-Identifier: GPL-3.0-or-later
/* SQ(d)'s queue lengths, level by level, at one resolution. Times are in mean job sizes. */
#pragma once

#include "model/work.h"
#include "solver/shortest-queue/age-law.h"

typedef struct {
    const QsSize *size; /* its mean is 1 */
    double load;
    guint d;
    gsize max_levels;
    gboolean mixtures; /* keep what the distributions need */
} QsAgeProblem;

/* Who meets the jobs at a server: an arrival that joins it, or an observer who picks it at random.
 */
typedef enum {
    QS_AGE_ARRIVAL,
    QS_AGE_OBSERVER,
    QS_AGE_N_VIEWS,
} QsAgeView;

typedef struct {
    QsAgeLaw *law;
    gsize n_cells;
    double *ages; /* [n_cells + 1] */

    GArray *queue_ccdf;  /* u₁, u₂, … */
    gboolean complete;   /* the levels after these are negligible */
    double queued;       /* u₂ + u₃ + …, to infinity; NaN if the rest cannot be told */
    double queued_error; /* absolute, from the levels and the ages that were left out */

    /* What a view meets at a busy server: so many waiting jobs, and a job in service whose age x
     * has density w(x)Ḡ(x). A row holds w as three Legendre coefficients a cell and one value for
     * all later ages. Rows count 0, 1, 2, … waiting jobs; from row 2 × octave on, the step between
     * them doubles every `octave` rows. */
    GArray *mixtures[QS_AGE_N_VIEWS];
    gsize octave;
} QsAgeLevels;

/* Each step in resolution, from 0, halves the cells. Fails only when cancelled. */
QsAgeLevels *qs_age_levels_solve(const QsAgeProblem *problem, guint resolution, const QsWork *work,
                                 GError **error);
void qs_age_levels_free(QsAgeLevels *levels);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsAgeLevels, qs_age_levels_free)

static inline gsize qs_age_row_length(const QsAgeLevels *levels)
{
    return 3 * levels->n_cells + 1;
}

/* The next row counts 2 to this power more waiting jobs. */
static inline guint qs_age_row_step(const QsAgeLevels *levels, gsize row)
{
    return row < 2 * levels->octave ? 0 : (guint)(row / levels->octave - 1);
}
