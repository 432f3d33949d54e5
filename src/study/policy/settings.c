// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/policy/settings.h"

char *qs_haproxy_round_robin_setting(const QsScenario *scenario)
{
    return g_strdup("balance roundrobin");
}

char *qs_haproxy_leastconn_setting(const QsScenario *scenario)
{
    return g_strdup("balance leastconn");
}

char *qs_haproxy_random_setting(const QsScenario *scenario)
{
    return g_strdup_printf("balance random(%u)", scenario->d);
}

char *qs_haproxy_maxconn_setting(const QsScenario *scenario)
{
    return g_strdup_printf("balance leastconn\ndefault-server maxconn %u",
                           qs_scenario_cores(scenario));
}

char *qs_nginx_round_robin_setting(const QsScenario *scenario)
{
    return g_strdup("# round robin is the default: remove any least_conn, random or hash line");
}

char *qs_nginx_least_conn_setting(const QsScenario *scenario)
{
    return g_strdup("least_conn;");
}

char *qs_nginx_random_setting(const QsScenario *scenario)
{
    return g_strdup("random;");
}

char *qs_nginx_random_two_setting(const QsScenario *scenario)
{
    if (scenario->d == 1)
        return qs_nginx_random_setting(scenario);
    return scenario->d == 2 ? g_strdup("random two least_conn;") : NULL;
}

char *qs_envoy_setting(const QsScenario *scenario)
{
    if (scenario->d == 2)
        return g_strdup("lb_policy: LEAST_REQUEST");
    if (scenario->d == 1)
        return NULL;
    return g_strdup_printf("lb_policy: LEAST_REQUEST\nleast_request_lb_config:\n  choice_count: %u",
                           scenario->d);
}

char *qs_peak_ewma_setting(const QsScenario *scenario)
{
    return scenario->d == 2 ? g_strdup("# Linkerd's default; in Finagle, "
                                       ".withLoadBalancer(Balancers.p2cPeakEwma())")
                            : NULL;
}
