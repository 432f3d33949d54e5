// SPDX-License-Identifier: GPL-3.0-or-later
/* What to simulate: a finite cluster of first-come first-served servers, and for how long. */
#pragma once

#include "model/scenario.h"

#define QS_MAX_SIMULATED_SERVERS 1000000
#define QS_MAX_RUNS 1000
#define QS_MAX_RUN_JOBS 100000000000 /* in one run */
#define QS_MAX_WARM_UP 0.9
#define QS_MIN_PRECISION 1e-4
#define QS_MIN_SIMULATED_LOAD 1e-12

typedef enum {
    QS_SIM_LL, /* least work among d; the only one that pays the overhead */
    QS_SIM_SQ, /* fewest jobs among d */
    QS_SIM_RANDOM,
    QS_SIM_ROUND_ROBIN,
    QS_SIM_JSQ,        /* fewest jobs of all */
    QS_SIM_JIQ,        /* an idle server if there is one, or else any */
    QS_SIM_REDUNDANCY, /* d replicas of independent sizes, cancelled on completion */
    QS_SIM_STEAL,
    QS_SIM_SHARE,
} QsSimPolicy;

/* Recorded arrivals, stretched to the scenario's load and repeated for as long as a run lasts. */
typedef struct {
    gsize n_jobs;
    const double *arrivals; /* rising; NULL for Poisson arrivals */
    const double *sizes;    /* each job's own, whose law is the scenario's; NULL to draw them */
} QsReplay;

/* Its pointers are borrowed. */
typedef struct {
    QsSimPolicy policy;
    QsScenario scenario;
    guint servers;
    gboolean distinct_probes; /* probe without replacement */
    guint probe_limit;        /* stealing and sharing: probes on one event; 0 is rate-based */
    double attempt_rate; /* rate-based: probes per mean size by a server that looks; may be ∞ */
    QsReplay replay;

    guint64 jobs; /* in each run, warm-up included; 0 leaves it to qs_sim_plan_jobs() */
    guint runs;
    double warm_up; /* the share of each run's jobs that is not counted */
    guint64 seed;
    double precision; /* lengthen the runs until the mean's relative margin is this; 0 does not */

    const double *at; /* times at which the ccdf is counted exactly, in any order */
    gsize n_at;
} QsSimPlan;

/* Ten runs of a suitable length, with a warm-up of 30%. */
QsSimPlan qs_sim_plan(QsSimPolicy policy, const QsScenario *scenario, guint servers);
gboolean qs_sim_plan_check(const QsSimPlan *plan, GError **error);

gboolean qs_sim_policy_uses_d(QsSimPolicy policy);
gboolean qs_sim_policy_migrates(QsSimPolicy policy);

/* The servers that each job probes: d, unless the policy or the cluster allows fewer. */
guint qs_sim_plan_probes(const QsSimPlan *plan);
/* The time added to each job, in mean job sizes. */
double qs_sim_plan_overhead(const QsSimPlan *plan);
/* The busy share with that overhead; the cluster is unstable unless it is below 1. */
double qs_sim_plan_busy_share(const QsSimPlan *plan);

/* Roughly how many jobs arrive while the cluster fills from empty. */
double qs_sim_plan_settling_jobs(const QsSimPlan *plan);
/* The plan's jobs; or enough to settle within reason, counting a replay's jobs equally often. */
guint64 qs_sim_plan_jobs(const QsSimPlan *plan);
