/* The unit of each column that has a role. What the user says comes first, then the column's name,
 * a known format, the size of an epoch time, and the other columns; and last of all, seconds. */
#include "trace/import/plan.h"

#include "trace/import/options.h"
#include "trace/import/report.h"

#include <glib/gi18n.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* Spreadsheets count days from 1900, so these are the years 2000 to 2050. */
#define FIRST_SERIAL_DAY 36526
#define LAST_SERIAL_DAY 54789
#define MOST_SERIAL_DAYS 1000

static const QsProfile *profile_of(const QsPlan *plan, QsRole role)
{
    return &plan->table->profiles[plan->columns[role]];
}

static QsUnit given_unit(const QsPlan *plan, QsRole role)
{
    QsUnit unit = qs_import_options_unit(plan->options, role);
    if (role < QS_ROLE_START)
        return unit;
    /* Where durations are end − start, the unit of durations is the unit of those two. */
    if (unit == QS_UNIT_AUTO && plan->columns[QS_ROLE_DURATION] < 0)
        unit = qs_import_options_unit(plan->options, QS_ROLE_DURATION);
    return unit != QS_UNIT_AUTO ? unit : qs_import_options_unit(plan->options, QS_ROLE_ARRIVAL);
}

/* Stated by the user, the name or the format. */
static QsUnit stated_unit(const QsPlan *plan, QsRole role)
{
    const int column = plan->columns[role];
    if (given_unit(plan, role) != QS_UNIT_AUTO)
        return given_unit(plan, role);
    if (plan->table->meanings[column].unit != QS_UNIT_AUTO)
        return plan->table->meanings[column].unit;
    if (!plan->format.known)
        return QS_UNIT_AUTO;
    return role == QS_ROLE_DURATION ? plan->format.duration_unit : plan->format.clock_unit;
}

static QsUnit own_clock_unit(const QsPlan *plan, QsRole role)
{
    if (plan->columns[role] < 0)
        return QS_UNIT_AUTO;
    const QsUnit unit = stated_unit(plan, role);
    return unit != QS_UNIT_AUTO ? unit : qs_profile_epoch_unit(profile_of(plan, role));
}

/* Times in one file are on one clock. */
static QsUnit clock_unit(const QsPlan *plan, QsRole role)
{
    QsUnit unit = own_clock_unit(plan, role);
    for (QsRole other = QS_ROLE_ARRIVAL; unit == QS_UNIT_AUTO && other < QS_N_ROLES; other++)
        unit = own_clock_unit(plan, other);
    return unit;
}

/* The unit of the durations over that of the start and end, which are in seconds if they are dates:
 * the median of (end − start) / duration. NaN if the file does not have all three. */
static double unit_ratio(const QsPlan *plan)
{
    g_autoptr(GArray) ratios = g_array_new(FALSE, FALSE, sizeof(double));
    const GArray *rows = plan->table->rows;
    for (guint i = 0; i < rows->len; i++) {
        double values[QS_N_ROLES];
        for (QsRole role = 0; role < QS_N_ROLES; role++)
            qs_cell_kind(qs_sample_cell(&g_array_index(rows, QsSampleRow, i), plan->columns[role]),
                         &values[role]);
        const double ratio =
            (values[QS_ROLE_END] - values[QS_ROLE_START]) / values[QS_ROLE_DURATION];
        if (isfinite(ratio) && ratio > 0)
            g_array_append_val(ratios, ratio);
    }
    return ratios->len > 0 ? gsl_stats_median((double *)ratios->data, 1, ratios->len) : NAN;
}

static QsUnit unit_near(double seconds)
{
    for (QsUnit unit = QS_UNIT_NS; unit < QS_N_UNITS; unit++)
        if (fabs(log(seconds / qs_unit_seconds(unit))) < log(1.5))
            return unit;
    return QS_UNIT_AUTO;
}

/* A duration that agrees with end − start passes a known unit from either side to the other. */
static void reconcile(const QsPlan *plan, QsUnit units[QS_N_ROLES])
{
    const double ratio = unit_ratio(plan);
    if (isnan(ratio))
        return;
    const gboolean bare = profile_of(plan, QS_ROLE_DURATION)->kind == QS_KIND_NUMBER;
    const gboolean bare_clock = profile_of(plan, QS_ROLE_END)->kind == QS_KIND_NUMBER;
    if (bare && units[QS_ROLE_DURATION] == QS_UNIT_AUTO) {
        units[QS_ROLE_DURATION] =
            unit_near(ratio * (bare_clock ? qs_unit_seconds(units[QS_ROLE_END]) : 1));
    } else if (bare_clock && units[QS_ROLE_END] == QS_UNIT_AUTO) {
        const QsUnit unit =
            unit_near((bare ? qs_unit_seconds(units[QS_ROLE_DURATION]) : 1) / ratio);
        for (QsRole role = QS_ROLE_ARRIVAL; role < QS_N_ROLES; role++)
            units[role] = unit;
    }
}

