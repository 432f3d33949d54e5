// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/table/table.h"

#include "model/error.h"
#include "trace/import/table/dialect.h"
#include "trace/import/table/header.h"

#include <glib/gi18n.h>

#define SAMPLE_ROWS 1000

gboolean qs_refuse_long_line(guint64 line, GError **error)
{
    return qs_refuse(error, _("Line %lu is longer than the limit of %d bytes."), (gulong)line,
                     QS_MAX_IMPORT_LINE_BYTES);
}

/* Whether each row is digits, a comma and digits; `padded` if some are like "0,05". */
static gboolean is_digit_pairs(const GArray *rows, gboolean *padded)
{
    for (guint i = 0; i < rows->len; i++) {
        const QsSampleRow *row = qs_row_at(rows, i);
        if (row->values == 0)
            continue;
        const QsCell line = {row->place.at, qs_find_stop(row->place.at, '\n', '\n')};
        const QsCell second = qs_sample_cell(row, 1);
        QsDecimal ignored;
        if (qs_scan_decimal(line.start, line.end, ',', &ignored) != qs_cell_trim(line).end)
            return FALSE;
        *padded |= second.end - second.start > 1 && *second.start == '0';
    }
    return TRUE;
}

void qs_table_rename(QsTable *table, guint column, const char *name)
{
    g_free(table->names[column]);
    table->names[column] = g_strdup(name);
    table->meanings[column] = qs_name_meaning(name);
}

static void name_columns(QsTable *table, const QsHeader *header, const QsSampleRow *units)
{
    g_autoptr(GString) bytes = g_string_new(NULL);
    table->names = g_new0(char *, table->width + 1);
    table->raw_names = g_new0(char *, table->width + 1);
    table->meanings = g_new0(QsMeaning, table->width);
    for (guint i = 0; i < table->width; i++) {
        g_string_truncate(bytes, 0);
        if (header->row.cells && i >= (guint)header->shifted)
            qs_cell_copy(qs_sample_cell(&header->row, i - header->shifted), bytes);
        table->raw_names[i] = g_strdup(bytes->str);
        g_autofree char *name = qs_bytes_to_text(bytes->str);
        qs_table_rename(table, i, g_strdelimit(name, "\r\n\t", ' '));
        if (units && table->meanings[i].unit == QS_UNIT_AUTO)
            table->meanings[i].unit = qs_header_unit(qs_sample_cell(units, i));
    }
}

void qs_table_sample(QsTable *table)
{
    g_clear_pointer(&table->rows, g_array_unref);
    table->rows = qs_sample_rows(&table->dialect, table->body, SAMPLE_ROWS);
    table->profiles = g_renew(QsProfile, table->profiles, table->width);
    for (guint i = 0; i < table->width; i++)
        table->profiles[i] = qs_profile_column(table->rows, table->width, i);
}

static gboolean has_units_row(const QsHeader *header, const GArray *rows)
{
    return header->row.cells && header->first_row < rows->len &&
           qs_header_is_units(qs_row_at(rows, header->first_row));
}

