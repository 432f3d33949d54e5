// SPDX-License-Identifier: GPL-3.0-or-later
/* The lines that select each real balancer in its product's configuration. They are never
 * translated. NULL where the product cannot be set as the scenario is. */
#pragma once

#include "study/policy/policy.h"

#define QS_EVEN_RING_WEIGHT 100

typedef char *QsSetting(const QsScenario *scenario);

QsSetting qs_haproxy_round_robin_setting, qs_haproxy_leastconn_setting, qs_haproxy_random_setting,
    qs_haproxy_even_random_setting, qs_haproxy_maxconn_setting, qs_nginx_round_robin_setting,
    qs_nginx_least_conn_setting, qs_nginx_random_setting, qs_nginx_random_two_setting,
    qs_envoy_setting, qs_peak_ewma_setting;

/* The policy's lines, and comments on what else must be done by hand to get from the balancer in
 * use to the one that was simulated. That balancer and the servers' names may be NULL. */
char *qs_setting_in_full(const QsPolicy *policy, const QsPolicy *in_use, const QsScenario *scenario,
                         GStrv names);
