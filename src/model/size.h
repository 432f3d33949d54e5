// SPDX-License-Identifier: GPL-3.0-or-later
/* The law of a job's size G. Every law is behind this one interface. */
#pragma once

#include "model/random.h"
#include "model/shared.h"

#define QS_MAX_PHASES 200

/* Immutable and reference counted, so threads may share one. */
typedef struct QsSize QsSize;

/* P(G > s) = α·exp(As)·1, with exit rates a = −A·1. */
typedef struct {
    gsize n;
    const double *alpha;
    const double *matrix; /* A, n × n, row by row */
    const double *exit;   /* a */
} QsPhaseType;

/* From a spec such as "hyperexp:scv=20,mean=0.1"; a trace's spec is its reader's business. */
QsSize *qs_size_parse(const char *spec, GError **error);
QsSize *qs_size_new_phase_type(gsize n, const double *alpha, const double *matrix, GError **error);
/* Each of the count ≥ 1 values, all positive and finite, is equally likely. They are copied. */
QsSize *qs_size_new_empirical(const double *values, gsize count);
/* The same shape with another mean. Cheap for every law. */
QsSize *qs_size_with_mean(const QsSize *size, double mean);
/* The law of G + delay. It is never phase-type, unless the delay is 0. */
QsSize *qs_size_delayed(const QsSize *size, double delay);

QS_DECLARE_SHARED(QsSize, qs_size)

/* A spec that parses back to this law; NULL for an empirical or delayed one. */
char *qs_size_to_spec(const QsSize *size);
/* For people, as in "Hyperexponential, SCV = 20". */
char *qs_size_describe(const QsSize *size);

double qs_size_mean(const QsSize *size);
double qs_size_moment(const QsSize *size, guint order); /* E[G^order], order 1 to 3; may be ∞ */
double qs_size_scv(const QsSize *size);                 /* variance ÷ mean²; may be ∞ */
double qs_size_residual(const QsSize *size);            /* E[G²]/2 in mean sizes; may be ∞ */
double qs_size_min(const QsSize *size);
double qs_size_max(const QsSize *size);        /* may be ∞ */
double qs_size_tail_index(const QsSize *size); /* β where P(G > s) ~ s^−β, else ∞ */

/* These hold for every real s, and keep their relative accuracy far into the tail. */
double qs_size_survival(const QsSize *size, double s); /* P(G > s) */
double qs_size_density(const QsSize *size, double s);  /* atoms are left out */
double qs_size_tail(const QsSize *size, double s); /* T(s) = ∫ₛ^∞ P(G > u) du = E[(G−s)⁺] */
double qs_size_tail2(const QsSize *size, double s); /* ∫ₛ^∞ T = E[((G−s)⁺)²]/2; may be ∞ */
/* The least s with P(G > s) ≤ probability, for a probability in (0, 1). */
double qs_size_inverse_survival(const QsSize *size, double probability);
/* The least s with P(G > s) < probability, which differs where the survival function is flat. If
 * any job ever waits, the same percentile of the response time is no shorter. */
double qs_size_upper_inverse_survival(const QsSize *size, double probability);

/* Roughly what a draw adds to the time of simulating a job with an exponential size, as a share. */
double qs_size_draw_cost(const QsSize *size);

/* Deterministic and empirical laws consist of atoms, in rising order; the others have none. */
gsize qs_size_n_atoms(const QsSize *size);
double qs_size_atom(const QsSize *size, gsize index, double *probability);

/* NULL unless the law is phase-type. It lives as long as the size. */
const QsPhaseType *qs_size_phase_type(const QsSize *size);
gboolean qs_size_is_exponential(const QsSize *size);

/* A size keeps a table of its Laplace transform, which this module only stores. The first thread to
 * ask makes it. */
gconstpointer qs_size_kept_transform(const QsSize *size, gpointer (*make)(const QsSize *size),
                                     GDestroyNotify free);

void qs_size_sample(const QsSize *size, QsRandom *random, double *out, gsize count);
