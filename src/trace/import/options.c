// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/options.h"

#include "model/error.h"
#include "trace/import/lines/readers.h"
#include "trace/import/report.h"

#include <glib/gi18n.h>

/* The values that a setting can have; none if any text will do. */
static GStrv choices_for(QsImportSetting setting)
{
    g_autoptr(GStrvBuilder) keys = g_strv_builder_new();
    if (setting >= QS_IMPORT_UNIT && setting <= QS_IMPORT_TOTAL_UNIT)
        for (QsUnit unit = QS_UNIT_NS; unit < QS_N_UNITS; unit++)
            g_strv_builder_add(keys, qs_unit_key(unit));
    else if (setting == QS_IMPORT_DATE_ORDER)
        g_strv_builder_add_many(keys, "dmy", "mdy", NULL);
    else if (setting == QS_IMPORT_DECIMAL)
        g_strv_builder_add_many(keys, "point", "comma", NULL);
    else if (setting == QS_IMPORT_SEPARATOR)
        g_strv_builder_add_many(keys, "comma", "semicolon", "tab", "bar", "space", "none", NULL);
    return g_strv_builder_end(keys);
}

gboolean qs_import_options_check(const QsImportOptions *options, GError **error)
{
    for (QsImportSetting setting = 0; setting < QS_N_IMPORT_SETTINGS; setting++) {
        const char *value = options->values[setting];
        if (value && !g_utf8_validate(value, -1, NULL))
            return qs_refuse(error, _("The value of --%s is not valid text."),
                             qs_import_setting_key(setting));
        g_auto(GStrv) choices = value ? choices_for(setting) : NULL;
        if (!value || !*choices || g_strv_contains((const char *const *)choices, value))
            continue;
        g_autofree char *list = g_strjoinv(", ", choices);
        return qs_refuse(error, _("--%s must be one of %s, not “%s”."),
                         qs_import_setting_key(setting), list, value);
    }
    const char *header = options->values[QS_IMPORT_HEADER];
    if (header && !g_str_equal(header, "none") &&
        !g_ascii_string_to_unsigned(header, 10, 1, QS_MAX_IMPORT_LINES, NULL, NULL))
        return qs_refuse(error, _("--header must be a line number or none, not “%s”."), header);
    const char *pattern = options->values[QS_IMPORT_LOG_FORMAT];
    g_autoptr(QsFields) fields = pattern ? qs_pattern_compile(pattern, error) : NULL;
    return !pattern || fields;
}

QsUnit qs_import_options_unit(const QsImportOptions *options, QsRole role)
{
    return qs_unit_from_key(options->values[QS_IMPORT_UNIT + role]);
}

/* Counts the columns of this name, exactly or else apart from letter case and punctuation. */
static guint find_named(const QsTable *table, const char *name, int *column)
{
    g_autofree char *key = qs_name_key(name);
    guint count = 0;
    for (int loose = 0; loose < 2 && count == 0; loose++) {
        for (guint i = table->width; i-- > 0;) {
            const char *own = loose ? table->keys[i] : table->names[i];
            if (*own && g_str_equal(own, loose ? key : name)) {
                *column = (int)i;
                count++;
            }
        }
    }
    return count;
}

gboolean qs_import_options_column(const QsImportOptions *options, QsImportSetting setting,
                                  const QsTable *table, const QsImportReport *report, int *column,
                                  GError **error)
{
    const char *name = options->values[setting], *option = qs_import_setting_key(setting);
    guint64 number;
    *column = -1;
    if (!name || g_str_equal(name, QS_NO_COLUMN))
        return TRUE;
    if (g_ascii_string_to_unsigned(name, 10, 1, table->width, &number, NULL)) {
        *column = (int)number - 1;
        return TRUE;
    }
    const guint count = find_named(table, name, column);
    if (count > 1)
        return qs_refuse(error, _("Several columns are called “%s”. Give --%s a column’s number."),
                         name, option);
    if (count == 1)
        return TRUE;
    g_autofree char *list = qs_quote_list((const char *const *)report->names, table->width);
    return qs_refuse(error, _("There is no column “%s” for --%s. The columns are %s."), name,
                     option, list);
}
