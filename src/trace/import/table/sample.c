// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/table/sample.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define EPOCH_1990 6.3e8
#define EPOCH_2100 4.1e9
#define WINDOWS_1970 11644473600.0 /* seconds from 1601 */
#define DOTNET_1970 62135596800.0  /* and from the year 1 */
#define MAX_CELLS 200000           /* keeps guessing quick for very wide tables */
#define MIN_ROWS 20

/* Leaves a line that is no record with no cells. */
static void read_log_line(const QsDialect *dialect, QsCursor *cursor, QsSampleRow *row)
{
    const guint width = dialect->fields->names->len;
    row->cells = g_new(QsCell, width + 1);
    row->count = qs_split_line(dialect, cursor, row->cells) == QS_LINE_RECORD ? width : 0;
    if (row->count == 0)
        qs_sample_row_clear(row);
}

gboolean qs_sample_row_read(const QsDialect *dialect, QsCursor *cursor, QsSampleRow *row)
{
    QsCursor trial = *cursor;
    *row = (QsSampleRow){.place = *cursor};
    if (dialect->reader) {
        read_log_line(dialect, cursor, row);
        return TRUE;
    }
    row->count = qs_split_row(dialect, &trial, NULL, 0);
    if (row->count == 0)
        return FALSE;
    const guint stored = MIN(row->count, QS_MAX_IMPORT_COLUMNS);
    row->cells = g_new(QsCell, stored);
    qs_split_row(dialect, cursor, row->cells, stored);
    for (guint i = 0; i < stored; i++) {
        double ignored;
        const QsKind kind = qs_cell_kind(row->cells[i], &ignored);
        row->labels += kind == QS_KIND_TEXT;
        row->values += kind != QS_KIND_TEXT && kind != QS_KIND_MISSING;
        row->used = qs_cell_is(row->cells[i], "") ? row->used : i + 1;
    }
    return TRUE;
}

void qs_sample_row_clear(QsSampleRow *row)
{
    g_clear_pointer(&row->cells, g_free);
}

GArray *qs_sample_rows(const QsDialect *dialect, QsCursor cursor, guint most)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(QsSampleRow));
    g_array_set_clear_func(rows, (GDestroyNotify)qs_sample_row_clear);
    gsize cells = 0;
    while (cursor.at < cursor.end && rows->len < most &&
           (cells < MAX_CELLS || rows->len < MIN_ROWS)) {
        if (qs_is_comment(dialect, cursor.at) ||
            qs_is_filler(dialect, cursor.at, qs_rest_of_line(cursor.at).end)) {
            qs_skip_line(&cursor);
            continue;
        }
        QsSampleRow row;
        if (!qs_sample_row_read(dialect, &cursor, &row))
            break;
        if (row.count > 0)
            g_array_append_val(rows, row);
        cells += row.count;
    }
    return rows;
}

QsCell qs_sample_cell(const QsSampleRow *row, guint column)
{
    if (column < MIN(row->count, QS_MAX_IMPORT_COLUMNS))
        return row->cells[column];
    return (QsCell){row->place.at, row->place.at};
}

static QsKind commonest(const guint counts[QS_N_KINDS])
{
    QsKind best = QS_KIND_MISSING;
    guint most = 0;
    for (QsKind kind = QS_KIND_NUMBER; kind < QS_N_KINDS; kind++) {
        /* Words such as "timeout" may outnumber the values in a column that is still of values. */
        const guint weight = kind == QS_KIND_TEXT ? counts[kind] : 4 * counts[kind];
        if (weight > most) {
            most = weight;
            best = kind;
        }
    }
    return best;
}

static gboolean is_status(double value)
{
    static const int ranges[][2] = {{0, 0},     {100, 101}, {200, 207}, {301, 308}, {400, 431},
                                    {444, 444}, {460, 464}, {494, 511}, {520, 530}};
    for (gsize i = 0; i < G_N_ELEMENTS(ranges); i++)
        if (value >= ranges[i][0] && value <= ranges[i][1])
            return value == floor(value);
    return FALSE;
}

