// SPDX-License-Identifier: GPL-3.0-or-later
/* What every method is asked about: the jobs, the traffic and the cluster. */
#pragma once

#include "model/size.h"

#define QS_MAX_PROBES 1000
#define QS_MAX_PROBE_RATE 1e6
#define QS_MIN_SPEED 1e-9
#define QS_MAX_SPEED 1e12

typedef enum {
    QS_ARRIVALS_POISSON,
    QS_ARRIVALS_UNIFORM, /* gaps uniform from 0 to twice their mean */
    QS_ARRIVALS_DETERMINISTIC,
    QS_ARRIVALS_RECORDED,
} QsArrivals;

/* Recorded jobs. Their gaps are stretched to the load. */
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

    double load; /* arrival rate × mean size ÷ the sum of the speeds, before overhead; in (0, 1) */
    QsArrivals arrivals;
    QsRecording recording; /* of QS_ARRIVALS_RECORDED */

    guint servers;        /* first come, first served; 0 is the large-cluster limit */
    const double *speeds; /* one for each server, which takes size ÷ speed; NULL is all 1 */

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
    QS_ANY_SIZES = QS_FEATURE_PHASES | QS_FEATURE_ANY_LAW,
    QS_ANY_MIGRATION = QS_FEATURE_MIGRATION | QS_FEATURE_LIMIT_WITH_PHASES,
} QsFeatures;

/* The papers' case, with d = 2. */
QsScenario qs_scenario_new(const QsSize *size, double load);
/* The same with very many servers, under Poisson arrivals. Speeds stay, to be refused. */
QsScenario qs_scenario_idealised(const QsScenario *scenario);

gboolean qs_scenario_is_within(const QsScenario *scenario, QsFeatures answered);
/* Refuses a value that is out of range, and any feature that is not answered. */
gboolean qs_scenario_check(const QsScenario *scenario, QsFeatures answered, GError **error);
gboolean qs_load_check(double load, GError **error);

/* The work that arrives at a finite cluster in a unit of time. */
double qs_scenario_demand(const QsScenario *scenario);
/* The busy share, which is stable while it is below 1; and the load at which it reaches 1. */
double qs_scenario_load_with_overhead(const QsScenario *scenario);
double qs_scenario_unstable_load(const QsScenario *scenario);
