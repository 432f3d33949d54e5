// SPDX-License-Identifier: GPL-3.0-or-later
/* Runs the studies, with the user's own settings wherever those describe the system. */
#include "study/system-report/system-report.h"

#include "study/advisor/advisor.h"
#include "study/common/format.h"
#include "study/project/log.h"

#include <glib/gi18n.h>
#include <math.h>

#define BALANCERS_SHARE 0.25 /* of the whole time, roughly */

typedef struct {
    const QsWork *whole;
    double from, to;
} Stage;

static void report_progress(double fraction, gpointer data)
{
    const Stage *stage = data;
    qs_work_progress(stage->whole, stage->from + fraction * (stage->to - stage->from));
}

/* NULL only if it is cancelled. */
static QsReport *run_panel(QsProject **project, const char *panel, Stage stage, GError **error)
{
    QsWork work = stage.whole ? *stage.whole : (QsWork){.threads = 1};
    work.progress = report_progress;
    work.progress_data = &stage;
    g_autoptr(GError) failure = NULL;

    report_progress(0, &stage);
    qs_project_set_text(project, "panel", panel, NULL);
    QsReport *report =
        qs_study_run(*project, (QsRange){NAN, NAN}, NULL, &work, NULL, NULL, &failure);
    if (report || qs_work_cancelled(&work, error))
        return report;
    report = qs_report_new();
    report->finding = g_strdup_printf(_("This could not be worked out. %s"), failure->message);
    return report;
}

/* Unless the user has narrowed them, the Advisor sizes the settings that can be had: those of the
 * chosen product, or else of the log's, or else of any. */
static void choose_policies(QsProject **project)
{
    const char *product = qs_project_chose(*project, "balancers.product", "automatic")
                              ? qs_trace_log(qs_project_trace(*project))->format
                              : qs_project_text(*project, "balancers.product");
    const QsChoice *offer = &qs_advice_offers[QS_ADVISE_BALANCERS];
    for (const QsChoice *other = offer + 1; other->key; other++)
        offer = g_strcmp0(other->key, product) == 0 ? other : offer;
    if (qs_project_choice(*project, "advisor.policies") == QS_ADVISE_ALL)
        qs_project_set_text(project, "advisor.policies", offer->key, NULL);
}

static char *describe_target(QsTarget target)
{
    g_autofree char *time = qs_format_time(target.time, 3);
    /* Translators: as in “p99 within 500 ms”. */
    return g_strdup_printf(_("%s within %s"), qs_metric_phrase(target.metric), time);
}

static gboolean choose_target(QsSystemReport *report, const QsTarget *given, GError **error)
{
    QsProject **project = &report->project;
    qs_project_set_text(project, "panel", "advisor", NULL);
    if (given && !qs_project_apply(project,
                                   g_variant_new_parsed("{'advisor.metric': <%s>, "
                                                        "'advisor.target': <%d>}",
                                                        qs_metrics[given->metric].key, given->time),
                                   error))
        return FALSE;

    const QsGoal goal = qs_advisor_goal(*project);
    const gboolean is_set = given || qs_project_has_own_target(*project);
    const gboolean stands = is_set && qs_target_is_met(goal.target, qs_goal_floor(&goal));
    report->target = goal.target;
    report->target.time = stands ? goal.target.time : qs_advisor_suggest_target(&goal);

    g_autofree char *asked = describe_target(goal.target), *used = describe_target(report->target);
    g_autofree char *floor = qs_format_time(qs_advisor_typical_floor(&goal), 3);
    report->target_note =
        stands   ? g_strdup_printf(_("The target is to keep %s."), used)
        : is_set ? g_strdup_printf(_("The target that was set, to keep %s, cannot be met: with no "
                                     "waiting at all it is %s. This report sizes for %s instead."),
                                   asked, floor, used)
                 : g_strdup_printf(_("No target was set for this log, so this report chose one: to "
                                     "keep %s. That is about half as much again as the %s that it "
                                     "would be with no waiting at all."),
                                   used, floor);
    return qs_project_set(project, "advisor.target", g_variant_new_double(report->target.time),
                          error);
}

QsSystemReport *qs_system_report_new(const QsProject *project, const QsTarget *target,
                                     const QsWork *work, GError **error)
{
    if (!qs_project_trace(project))
        return qs_refuse_null(error, _("A report needs a log, and this project has none."));
    g_autoptr(QsSystemReport) report = g_new0(QsSystemReport, 1);
    report->project = qs_project_ref(project);
    qs_project_apply(&report->project,
                     g_variant_new_parsed("{'size': <%s>, 'traces.view': <'rate'>, "
                                          "'traces.fit': <'none'>, 'balancers.plot': <'tails'>, "
                                          "'advisor.plot': <'servers'>}",
                                          QS_SIZE_FROM_TRACE),
                     NULL);
    choose_policies(&report->project);
    report->recovery = qs_project_recovery(report->project, work, error);
    if (!report->recovery || !choose_target(report, target, error))
        return NULL;

    const struct {
        QsReport **answer;
        const char *panel;
        Stage stage;
    } steps[] = {{&report->arrivals, "traces", {work, 0, 0}},
                 {&report->balancers, "balancers", {work, 0, BALANCERS_SHARE}},
                 {&report->advisor, "advisor", {work, BALANCERS_SHARE, 1}}};
    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        *steps[i].answer = run_panel(&report->project, steps[i].panel, steps[i].stage, error);
        if (!*steps[i].answer)
            return NULL;
    }
    return g_steal_pointer(&report);
}

void qs_system_report_free(QsSystemReport *report)
{
    g_clear_pointer(&report->arrivals, qs_report_unref);
    g_clear_pointer(&report->balancers, qs_report_unref);
    g_clear_pointer(&report->advisor, qs_report_unref);
    qs_project_unref(report->project);
    g_free(report->target_note);
    g_free(report);
}
