// SPDX-License-Identifier: GPL-3.0-or-later
/* A way of spreading jobs over servers. Each is one row of the table in policy.c, from which the
 * commands and the panels take their lists. */
#pragma once

#include "plot/figure.h"
#include "sim/engine/dispatcher.h"
#include "solver/transient/transient.h"
#include "study/project/project.h"

#define QS_MAX_POLICIES 32

typedef struct {
    const char *key;   /* never changes */
    const char *label; /* untranslated, for a list of choices */
    const char *name; /* untranslated, for a legend, with "(d)" for the probes; NULL is the label */
    QsPen pen;        /* the same in every plot */

    /* What it takes from a scenario, besides the jobs, the traffic and the servers. */
    gboolean uses_d, uses_overhead;
    QsMigrationKind migration;

    /* Its methods, each of which may be absent. */
    QsSolver *limit;
    gboolean means_only; /* the limit has no distribution of times */
    gboolean corrected;  /* qs_finite_size() corrects the limit for N servers */
    QsSolver *exact;     /* for the scenario's own number of servers */
    const QsTransientMethod *transient;
    const QsSimulator *simulator; /* a fast path, if there is a dispatcher too */
    const QsDispatcher *dispatcher;

    /* Where it is a setting of a real balancer. */
    const char *product;
    char *(*setting)(const QsScenario *scenario);
} QsPolicy;

/* NULL past the last, or if none has the key. */
const QsPolicy *qs_policy_at(gsize index);
const QsPolicy *qs_policy_find(const char *key);

/* The scenario without what the policy does not use, and with its migration. */
QsScenario qs_policy_scenario(const QsPolicy *policy, const QsScenario *scenario);
char *qs_policy_name(const QsPolicy *policy, guint d); /* "LL(2)" */
/* The configuration lines that select it for this cluster, with no newline at the end. NULL if it
 * is no product's, or if its product cannot be set so. */
char *qs_policy_setting(const QsPolicy *policy, const QsScenario *scenario);
/* Whether the age of the counts makes any difference to it. */
gboolean qs_policy_reads_counts(const QsPolicy *policy);
/* Its pen, for that one of so many values of d. */
QsPen qs_policy_pen(const QsPolicy *policy, gsize index, gsize count);

typedef enum {
    QS_ASK_EQUILIBRIUM,
    QS_ASK_DISTRIBUTION,
    QS_ASK_TRANSIENT,
    QS_ASK_SIMULATION,
    QS_ASK_SETTING, /* "automatic", and then the real balancers */
    QS_N_ASKS,
} QsAsk;

/* The policies that can answer each question. They are filled in once, with the list of options. */
extern QsChoice qs_policy_choices[QS_N_ASKS][QS_MAX_POLICIES + 1];
void qs_policy_choices_fill(void);

/* The next of the policies that an option has chosen, starting from NULL; NULL after the last. */
const QsPolicy *qs_policy_next_chosen(const QsProject *project, const char *option,
                                      const QsPolicy *previous);
/* Whether any of them uses "d", "overhead", "refresh", "distinct-probes" or "migration". All use
 * any other setting. */
gboolean qs_chosen_policies_use(const QsProject *project, const char *option, const char *setting);
