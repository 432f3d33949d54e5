// SPDX-License-Identifier: GPL-3.0-or-later
/* Is late binding worth it? SQ(d)'s response time over LL(d)'s, at every load. */
#include "study/compare/compare.h"

#include "model/error.h"
#include "study/common/format.h"
#include "study/common/load-axis.h"
#include "study/common/options.h"
#include "study/common/variability.h"

#include <glib/gi18n.h>
#include <math.h>

#define MIN_MAP_SCV 0.125
#define MAX_MAP_SCV 100

static const QsChoice curve_choices[] = {{"d", N_("A curve for each d")},
                                         {"variability", N_("A curve for each variability")},
                                         {"map", N_("Heat map")},
                                         {0}};
static const QsChoice show_choices[] = {
    {"ratio", N_("Ratio")}, {"times", N_("Response times")}, {0}};
static const QsChoice metric_choices[] = {
    {"mean", N_("Mean")}, {"percentile", N_("Percentile")}, {0}};
/* The policies of QS_COMPARED_REDUNDANCY and QS_COMPARED_LLW. */
static const QsChoice extra_choices[] = {
    {"redundancy", N_("Redundancy")}, {"sq-llw", N_("Approximate SQ (Li, Lui and Wang)")}, {0}};

static QsCurves curves_of(const QsProject *project)
{
    return qs_project_choice(project, "compare.curves");
}

static gboolean shows_curves(const QsProject *project)
{
    return curves_of(project) != QS_CURVES_MAP;
}

static gboolean uses_percentile(const QsProject *project)
{
    return qs_project_chose(project, "compare.metric", "percentile");
}

static const QsOption options[] = {
    QS_CHOICE(.key = "compare.curves", .label = N_("Plot"), .initial = "d",
              .choices = curve_choices),
    QS_NUMBERS(.key = "compare.scvs", .label = N_("Variabilities (SCV)"),
               .hint = N_("0 is equal sizes, 1 exponential"), .flags = QS_OPTION_SET,
               .initial = "1,5,20", .max = 1e6, .min_count = 1, .max_count = 8,
               .when = {"compare.curves", "variability"}),
    QS_CHOICE(.key = "compare.show", .label = N_("Show"), .flags = QS_OPTION_DISPLAY,
              .initial = "ratio", .choices = show_choices, .applies = shows_curves),
    QS_CHOICE(.key = "compare.metric", .label = N_("Measure"), .initial = "mean",
              .choices = metric_choices),
    QS_NUMBER(.key = "compare.percentile", .label = N_("Percentile"), .initial = "99", .min = 1,
              .max = 99.9999, .slider_min = 50, .slider_max = 99.9, .applies = uses_percentile,
              .member = QS_MEMBER(QsMeasure, percentile),
              .flag = {"percentile", "P",
                       N_("Compare this percentile, such as 99, instead of the means")},
              .flag_initial = ""),
    QS_NEAR_ONE(.key = "compare.near-one"),
    QS_CHOICES(.key = "compare.extras", .label = N_("More curves"), .initial = "",
               .choices = extra_choices, .applies = shows_curves),
    {0},
};

typedef struct {
    const QsRequest *request;
    GArray *lines;
} Sweeping;

char *qs_compare_percentile_name(const QsProject *project)
{
    if (!uses_percentile(project))
        return NULL;
    g_autofree char *number = qs_format_number(qs_project_number(project, "compare.percentile"), 6);
    return g_strconcat("p", number, NULL);
}

static double measure_extra(const QsPolicy *policy, const QsScenario *scenario, QsMeasure measure,
                            const QsNotes *notes, const QsWork *work)
{
    g_autoptr(GError) error = NULL;
    QsMeasured measured = {NAN, NAN, 0};
    if (!qs_measure(policy, scenario, measure, &measured, notes, work, &error) && notes)
        qs_sentences_printf(notes->warnings, "%s: %s", _(policy->label), error->message);
    else if (isnan(measured.value) && notes)
        qs_sentences_add(notes->warnings,
                         _("Li, Lui and Wang’s approximation gives no percentiles."));
    return measured.value;
}