static QsTable *lay_out(const QsDialect *dialect, QsCursor text, gint64 header_line, GError **error)
{
    g_autoptr(GArray) rows = qs_sample_rows(dialect, text, QS_TRIAL_ROWS);
    g_auto(QsHeader) header = qs_header_find(dialect, text, rows, header_line);
    const gboolean has_units = has_units_row(&header, rows);
    const guint first = header.first_row + has_units;
    if (header.width > QS_MAX_IMPORT_COLUMNS)
        return qs_refuse_null(error, _("The table has %u columns, more than the limit of %d."),
                              header.width, QS_MAX_IMPORT_COLUMNS);
    if (first >= rows->len || (header_line > 0 && !header.row.cells))
        return qs_refuse_null(error, "%s",
                              rows->len == 0
                                  ? _("The file is empty, apart from blank lines and comments.")
                                  : _("The file has no rows of data below its header."));

    QsTable *table = g_new0(QsTable, 1);
    table->dialect = *dialect;
    if (dialect->ruler.start) {
        table->ruler = g_strndup(dialect->ruler.start, dialect->ruler.end - dialect->ruler.start);
        table->dialect.ruler = (QsCell){table->ruler, table->ruler + strlen(table->ruler)};
    }
    table->width = header.width;
    table->header_line = header.row.place.line;
    table->quoted_header = header.row.cells && *header.row.place.at == '"';
    while (table->title_rows < header.first_row &&
           qs_row_at(rows, table->title_rows)->place.line != table->header_line)
        table->title_rows++;
    /* The body starts straight after the row above it, so that comments between them are seen. */
    table->body = first > 0 ? qs_row_at(rows, first - 1)->place : text;
    if (first > 0)
        qs_split_row(dialect, &table->body, NULL, 0);
    name_columns(table, &header, has_units ? qs_row_at(rows, header.first_row) : NULL);
    qs_table_sample(table);
    return table;
}

static gboolean check_not_structured(QsCursor text, GError **error)
{
    const QsCell all = qs_cell_trim((QsCell){text.at, text.end});
    const char *second = qs_cell_trim((QsCell){MIN(all.start + 1, all.end), all.end}).start;
    if (strncmp(all.start, "<?xml", 5) == 0 || g_ascii_strncasecmp(all.start, "<!doc", 5) == 0 ||
        g_ascii_strncasecmp(all.start, "<html", 5) == 0)
        return qs_refuse(error, _("The file is XML or HTML, not a table. Save it as CSV."));
    if ((*all.start == '{' && *second == '"') || (*all.start == '[' && *second == '{'))
        return qs_refuse(error, _("The file is JSON, not a table. Save it as CSV."));
    return TRUE;
}

static gboolean check_line_lengths(QsCursor text, GError **error)
{
    if (text.at == text.end)
        return qs_refuse_long_line(text.line, error);
    while (text.line <= SAMPLE_ROWS && text.end - text.at > QS_MAX_IMPORT_LINE_BYTES) {
        const char *start = text.at;
        qs_skip_line(&text);
        if (text.at - start > QS_MAX_IMPORT_LINE_BYTES)
            return qs_refuse_long_line(text.line - 1, error);
    }
    return TRUE;
}

QsTable *qs_table_find(QsCursor text, const QsImportOptions *options, GError **error)
{
    if (!check_not_structured(text, error) || !check_line_lengths(text, error))
        return NULL;
    const char *header = options->values[QS_IMPORT_HEADER];
    const gint64 header_line = header ? g_ascii_strtoll(header, NULL, 10) : QS_HEADER_GUESS;
    gboolean guessed;
    QsDialect dialect =
        qs_dialect_find(&text, options->values[QS_IMPORT_SEPARATOR], header_line, &guessed);
    QsTable *table = lay_out(&dialect, text, header_line, error);
    gboolean padded = FALSE;
    if (!table || !guessed || dialect.separator != ',' || table->header_line > 0 ||
        table->width != 2)
        return table;
    table->may_be_decimal = is_digit_pairs(table->rows, &padded);
    if (!table->may_be_decimal || !padded)
        return table;
    qs_table_free(table);
    dialect.separator = QS_SEPARATOR_NONE;
    return lay_out(&dialect, text, header_line, error);
}

void qs_table_free(QsTable *table)
{
    g_array_unref(table->rows);
    g_strfreev(table->names);
    g_strfreev(table->raw_names);
    g_free(table->meanings);
    g_free(table->profiles);
    g_free(table->ruler);
    g_free(table);
}

int qs_table_column(const QsTable *table, const char *key)
{
    for (guint i = 0; i < table->width; i++) {
        g_autofree char *own = qs_name_key(table->names[i]);
        if (g_str_equal(own, key))
            return (int)i;
    }
    return -1;
}
