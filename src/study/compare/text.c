// SPDX-License-Identifier: GPL-3.0-or-later
/* The table and the finding, both at the project's own load. */
#include "model/size-family.h"
#include "study/common/format.h"
#include "study/common/variability.h"
#include "study/compare/compare.h"

#include <glib/gi18n.h>
#include <math.h>

#define DIGITS 4

typedef struct {
    QsRange ratio;
    double sq, ll; /* these and d are of the last line */
    guint d;
    double miss; /* the relative error of the approximation, if it is on show */
} Summary;

static gboolean wants(const QsProject *project, const char *extra)
{
    return qs_project_choice(project, "compare.curves") != QS_CURVES_MAP &&
           qs_project_chose(project, "compare.extras", extra);
}

/* Less than a millionth is the exact method's own error. */
static double miss_of(const double *values)
{
    return round((values[QS_COMPARED_LLW] / values[QS_COMPARED_SQ] - 1) * 1e6) / 1e6;
}

static void add_headings(const QsProject *project, QsReport *report)
{
    qs_report_add_load_heading(report, project);
    qs_report_add_cells(report, "SQ(d)", "LL(d)", _("Ratio"), NULL);
    if (wants(project, "redundancy"))
        qs_report_add_cell(report, _("Redundancy"));
    if (wants(project, "sq-llw"))
        qs_report_add_cells(report, _("Approximate SQ"), _("Its error"), NULL);
}

static void add_row(const QsProject *project, const QsCompareLine *line, const double *values,
                    QsReport *report)
{
    const QsScenario scenario = qs_project_scenario(project);
    const double typical = qs_size_mean(line->scenario.size);
    const gboolean unstable = qs_scenario_load_with_overhead(&scenario) >= 1;

    qs_report_add_row(report, line->label);
    qs_report_take_cell(report, qs_format_time_like(values[QS_COMPARED_SQ], typical, DIGITS));
    qs_report_take_cell(report, unstable
                                    ? g_strdup(_("unstable"))
                                    : qs_format_time_like(values[QS_COMPARED_LL], typical, DIGITS));
    qs_report_take_cell(report,
                        qs_format_number(unstable ? NAN : values[QS_COMPARED_RATIO], DIGITS));
    if (wants(project, "redundancy"))
        qs_report_take_cell(report,
                            qs_format_time_like(values[QS_COMPARED_REDUNDANCY], typical, DIGITS));
    if (wants(project, "sq-llw")) {

        qs_report_take_cell(report, qs_format_time_like(values[QS_COMPARED_LLW], typical, DIGITS));
        qs_report_take_cell(report, qs_format_change(miss_of(values)));
    }
}

static Summary fill_table(const QsRequest *request, const QsCompareLine *lines, gsize count,
                          const QsNotes *notes, QsReport *report)
{
    const QsProject *project = request->project;
    const QsWork step = qs_work_step(request->work);
    Summary summary = {.ratio = {NAN, NAN}, .sq = NAN, .ll = NAN};

    add_headings(project, report);
    for (gsize i = 0; i < count; i++) {
        double values[QS_COMPARED_WIDTH];
        g_autoptr(GError) error = NULL;
        if (!qs_compare_line_at(project, &lines[i], qs_project_number(project, "load"),
                                report->draft ? QS_DETAIL_DRAFT : QS_DETAIL_FULL, values, notes,
                                &step, &error))
            qs_report_warn(report, "%s: %s", lines[i].label, error->message);
        add_row(project, &lines[i], values, report);
        /* With d = 1 the policies are the same, so the other lines have more to say. */
        if (lines[i].scenario.d > 1 || lines[count - 1].scenario.d == 1)
            summary.ratio = (QsRange){fmin(summary.ratio.min, values[QS_COMPARED_RATIO]),
                                      fmax(summary.ratio.max, values[QS_COMPARED_RATIO])};
        if (i == count - 1) {
            summary.d = lines[i].scenario.d;
            summary.miss = count == 1 ? miss_of(values) : NAN;
            summary.sq = values[QS_COMPARED_SQ];
            summary.ll = values[QS_COMPARED_LL];
        }
    }
    return summary;
}

static gboolean both_infinite(const Summary *summary)
{
    return isinf(summary->sq) && isinf(summary->ll) && isnan(summary->ratio.min);
}

static char *state_loss(const char *percentile, const Summary *summary, const char *load)
{
    g_autofree char *excess = qs_format_percent(1 / summary->ratio.max - 1, 2);
    return percentile ? g_strdup_printf(_("At load %s, late binding loses: the %s response time is "
                                          "%s longer than under SQ(%u)."),
                                        load, percentile, excess, summary->d)
                      : g_strdup_printf(_("At load %s, late binding loses: the mean response time "
                                          "is %s longer than under SQ(%u)."),
                                        load, excess, summary->d);
}