gboolean qs_compare_line_at(const QsProject *project, const QsCompareLine *line, double load,
                            QsDetail detail, double *values, const QsNotes *notes,
                            const QsWork *work, GError **error)
{
    QsScenario scenario = line->scenario;
    QsMeasure measure = {.detail = detail};
    scenario.load = load;
    QS_PROJECT_FILL(project, QsMeasure, &measure);
    /* The approximation's error is in the table, and would hide that of the exact methods. */
    const QsNotes extra_notes = {NULL, notes ? notes->warnings : NULL};

    for (gsize i = 0; i < QS_COMPARED_WIDTH; i++)
        values[i] = NAN;
    if (!qs_compare(&scenario, measure, values, notes, work, error))
        return FALSE;
    for (gsize i = 0; extra_choices[i].key; i++) {
        const char *key = extra_choices[i].key;
        values[QS_COMPARED_REDUNDANCY + i] =
            shows_curves(project) && qs_project_chose(project, "compare.extras", key)
                ? measure_extra(qs_policy_find(key), &scenario, measure,
                                notes ? &extra_notes : NULL, work)
                : NAN;
    }
    return TRUE;
}

static void line_clear(gpointer data)
{
    QsCompareLine *line = data;
    qs_size_unref((QsSize *)line->scenario.size);
    g_free(line->label);
}

static gboolean add_varied_line(GArray *lines, const QsScenario *scenario, double scv,
                                GError **error)
{
    g_autoptr(QsSize) size = qs_size_with_scv(scenario->size, scv, error);
    if (!size)
        return FALSE;
    /* Neighbouring values can round to the same Erlang law. */
    if (lines->len > 0 &&
        qs_size_scv(g_array_index(lines, QsCompareLine, lines->len - 1).scenario.size) ==
            qs_size_scv(size))
        return TRUE;
    g_autofree char *number = qs_format_number(qs_size_scv(size), 3);
    QsCompareLine line = {*scenario, g_strdup_printf(_("SCV %s"), number)};
    line.scenario.size = g_steal_pointer(&size);
    g_array_append_val(lines, line);
    return TRUE;
}

static GArray *list_lines(const QsProject *project, GError **error)
{
    const QsScenario scenario = qs_project_scenario(project);
    const QsCurves curves = curves_of(project);
    gsize count = 0;
    const double *values =
        qs_project_numbers(project, curves == QS_CURVES_BY_D ? "d" : "compare.scvs", &count);
    g_autofree double *rows = NULL;
    g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(QsCompareLine));
    g_array_set_clear_func(lines, line_clear);

    if (curves == QS_CURVES_MAP) {
        const QsRange scvs = {MIN_MAP_SCV, MAX_MAP_SCV};
        count = qs_size_varies_within_family(scenario.size) || uses_percentile(project) ? 14 : 30;
        values = rows = qs_sweep_grid(QS_SCALE_LOG, scvs, scvs, count);
    }
    for (gsize i = 0; i < count; i++) {
        if (curves == QS_CURVES_BY_D) {
            QsCompareLine line = {scenario, g_strdup_printf("d = %.0f", values[i])};
            line.scenario.d = (guint)values[i];
            qs_size_ref(scenario.size);
            g_array_append_val(lines, line);
        } else if (!add_varied_line(lines, &scenario, values[i], error)) {
            return NULL;
        }
    }
    return g_steal_pointer(&lines);
}

static gsize points_for(const QsProject *project, const GArray *lines)
{
    const QsCompareLine *last = &g_array_index(lines, QsCompareLine, lines->len - 1);
    const gboolean quick = qs_size_phase_type(last->scenario.size) && !uses_percentile(project);
    if (curves_of(project) == QS_CURVES_MAP)
        return quick ? 45 : 23;
    return quick ? 199 : 67;
}

static QsCompareNumbers *numbers_new(GArray *lines, QsSweep *sweep)
{
    QsCompareNumbers *numbers = g_atomic_rc_box_new(QsCompareNumbers);
    *numbers = (QsCompareNumbers){g_array_ref(lines), sweep};
    return numbers;
}

static void clear(gpointer box)
{
    QsCompareNumbers *numbers = box;
    g_array_unref(numbers->lines);
    qs_sweep_unref(numbers->sweep);
}

static gboolean sweep_point(gsize line, double load, double *values, gconstpointer data,
                            const QsWork *work, GError **error)
{
    const Sweeping *sweeping = data;
    return qs_compare_line_at(sweeping->request->project,
                              &g_array_index(sweeping->lines, QsCompareLine, line), load,
                              QS_DETAIL_DRAFT, values, NULL, work, error);
}

