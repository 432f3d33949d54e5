// SPDX-License-Identifier: GPL-3.0-or-later
/* The balancing rule, from the order in which servers were picked. */
#pragma once

#include "recover/recover.h"

typedef enum {
    QS_RULE_UNKNOWN,
    QS_RULE_TURNS,
    QS_RULE_RANDOM,
    QS_RULE_TWO_CHOICES,
    QS_RULE_LEAST,
    QS_RULE_LEAST_CAPPED, /* and jobs wait at the balancer */
    QS_N_RULES,
} QsRule;

typedef struct {
    QsRule rule;
    QsSureness sureness;
    guint processes; /* that take turns of their own, behind each name; 0 if that does not show */
    double *weights; /* of turns; NULL if they are equal. The caller frees it. */
} QsPicks;

/* The servers at these places among the log's names were in service for all the requests. */
QsPicks qs_read_picks(const QsJobs *requests, const guint *places, guint servers, double step);

/* The key of the policy with that rule, in the product that writes this format; or NULL. */
const char *qs_rule_policy(QsRule rule, const char *format);
/* Translated; the key is one that the function above gave. */
const char *qs_rule_label(const char *policy);
