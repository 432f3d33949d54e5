// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/table/header.h"

#include "trace/import/table/names.h"

void qs_header_clear(QsHeader *header)
{
    qs_sample_row_clear(&header->row);
}

QsUnit qs_header_unit(QsCell cell)
{
    cell = qs_cell_trim(cell);
    if (cell.end - cell.start > 2 && (*cell.start == '(' || *cell.start == '['))
        cell = (QsCell){cell.start + 1, cell.end - 1};
    return qs_unit_from_word(cell);
}

gboolean qs_header_is_units(const QsSampleRow *row)
{
    guint units = 0, dashes = 0;
    for (guint i = 0; i < row->used; i++) {
        units += qs_header_unit(row->cells[i]) != QS_UNIT_AUTO;
        dashes += qs_cell_is(row->cells[i], "-");
    }
    return row->values == 0 &&
           ((units > 0 && 3 * units >= row->labels) || (dashes > 0 && row->labels == 0));
}

/* A row of data with the commonest number of cells, or NULL if no row holds a value. */
static const QsSampleRow *typical_row(const GArray *rows)
{
    const QsSampleRow *best = NULL;
    guint most = 0;
    for (guint i = 0; i < rows->len && most <= rows->len / 2; i++) {
        guint alike = 0;
        for (guint j = i; j < rows->len && qs_row_at(rows, i)->values > 0; j++)
            alike += qs_row_at(rows, j)->values > 0 &&
                     qs_row_at(rows, j)->count == qs_row_at(rows, i)->count;
        if (alike > most) {
            most = alike;
            best = qs_row_at(rows, i);
        }
    }
    return best;
}

static guint count_known(const QsSampleRow *row)
{
    guint known = 0;
    for (guint i = 0; i < row->used; i++) {
        g_autofree char *name = qs_cell_text(row->cells[i]);
        const QsMeaning meaning = qs_name_meaning(name);
        known += qs_meaning_has_role(&meaning);
    }
    return known;
}

/* Reads the line as a header: without a comment's marker, and with "Time (s)" as one name. */
static QsHeader read_header(const QsDialect *dialect, QsCursor place)
{
    QsHeader header = {0};
    if (qs_is_comment(dialect, place.at))
        while (*place.at && *place.at != dialect->separator && strchr(" #;%/", *place.at))
            place.at++;
    if (strncmp(place.at, &QS_FIELDS_DIRECTIVE[1], strlen(QS_FIELDS_DIRECTIVE) - 1) == 0)
        place.at += strlen(QS_FIELDS_DIRECTIVE) - 1;
    if (!qs_sample_row_read(dialect, &place, &header.row))
        return header;

    QsSampleRow *row = &header.row;
    if (dialect->separator == QS_SEPARATOR_BLANKS && row->count == row->used) {
        guint kept = 1;
        for (guint i = 1; i < row->count; i++) {
            if (*row->cells[i].start == '(' || *row->cells[i].start == '[')
                row->cells[kept - 1].end = row->cells[i].end;
            else
                row->cells[kept++] = row->cells[i];
        }
        row->count = row->used = kept;
    }
    header.known = count_known(row);
    header.width = row->count;
    return header;
}

/* Whether the rows differ from the header only by ending in separators. */
static gboolean ends_in_separators(const QsHeader *header, const GArray *rows, guint count)
{
    guint trailing = 0, others = 0;
    for (guint i = header->first_row; i < rows->len; i++) {
        const QsSampleRow *row = qs_row_at(rows, i);
        trailing += row->count == count && row->used <= header->row.count;
        others += row->values > 0 && (row->count != count || row->used > header->row.count);
    }
    return trailing > 4 * others;
}

/* R's write.table() leaves its row numbers out of the header, and quotes them. */
static gboolean has_unnamed_index(const QsDialect *dialect, const QsHeader *header,
                                  const GArray *rows, const QsSampleRow *typical)
{
    const QsProfile first = qs_profile_column(rows, typical->count, 0);
    return typical->count == header->row.count + 1 && first.counts_up && first.least <= 1 &&
           (*typical->place.at == '"' || dialect->separator != ',');
}

/* Between blanks a date and its time of day are one cell, so their two names become one. */
static void join_date_and_time(QsHeader *header, const QsSampleRow *typical)
{
    QsSampleRow *row = &header->row;
    for (guint i = 0; i + 1 < row->used && row->count == row->used && row->count > typical->count;
         i++) {
        const QsCell cell = qs_sample_cell(typical, i);
        double ignored;
        if (qs_cell_kind(cell, &ignored) != QS_KIND_DATE ||
            !memchr(cell.start, ' ', cell.end - cell.start) ||
            g_ascii_strncasecmp(row->cells[i + 1].start, "time", 4) != 0 ||
            qs_cell_is(row->cells[i + 1], "time-taken"))
            continue;
        row->cells[i].end = row->cells[i + 1].end;
        header->width = row->used = --row->count;
        memmove(row->cells + i + 1, row->cells + i + 2, (row->count - i - 1) * sizeof(QsCell));
    }
}