static void show_draft(QsSweep *partial, gconstpointer data)
{
    const Sweeping *sweeping = data;
    qs_request_publish(sweeping->request, numbers_new(sweeping->lines, partial));
}

static gpointer compute(const QsRequest *request, GError **error)
{
    const QsProject *project = request->project;
    g_autoptr(GArray) lines = list_lines(project, error);
    if (!lines)
        return NULL;

    const QsScenario scenario = qs_project_scenario(project);
    g_autoptr(GArray) loads =
        qs_load_grid(request, qs_project_toggle(project, "compare.near-one"),
                     points_for(project, lines), qs_scenario_unstable_load(&scenario));
    const QsSweepPlan plan = {.lines = lines->len,
                              .length = loads->len,
                              .width = QS_COMPARED_WIDTH,
                              .x = (const double *)loads->data,
                              .effort = QS_COMPARED_EFFORT,
                              .point = sweep_point,
                              .draft = qs_request_wants_drafts(request) ? show_draft : NULL,
                              .data = &(Sweeping){request, lines}};
    QsSweep *sweep = qs_sweep_run(&plan, request->work, error);
    return sweep ? numbers_new(lines, sweep) : NULL;
}

static void present(const QsRequest *request, gconstpointer numbers, QsReport *report)
{
    g_autoptr(QsFigure) figure = qs_compare_figure(request->project, numbers);
    if (report->draft || qs_figure_has_data(figure))
        report->figure = g_steal_pointer(&figure);
    qs_compare_describe(request, numbers, report);
}

static GVariant *pick(const QsProject *project, double load, double scv)
{
    if (curves_of(project) != QS_CURVES_MAP || !(load > 0 && load < 1 && scv > 0))
        return NULL;
    g_autoptr(QsSize) size =
        qs_size_with_scv(qs_project_size(project), qs_round_to_digits(scv, 2), NULL);
    if (!size)
        return NULL;
    g_autofree char *spec = qs_size_to_spec(size);
    const double scale = pow(10, 2 + floor(-log10(fmin(1 - load, 10 * load))));
    return g_variant_new_parsed("{'load': <%d>, 'size': <%s>}", round(load * scale) / scale, spec);
}

/* A curve for each variability takes from the sizes only their family, their mean and, past an SCV
 * of 1, a hyperexponential law's shape. */
static gboolean uses(const QsProject *project, const char *key)
{
    if (curves_of(project) != QS_CURVES_BY_VARIABILITY || !g_str_has_prefix(key, "size.") ||
        g_str_equal(key, "size.mean"))
        return TRUE;
    gsize count = 0;
    const double *scvs = qs_project_numbers(project, "compare.scvs", &count);
    return g_str_equal(key, "size.f") &&
           g_str_has_prefix(qs_project_text(project, "size"), "hyperexp") && scvs[count - 1] > 1;
}

const QsStudy qs_compare_study = {
    .key = "compare",
    .label = N_("SQ(d) vs LL(d)"),
    .explanation = N_(
        "The ratio is the response time under SQ(d), which joins the shortest of d queues, "
        "divided by that under LL(d), which late binding gives. Above 1, late binding wins; at 2 "
        "it halves the time. It gains most when sizes vary, because a short queue can then hide a "
        "long job. Variability is measured by the SCV: the variance of the sizes over their "
        "squared mean.\n\n"
        "Only late binding pays the overhead, on every job, so at a high enough load it loses. "
        "Stretching the high loads gives 0.9, 0.99 and 0.999 equal room. Click the heat map to "
        "make a point your scenario.\n\n"
        "The model has very many identical servers, each serving its jobs one at a time in order "
        "of arrival, and jobs that arrive at random (Poisson) with independent sizes."),
    .flags = QS_STUDY_USES_LOAD | QS_STUDY_USES_D | QS_STUDY_USES_OVERHEAD | QS_STUDY_ZOOM_COMPUTES,
    .options = options,
    .main_keys = QS_KEYS("load", "d", "compare.curves", "compare.scvs", "compare.metric",
                         "compare.percentile"),
    .compute = compute,
    .clear = clear,
    .present = present,
    .pick = pick,
    .uses = uses,
    .display_keys = QS_KEYS("load"),
};
