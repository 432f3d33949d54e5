// SPDX-License-Identifier: GPL-3.0-or-later
/* What every method is asked about: the jobs, the traffic and the cluster. */
#pragma once

#include "model/size.h"

#define QS_TOP_LOAD 0.99999 /* of sliders, curves and searches; a higher one can be typed */
#define QS_MAX_PROBES 1000
#define QS_MAX_PROBE_RATE 1e6
#define QS_MIN_SPEED 1e-9
#define QS_MAX_SPEED 1e12
#define QS_MAX_WORKERS 100000 /* and cores */
#define QS_UNLIMITED_WORKERS G_MAXUINT
#define QS_MAX_WEIGHT 256 /* HAProxy's */
#define QS_MAX_BALANCERS 10000
#define QS_MIN_TRAFFIC 1e-3
#define QS_MAX_TRAFFIC 1e3

typedef enum {
    QS_ARRIVALS_POISSON,
    QS_ARRIVALS_UNIFORM, /* gaps uniform from 0 to twice their mean */
    QS_ARRIVALS_DETERMINISTIC,
    QS_ARRIVALS_RECORDED,
} QsArrivals;

/* Recorded jobs. Their gaps are stretched to the load, unless the scenario has a traffic. */
typedef struct {
    gsize n_jobs;
    const double *arrivals; /* rising */
    const double *sizes;    /* each job's own, whose law is the scenario's; NULL to draw them */
} QsRecording;

typedef enum {
    QS_MIGRATION_NONE,
    QS_MIGRATION_STEAL, /* idle servers probe for waiting jobs */
    QS_MIGRATION_SHARE, /* servers with waiting jobs probe for idle servers */
} QsMigrationKind;

/* Moving waiting jobs to idle servers, where each server has arrivals of its own. */
typedef struct {
    QsMigrationKind kind;
    guint probe_limit; /* L, the most probes on one event; 0 selects the rate-based strategy */
    double probe_rate; /* R, the budget: probes per server per mean job size, over all servers */
} QsMigration;

/* Its pointers are borrowed. Only qs_scenario_new() makes one: anything else copies it whole and
 * changes the copy, so that no field is lost on the way. */
typedef struct {
    const QsSize *size;

    double load; /* arrival rate × mean size ÷ the capacity, before overhead; in (0, 1) */
    /* If one of these is set, the load follows from it and the servers, and may be 1 or more. */
    double rate;    /* arrivals in a unit of time */
    double traffic; /* times the recording's jobs, which keep their own clock */
    QsArrivals arrivals;
    QsRecording recording; /* of QS_ARRIVALS_RECORDED */

    guint servers; /* 0 is the large-cluster limit */
    guint workers; /* a server runs so many of its oldest jobs, and the rest wait; 0 is 1 */
    guint cores;   /* which the running jobs share; 0 is one for each worker, or 1 if unlimited */
    const double *speeds;      /* one for each server, which takes size ÷ speed; NULL is all 1 */
    const double *weights;     /* what a balancer is told of each server; whole; NULL is all 1 */
    guint n_speeds, n_weights; /* unless 0, the list has this length, and later servers have 1 */

    guint balancers; /* each gets jobs at random, and counts only its own; 0 is 1 */
    double refresh;  /* unless 0, all see the true counts as of the last multiple of this time */

    /* How jobs find a server. A policy uses only some of these. */
    guint d;                  /* servers probed */
    gboolean distinct_probes; /* without replacement */
    double overhead;          /* time that late binding adds to each job */
    QsMigration migration;
} QsScenario;

/* The ways in which a scenario can go beyond the simplest: exponential sizes, Poisson arrivals and
 * very many equal servers. Each method declares those that it answers, so a new one is refused
 * everywhere until a method takes it on. */
typedef enum {
    QS_FEATURE_PHASES = 1 << 0,  /* sizes that are not exponential */
    QS_FEATURE_ANY_LAW = 1 << 1, /* nor phase-type */
    QS_FEATURE_STEADY_ARRIVALS = 1 << 2,
    QS_FEATURE_RECORDED_ARRIVALS = 1 << 3,
    QS_FEATURE_SERVERS = 1 << 4,
    QS_FEATURE_SPEEDS = 1 << 5,
    QS_FEATURE_DISTINCT_PROBES = 1 << 6,
    QS_FEATURE_OVERHEAD = 1 << 7,
    QS_FEATURE_MIGRATION = 1 << 8,
    QS_FEATURE_LIMIT_WITH_PHASES = 1 << 9, /* a probe limit, and sizes that are not exponential */
    QS_FEATURE_WORKERS = 1 << 10,
    QS_FEATURE_SHARED_CORES = 1 << 11, /* fewer cores than workers */
    QS_FEATURE_WEIGHTS = 1 << 12,      /* that differ */
    QS_FEATURE_BALANCERS = 1 << 13,
    QS_FEATURE_REFRESH = 1 << 14,
    QS_FEATURE_RATE = 1 << 15, /* or traffic */
    QS_ANY_WORKERS = QS_FEATURE_WORKERS | QS_FEATURE_SHARED_CORES,
    QS_ANY_CLUSTER = QS_ANY_WORKERS | QS_FEATURE_SPEEDS | QS_FEATURE_WEIGHTS |
                     QS_FEATURE_BALANCERS | QS_FEATURE_REFRESH,
    QS_ANY_SIZES = QS_FEATURE_PHASES | QS_FEATURE_ANY_LAW,
    QS_ANY_MIGRATION = QS_FEATURE_MIGRATION | QS_FEATURE_LIMIT_WITH_PHASES,
} QsFeatures;

/* The papers' case, with d = 2. */
QsScenario qs_scenario_new(const QsSize *size, double load);
/* The same load on very many servers, under Poisson arrivals. Speeds stay, to be refused. */
QsScenario qs_scenario_idealised(const QsScenario *scenario);

gboolean qs_scenario_has(const QsScenario *scenario, QsFeatures any_of);
gboolean qs_scenario_is_within(const QsScenario *scenario, QsFeatures answered);
/* Refuses a value that is out of range, and any feature that is not answered. */
gboolean qs_scenario_check(const QsScenario *scenario, QsFeatures answered, GError **error);
gboolean qs_load_check(double load, GError **error);

/* These give what a 0 or a NULL stands for. Servers count from 0. */
guint qs_scenario_workers(const QsScenario *scenario);
guint qs_scenario_cores(const QsScenario *scenario); /* in use: no more than the workers */
guint qs_scenario_balancers(const QsScenario *scenario);
double qs_scenario_speed(const QsScenario *scenario, gsize server);
guint qs_scenario_weight(const QsScenario *scenario, gsize server);
guint64 qs_scenario_total_weight(const QsScenario *scenario);

/* The scenario's own load, or the one that follows from its rate or traffic. */
double qs_scenario_load(const QsScenario *scenario);
/* The jobs that a server can finish in a mean job size, overhead included. */
double qs_scenario_throughput(const QsScenario *scenario, gsize server);
/* The work that arrives at a finite cluster in a unit of time. */
double qs_scenario_demand(const QsScenario *scenario);
/* The busy share, which is stable while it is below 1; and the load at which it reaches 1. */
double qs_scenario_load_with_overhead(const QsScenario *scenario);
double qs_scenario_unstable_load(const QsScenario *scenario);
