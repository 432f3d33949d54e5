// SPDX-License-Identifier: GPL-3.0-or-later
/* What to simulate: a finite cluster under a policy, and for how long. */
#pragma once

#include "model/scenario.h"

#define QS_USUAL_RUNS 10
#define QS_USUAL_WARM_UP_PERCENT 30
#define QS_MAX_SIMULATED_SERVERS 1000000
#define QS_MAX_RUNS 1000
#define QS_MAX_RUN_JOBS 100000000000 /* in one run */
#define QS_MIN_SUGGESTED_JOBS 1e6
#define QS_MAX_WARM_UP 0.9
#define QS_MIN_PRECISION 1e-4
#define QS_MIN_SIMULATED_LOAD 1e-12
#define QS_MAX_COUNTS 1000000       /* servers × balancers */
#define QS_MAX_TOTAL_WEIGHT 250000  /* where weights are given */
#define QS_MAX_LISTED_SERVERS 10000 /* a result says how each of so many was used */
#define QS_MAX_VISITS 16000000

typedef struct QsSimulator QsSimulator;
typedef struct QsDispatcher QsDispatcher;

/* Its pointers are borrowed. */
typedef struct {
    QsScenario scenario; /* recorded arrivals are repeated for as long as a run lasts */
    /* One may be NULL. The simulator runs what it can, and the general engine runs the rest. */
    const QsSimulator *simulator;
    const QsDispatcher *dispatcher;
    double attempt_rate; /* of rate-based migration: probes per mean size by a server; may be ∞ */

    guint64 jobs; /* in each run, warm-up included; 0 leaves it to qs_sim_plan_jobs() */
    guint runs;
    double warm_up; /* the share of each run's jobs that is not counted */
    guint64 seed;
    double precision; /* lengthen the runs until the mean's relative margin is this; 0 does not */
    /* In place of jobs, warm-up and precision: a run replays the recording once, from empty
     * servers, and counts every job. */
    gboolean single_pass;
    gboolean keeps_visits; /* the result tells of each job of the first run; needs a dispatcher */
    gboolean replays_overload; /* an unstable single pass is run too, for the sake of its visits */
    double peak_load;          /* of the busiest servers, once qs_simulate() has found it */

    const double *at; /* times at which the ccdf is counted exactly, in any order */
    gsize n_at;
} QsSimPlan;

/* Runs of a suitable length, as many as usual; the simulator is left to be chosen. */
QsSimPlan qs_sim_plan(const QsScenario *scenario);
/* Against the limits above, which hold for every simulator. */
gboolean qs_sim_plan_check(const QsSimPlan *plan, GError **error);

/* The servers that each job probes: d, unless the cluster allows fewer. */
guint qs_sim_plan_probes(const QsSimPlan *plan);
/* The time added to each job, in mean job sizes. */
double qs_sim_plan_overhead(const QsSimPlan *plan);
/* Whether a job may run on several servers at once. */
gboolean qs_sim_plan_replicates(const QsSimPlan *plan);
/* Whether sizes are drawn from the law, and not replayed. */
gboolean qs_sim_plan_draws_sizes(const QsSimPlan *plan);
/* How many cores act as one large server, since work can go to whichever has room for it. */
double qs_sim_plan_pool(const QsSimPlan *plan);
/* Roughly how many jobs arrive while the cluster fills from empty. */
double qs_sim_plan_settling_jobs(const QsSimPlan *plan);
/* A shorter run is not settled. Ask before the automatic length is filled in. */
double qs_sim_plan_least_jobs(const QsSimPlan *plan);
/* The plan's jobs; or enough to settle within reason, counting a replay's jobs equally often. */
guint64 qs_sim_plan_jobs(const QsSimPlan *plan);
