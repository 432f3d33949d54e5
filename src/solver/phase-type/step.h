// SPDX-License-Identifier: GPL-3.0-or-later
/* Exact steps of x′ = xA + u(s)·α: jobs start at rate u, and the row vector x holds those still in
 * service, by phase. Its mass is x·1 and its outflow x·a. Over a step, u is a polynomial and the
 * mass and the outflow are fitted by polynomials, all held as values at the nodes. */
#pragma once

#include "model/work.h"
#include "solver/phase-type/law.h"
#include "solver/phase-type/nodes.h"

typedef enum {
    QS_PH_MASS,
    QS_PH_OUTFLOW,
    QS_PH_N_OUTPUTS,
} QsPhOutput;

typedef struct {
    gsize first, count;
} QsPhBand;

typedef struct {
    gsize n;
    double length;
    double *carry;   /* exp(A·length), n × n */
    QsPhBand *bands; /* where each row of it is not zero */
    double *intake;  /* n × QS_NODES: what the inflow at each node adds to each phase by the end */
    double *gone;    /* 1 − carry·1, kept apart for its relative accuracy */
    QsNodeMap from_inflow[QS_PH_N_OUTPUTS];
    double *from_state[QS_PH_N_OUTPUTS]; /* n × QS_NODES */
} QsPhStep;

/* A NULL inflow is none. */
void qs_ph_step_state(const QsPhStep *step, const double *state, const double *inflow,
                      double *next);
void qs_ph_step_output(const QsPhStep *step, QsPhOutput output, const double *state,
                       const double *inflow, double *values);

/* The steps of one law whose lengths are a unit times a power of 2, each made when first needed. */
typedef struct QsPhSteps QsPhSteps;

#define QS_MAX_PH_POWER 160

/* The law is borrowed. Bit 1 << output of `outputs` says that this output is wanted. */
QsPhSteps *qs_ph_steps_new(const QsPhLaw *law, double unit, guint outputs);
void qs_ph_steps_free(QsPhSteps *steps);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsPhSteps, qs_ph_steps_free)

/* NULL when cancelled, or when the power is too large either way. */
const QsPhStep *qs_ph_steps_get(QsPhSteps *steps, int power, const QsWork *work, GError **error);

/* Chooses the length of each step, as such a power. */
typedef struct {
    int power;
    gboolean aligned; /* a step starts at a multiple of its own length, so none straddles a unit */
    double position;  /* in units */
    guint unchanged, attempts;
} QsPhPace;

/* Takes a step's error as a share of what is allowed, and says whether the step stands. A march
 * that makes no headway is given a power that qs_ph_steps_get() refuses. */
gboolean qs_ph_pace_judge(QsPhPace *pace, double error_share);
