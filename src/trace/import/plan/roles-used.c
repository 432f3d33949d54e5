// SPDX-License-Identifier: GPL-3.0-or-later
/* Of the columns that have a role, which are needed; and what the user is told about them. */
#include "trace/import/plan/plan.h"

#include "trace/import/report.h"

#include <glib/gi18n.h>

static void describe_no_arrival(QsPlan *plan)
{
    const QsTable *table = plan->table;
    qs_import_guess(plan->report, _("No column is taken as the arrival time."));
    for (guint i = 0; i < table->width; i++) {
        const int *ranks = table->meanings[i].ranks;
        if (table->profiles[i].kind == QS_KIND_TEXT &&
            (ranks[QS_ROLE_ARRIVAL] > 0 || ranks[QS_ROLE_START] > 0))
            qs_import_warn(
                plan->report,
                _("The values in “%s” cannot be read as times. ISO 8601 or epoch times can."),
                plan->report->names[i]);
    }
}

static void describe_arrival_from_end(QsImportReport *report, const char *end, const char *total)
{
    if (total)
        qs_import_guess(report, _("The arrival time is taken as “%s” minus “%s”."), end, total);
    else
        qs_import_guess(report, _("The arrival time is taken as “%s” minus the duration."), end);
}

static void describe_roles(QsPlan *plan)
{
    QsImportReport *report = plan->report;
    const char *names[QS_N_ROLES];
    gboolean guessed = FALSE;
    for (QsRole role = 0; role < QS_N_ROLES; role++) {
        names[role] = qs_plan_has(plan, role) ? report->names[plan->columns[role]] : NULL;
        guessed |= qs_plan_has(plan, role) && !qs_plan_is_given(plan, role);
    }
    const QsRole from = qs_plan_has(plan, QS_ROLE_START) ? QS_ROLE_START : QS_ROLE_ARRIVAL;
    const QsRole arrival = qs_plan_has(plan, QS_ROLE_ARRIVAL) ? QS_ROLE_ARRIVAL : QS_ROLE_START;
    if (!qs_plan_has(plan, QS_ROLE_DURATION) && from == QS_ROLE_ARRIVAL)
        qs_import_warn(report, _("There is no start time, so the durations include any waiting."));
    if (plan->has_gaps)
        qs_import_guess(report, _("“%s” is taken as the time since the arrival before."),
                        names[QS_ROLE_ARRIVAL]);
    if (plan->format.refusal && !plan->format.spec->of_requests)
        qs_sentences_take(report->alarms, qs_format_refusal(&plan->format));
    if (!guessed)
        return;

    if (!qs_plan_has(plan, QS_ROLE_DURATION))
        qs_import_guess(report, _("The duration is taken as “%s” minus “%s”."), names[QS_ROLE_END],
                        names[from]);
    else if (plan->format.duration_has_waits && plan->waits[0] >= 0)
        qs_import_guess(report, _("“%s”, less the waits before it, is taken as the duration."),
                        names[QS_ROLE_DURATION]);
    else if (!qs_plan_is_given(plan, QS_ROLE_DURATION))
        qs_import_guess(report, _("“%s” is taken as the duration."), names[QS_ROLE_DURATION]);
    if (qs_plan_has(plan, arrival) && !qs_plan_is_given(plan, arrival) && !plan->has_gaps)
        qs_import_guess(report, _("“%s” is taken as the arrival time."), names[arrival]);
    else if (!qs_plan_has(plan, arrival) && qs_plan_has(plan, QS_ROLE_END))
        describe_arrival_from_end(report, names[QS_ROLE_END], names[QS_ROLE_TOTAL]);
    else if (!qs_plan_has(plan, arrival) && !qs_plan_is_given(plan, QS_ROLE_ARRIVAL) &&
             plan->table->width > 1)
        describe_no_arrival(plan);
    if (names[QS_ROLE_SERVER] && !qs_plan_is_given(plan, QS_ROLE_SERVER))
        qs_import_guess(report, _("“%s” is taken as the server."), names[QS_ROLE_SERVER]);
}

void qs_plan_trim_roles(QsPlan *plan)
{
    const char *arrival = plan->options->values[QS_ROLE_ARRIVAL];
    const gboolean unwanted = g_strcmp0(arrival, QS_NO_COLUMN) == 0;
    for (QsRole role = QS_ROLE_END; qs_plan_has(plan, QS_ROLE_DURATION) && role >= QS_ROLE_START;
         role--) {
        if ((plan->format.may_lack_duration && qs_plan_has(plan, QS_ROLE_ARRIVAL)) ||
            (role == QS_ROLE_START && plan->waits[0] < 0 && qs_plan_has_delays(plan)))
            continue;
        if (qs_plan_has(plan, QS_ROLE_ARRIVAL) ||
            (role == QS_ROLE_END && qs_plan_has(plan, QS_ROLE_START)) ||
            (unwanted && !qs_plan_is_given(plan, role))) {
            plan->columns[role] = -1;
            if (!qs_plan_is_given(plan, role))
                plan->report->columns[role] = -1;
        }
    }
    describe_roles(plan);
}
