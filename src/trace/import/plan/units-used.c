// SPDX-License-Identifier: GPL-3.0-or-later
/* Tells the user how each column's times are read, and asks where the values cannot say. */
#include "trace/import/plan/plan.h"

#include "trace/import/report.h"

#include <glib/gi18n.h>

/* Spreadsheets count days from 1900, so these are the years 2000 to 2050. */
#define FIRST_SERIAL_DAY 36526
#define LAST_SERIAL_DAY 54789
#define MAX_SERIAL_DAYS 1000

static gboolean may_be_serial_days(const QsProfile *profile)
{
    return profile->kind == QS_KIND_NUMBER && profile->has_fraction &&
           profile->least >= FIRST_SERIAL_DAY && profile->most <= LAST_SERIAL_DAY &&
           profile->most - profile->least < MAX_SERIAL_DAYS;
}

/* Whether some cell is like 01:30, which could be minutes and seconds, or hours and minutes. */
static gboolean has_two_parts(const QsPlan *plan, QsRole role)
{
    const QsNotation hours = {.unit = QS_UNIT_H, .mark = '.'}, minutes = {.mark = '.'};
    for (guint i = 0; i < plan->table->rows->len; i++) {
        const QsCell cell = qs_table_cell(plan->table, i, plan->columns[role]);
        double longer, shorter;
        if (memchr(cell.start, ':', cell.end - cell.start) &&
            qs_parse_duration(cell, &hours, &longer) &&
            qs_parse_duration(cell, &minutes, &shorter) && longer != shorter)
            return TRUE;
    }
    return FALSE;
}

static void describe_clock(QsPlan *plan, QsRole role, const char *name)
{
    const gboolean hours = plan->notations[role].unit == QS_UNIT_H;
    if (plan->date_columns[role] >= 0)
        qs_import_guess(plan->report, _("The times in “%s” take their dates from “%s”."), name,
                        plan->report->names[plan->date_columns[role]]);
    else if (!qs_role_is_length(role) && !qs_plan_is_gap(plan, role))
        qs_import_warn(plan->report, _("“%s” has no dates, so its times are put in one day."),
                       name);
    if (role == QS_ROLE_END && plan->may_pass_midnight)
        qs_import_guess(
            plan->report,
            _("An end more than 12 hours before its start is taken to be on the next day."));
    if (plan->format.known || !has_two_parts(plan, role))
        return;
    plan->report->units[role] = hours ? QS_UNIT_H : QS_UNIT_MIN;
    if (qs_plan_given_unit(plan, role) == QS_UNIT_AUTO)
        qs_import_guess(plan->report,
                        hours ? _("In “%s”, a time such as 01:30 is taken as hours and minutes.")
                              : _("In “%s”, a time such as 01:30 is taken as minutes and seconds."),
                        name);
}

static void describe_number(QsPlan *plan, QsRole role, const char *name)
{
    const QsUnit unit = plan->notations[role].unit;
    const char *label = qs_unit_label(unit == QS_UNIT_AUTO ? QS_UNIT_S : unit);
    plan->report->units[role] = unit == QS_UNIT_AUTO ? QS_UNIT_S : unit;
    if (qs_plan_given_unit(plan, role) != QS_UNIT_AUTO)
        return;
    const gboolean gives_duration =
        role == (qs_plan_has(plan, QS_ROLE_DURATION) ? QS_ROLE_DURATION : QS_ROLE_END);
    const gboolean is_usual = plan->format.unit_assumed && role == QS_ROLE_DURATION &&
                              plan->table->meanings[plan->columns[role]].unit == QS_UNIT_AUTO;
    if (gives_duration && (unit == QS_UNIT_AUTO || is_usual))
        plan->report->assumed_unit = plan->report->units[role];
    if (unit == QS_UNIT_AUTO)
        qs_import_guess(plan->report, _("“%s” states no unit, and is taken as seconds."), name);
    else if (!qs_role_is_length(role) && unit != QS_UNIT_TICKS &&
             qs_profile_epoch_unit(qs_plan_profile(plan, role)) == unit)
        /* Translators: the second %s is a unit, such as "seconds". */
        qs_import_guess(plan->report, _("“%s” is taken as %s since 1970."), name, label);
    else
        /* Translators: the second %s is a unit, such as "seconds". */
        qs_import_guess(plan->report, _("“%s” is taken as %s."), name, label);
}

/* In a log of requests, whole seconds are the least likely of three units. */
static gboolean check_unit_is_known(QsPlan *plan, GError **error)
{
    const QsNotation *notation = &plan->notations[QS_ROLE_DURATION];
    if (!plan->format.units_vary || !qs_plan_has(plan, QS_ROLE_DURATION) ||
        notation->kind != QS_KIND_NUMBER || notation->unit != QS_UNIT_AUTO ||
        qs_plan_profile(plan, QS_ROLE_DURATION)->has_fraction)
        return TRUE;
    g_autofree char *text = g_strdup_printf(
        /* xgettext:c-format */
        _("“%s” could be the duration, but the log does not say in what unit. Apache’s %%D is in "
          "microseconds, %%{ms}T in milliseconds and %%T in seconds."),
        plan->report->names[plan->columns[QS_ROLE_DURATION]]);
    return qs_import_ask(plan->report, QS_IMPORT_UNIT, text,
                         (const char *const[]){"us", _("Microseconds"), "ms", _("Milliseconds"),
                                               "s", _("Seconds"), NULL},
                         error);
}

gboolean qs_plan_confirm_units(QsPlan *plan, GError **error)
{
    if (!check_unit_is_known(plan, error))
        return FALSE;
    const char *doubtful = NULL;
    for (QsRole role = 0; role < QS_N_TIME_ROLES; role++) {
        if (!qs_plan_has(plan, role))
            continue;
        const char *name = plan->report->names[plan->columns[role]];
        const QsNotation *notation = &plan->notations[role];
        if (!qs_role_is_length(role) && notation->unit == QS_UNIT_AUTO &&
            may_be_serial_days(qs_plan_profile(plan, role)))
            doubtful = name;
        else if (role == QS_ROLE_DURATION && plan->unit_column >= 0)
            qs_import_guess(plan->report, _("The unit of each duration is taken from “%s”."),
                            plan->report->names[plan->unit_column]);
        else if (notation->kind == QS_KIND_CLOCK)
            describe_clock(plan, role, name);
        else if (notation->kind == QS_KIND_MISSING ||
                 (notation->kind != QS_KIND_DATE && qs_plan_profile(plan, role)->bare_numbers > 0))
            describe_number(plan, role, name);
    }
    if (!doubtful)
        return TRUE;
    g_autofree char *text = g_strdup_printf(
        _("The times in “%s” could be seconds, or dates as a spreadsheet counts them, in days."),
        doubtful);
    return qs_import_ask(plan->report, QS_IMPORT_ARRIVAL_UNIT, text,
                         (const char *const[]){"s", _("Seconds"), "d", _("Days"), NULL}, error);
}
