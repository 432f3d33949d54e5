// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/policy/policy.h"

#include "solver/migration/migration.h"
#include "solver/solve.h"
#include "study/policy/settings.h"

#include <glib/gi18n.h>

// clang-format off
#define POLICY(...) {__VA_ARGS__}
#define PEN(hue, pattern) {.colour = (hue), .dash = (pattern)}
// clang-format on

static const QsPolicy policies[] = {
    /* Translators: in a policy’s name, keep “(d)”: it becomes a number. */
    POLICY(.key = "ll", .label = N_("Late binding, LL(d)"), .name = N_("LL(d)"),
           .pen = PEN(0, QS_DASH_SOLID), .uses_d = TRUE, .uses_overhead = TRUE,
           .limit = qs_solve_least_work, .transient = &qs_transient_workload,
           .simulator = &qs_least_work_simulator, .dispatcher = &qs_late_binding_dispatcher),
    POLICY(.key = "sq", .label = N_("Shortest queue, SQ(d)"), .name = N_("SQ(d)"),
           .pen = PEN(1, QS_DASH_DASHED), .uses_d = TRUE, .limit = qs_solve_shortest_queue,
           .corrected = TRUE, .transient = &qs_transient_queue,
           .simulator = &qs_fewest_jobs_simulator, .dispatcher = &qs_fewest_drawn_dispatcher),
    POLICY(.key = "random", .label = N_("Random"), .pen = PEN(QS_COLOUR_NEUTRAL, QS_DASH_DOTTED),
           .limit = qs_solve_least_work, .transient = &qs_transient_workload,
           .simulator = &qs_least_work_simulator, .dispatcher = &qs_random_dispatcher),
    POLICY(.key = "round-robin", .label = N_("Round-robin"), .pen = PEN(8, QS_DASH_LONG),
           .simulator = &qs_round_robin_simulator, .dispatcher = &qs_round_robin_dispatcher),
    POLICY(.key = "jsq", .label = N_("Shortest queue of all"), .pen = PEN(6, QS_DASH_DOT_DOT),
           .limit = qs_no_waiting, .simulator = &qs_jsq_simulator,
           .dispatcher = &qs_jsq_dispatcher),
    POLICY(.key = "jiq", .label = N_("Join-idle-queue"), .pen = PEN(7, QS_DASH_DASH_DOT),
           .limit = qs_no_waiting, .simulator = &qs_jiq_simulator,
           .dispatcher = &qs_jiq_dispatcher),
    POLICY(.key = "sq-llw", .label = N_("Approximate SQ (Li, Lui and Wang)"),
           .name = N_("SQ(d), approximation"), .pen = PEN(3, QS_DASH_DOTTED), .uses_d = TRUE,
           .limit = qs_sq_llw, .means_only = TRUE),
    POLICY(.key = "redundancy", .label = N_("Redundancy"), .name = N_("Redundancy(d)"),
           .pen = PEN(2, QS_DASH_DASH_DOT), .uses_d = TRUE, .limit = qs_redundancy,
           .simulator = &qs_redundancy_simulator),
    POLICY(.key = "steal", .label = N_("Stealing"), .pen = PEN(5, QS_DASH_DASH_DOT),
           .migration = QS_MIGRATION_STEAL, .limit = qs_migration_solve, .means_only = TRUE,
           .corrected = TRUE, .transient = &qs_transient_queue,
           .simulator = &qs_migration_simulator),
    POLICY(.key = "share", .label = N_("Sharing"), .pen = PEN(4, QS_DASH_DASHED),
           .migration = QS_MIGRATION_SHARE, .limit = qs_migration_solve, .means_only = TRUE,
           .corrected = TRUE, .transient = &qs_transient_queue,
           .simulator = &qs_migration_simulator),
    POLICY(.key = "central-queue", .label = N_("One shared queue"),
           .pen = PEN(QS_COLOUR_NEUTRAL, QS_DASH_DASH_DOT), .exact = qs_erlang_c,
           .dispatcher = &qs_central_queue_dispatcher),
    POLICY(.key = "haproxy-roundrobin", .label = N_("HAProxy roundrobin"),
           .pen = PEN(8, QS_DASH_DASHED), .dispatcher = &qs_haproxy_round_robin_dispatcher,
           .product = "HAProxy", .setting = qs_haproxy_round_robin_setting),
    POLICY(.key = "haproxy-leastconn", .label = N_("HAProxy leastconn"),
           .pen = PEN(6, QS_DASH_LONG), .limit = qs_no_waiting,
           .dispatcher = &qs_haproxy_leastconn_dispatcher, .product = "HAProxy",
           .setting = qs_haproxy_leastconn_setting),
    POLICY(.key = "haproxy-random", .label = N_("HAProxy random(d)"), .pen = PEN(1, QS_DASH_DOTTED),
           .uses_d = TRUE, .dispatcher = &qs_haproxy_random_dispatcher, .product = "HAProxy",
           .setting = qs_haproxy_random_setting),
    POLICY(.key = "haproxy-random-100", .label = N_("HAProxy random(d) at weight 100"),
           .pen = PEN(9, QS_DASH_DASH_DOT), .uses_d = TRUE, .limit = qs_solve_shortest_queue,
           .dispatcher = &qs_haproxy_even_random_dispatcher, .product = "HAProxy",
           .setting = qs_haproxy_even_random_setting),
    POLICY(.key = "haproxy-maxconn", .label = N_("HAProxy leastconn with maxconn"),
           .pen = PEN(2, QS_DASH_DOT_DOT), .exact = qs_erlang_c,
           .dispatcher = &qs_haproxy_maxconn_dispatcher, .product = "HAProxy",
           .setting = qs_haproxy_maxconn_setting),
    POLICY(.key = "nginx-round-robin", .label = N_("nginx round robin"),
           .pen = PEN(7, QS_DASH_DASHED), .dispatcher = &qs_round_robin_dispatcher,
           .product = "nginx", .setting = qs_nginx_round_robin_setting),
    POLICY(.key = "nginx-least-conn", .label = N_("nginx least_conn"), .pen = PEN(5, QS_DASH_LONG),
           .limit = qs_no_waiting, .dispatcher = &qs_nginx_least_conn_dispatcher,
           .product = "nginx", .setting = qs_nginx_least_conn_setting),
    POLICY(.key = "nginx-random", .label = N_("nginx random"), .pen = PEN(4, QS_DASH_DOTTED),
           .limit = qs_solve_least_work, .dispatcher = &qs_random_dispatcher, .product = "nginx",
           .setting = qs_nginx_random_setting),
    POLICY(.key = "nginx-random-two", .label = N_("nginx random two"),
           .pen = PEN(3, QS_DASH_DASH_DOT), .uses_d = TRUE, .limit = qs_solve_shortest_queue,
           .dispatcher = &qs_nginx_random_two_dispatcher, .product = "nginx",
           .setting = qs_nginx_random_two_setting),
    POLICY(.key = "envoy-least-request", .label = N_("Envoy least request"),
           .pen = PEN(11, QS_DASH_DOT_DOT), .uses_d = TRUE, .limit = qs_solve_shortest_queue,
           .dispatcher = &qs_envoy_dispatcher, .product = "Envoy", .setting = qs_envoy_setting),
    POLICY(.key = "peak-ewma", .label = N_("Peak EWMA"), .pen = PEN(10, QS_DASH_SOLID),
           .uses_d = TRUE, .dispatcher = &qs_peak_ewma_dispatcher, .product = "Linkerd",
           .setting = qs_peak_ewma_setting),
};
G_STATIC_ASSERT(G_N_ELEMENTS(policies) <= QS_MAX_POLICIES);

