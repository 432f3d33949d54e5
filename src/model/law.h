// SPDX-License-Identifier: GPL-3.0-or-later
/* What a job-size law implements. Only src/model includes this.
 *
 * A law describes a shape at whatever scale suits it; QsSize stretches and delays that. A new law
 * is one file in laws/ and one line in the table of size-family.c. */
#pragma once

#include "model/size-family.h"

/* Samplers that need scratch space fill their output in pieces of this many values. */
#define QS_SAMPLE_BATCH 256

typedef struct QsLaw QsLaw;

typedef struct {
    double value, probability;
    double at_least;    /* P(G ≥ value) */
    double tail, tail2; /* at the value */
} QsAtom;

typedef struct {
    const QsLaw *law;
    double parameters[QS_MAX_SIZE_PARAMETERS];
    double min, max, tail_index;
    gsize n_phases;
    double *alpha, *matrix, *exit;
    gsize n_atoms;
    QsAtom *atoms;
    double draw_cost; /* for qs_size_draw_cost(), beside any power that a draw takes */
    gpointer data;    /* the law's own */
} QsShape;

/* The functions of s are called only with min ≤ s < max, and never for a law made of atoms. */
struct QsLaw {
    QsSizeFamily family;
    void (*init)(QsShape *shape); /* from the parameters; may be NULL */
    double (*moment)(const QsShape *shape, guint order);
    double (*survival)(const QsShape *shape, double s);
    double (*density)(const QsShape *shape, double s);
    double (*tail)(const QsShape *shape, double s);
    double (*tail2)(const QsShape *shape, double s);
    /* Without these, the survival function is inverted numerically and samples come from that. */
    double (*inverse_survival)(const QsShape *shape, double probability);
    void (*sample)(const QsShape *shape, QsRandom *random, double *out, gsize count);
    GDestroyNotify free_data; /* g_free if NULL */
};

/* The five that every law without atoms has, from functions of the same names. */
#define QS_LAW_FORMULAS                                                                            \
    .moment = moment, .survival = survival, .density = density, .tail = tail, .tail2 = tail2
// clang-format off
#define QS_PARAMETER(...) {__VA_ARGS__}
// clang-format on

extern const QsLaw qs_exponential_law, qs_deterministic_law, qs_uniform_law, qs_erlang_law,
    qs_hyperexponential_law, qs_phase_type_law, qs_pareto_law, qs_bounded_pareto_law,
    qs_lognormal_law, qs_weibull_law;

/* It starts with support [0, ∞) and a light tail. */
QsShape *qs_shape_new(const QsLaw *law);
QS_DECLARE_SHARED(QsShape, qs_shape)
/* Allocates alpha, matrix and exit, filled with zeros. */
void qs_shape_add_phases(QsShape *shape, gsize n_phases);
double qs_shape_inverse_survival(const QsShape *shape, double probability);
void qs_shape_sample_by_inversion(const QsShape *shape, QsRandom *random, double *out, gsize count);
/* More phases than this are drawn at once, and not one by one. */
#define QS_MAX_SUMMED_PHASES 32
/* Replaces each number of phases, at least 1, by a draw of their sum at rate 1. */
void qs_sample_gamma(QsRandom *random, double *values, gsize count);

/* Takes the shape, and keeps its scale. */
QsSize *qs_size_from_shape(QsShape *shape);
/* NULL for a delayed law. */
const QsShape *qs_size_shape(const QsSize *size);
