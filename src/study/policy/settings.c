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

char *qs_haproxy_even_random_setting(const QsScenario *scenario)
{
    return g_strdup_printf("balance random(%u)\ndefault-server weight %d", scenario->d,
                           QS_EVEN_RING_WEIGHT);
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

/* Nothing in a name may end the comment that holds it. */
static void append_name(GString *lines, GStrv names, guint server)
{
    if (server >= qs_count_names(names)) {
        g_string_append_printf(lines, "server %u", server + 1);
        return;
    }
    g_autofree char *name = g_utf8_make_valid(names[server], -1);
    for (const char *at = name; *at; at = g_utf8_next_char(at)) {
        const gunichar letter = g_utf8_get_char(at);
        g_string_append_unichar(lines, g_unichar_isgraph(letter) && letter != '\\' ? letter : '?');
    }
}

/* A server's line holds its address, which is not known, so these can only be comments. */
static void append_weights(GString *lines, const QsPolicy *policy, const QsScenario *scenario,
                           GStrv names)
{
    const char *keyword = g_str_equal(policy->product, "nginx")   ? "weight="
                          : g_str_equal(policy->product, "Envoy") ? "load_balancing_weight: "
                                                                  : "weight ";
    guint heaviest = 1;
    for (guint server = 0; server < scenario->servers; server++)
        heaviest = MAX(heaviest, qs_scenario_weight(scenario, server));
    const guint scale = policy->setting == qs_haproxy_even_random_setting
                            ? MIN(QS_EVEN_RING_WEIGHT, QS_MAX_WEIGHT / heaviest)
                            : 1;
    for (guint server = 0; server < scenario->servers; server++) {
        g_string_append(lines, "\n# on ");
        append_name(lines, names, server);
        g_string_append_printf(lines, ": %s%u", keyword,
                               scale * qs_scenario_weight(scenario, server));
    }
}

char *qs_setting_in_full(const QsPolicy *policy, const QsPolicy *in_use, const QsScenario *scenario,
                         GStrv names)
{
    g_autofree char *own = qs_policy_setting(policy, scenario);
    if (!own)
        return NULL;
    GString *lines = g_string_new(own);
    if (strstr(own, "default-server"))
        g_string_append(lines, "\n# these go before the server lines");
    if (in_use && in_use != policy && in_use->setting == qs_haproxy_maxconn_setting &&
        g_str_equal(policy->product, in_use->product))
        g_string_append(lines, "\n# remove maxconn from the servers");
    if (g_str_equal(policy->product, "nginx") && !policy->dispatcher->blind)
        g_string_append(lines, "\n# worker processes share their counts only if the upstream has "
                               "a zone, as in: zone backend 256k;");
    if (qs_scenario_has(scenario, QS_FEATURE_WEIGHTS))
        append_weights(lines, policy, scenario, names);
    return g_string_free(lines, FALSE);
}
