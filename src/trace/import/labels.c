// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import.h"

#include <glib/gi18n.h>

typedef struct {
    const char *key, *label;
} Name;

static const char *const settings[QS_N_IMPORT_SETTINGS] = {
    "duration",     "arrival",    "start",      "end",        "total",      "server",  "unit",
    "arrival-unit", "start-unit", "end-unit",   "total-unit", "date-order", "decimal", "separator",
    "header",       "encoding",   "log-format", "member",     "where",      "where",
};

static const Name roles[QS_N_ROLES] = {
    {"duration", N_("Duration")}, {"arrival", N_("Arrival")},  {"start", N_("Start")},
    {"end", N_("End")},           {"total", N_("Total Time")}, {"server", N_("Server")},
};

static const Name units[QS_N_UNITS] = {
    {"auto", N_("as written")}, {"ns", N_("nanoseconds")},  {"100ns", N_("ticks of 100 ns")},
    {"us", N_("microseconds")}, {"ms", N_("milliseconds")}, {"s", N_("seconds")},
    {"min", N_("minutes")},     {"h", N_("hours")},         {"d", N_("days")},
};

static const Name fates[QS_N_ROW_FATES] = {
    [QS_ROW_KEPT] = {"kept", N_("Kept")},
    [QS_SKIP_EXTRA_FIELDS] = {"extra_fields", N_("Too many fields")},
    [QS_SKIP_MISSING_FIELDS] = {"missing_fields", N_("Too few fields")},
    [QS_SKIP_COMMENTED] = {"commented_out", N_("Commented out")},
    [QS_SKIP_JOB_STEP] = {"job_step", N_("Step of a job")},
    [QS_SKIP_OTHER_METRIC] = {"other_metric", N_("Another metric")},
    [QS_SKIP_FILTERED] = {"filtered_out", N_("Filtered out")},
    [QS_SKIP_TOTAL] = {"totals", N_("Row of totals")},
    [QS_SKIP_NO_DURATION] = {"no_duration", N_("No duration")},
    [QS_SKIP_BAD_DURATION] = {"unreadable_duration", N_("Unreadable duration")},
    [QS_SKIP_NOT_POSITIVE] = {"duration_not_positive", N_("Duration of zero or less")},
    [QS_SKIP_NO_ARRIVAL] = {"no_arrival", N_("No arrival time")},
    [QS_SKIP_BAD_ARRIVAL] = {"unreadable_arrival", N_("Unreadable arrival time")},
    [QS_SKIP_NOT_A_RECORD] = {"not_a_request", N_("Not a request or a job")},
    [QS_SKIP_OTHER_KIND] = {"other_kind", N_("Another kind of record")},
};

const char *qs_import_setting_key(QsImportSetting setting)
{
    return settings[setting];
}

const char *qs_role_key(QsRole role)
{
    return roles[role].key;
}

const char *qs_role_label(QsRole role)
{
    return _(roles[role].label);
}

const char *qs_unit_key(QsUnit unit)
{
    return units[unit].key;
}

QsUnit qs_unit_from_key(const char *key)
{
    QsUnit unit = QS_N_UNITS - 1;
    while (unit > QS_UNIT_AUTO && g_strcmp0(key, units[unit].key) != 0)
        unit--;
    return unit;
}

const char *qs_unit_label(QsUnit unit)
{
    return _(units[unit].label);
}

const char *qs_row_fate_key(QsRowFate fate)
{
    return fates[fate].key;
}

const char *qs_row_fate_label(QsRowFate fate)
{
    return _(fates[fate].label);
}