static char *state_miss(const Summary *summary, const char *load)
{
    g_autofree char *miss = qs_format_percent(fabs(summary->miss), 2);
    return g_strdup_printf(summary->miss < 0 ? _("At load %s, the approximation for SQ(%u) gives a "
                                                 "mean response time that is %s too low.")
                                             : _("At load %s, the approximation for SQ(%u) gives a "
                                                 "mean response time that is %s too high."),
                           load, summary->d, miss);
}

static char *state_ratio(const QsProject *project, const Summary *summary, const char *load)
{
    g_autofree char *percentile = qs_compare_percentile_name(project);
    g_autofree char *least = qs_format_number(summary->ratio.min, 3);
    g_autofree char *most = qs_format_number(summary->ratio.max, 3);

    if (strcmp(least, most) != 0)
        return percentile ? g_strdup_printf(_("At load %s, the %s response time is %s to %s times "
                                              "as long under SQ(d) as with late binding."),
                                            load, percentile, least, most)
                          : g_strdup_printf(_("At load %s, the mean response time is %s to %s "
                                              "times as long under SQ(d) as with late binding."),
                                            load, least, most);
    if (strcmp(most, "1") == 0)
        return g_strdup_printf(_("At load %s, late binding makes next to no difference."), load);
    if (summary->ratio.max < 1)
        return state_loss(percentile, summary, load);
    return percentile ? g_strdup_printf(_("At load %s, the %s response time is %s times as long "
                                          "under SQ(%u) as with late binding."),
                                        load, percentile, most, summary->d)
                      : g_strdup_printf(_("At load %s, the mean response time is %s times as long "
                                          "under SQ(%u) as with late binding."),
                                        load, most, summary->d);
}

static char *state_finding(const QsProject *project, const Summary *summary)
{
    const QsScenario scenario = qs_project_scenario(project);
    g_autofree char *load = qs_format_load(scenario.load);

    if (qs_scenario_load_with_overhead(&scenario) >= 1)
        return g_strdup_printf(_("At load %s, the overhead makes late binding unstable."), load);
    if (both_infinite(summary))
        return g_strdup(_("The mean response time is infinite under both policies, so compare a "
                          "percentile instead."));
    if (summary->d == 1 && scenario.overhead == 0)
        return qs_one_probe_finding();
    if (fabs(summary->miss) > 0 && isfinite(summary->miss))
        return state_miss(summary, load);
    if (!isfinite(summary->ratio.max))
        return g_strdup_printf(_("At load %s there is no finite ratio."), load);
    return state_ratio(project, summary, load);
}

static void warn_of_stand_ins(const QsProject *project, QsReport *report)
{
    const QsSize *size = qs_project_size(project);
    const QsSizeFamily *family = qs_size_family(size);
    const gboolean standard =
        family && g_strv_contains((const char *const[]){"det", "exp", "erlang", "hyperexp", NULL},
                                  family->key);
    if (qs_project_choice(project, "compare.curves") != QS_CURVES_BY_D && !standard &&
        !qs_size_varies_within_family(size))
        qs_report_warn(report, "%s",
                       _("The plot varies Erlang and hyperexponential sizes of the same mean as "
                         "yours. Other sizes with the same SCV can behave differently."));
}

void qs_compare_describe(const QsRequest *request, const QsCompareNumbers *numbers,
                         QsReport *report)
{
    const QsProject *project = request->project;
    const QsScenario scenario = qs_project_scenario(project);
    const gboolean map = qs_project_choice(project, "compare.curves") == QS_CURVES_MAP;
    const QsCompareLine own = {scenario, _("Your scenario")};
    g_autoptr(QsMethodList) methods = qs_method_list_new();

    const Summary summary =
        fill_table(request, map ? &own : (const QsCompareLine *)numbers->lines->data,
                   map ? 1 : numbers->lines->len, &(QsNotes){methods, report->warnings}, report);
    qs_method_list_add(methods, NULL, qs_sweep_largest(numbers->sweep, QS_COMPARED_ERROR));
    report->finding = state_finding(project, &summary);
    if (both_infinite(&summary))
        qs_report_add_action(report, _("Compare Percentiles"),
                             g_variant_new_parsed("{'compare.metric': <'percentile'>}"));
    qs_method_list_describe(methods, report);
    warn_of_stand_ins(project, report);
    qs_sweep_report_failures(numbers->sweep, report);
}
