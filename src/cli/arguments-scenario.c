// SPDX-License-Identifier: GPL-3.0-or-later
/* The common options as a scenario, and the traces that they name. */
#include "cli/arguments-private.h"

#include "model/error.h"
#include "recover/recover.h"

#include <glib/gi18n.h>

static const QsTrace *read_trace(QsArguments *arguments, const char *path, GError **error)
{
    /* So that "./jobs.csv" and "jobs.csv" are one trace, whose jobs keep their own sizes. */
    g_autofree char *key = path ? g_canonicalize_filename(path, NULL) : g_strdup("");
    QsTrace *trace = g_hash_table_lookup(arguments->traces, key);
    if (trace)
        return trace;
    g_autoptr(QsImportReport) report = NULL;
    trace = qs_read_trace_argument(arguments, path, arguments->warnings, &report, error);
    if (trace)
        g_hash_table_insert(arguments->traces, g_steal_pointer(&key), trace);
    return trace;
}

const QsTrace *qs_arguments_trace(QsArguments *arguments, const char *path, GError **error)
{
    const QsTrace *trace = read_trace(arguments, path, error);
    if (trace)
        g_ptr_array_add(arguments->replayed, (gpointer)trace);
    return trace;
}

const QsTrace *qs_arguments_size_trace(const QsArguments *arguments)
{
    return arguments->size_trace;
}

void qs_arguments_report(const QsArguments *arguments, QsOutput *output)
{
    const QsTrace *trace = arguments->size_trace;
    qs_output_warn_all(output, arguments->warnings);
    if (trace && qs_trace_is_of_requests(trace) && !arguments->command->judges_logs)
        qs_output_warn(output, _("The logged times are taken as job sizes, though they may include "
                                 "queueing inside the servers. The command whatif takes that out, "
                                 "where the log names each request’s server."));
    if (trace && !g_ptr_array_find(arguments->replayed, trace, NULL))
        qs_output_warn(output, qs_trace_arrival_warning(trace));
}

gboolean qs_arguments_size(QsArguments *arguments, const QsSize **size, GError **error)
{
    const char *spec = qs_arguments_text(arguments, "size");

    g_clear_pointer(&arguments->size, qs_size_unref);
    if (spec && (strcmp(spec, QS_SIZE_FROM_TRACE) == 0 || strcmp(spec, QS_TRACE_PREFIX) == 0))
        return qs_refuse(error, _("Sizes from a trace need its file, as in trace:jobs.csv."));
    if (spec && g_str_has_prefix(spec, QS_TRACE_PREFIX)) {
        arguments->size_trace = read_trace(arguments, spec + strlen(QS_TRACE_PREFIX), error);
        if (arguments->size_trace)
            arguments->size = qs_size_ref(qs_trace_size(arguments->size_trace));
    } else {
        arguments->size =
            qs_size_parse(spec ? spec : qs_project_find_option("size")->flag_initial, error);
    }
    *size = arguments->size;
    return *size != NULL;
}

static gboolean check_cluster(QsArguments *arguments, QsScenario *scenario, GError **error)
{
    const guint listed = MAX(scenario->n_speeds, scenario->n_weights);
    if (listed > 0 && !qs_arguments_has(arguments, "servers"))
        scenario->servers = scenario->n_speeds > 0 ? scenario->n_speeds : listed;
    if (scenario->n_speeds > 0 && scenario->n_speeds != scenario->servers)
        return qs_refuse(error, _("--%s needs one value for each of the %u servers, not %u."),
                         "speeds", scenario->servers, scenario->n_speeds);
    if (scenario->n_weights > 0 && scenario->n_weights != scenario->servers)
        return qs_refuse(error, _("--%s needs one value for each of the %u servers, not %u."),
                         "weights", scenario->servers, scenario->n_weights);
    if (qs_arguments_has(arguments, "cores") && scenario->cores == 0)
        return qs_refuse(error, _("--cores must be at least 1."));
    if (scenario->cores > qs_scenario_workers(scenario))
        qs_sentences_add(arguments->warnings,
                         _("A server has more cores than workers, so the rest of them stay idle."));
    return TRUE;
}

gboolean qs_arguments_scenario(QsArguments *arguments, QsScenario *scenario, GError **error)
{
    const QsGivenFlag *load = qs_arguments_find(arguments, "load");
    *scenario = qs_scenario_new(NULL, 0.5); /* a command that takes no load finds or sweeps it */
    const gboolean needs_load = load && load->option && !qs_arguments_find(arguments, "rate");
    return (!needs_load || qs_arguments_require(arguments, "load", error)) &&
           QS_ARGUMENTS_FILL(arguments, QsScenario, scenario, error) &&
           check_cluster(arguments, scenario, error) &&
           qs_arguments_size(arguments, &scenario->size, error);
}

static gboolean check_probing(const QsArguments *arguments, const QsPolicy *policy, GError **error)
{
    const int given =
        qs_arguments_has(arguments, "probe-rate") + qs_arguments_has(arguments, "probes");
    if (policy->migration == QS_MIGRATION_NONE)
        return given == 0 ||
               qs_refuse(error, _("--probe-rate and --probes apply only to steal and share."));
    return given == 1 ||
           qs_refuse(error, _("Stealing and sharing need one of --probe-rate and --probes."));
}

const QsPolicy *qs_arguments_policy(QsArguments *arguments, QsScenario *scenario, GError **error)
{
    const QsChoice *choices = arguments->command->policies;
    guint index = 0;
    if (!qs_arguments_choice(arguments, "policy", choices, &index, error))
        return NULL;
    const QsPolicy *policy = qs_policy_find(choices[index].key);
    if (!check_probing(arguments, policy, error) ||
        !qs_arguments_scenario(arguments, scenario, error))
        return NULL;
    if (scenario->overhead > 0 && !policy->uses_overhead)
        qs_sentences_add(arguments->warnings,
                         _("Only late binding pays the overhead, so it plays no part here."));
    if (scenario->refresh > 0 && !qs_policy_reads_counts(policy))
        qs_sentences_add(arguments->warnings,
                         _("This policy reads no counts, so their age plays no part here."));
    return policy;
}
