// SPDX-License-Identifier: GPL-3.0-or-later
/* The numbers of the Simulation study, shared by its files. */
#pragma once

#include "study/policy/questions.h"
#include "study/study.h"

#define QS_MAX_SIMULATION_CURVES 12
#define QS_MAX_CLUSTER_SIZES 12

/* One policy with one d at one load, simulated at each cluster size. */
typedef struct {
    const QsPolicy *policy;
    QsSimPlan plan;
    char *label;
    QsSolution *limit; /* may be NULL */
    double correction; /* the coefficient of 1/N in the mean response, or NaN */
    QsSimResult *results[QS_MAX_CLUSTER_SIZES]; /* NULL while still to come, or after a failure */
} QsSimulationCurve;

typedef struct {
    gboolean against_servers;
    gboolean complete;
    gsize n_loads, n_sizes, n_curves;
    guint servers[QS_MAX_CLUSTER_SIZES]; /* rising */
    QsSimulationCurve curves[QS_MAX_SIMULATION_CURVES];
    GPtrArray *warnings;
} QsSimulationNumbers;

/* The curve's label, with the cluster size. */
char *qs_simulation_case_label(const QsSimulationNumbers *numbers, gsize curve, gsize size);

void qs_simulation_present(const QsRequest *request, gconstpointer data, QsReport *report);
/* NULL if there is nothing to draw. */
QsFigure *qs_simulation_figure(const QsRequest *request, const QsSimulationNumbers *numbers);
