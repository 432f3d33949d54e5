// SPDX-License-Identifier: GPL-3.0-or-later
/* A balancer's rule for choosing a server, as the general engine runs it. Each is a file in
 * sim/balancers. Times are in mean job sizes. */
#pragma once

#include "sim/simulator.h"

#define QS_NO_SERVER G_MAXUINT32
/* The features that a rule has, unless it names any as meaningless. */
#define QS_DISPATCHED (QS_SIMULATED | QS_ANY_CLUSTER)

typedef struct QsEngine QsEngine;

/* One job at its balancer. */
typedef struct {
    QsEngine *engine;
    double now;
    guint32 balancer;
    const guint32 *drawn; /* d servers, if the rule has chances */
    gsize d;
} QsPick;

/* A balancer's count of a server has changed. */
typedef struct {
    guint32 balancer, server, before, after;
} QsRecount;

struct QsDispatcher {
    gboolean blind;      /* it reads no counts */
    gboolean distinct;   /* its draws are always different servers */
    gboolean binds_late; /* it looks into the servers, and pays the overhead */
    gboolean holds_back; /* it gives a server no more jobs than that has cores */
    /* At equal weights it takes the fewest jobs, and of equals the count that has stood longest. */
    gboolean fewest_in_turn;
    double extra_cost;              /* of simulating a job, beside the 1 of a usual rule */
    const QsDispatcher *unweighted; /* another that it is the same as at equal weights, or NULL */
    /* Each but choose() may be NULL. This one refuses what has no meaning for the rule. */
    gboolean (*check)(const QsScenario *scenario, GError **error);
    /* For a rule that is held to its draws or turns: each server's chance in one, to be freed. Such
     * a rule reads the counts only of the servers drawn. */
    double *(*chances)(const QsScenario *scenario);

    /* The state of all the balancers. The scenario and the generator outlive it. */
    gpointer (*create)(const QsScenario *scenario, QsRandom *random);
    GDestroyNotify free;
    /* QS_NO_SERVER keeps the job in its balancer's line until one of that balancer's jobs ends. */
    guint32 (*choose)(gpointer state, const QsPick *pick);
    /* For a rule that ranks every server. Without it, a server is brought up to date only when it
     * is looked at, which is quicker. */
    void (*recount)(gpointer state, const QsRecount *change);
    /* A job that the balancer sent has been answered. */
    void (*answered)(gpointer state, guint32 balancer, guint32 server, double now, double response);
};

extern const QsDispatcher qs_central_queue_dispatcher, qs_envoy_dispatcher,
    qs_fewest_drawn_dispatcher, qs_haproxy_even_random_dispatcher, qs_haproxy_leastconn_dispatcher,
    qs_haproxy_maxconn_dispatcher, qs_haproxy_random_dispatcher, qs_haproxy_round_robin_dispatcher,
    qs_jiq_dispatcher, qs_jsq_dispatcher, qs_late_binding_dispatcher,
    qs_nginx_least_conn_dispatcher, qs_nginx_random_two_dispatcher, qs_peak_ewma_dispatcher,
    qs_random_dispatcher, qs_round_robin_dispatcher;

/* Whether the two choose alike on this cluster. */
gboolean qs_dispatchers_agree(const QsDispatcher *a, const QsDispatcher *b,
                              const QsScenario *scenario);

/* Parts that several rules share. */
double *qs_chances_by_weight(const QsScenario *scenario);
gboolean qs_check_no_weights(const QsScenario *scenario, GError **error);
gboolean qs_check_no_distinct_probes(const QsScenario *scenario, GError **error);
/* The drawn server with the least count ÷ weight; the first of equals. It needs no state. */
guint32 qs_choose_fewest_drawn(gpointer state, const QsPick *pick);
/* Where a balancer's turn begins. */
guint32 qs_random_start(QsRandom *random, guint32 turns);
