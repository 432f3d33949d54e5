// SPDX-License-Identifier: GPL-3.0-or-later
/* The lines that select each real balancer in its product's configuration. They are never
 * translated. NULL where the product cannot be set as the scenario is. */
#pragma once

#include "model/scenario.h"

typedef char *QsSetting(const QsScenario *scenario);

QsSetting qs_haproxy_round_robin_setting, qs_haproxy_leastconn_setting, qs_haproxy_random_setting,
    qs_haproxy_maxconn_setting, qs_nginx_round_robin_setting, qs_nginx_least_conn_setting,
    qs_nginx_random_setting, qs_nginx_random_two_setting, qs_envoy_setting, qs_peak_ewma_setting;
