// SPDX-License-Identifier: GPL-3.0-or-later
/* A phase-type law (α, A) as the solvers use it: with mean 1, and with A kept sparse. */
#pragma once

#include "model/size.h"

typedef struct {
    gsize from, to;
    double rate;
} QsPhMove;

/* It holds working space, so each thread needs its own. */
typedef struct {
    gsize n;
    double *alpha;
    double *exit;         /* a = −A·1 */
    double *rate;         /* the diagonal of −A */
    double *residual;     /* (−A)⁻¹·1: the mean time left in each phase */
    double *occupancy;    /* ω = α(−A)⁻¹: the phase of a busy server */
    double mean_residual; /* E[G²]/2 */
    double max_rate;

    /* The rest of A. Without cycles, the moves into a phase come before those out of it. */
    QsPhMove *moves;
    gsize n_moves;
    gboolean acyclic;

    double *factors; /* of shift·I − A, if there are cycles */
    double shift;
} QsPhLaw;

/* The size must be phase-type. */
QsPhLaw *qs_ph_law_new(const QsSize *size);
/* The law of a geometric number of jobs in a row, with this mean count; the time unit is kept. */
QsPhLaw *qs_ph_law_new_batch(const QsPhLaw *law, double count);
void qs_ph_law_free(QsPhLaw *law);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsPhLaw, qs_ph_law_free)

/* x ← x·(shift·I − A)⁻¹, for a shift ≥ 0. */
void qs_ph_law_resolve(QsPhLaw *law, double shift, double *x);
/* product = x·A */
void qs_ph_law_multiply(const QsPhLaw *law, const double *x, double *product);
/* Adds A's entries off the diagonal to an n × n matrix. */
void qs_ph_law_add_moves(const QsPhLaw *law, double *matrix);