QsProfile qs_profile_column(const GArray *rows, guint width, guint column)
{
    QsProfile profile = {
        .least = INFINITY, .most = -INFINITY, .never_decreases = TRUE, .counts_up = TRUE};
    g_autofree double *sizes = g_new(double, rows->len + 1);
    guint counts[QS_N_KINDS] = {0}, n_sizes = 0;
    double before = NAN;
    guint statuses = 0, successes = 0;
    for (guint i = 0; i < rows->len; i++) {
        const QsSampleRow *row = qs_row_at(rows, i);
        double value;
        if (row->count > width)
            continue;
        const QsCell cell = qs_sample_cell(row, column);
        const QsKind kind = qs_cell_kind(cell, &value);
        counts[kind]++;
        if (kind == QS_KIND_MISSING || kind == QS_KIND_TEXT || !isfinite(value))
            continue;
        profile.never_decreases &= !(value < before);
        profile.counts_up &= profile.values == 0 || value == before + 1;
        profile.has_fraction |= value != floor(value);
        profile.least = fmin(profile.least, value);
        profile.most = fmax(profile.most, value);
        profile.values++;
        profile.three_places +=
            kind == QS_KIND_NUMBER && cell.end - cell.start > 4 && cell.end[-4] == '.';
        statuses += is_status(value);
        successes += value == 200;
        if (value != 0 && value != -1)
            sizes[n_sizes++] = value;
        before = value;
    }
    profile.kind = commonest(counts);
    profile.are_statuses = statuses == profile.values && 3 * successes >= statuses && successes > 0;
    profile.bare_numbers = counts[QS_KIND_NUMBER];
    profile.typical = n_sizes > 0 ? gsl_stats_median(sizes, 1, n_sizes) : 0;
    return profile;
}

gboolean qs_profile_has_times(const QsProfile *profile)
{
    return profile->kind != QS_KIND_MISSING && profile->kind != QS_KIND_TEXT;
}

static gboolean counts_ticks(double value, double seconds_to_1970)
{
    const double seconds = value * qs_unit_seconds(QS_UNIT_TICKS) - seconds_to_1970;
    return seconds >= EPOCH_1990 && seconds <= EPOCH_2100;
}

QsUnit qs_profile_epoch_unit(const QsProfile *profile)
{
    /* Times that count from the start of the trace may grow as large, but do not stay so. */
    if (profile->kind != QS_KIND_NUMBER || profile->most > 2 * profile->typical ||
        (profile->least > 0 && profile->least < profile->typical / 2))
        return QS_UNIT_AUTO;
    if (counts_ticks(profile->typical, WINDOWS_1970) || counts_ticks(profile->typical, DOTNET_1970))
        return QS_UNIT_TICKS;
    for (QsUnit unit = QS_UNIT_NS; unit <= QS_UNIT_S; unit++) {
        const double seconds = profile->typical * qs_unit_seconds(unit);
        if (unit != QS_UNIT_TICKS && seconds >= EPOCH_1990 && seconds <= EPOCH_2100)
            return unit;
    }
    return QS_UNIT_AUTO;
}

gboolean qs_profile_is_days(const QsProfile *profile)
{
    return profile->kind == QS_KIND_DATE && fmod(profile->least, QS_SECONDS_A_DAY) == 0 &&
           fmod(profile->most, QS_SECONDS_A_DAY) == 0;
}

gboolean qs_profile_is_absolute(const QsProfile *profile)
{
    return profile->kind == QS_KIND_DATE || qs_profile_epoch_unit(profile) != QS_UNIT_AUTO;
}

gboolean qs_profile_is_code(const QsProfile *profile)
{
    const double port = profile->least == profile->most && profile->values > 1 ? profile->most : 0;
    return profile->kind == QS_KIND_NUMBER && !profile->has_fraction &&
           ((profile->are_statuses && profile->values > 1) || port == 80 || port == 443 ||
            port == 8080 || port == 8443 ||
            (profile->never_decreases && profile->least < profile->most &&
             profile->values >= QS_MIN_COUNTER_ROWS));
}

gboolean qs_profile_is_clock(const QsProfile *profile)
{
    return profile->kind == QS_KIND_DATE ||
           (qs_profile_is_absolute(profile) && profile->never_decreases && !profile->counts_up &&
            profile->least < profile->most);
}
