// SPDX-License-Identifier: GPL-3.0-or-later
/* Looks for a table's columns, by their names or their values. */
#include "trace/import/table/table.h"

static gboolean equals(const char *own, QsCell key)
{
    const gsize length = key.end - key.start;
    return strncmp(own, key.start, length) == 0 && own[length] == 0;
}

static int find_key(const QsTable *table, QsCell key)
{
    for (guint i = 0; i < table->width; i++)
        if (equals(table->keys[i], key))
            return (int)i;
    for (guint i = 0; table->dialect.reader && i < table->width; i++) {
        const char *dot = strrchr(table->names[i], '.');
        const gssize lead = (gssize)strlen(table->keys[i]) - (key.end - key.start);
        if (!dot || lead <= 0 || !equals(table->keys[i] + lead, key))
            continue;
        g_autofree char *last = qs_name_key(dot);
        if (equals(last, key))
            return (int)i;
    }
    return -1;
}

int qs_table_column(const QsTable *table, const char *keys)
{
    for (const char *at = keys;; at++) {
        const QsCell key = {at, at + strcspn(at, "| ")};
        const int column = find_key(table, key);
        at = key.end;
        if (column >= 0 || *at != '|')
            return column;
    }
}

gboolean qs_table_has(const QsTable *table, const char *words)
{
    for (const char *at = words; at; at = (at = strchr(at, ' ')) ? at + 1 : NULL)
        if (qs_table_column(table, at) < 0)
            return FALSE;
    return TRUE;
}

gboolean qs_table_holds(const QsTable *table, int column, const char *text)
{
    for (guint i = 0; column >= 0 && i < table->rows->len; i++)
        if (qs_cell_matches(qs_table_cell(table, i, column), text))
            return TRUE;
    return FALSE;
}

int qs_table_clock(const QsTable *table)
{
    for (guint i = 0; i < table->width; i++)
        if (qs_profile_is_absolute(&table->profiles[i]) &&
            !qs_profile_is_days(&table->profiles[i]) &&
            (table->profiles[i].kind == QS_KIND_DATE ||
             table->meanings[i].ranks[QS_ROLE_ARRIVAL] > 0))
            return (int)i;
    const int time = qs_table_column(table, "time|starttime|calltime");
    return time >= 0 && table->profiles[time].kind == QS_KIND_CLOCK ? time : -1;
}

gboolean qs_could_be_duration(const QsTable *table, guint column)
{
    const QsProfile *profile = &table->profiles[column];
    const gboolean follows_date = column > 0 && (qs_profile_is_days(profile - 1) ||
                                                 qs_table_column(table, "date") == (int)column - 1);
    const gboolean is_time_of_day =
        profile->kind == QS_KIND_CLOCK && profile->most <= QS_SECONDS_A_DAY &&
        (follows_date ||
         (profile->never_decreases && profile->values >= QS_MIN_COUNTER_ROWS && table->width > 1));
    return qs_profile_has_times(profile) && profile->most > 0 && !qs_profile_is_absolute(profile) &&
           !is_time_of_day && !table->meanings[column].is_other &&
           !(table->width > 1 && qs_profile_is_code(profile));
}

int qs_table_named(const QsTable *table, QsRole role, int rank)
{
    int found = -1;
    for (guint i = 0; i < table->width; i++) {
        if (table->meanings[i].ranks[role] >= rank && qs_profile_has_times(&table->profiles[i])) {
            rank = table->meanings[i].ranks[role] + 1;
            found = (int)i;
        }
    }
    return found;
}
