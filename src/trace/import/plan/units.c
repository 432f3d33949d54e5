// SPDX-License-Identifier: GPL-3.0-or-later
/* The unit of each column that has a role. What the user says comes first, then the column's name,
 * a known format, the size of an epoch time, and the other columns; and last of all, seconds. */
#include "trace/import/plan/plan.h"

#include "trace/import/options.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

QsUnit qs_plan_given_unit(const QsPlan *plan, QsRole role)
{
    QsUnit unit = qs_import_options_unit(plan->options, role);
    if (role != QS_ROLE_START && role != QS_ROLE_END)
        return unit;
    /* Where durations are end − start, the unit of durations is the unit of those two. */
    if (unit == QS_UNIT_AUTO && !qs_plan_has(plan, QS_ROLE_DURATION))
        unit = qs_import_options_unit(plan->options, QS_ROLE_DURATION);
    return unit != QS_UNIT_AUTO ? unit : qs_import_options_unit(plan->options, QS_ROLE_ARRIVAL);
}

/* Stated by the user, the name or the format. */
static QsUnit stated_unit(const QsPlan *plan, QsRole role)
{
    const int column = plan->columns[role];
    if (qs_plan_given_unit(plan, role) != QS_UNIT_AUTO)
        return qs_plan_given_unit(plan, role);
    /* nginx's $msec is in seconds, to the millisecond. */
    if (qs_table_column(plan->table, "msec") == column && !qs_role_is_length(role) &&
        qs_profile_epoch_unit(qs_plan_profile(plan, role)) == QS_UNIT_S)
        return QS_UNIT_S;
    if (plan->table->meanings[column].unit != QS_UNIT_AUTO)
        return plan->table->meanings[column].unit;
    if (!plan->format.known)
        return QS_UNIT_AUTO;
    if (!qs_role_is_length(role))
        return plan->format.clock_unit;
    if (plan->format.units_vary && column != plan->format.columns[role])
        return plan->table->profiles[column].three_places > 0 ? QS_UNIT_S : QS_UNIT_AUTO;
    return plan->format.duration_unit;
}

static QsUnit own_clock_unit(const QsPlan *plan, QsRole role)
{
    if (!qs_plan_has(plan, role))
        return QS_UNIT_AUTO;
    const QsUnit unit = stated_unit(plan, role);
    return unit != QS_UNIT_AUTO ? unit : qs_profile_epoch_unit(qs_plan_profile(plan, role));
}

/* Times in one file are on one clock. */
static QsUnit clock_unit(const QsPlan *plan, QsRole role)
{
    QsUnit unit = own_clock_unit(plan, role);
    for (QsRole other = QS_ROLE_ARRIVAL; unit == QS_UNIT_AUTO && other <= QS_ROLE_END; other++)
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
        double values[QS_N_TIME_ROLES];
        for (QsRole role = 0; role < QS_N_TIME_ROLES; role++)
            values[role] = qs_table_value(plan->table, i, plan->columns[role]);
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
static void reconcile(const QsPlan *plan, QsUnit units[QS_N_TIME_ROLES])
{
    const double ratio = unit_ratio(plan);
    if (isnan(ratio))
        return;
    const gboolean bare = qs_plan_profile(plan, QS_ROLE_DURATION)->kind == QS_KIND_NUMBER;
    const gboolean bare_clock = qs_plan_profile(plan, QS_ROLE_END)->kind == QS_KIND_NUMBER;
    if (bare && units[QS_ROLE_DURATION] == QS_UNIT_AUTO) {
        units[QS_ROLE_DURATION] =
            unit_near(ratio * (bare_clock ? qs_unit_seconds(units[QS_ROLE_END]) : 1));
    } else if (bare_clock && units[QS_ROLE_END] == QS_UNIT_AUTO) {
        const QsUnit unit =
            unit_near((bare ? qs_unit_seconds(units[QS_ROLE_DURATION]) : 1) / ratio);
        for (QsRole role = QS_ROLE_ARRIVAL; role <= QS_ROLE_END; role++)
            units[role] = unit;
    }
}

static gboolean holds_day_numbers(const QsTable *table, int column)
{
    if (table->profiles[column].kind != QS_KIND_NUMBER ||
        !(g_str_has_suffix(table->keys[column], "date") || g_str_equal(table->keys[column], "day")))
        return FALSE;
    guint days = 0;
    QsInstant ignored;
    for (guint i = 0; i < table->rows->len; i++)
        days += qs_parse_day_number(qs_table_cell(table, i, column), &ignored);
    return 2 * days > table->profiles[column].values;
}

/* A column of plain dates that goes with a column of times of day. */
static int date_column(const QsPlan *plan, QsRole role)
{
    const QsTable *table = plan->table;
    if (qs_role_is_length(role) || qs_plan_is_gap(plan, role) ||
        qs_plan_profile(plan, role)->kind != QS_KIND_CLOCK)
        return -1;
    int found = -1;
    for (int i = 0; i < (int)table->width && (found < 0 || i < plan->columns[role]); i++)
        if (qs_profile_is_days(&table->profiles[i]) || holds_day_numbers(table, i))
            found = i;
    return found;
}

/* A column such as "unit" that starts with a unit of time, beside durations that state none. */
static int unit_column(const QsPlan *plan)
{
    static const char *const keys[] = {"durationunit", "timeunit", "unit", "units"};
    const QsTable *table = plan->table;
    if (!qs_plan_has(plan, QS_ROLE_DURATION) ||
        stated_unit(plan, QS_ROLE_DURATION) != QS_UNIT_AUTO ||
        qs_plan_profile(plan, QS_ROLE_DURATION)->kind != QS_KIND_NUMBER)
        return -1;
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++) {
        const int column = qs_table_column(table, keys[i]);
        if (column >= 0 && qs_unit_from_word(qs_table_cell(table, 0, column)) != QS_UNIT_AUTO)
            return column;
    }
    return -1;
}

