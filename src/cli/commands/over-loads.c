// SPDX-License-Identifier: GPL-3.0-or-later
/* queuescope-cli compare and tolerance: SQ(d) against LL(d), with a row for each load. */
#include "cli/command.h"
#include "study/common/comparison.h"
#include "study/common/format.h"
#include "study/common/sweep.h"

#include <glib/gi18n.h>
#include <math.h>

static const QsFlag flags[] = {
    {"load", "X", N_("Arrival rate per server × mean size, before overhead")},
    {"loads", "LIST", N_("Loads, as 0.5,0.9 or FROM:TO:COUNT")},
    {0},
};

/* From --loads, or from --load; one of them is required. */
static GArray *read_loads(const QsArguments *arguments, GError **error)
{
    const gboolean single = qs_arguments_has(arguments, "load");
    if (single && qs_arguments_has(arguments, "loads"))
        return qs_refuse_null(error, _("Choose one of --load and --loads."));
    if (!single && !qs_arguments_require(arguments, "loads", error))
        return NULL;

    g_autoptr(GArray) loads =
        qs_arguments_list(arguments, single ? "load" : "loads", -INFINITY, INFINITY, error);
    for (guint i = 0; loads && i < loads->len; i++) {
        if (!qs_load_check(g_array_index(loads, double, i), error))
            return NULL;
    }
    return g_steal_pointer(&loads);
}

/* The point function's numbers are the columns, in order, as far as they have keys. A load that
 * fails keeps its row, with the reason; the call fails only if they all do. */
static gboolean add_rows(const QsArguments *arguments, const GArray *loads, const QsChoice *columns,
                         gsize n_columns, QsSweepPoint point, gconstpointer data, QsOutput *output,
                         GError **error)
{
    const QsSweepPlan plan = {.lines = 1,
                              .length = loads->len,
                              .width = n_columns,
                              .x = (const double *)loads->data,
                              .point = point,
                              .data = data};
    const QsWork *work = qs_arguments_work(arguments);
    g_autoptr(QsSweep) sweep = qs_sweep_run(&plan, work, error);
    if (!sweep)
        return FALSE;

    gsize failed = 0;
    for (gsize i = 0; i < sweep->length; i++) {
        QsOutput *row = qs_output_row(output);
        qs_output_number(row, "load", _("Load"), sweep->x[i]);
        for (gsize j = 0; j < n_columns && columns[j].key; j++)
            qs_output_number(row, columns[j].key, _(columns[j].label),
                             qs_sweep_values(sweep, 0, i)[j]);
        qs_output_text(row, "failure", NULL, sweep->failures[i]);
        qs_output_warn(output, sweep->failures[i]);
        failed += sweep->failures[i] != NULL;
    }
    /* A sweep keeps only a failure's words, and the exit code needs its kind. */
    g_autofree double *values = g_new(double, n_columns);
    return failed < sweep->length || point(0, sweep->x[0], values, data, work, error);
}

typedef struct {
    QsScenario scenario;
    QsMeasure measure;
} Question;

static const QsChoice compare_columns[QS_COMPARED_COUNT] = {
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

static gboolean run_compare(QsArguments *arguments, QsOutput *output, GError **error)
{
    Question question = {.measure.detail = QS_DETAIL_FULL};
    g_autoptr(GArray) loads = read_loads(arguments, error);
    if (!loads || !QS_ARGUMENTS_FILL(arguments, QsMeasure, &question.measure, error) ||
        !qs_arguments_scenario(arguments, &question.scenario, error))
        return FALSE;

    add_notes(question, loads, output);
    return add_rows(arguments, loads, compare_columns, G_N_ELEMENTS(compare_columns), compare_at,
                    &question, output, error);
}

const QsCommand qs_compare_command = {
    .name = "compare",
    .summary = N_("SQ(d)’s mean response time against LL(d)’s, over loads"),
    .takes = QS_TAKES("size", "d", "overhead", "compare.percentile"),
    .flags = flags,
    .run = run_compare,
};

static const QsChoice tolerance_columns[QS_TOLERATED_COUNT] = {
    [QS_TOLERATED_OVERHEAD] = {"overhead", N_("Tolerable overhead")},
    [QS_TOLERATED_SHARE] = {"share", N_("Share of the mean job")},
    [QS_TOLERATED_ERROR] = {"error_estimate", N_("Relative error")},
};

static gboolean tolerate_at(gsize line, double load, double *values, gconstpointer data,
                            const QsWork *work, GError **error)
{
    QsScenario scenario = *(const QsScenario *)data;
    scenario.load = load;
    return qs_tolerate(&scenario, QS_DETAIL_MEANS, values, work, error);
}

static gboolean run_tolerance(QsArguments *arguments, QsOutput *output, GError **error)
{
    QsScenario scenario;
    g_autoptr(GArray) loads = read_loads(arguments, error);
    if (!loads || !qs_arguments_scenario(arguments, &scenario, error))
        return FALSE;
    qs_output_text(output, "method_name", _("Method"), _(QS_TOLERANCE_METHOD));
    return add_rows(arguments, loads, tolerance_columns, G_N_ELEMENTS(tolerance_columns),
                    tolerate_at, &scenario, output, error);
}

const QsCommand qs_tolerance_command = {
    .name = "tolerance",
    .summary = N_("The largest overhead at which late binding still wins, over loads"),
    .takes = QS_TAKES("size", "d"),
    .flags = flags,
    .run = run_tolerance,
};