static void fit_to_rows(const QsDialect *dialect, QsHeader *header, const GArray *rows,
                        const QsSampleRow *typical)
{
    while (header->first_row < rows->len &&
           qs_row_at(rows, header->first_row)->place.line <= header->row.place.line)
        header->first_row++;
    if (typical && dialect->separator == QS_SEPARATOR_BLANKS)
        join_date_and_time(header, typical);
    if (!typical || typical->count <= header->width)
        return;
    if (ends_in_separators(header, rows, typical->count))
        header->width = typical->count;
    else if ((header->shifted = has_unnamed_index(dialect, header, rows, typical)))
        header->width++;
}

/* 0 if the row is no header. */
static guint merit(const QsHeader *header, const QsSampleRow *typical, gboolean below_values)
{
    const QsSampleRow *row = &header->row;
    const gboolean fits =
        !typical || header->width == typical->count || row->used == typical->count;
    if (row->labels == 0 || (row->values > 0 && (header->known < 2 || row->place.line > 1)))
        return 0;
    if (header->known == 0 && (below_values || !fits))
        return 0;
    if (row->labels < 2 && (!fits || (header->known == 0 && row->used == 1 && row->count > 2)))
        return 0;
    return row->labels + 2 * header->known + (fits ? QS_MAX_IMPORT_COLUMNS : 0);
}

static QsHeader best_row(const QsDialect *dialect, const GArray *rows, const QsSampleRow *typical)
{
    QsHeader best = {0};
    guint best_merit = 0, values_above = 0;
    for (guint i = 0; i < MIN(rows->len, typical ? QS_MAX_TITLE_ROWS : 1); i++) {
        const QsSampleRow *row = qs_row_at(rows, i);
        const gboolean is_data = row->values > 0 && typical && row->count == typical->count;
        if (best.known > 0 && (is_data || qs_header_is_units(row)))
            break;
        if ((row->values == 0 || i == 0) && !(best_merit > 0 && qs_header_is_units(row)) &&
            (values_above == 0 || i + 1 < rows->len)) {
            g_auto(QsHeader) header = read_header(dialect, row->place);
            fit_to_rows(dialect, &header, rows, typical);
            const guint own = merit(&header, typical, values_above > 0);
            if (own > best_merit || (own > 0 && own == best_merit && values_above == 0)) {
                const QsHeader beaten = best;
                best = header;
                header = beaten;
                best_merit = own;
            }
        }
        values_above += is_data;
    }
    return best;
}

/* "# arrival duration", as the last comment above the data that could be a header. */
static QsHeader commented_header(const QsDialect *dialect, QsCursor text, const GArray *rows,
                                 const QsSampleRow *typical)
{
    const guint64 first_line = qs_row_at(rows, 0)->place.line;
    QsHeader best = {0};
    for (; text.line < first_line; qs_skip_line(&text)) {
        if (first_line - text.line > 3 || !qs_is_comment(dialect, text.at))
            continue;
        g_auto(QsHeader) header = read_header(dialect, text);
        if (dialect->separator == QS_SEPARATOR_BLANKS)
            join_date_and_time(&header, typical);
        if (header.known > 0 && header.row.values == 0 && header.width == typical->count) {
            const QsHeader beaten = best;
            best = header;
            header = beaten;
        }
    }
    return best;
}

/* ",0,1": pandas numbers the columns that have no names, beside an index from 0. */
static gboolean has_numbered_columns(const GArray *rows)
{
    if (rows->len < 2 || qs_row_at(rows, 0)->used < 2 ||
        !qs_cell_is(qs_row_at(rows, 0)->cells[0], "") ||
        !qs_cell_is(qs_row_at(rows, 1)->cells[0], "0"))
        return FALSE;
    for (guint i = 1; i < qs_row_at(rows, 0)->used; i++) {
        char number[16];
        g_snprintf(number, sizeof number, "%u", i - 1);
        if (!qs_cell_is(qs_row_at(rows, 0)->cells[i], number))
            return FALSE;
    }
    return TRUE;
}

QsHeader qs_header_find(const QsDialect *dialect, QsCursor text, const GArray *rows, gint64 line)
{
    const QsSampleRow *typical = typical_row(rows);
    QsHeader header = {0};
    if (line == QS_HEADER_GUESS && has_numbered_columns(rows))
        line = (gint64)qs_row_at(rows, 0)->place.line;
    if (line == QS_HEADER_GUESS) {
        header = best_row(dialect, rows, typical);
        if (!header.row.cells && typical)
            header = commented_header(dialect, text, rows, typical);
    } else if (line != QS_HEADER_NONE) {
        while (text.at < text.end && text.line < (guint64)line)
            qs_skip_line(&text);
        if (text.at < text.end)
            header = read_header(dialect, text);
        if (header.row.cells)
            fit_to_rows(dialect, &header, rows, typical);
    }
    if (header.row.cells || rows->len == 0)
        return header;

    header.width = (typical ? typical : qs_row_at(rows, 0))->count;
    /* Titles above a table that has no header. */
    while (line == QS_HEADER_GUESS && typical &&
           qs_row_at(rows, header.first_row)->count != typical->count &&
           qs_row_at(rows, header.first_row)->labels > 0)
        header.first_row++;
    return header;
}