QsChoice qs_policy_choices[QS_N_ASKS][QS_MAX_POLICIES + 1];

const QsPolicy *qs_policy_at(gsize index)
{
    return index < G_N_ELEMENTS(policies) ? &policies[index] : NULL;
}

const QsPolicy *qs_policy_find(const char *key)
{
    for (gsize i = 0; i < G_N_ELEMENTS(policies); i++)
        if (g_str_equal(policies[i].key, key))
            return &policies[i];
    return NULL;
}

QsScenario qs_policy_scenario(const QsPolicy *policy, const QsScenario *scenario)
{
    QsScenario own = *scenario;
    own.d = policy->uses_d ? scenario->d : 1;
    own.overhead = policy->uses_overhead ? scenario->overhead : 0;
    own.refresh = qs_policy_reads_counts(policy) ? scenario->refresh : 0;
    own.migration.kind = policy->migration;
    if (policy->migration == QS_MIGRATION_NONE)
        own.migration = (QsMigration){0};
    return own;
}

char *qs_policy_name(const QsPolicy *policy, guint d)
{
    GString *name = g_string_new(_(policy->name ? policy->name : policy->label));
    g_autofree char *probes = g_strdup_printf("(%u)", d);
    if (g_string_replace(name, "(d)", probes, 1) == 0 && policy->uses_d && d != 2)
        g_string_append_printf(name, " (d = %u)", d);
    return g_string_free(name, FALSE);
}