/* A column of plain dates that goes with a column of times of day. */
static int date_column(const QsPlan *plan, QsRole role)
{
    const QsTable *table = plan->table;
    if (role == QS_ROLE_DURATION || profile_of(plan, role)->kind != QS_KIND_CLOCK)
        return -1;
    int found = -1;
    for (int i = 0; i < (int)table->width && (found < 0 || i < plan->columns[role]); i++) {
        const QsProfile *profile = &table->profiles[i];
        if (profile->kind == QS_KIND_DATE && fmod(profile->least, 86400) == 0 &&
            fmod(profile->most, 86400) == 0)
            found = i;
    }
    return found;
}

void qs_plan_units(QsPlan *plan)
{
    QsUnit units[QS_N_ROLES] = {0};
    for (QsRole role = 0; role < QS_N_ROLES; role++)
        if (plan->columns[role] >= 0)
            units[role] =
                role == QS_ROLE_DURATION ? stated_unit(plan, role) : clock_unit(plan, role);
    if (!plan->format.known)
        reconcile(plan, units);

    for (QsRole role = 0; role < QS_N_ROLES; role++) {
        plan->date_columns[role] = -1;
        if (plan->columns[role] < 0)
            continue;
        const QsProfile *profile = profile_of(plan, role);
        QsNotation *notation = &plan->notations[role];
        plan->date_columns[role] = date_column(plan, role);
        notation->kind = profile->kind == QS_KIND_TEXT ? QS_KIND_MISSING : profile->kind;
        notation->unit = units[role];
        /* As a time of day, 08:30 is hours and minutes. */
        if (role != QS_ROLE_DURATION && profile->kind == QS_KIND_CLOCK &&
            given_unit(plan, role) == QS_UNIT_AUTO)
            notation->unit = QS_UNIT_H;
        notation->least = -INFINITY;
        if (plan->format.negative_is_unknown)
            notation->least = 0;
        else if (role != QS_ROLE_DURATION && qs_profile_epoch_unit(profile) != QS_UNIT_AUTO &&
                 profile->most < 1.1 * profile->typical)
            notation->least = G_MINDOUBLE;
    }
}

static gboolean may_be_serial_days(const QsProfile *profile)
{
    return profile->kind == QS_KIND_NUMBER && profile->has_fraction &&
           profile->least >= FIRST_SERIAL_DAY && profile->most <= LAST_SERIAL_DAY &&
           profile->most - profile->least < MOST_SERIAL_DAYS;
}

/* Whether some cell is like 01:30, which could be minutes and seconds, or hours and minutes. */
static gboolean has_two_parts(const QsPlan *plan, QsRole role)
{
    const QsNotation hours = {.unit = QS_UNIT_H, .mark = '.'}, minutes = {.mark = '.'};
    for (guint i = 0; i < plan->table->rows->len; i++) {
        const QsCell cell =
            qs_sample_cell(&g_array_index(plan->table->rows, QsSampleRow, i), plan->columns[role]);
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
    else if (role != QS_ROLE_DURATION)
        qs_import_warn(plan->report, _("“%s” has no dates, so its times are put in one day."),
                       name);
    if (plan->format.known || !has_two_parts(plan, role))
        return;
    plan->report->units[role] = hours ? QS_UNIT_H : QS_UNIT_MIN;
    if (given_unit(plan, role) == QS_UNIT_AUTO)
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
    if (given_unit(plan, role) != QS_UNIT_AUTO)
        return;
    if (unit == QS_UNIT_AUTO)
        qs_import_guess(plan->report, _("“%s” states no unit, and is taken as seconds."), name);
    else if (role != QS_ROLE_DURATION && qs_profile_epoch_unit(profile_of(plan, role)) == unit)
        /* Translators: the second %s is a unit, such as "seconds". */
        qs_import_guess(plan->report, _("“%s” is taken as %s since 1970."), name, label);
    else
        /* Translators: the second %s is a unit, such as "seconds". */
        qs_import_guess(plan->report, _("“%s” is taken as %s."), name, label);
}

gboolean qs_plan_confirm_units(QsPlan *plan, GError **error)
{
    const char *doubtful = NULL;
    for (QsRole role = 0; role < QS_N_ROLES; role++) {
        if (plan->columns[role] < 0)
            continue;
        const char *name = plan->report->names[plan->columns[role]];
        const QsNotation *notation = &plan->notations[role];
        if (role != QS_ROLE_DURATION && notation->unit == QS_UNIT_AUTO &&
            may_be_serial_days(profile_of(plan, role)))
            doubtful = name;
        else if (notation->kind == QS_KIND_CLOCK)
            describe_clock(plan, role, name);
        else if (notation->kind == QS_KIND_MISSING ||
                 (notation->kind != QS_KIND_DATE && profile_of(plan, role)->bare_numbers > 0))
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
