// SPDX-License-Identifier: GPL-3.0-or-later
/* The best static split among unequal servers, by formula and by simulation, for the Routing panel
 * and the route command. */
#pragma once

#include "sim/lindley.h"
#include "solver/routing.h"
#include "solver/solution.h"
#include "trace/trace.h"

#define QS_MIN_ROUTING_JOBS 10000
#define QS_MAX_ROUTING_JOBS 1000000000

/* Everything is borrowed. */
typedef struct {
    QsRouting routing;
    gboolean simulate;
    guint64 jobs; /* to simulate at each split; more if queues are slow to settle */
    guint64 seed;
} QsRoutingQuestion;

typedef enum {
    QS_SPLIT_OPTIMAL,
    QS_SPLIT_PROPORTIONAL,
    QS_SPLIT_EQUAL,
    QS_N_SPLITS,
} QsSplitKind;

typedef struct {
    double *probabilities;
    QsRoutingCost cost;
    double busiest; /* the highest utilisation */
    double gain;    /* the share of its objective that the optimum saves; NaN if that is ∞ too */
} QsSplit;

typedef struct {
    double *probabilities;
    QsEstimate wait, response;
} QsSimulatedSplit;

typedef struct {
    double first_share;
    QsEstimate objective;
} QsRoutingPoint;

typedef struct {
    QsSimulatedSplit formula; /* the formula's optimum, under the simulated arrivals */
    QsSimulatedSplit best;    /* the same again, unless two servers allow a search that beats it */
    QsEstimate loss;          /* by how much the formula's objective exceeds the best's */
    GArray *curve;            /* of QsRoutingPoint, where queues settled; NULL unless two servers */
    double weights[2];        /* whole numbers for the best split, if there are two servers */
    guint runs;
    gsize jobs_per_run;
    gboolean settled; /* the runs are long enough to forget their empty start */
    double unseen;    /* as qs_lindley_unseen() */
} QsRoutingSimulation;

typedef struct {
    QsSplit splits[QS_N_SPLITS];
    double *weights;                 /* whole numbers, for the optimal split */
    QsRoutingSimulation *simulation; /* may be NULL */
    GPtrArray *warnings;             /* sentences */
} QsRoutingAnalysis;

extern const QsMethod qs_routing_method;
/* Relative, of the formula's means: only rounding, which a busy server magnifies. */
double qs_routing_error_estimate(const QsRoutingAnalysis *analysis);

QsRoutingAnalysis *qs_routing_analyse(const QsRoutingQuestion *question, const QsWork *work,
                                      GError **error);
void qs_routing_analysis_clear(gpointer box);
QS_DECLARE_SHARED(QsRoutingAnalysis, qs_routing_analysis)

/* The question has been checked. Fails only when cancelled. */
QsRoutingSimulation *qs_routing_simulate(const QsRoutingQuestion *question, const double *optimal,
                                         const QsWork *work, GError **error);
void qs_routing_simulation_free(QsRoutingSimulation *simulation);

static inline QsEstimate qs_simulated_objective(const QsSimulatedSplit *split,
                                                QsObjective objective)
{
    return objective == QS_OBJECTIVE_WAIT ? split->wait : split->response;
}
