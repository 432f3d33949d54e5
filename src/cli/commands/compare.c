// SPDX-License-Identifier: GPL-3.0-or-later
/* queuescope-cli compare: SQ(d) against LL(d), load by load. */
#include "cli/load-rows.h"
#include "study/common/comparison.h"
#include "study/common/format.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
    QsScenario scenario;
    QsMeasure measure;
} Question;

static const QsFlag flags[] = {QS_LOADS_FLAGS, {0}};

static const QsChoice columns[QS_COMPARED_COUNT] = {
    [QS_COMPARED_SQ] = {"sq", N_("SQ(d)")},
    [QS_COMPARED_LL] = {"ll", N_("LL(d)")},
    [QS_COMPARED_RATIO] = {"ratio", N_("Ratio")},
    [QS_COMPARED_ERROR] = {"error_estimate", N_("Relative error")},
};

static gboolean compare_at(gsize line, double load, double *values, gconstpointer data,
                           const QsWork *work, GError **error)
{
    Question question = *(const Question *)data;
    question.scenario.load = load;
    return qs_compare(&question.scenario, question.measure, values, NULL, work, error);
}

/* The method, and such warnings as an infinite mean, are the same at every stable load. */
static void add_notes(Question question, const GArray *loads, QsOutput *output)
{
    g_autoptr(QsMethodList) methods = qs_method_list_new();
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    const double unstable = qs_scenario_unstable_load(&question.scenario);
    double values[QS_COMPARED_COUNT];
    double highest = 0;

    question.scenario.load = unstable / 2;
    for (guint i = 0; i < loads->len; i++) {
        question.scenario.load = fmin(question.scenario.load, g_array_index(loads, double, i));
        highest = fmax(highest, g_array_index(loads, double, i));
    }
    const gboolean solved = qs_compare(&question.scenario, question.measure, values,
                                       &(QsNotes){methods, warnings}, NULL, NULL);
    g_autofree char *names = qs_method_list_names(methods);
    qs_output_text(output, "method_name", _("Method"), names);
    qs_output_warn_all(output, warnings);
    if (solved && isinf(values[QS_COMPARED_SQ]) && isinf(values[QS_COMPARED_LL]))
        qs_output_warn(output, _("With so heavy a tail both are infinite, and there is no ratio. "
                                 "Try a larger d, or --percentile."));

    if (highest >= unstable) {
        g_autofree char *load = qs_format_load(unstable);
        g_autofree char *warning = g_strdup_printf(
            _("With this overhead, late binding is unstable from load %s on."), load);
        qs_output_warn(output, warning);
    }
}

static gboolean run(QsArguments *arguments, QsOutput *output, GError **error)
{
    Question question = {.measure.detail = QS_DETAIL_FULL};
    g_autoptr(GArray) loads = qs_arguments_loads(arguments, error);
    if (!loads || !QS_ARGUMENTS_FILL(arguments, QsMeasure, &question.measure, error) ||
        !qs_arguments_scenario(arguments, &question.scenario, error))
        return FALSE;

    add_notes(question, loads, output);
    return qs_add_load_rows(arguments, loads, columns, G_N_ELEMENTS(columns), compare_at, &question,
                            output, error);
}

const QsCommand qs_compare_command = {
    .name = "compare",
    .summary = N_("SQ(d)’s mean response time against LL(d)’s, over loads"),
    .takes = QS_TAKES("size", "d", "overhead", "compare.percentile"),
    .flags = flags,
    .run = run,
};
