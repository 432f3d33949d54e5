// SPDX-License-Identifier: GPL-3.0-or-later
/* A simulation's results, in the form in which a project keeps them: a dictionary for each case.
 * A member that is missing keeps its first value, and one that is not known is passed over, so
 * the simulator's result can grow. */
#include "study/simulation/simulation.h"

#include "sim/histogram.h"

#include <math.h>

#define FORM "aa{sv}"

typedef struct {
    const char *key; /* never changes */
    QsMember member;
} Field;

// clang-format off
#define FIELD(key, name) {key, QS_MEMBER(QsSimResult, name)}
// clang-format on

static const Field fields[] = {
    FIELD("mean-response", mean_response.value),
    FIELD("mean-response-margin", mean_response.margin),
    FIELD("mean-wait", mean_wait.value),
    FIELD("mean-wait-margin", mean_wait.margin),
    FIELD("probe-rate", probe_rate),
    FIELD("load", load),
    FIELD("overhead", overhead),
    FIELD("jobs", jobs),
    FIELD("counted", counted),
    FIELD("unsettled", unsettled),
    FIELD("unstable", unstable),
    FIELD("misses-tail", misses_tail),
    FIELD("exceeds-sizes", exceeds_sizes),
};

static GVariant *value_of(const QsSimResult *result, const QsMember *member)
{
    gconstpointer place = (const char *)result + member->offset;
    return g_variant_new_double(member->type == 'd'   ? *(const double *)place
                                : member->type == 't' ? (double)*(const guint64 *)place
                                                      : *(const gboolean *)place);
}

static GVariant *name_of(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    const QsScenario scenario = qs_simulation_scenario(numbers, one);
    return g_variant_new("(sudud)", numbers->curves[one.curve].policy->key, scenario.d,
                         scenario.load, scenario.servers, numbers->steps[one.step]);
}

static void put_numbers(GVariantBuilder *entry, const char *key, gconstpointer numbers, gsize count)
{
    if (numbers)
        g_variant_builder_add(
            entry, "{sv}", key,
            g_variant_new_fixed_array(G_VARIANT_TYPE_DOUBLE, numbers, count, sizeof(double)));
}

static GVariant *pack_case(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    const QsSimResult *result = qs_simulation_result(numbers, one);
    const gsize servers = qs_simulation_scenario(numbers, one).servers;
    g_auto(GVariantBuilder) entry = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_VARDICT);
    g_variant_builder_add(&entry, "{sv}", "case", name_of(numbers, one));
    for (const Field *field = fields; field < fields + G_N_ELEMENTS(fields); field++)
        g_variant_builder_add(&entry, "{sv}", field->key, value_of(result, &field->member));
    g_variant_builder_add(
        &entry, "{sv}", "warnings",
        g_variant_new_strv((const char *const *)result->warnings->pdata, result->warnings->len));
    g_variant_builder_add(&entry, "{sv}", "first-bin",
                          g_variant_new_uint32((guint32)result->first_bin));
    put_numbers(&entry, "ccdf", result->ccdf, result->n_bins + 1);
    put_numbers(&entry, "ccdf-margins", result->ccdf_margins,
                result->n_bins / QS_BINS_PER_GROUP + 1);
    put_numbers(&entry, "shares", result->shares, 2 * servers);
    put_numbers(&entry, "utilisations", result->utilisations, 2 * servers);
    return g_variant_builder_end(&entry);
}

GVariant *qs_simulation_pack(const QsSimulationNumbers *numbers)
{
    g_auto(GVariantBuilder) cases = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE(FORM));
    for (gsize i = 0; i < numbers->n_curves * numbers->n_steps; i++)
        if (qs_simulation_result(numbers, qs_simulation_case(numbers, i)))
            g_variant_builder_add_value(&cases, pack_case(numbers, qs_simulation_case(numbers, i)));
    return g_variant_builder_end(&cases);
}

