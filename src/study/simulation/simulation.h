// SPDX-License-Identifier: GPL-3.0-or-later
/* The numbers of the Simulation study, shared by its files. */
#pragma once

#include "study/policy/questions.h"
#include "study/study.h"

#define QS_MAX_SIMULATION_CURVES 12
#define QS_MAX_SIMULATION_STEPS 12
#define QS_SIMULATED_POLICIES "simulation.policies"

typedef enum {
    QS_PLOT_TIMES,
    QS_PLOT_BY_SERVERS,
    QS_PLOT_BY_BALANCERS,
    QS_PLOT_BY_REFRESH,
    QS_PLOT_BY_WORKERS,
    QS_PLOT_UTILISATIONS,
    QS_PLOT_SHARES,
} QsSimulationPlot;

/* One policy with one d at one load, simulated at each step. Its pointers may be NULL. */
typedef struct {
    const QsPolicy *policy;
    QsSimPlan plan;
    char *label;
    /* The policy's exact answer, or else its limit. Steps that have the same one share it. */
    QsSolution *formulas[QS_MAX_SIMULATION_STEPS];
    double correction; /* the coefficient of 1/N in the mean response, or NaN */
    QsSimResult *results[QS_MAX_SIMULATION_STEPS];
} QsSimulationCurve;

typedef struct {
    QsSimulationPlot plot;
    gboolean complete;
    gsize n_loads, n_steps, n_curves;
    double steps[QS_MAX_SIMULATION_STEPS]; /* rising: what the plot varies, or else the servers */
    QsSimulationCurve curves[QS_MAX_SIMULATION_CURVES];
    GPtrArray *warnings;
    QsKeptResult *kept; /* of a long simulation, once it is complete */
    gboolean restored;  /* its results are those that the project kept */
} QsSimulationNumbers;

typedef struct {
    gsize curve, step;
} QsSimulationCase;

extern const QsOption qs_simulation_options[];
gboolean qs_simulation_uses(const QsProject *project, const char *key);
gboolean qs_simulation_is_long(const QsProject *project);
const double *qs_simulation_steps(const QsProject *project, gsize *count);

static inline gboolean qs_simulation_plots_means(const QsSimulationNumbers *numbers)
{
    return numbers->plot >= QS_PLOT_BY_SERVERS && numbers->plot <= QS_PLOT_BY_WORKERS;
}

static inline gboolean qs_simulation_steps_are_servers(const QsSimulationNumbers *numbers)
{
    return numbers->plot == QS_PLOT_BY_SERVERS || !qs_simulation_plots_means(numbers);
}

/* The cases are numbered below curves × steps. */
static inline QsSimulationCase qs_simulation_case(const QsSimulationNumbers *numbers, gsize index)
{
    return (QsSimulationCase){index / numbers->n_steps, index % numbers->n_steps};
}

static inline const QsSimResult *qs_simulation_result(const QsSimulationNumbers *numbers,
                                                      QsSimulationCase one)
{
    return numbers->curves[one.curve].results[one.step];
}

QsScenario qs_simulation_scenario(const QsSimulationNumbers *numbers, QsSimulationCase one);
/* The formula's mean response, and the simulated one's relative excess over it; or NaN. */
double qs_simulation_formula(const QsSimulationNumbers *numbers, QsSimulationCase one);
double qs_simulation_excess(const QsSimulationNumbers *numbers, QsSimulationCase one);
/* The limit's mean response with its 1/N correction, within what is possible; or NaN. */
double qs_simulation_corrected(const QsSimulationCurve *curve, guint servers);

/* The results, floating, for a project to keep. */
GVariant *qs_simulation_pack(const QsSimulationNumbers *numbers);
/* Into numbers whose cases are listed. FALSE if the results are not sound ones of these cases. */
gboolean qs_simulation_unpack(GVariant *results, QsSimulationNumbers *numbers);

char *qs_simulation_on_servers(const char *label, guint servers);
const char *qs_simulation_step_title(const QsSimulationNumbers *numbers);
/* As in "10 balancers", for a step that is not a number of servers. */
char *qs_simulation_step_label(const QsSimulationNumbers *numbers, gsize step);
/* The curve's label, with the step. */
char *qs_simulation_case_label(const QsSimulationNumbers *numbers, QsSimulationCase one);

char *qs_simulation_finding(const QsSimulationNumbers *numbers);
void qs_simulation_present(const QsRequest *request, gconstpointer data, QsReport *report);
/* NULL if there is nothing to draw. */
QsFigure *qs_simulation_figure(const QsRequest *request, const QsSimulationNumbers *numbers);