/* Programs write 0, or the first day of 1970, for a time that they do not have. */
static double least_time(const QsPlan *plan, QsRole role)
{
    const QsProfile *profile = qs_plan_profile(plan, role);
    if (plan->format.negative_is_unknown || qs_plan_is_gap(plan, role))
        return 0;
    if (qs_role_is_length(role) || !qs_profile_is_absolute(profile) ||
        profile->most >= 1.1 * profile->typical)
        return -INFINITY;
    if (profile->kind == QS_KIND_DATE)
        return profile->typical > 1000 * QS_SECONDS_A_DAY ? QS_SECONDS_A_DAY : -INFINITY;
    return G_MINDOUBLE;
}

static gboolean may_pass_midnight(const QsPlan *plan)
{
    for (QsRole role = QS_ROLE_START; role <= QS_ROLE_END; role++)
        if (!qs_plan_has(plan, role) || qs_plan_profile(plan, role)->kind != QS_KIND_CLOCK ||
            qs_plan_profile(plan, role)->most > QS_SECONDS_A_DAY)
            return FALSE;
    return !qs_plan_has(plan, QS_ROLE_DURATION) &&
           plan->date_columns[QS_ROLE_START] == plan->date_columns[QS_ROLE_END];
}

void qs_plan_units(QsPlan *plan)
{
    QsUnit units[QS_N_TIME_ROLES] = {0};
    for (QsRole role = 0; role < QS_N_TIME_ROLES; role++)
        if (qs_plan_has(plan, role))
            units[role] =
                qs_role_is_length(role) ? stated_unit(plan, role) : clock_unit(plan, role);
    plan->unit_column = unit_column(plan);
    if (!plan->format.known && plan->unit_column < 0)
        reconcile(plan, units);
    /* A total is in the duration's unit, unless something says otherwise. */
    if (qs_plan_has(plan, QS_ROLE_TOTAL) &&
        qs_plan_given_unit(plan, QS_ROLE_TOTAL) == QS_UNIT_AUTO &&
        plan->table->meanings[plan->columns[QS_ROLE_TOTAL]].unit == QS_UNIT_AUTO &&
        units[QS_ROLE_DURATION] != QS_UNIT_AUTO)
        units[QS_ROLE_TOTAL] = units[QS_ROLE_DURATION];

    for (QsRole role = 0; role < QS_N_TIME_ROLES; role++) {
        plan->date_columns[role] = -1;
        if (!qs_plan_has(plan, role))
            continue;
        const QsProfile *profile = qs_plan_profile(plan, role);
        QsNotation *notation = &plan->notations[role];
        plan->date_columns[role] = date_column(plan, role);
        notation->kind = profile->kind == QS_KIND_TEXT ? QS_KIND_MISSING : profile->kind;
        notation->unit = units[role];
        /* As a time of day, 08:30 is hours and minutes. */
        if (!qs_role_is_length(role) && !qs_plan_is_gap(plan, role) &&
            profile->kind == QS_KIND_CLOCK && qs_plan_given_unit(plan, role) == QS_UNIT_AUTO)
            notation->unit = QS_UNIT_H;
        notation->least = least_time(plan, role);
    }
    plan->may_pass_midnight = may_pass_midnight(plan);
}