/* NULL, with a count of 0, if it has none. */
static gpointer dup_numbers(GVariant *entry, const char *key, gsize *count)
{
    g_autoptr(GVariant) list = g_variant_lookup_value(entry, key, G_VARIANT_TYPE("ad"));
    *count = 0;
    gconstpointer numbers = list ? g_variant_get_fixed_array(list, count, sizeof(double)) : NULL;
    return g_memdup2(numbers, *count * sizeof(double));
}

static gboolean read_histogram(GVariant *entry, QsSimResult *result)
{
    guint32 first = 0;
    gsize edges, margins;
    g_variant_lookup(entry, "first-bin", "u", &first);
    result->ccdf = dup_numbers(entry, "ccdf", &edges);
    result->ccdf_margins = dup_numbers(entry, "ccdf-margins", &margins);
    if (margins < 2 || edges != (margins - 1) * QS_BINS_PER_GROUP + 1 ||
        first + edges > QS_BINS + 1)
        return FALSE;
    result->first_bin = first;
    result->n_bins = edges - 1;
    for (gsize i = 0; i < result->n_bins; i++)
        if (!(result->ccdf[i] >= result->ccdf[i + 1]))
            return FALSE;
    return result->ccdf[0] == 1 && result->ccdf[result->n_bins] == 0;
}

static gboolean read_case(GVariant *entry, gsize servers, QsSimResult *result)
{
    for (const Field *field = fields; field < fields + G_N_ELEMENTS(fields); field++) {
        double value;
        if (!g_variant_lookup(entry, field->key, "d", &value))
            continue;
        if (field->member.type != 'd' &&
            !(value >= 0 && value <= (field->member.type == 't' ? 1e18 : 1)))
            return FALSE;
        qs_member_store(&field->member, result, &value);
    }
    g_autofree const char **warnings = NULL;
    g_variant_lookup(entry, "warnings", "^a&s", &warnings);
    for (const char **warning = warnings; warning && *warning; warning++)
        g_ptr_array_add(result->warnings, g_strdup(*warning));
    result->complete = TRUE;
    if (result->unstable)
        return result->warnings->len > 0;

    gsize shares, utilisations;
    result->shares = dup_numbers(entry, "shares", &shares);
    result->utilisations = dup_numbers(entry, "utilisations", &utilisations);
    return (shares == 0 || shares == 2 * servers) &&
           (utilisations == 0 || utilisations == 2 * servers) &&
           isfinite(result->mean_response.value) && read_histogram(entry, result);
}

gboolean qs_simulation_unpack(GVariant *results, QsSimulationNumbers *numbers)
{
    const gsize n_cases = numbers->n_curves * numbers->n_steps;
    if (!g_variant_is_of_type(results, G_VARIANT_TYPE(FORM)) ||
        g_variant_n_children(results) > n_cases)
        return FALSE;
    for (gsize k = 0; k < g_variant_n_children(results); k++) {
        g_autoptr(GVariant) entry = g_variant_get_child_value(results, k);
        g_autoptr(GVariant) saved_name = g_variant_lookup_value(entry, "case", NULL);
        gsize i = 0;
        for (; saved_name && i < n_cases; i++) {
            g_autoptr(GVariant) name =
                g_variant_ref_sink(name_of(numbers, qs_simulation_case(numbers, i)));
            if (g_variant_equal(name, saved_name))
                break;
        }
        const QsSimulationCase one = qs_simulation_case(numbers, i);
        if (!saved_name || i == n_cases || qs_simulation_result(numbers, one))
            return FALSE;
        QsSimPlan plan = numbers->curves[one.curve].plan;
        plan.scenario = qs_simulation_scenario(numbers, one);
        QsSimResult *result = numbers->curves[one.curve].results[one.step] =
            qs_sim_result_new(&plan);
        if (!read_case(entry, plan.scenario.servers, result))
            return FALSE;
    }
    return TRUE;
}