char *qs_policy_setting(const QsPolicy *policy, const QsScenario *scenario)
{
    return policy->setting ? policy->setting(scenario) : NULL;
}

gboolean qs_policy_reads_counts(const QsPolicy *policy)
{
    return !policy->dispatcher || !policy->dispatcher->blind;
}

QsPen qs_policy_pen(const QsPolicy *policy, gsize index, gsize count)
{
    return policy->uses_d ? qs_pen_variant(policy->pen, index, count) : policy->pen;
}

void qs_policy_choices_fill(void)
{
    gsize counts[QS_N_ASKS] = {[QS_ASK_SETTING] = 1};
    qs_policy_choices[QS_ASK_SETTING][0] = (QsChoice){"automatic", N_("Automatic")};
    for (const QsPolicy *policy = policies; policy < policies + G_N_ELEMENTS(policies); policy++) {
        /* A limit with no waiting says nothing of a real cluster: it only guides a simulation. So
         * does a product's, which is that of another policy. */
        const gboolean solved = policy->limit && policy->limit != qs_no_waiting && !policy->product;
        const gboolean answers[QS_N_ASKS] = {
            [QS_ASK_EQUILIBRIUM] = solved || (policy->exact && !policy->product),
            [QS_ASK_DISTRIBUTION] = solved && !policy->means_only,
            [QS_ASK_TRANSIENT] = policy->transient != NULL,
            [QS_ASK_SIMULATION] = policy->simulator || policy->dispatcher,
            [QS_ASK_SETTING] = policy->product != NULL,
        };
        for (QsAsk ask = 0; ask < QS_N_ASKS; ask++)
            if (answers[ask])
                qs_policy_choices[ask][counts[ask]++] = (QsChoice){policy->key, policy->label};
    }
}

const QsPolicy *qs_policy_next_chosen(const QsProject *project, const char *option,
                                      const QsPolicy *previous)
{
    for (gsize i = previous ? (gsize)(previous - policies) + 1 : 0; i < G_N_ELEMENTS(policies); i++)
        if (qs_project_chose(project, option, policies[i].key))
            return &policies[i];
    return NULL;
}

static gboolean may_draw_twice(const QsPolicy *policy)
{
    return policy->migration != QS_MIGRATION_NONE ||
           (policy->uses_d && !(policy->dispatcher && policy->dispatcher->distinct));
}

gboolean qs_chosen_policies_use(const QsProject *project, const char *option, const char *setting)
{
    for (const QsPolicy *policy = NULL; (policy = qs_policy_next_chosen(project, option, policy));)
        if ((policy->uses_d || !g_str_equal(setting, "d")) &&
            (may_draw_twice(policy) || !g_str_equal(setting, "distinct-probes")) &&
            (policy->uses_overhead || !g_str_equal(setting, "overhead")) &&
            (qs_policy_reads_counts(policy) || !g_str_equal(setting, "refresh")) &&
            (policy->migration != QS_MIGRATION_NONE || !g_str_equal(setting, "migration")))
            return TRUE;
    return FALSE;
}
