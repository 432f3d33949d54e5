// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/table/table.h"

#include "model/error.h"
#include "trace/import/input/source.h"
#include "trace/import/table/dialect.h"
#include "trace/import/table/header.h"
#include "trace/import/table/log.h"

#include <glib/gi18n.h>

/* Whether each row is digits, a comma and digits; `padded` if some are like "0,05". */
static gboolean is_digit_pairs(const GArray *rows, gboolean *padded)
{
    for (guint i = 0; i < rows->len; i++) {
        const QsSampleRow *row = qs_row_at(rows, i);
        if (row->values == 0)
            continue;
        const QsCell line = qs_rest_of_line(row->place.at);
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
    g_free(table->keys[column]);
    table->keys[column] = qs_name_key(name);
    table->meanings[column] = qs_name_meaning(name);
}

static QsTable *table_new(const QsDialect *dialect, guint width, QsCursor body)
{
    QsTable *table = g_new(QsTable, 1);
    *table = (QsTable){*dialect,
                       width,
                       .body = body,
                       .names = g_new0(char *, width + 1),
                       .keys = g_new0(char *, width + 1),
                       .raw_names = g_new0(char *, width + 1),
                       .preamble = {body.at, body.at},
                       .meanings = g_new0(QsMeaning, width)};
    return table;
}

static void name_column(QsTable *table, guint column, const char *bytes)
{
    g_autofree char *name = qs_bytes_to_text(bytes);
    table->raw_names[column] = g_strdup(bytes);
    qs_table_rename(table, column, g_strdelimit(name, "\r\n\t", ' '));
}

static void name_columns(QsTable *table, const QsHeader *header, const QsSampleRow *units)
{
    g_autoptr(GString) bytes = g_string_new(NULL);
    for (guint i = 0; i < table->width; i++) {
        g_string_truncate(bytes, 0);
        if (header->row.cells && i >= (guint)header->shifted)
            qs_cell_copy(qs_sample_cell(&header->row, i - header->shifted), bytes);
        name_column(table, i, bytes->str);
        if (units && table->meanings[i].unit == QS_UNIT_AUTO)
            table->meanings[i].unit = qs_header_unit(qs_sample_cell(units, i));
    }
}

void qs_table_sample(QsTable *table)
{
    g_clear_pointer(&table->rows, g_array_unref);
    table->rows = qs_sample_rows(&table->dialect, table->body, QS_SAMPLE_ROWS);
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
    const gboolean lacks_data = first >= rows->len || (header_line > 0 && !header.row.cells);
    if (lacks_data && !text.last)
        return qs_refuse_null(error,
                              _("The file has no rows of data in its first %d MB, which is the "
                                "limit on what comes before them."),
                              QS_MAX_IMPORT_LEAD_BYTES / 1000000);
    if (lacks_data)
        return qs_refuse_null(error, "%s",
                              rows->len == 0
                                  ? _("The file is empty, apart from blank lines and comments.")
                                  : _("The file has no rows of data below its header."));

    QsTable *table = table_new(dialect, header.width, text);
    if (dialect->ruler.start) {
        table->ruler = g_strndup(dialect->ruler.start, dialect->ruler.end - dialect->ruler.start);
        table->dialect.ruler = (QsCell){table->ruler, table->ruler + strlen(table->ruler)};
    }
    table->has_names = header.row.cells != NULL;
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

static gboolean check_line_lengths(QsCursor text, GError **error)
{
    if (text.at == text.end)
        return qs_refuse_long_line(text.line, error);
    while (text.line <= QS_SAMPLE_ROWS && text.end - text.at > QS_MAX_IMPORT_LINE_BYTES) {
        const char *start = text.at;
        qs_skip_line(&text);
        if (text.at - start > QS_MAX_IMPORT_LINE_BYTES)
            return qs_refuse_long_line(text.line - 1, error);
    }
    return TRUE;
}

static QsTable *find_separated(QsCursor text, const QsImportOptions *options, GError **error)
{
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

static gboolean is_directive(const char *line)
{
    /* With a zero in it, it could not be kept as a string and known again. */
    return strncmp(line, QS_FIELDS_DIRECTIVE, strlen(QS_FIELDS_DIRECTIVE)) == 0 &&
           qs_is_line_end(line[strcspn(line, "\r\n")]);
}

static gboolean differs_from(const char *directive, const char *line)
{
    return is_directive(line) && !qs_cell_is(qs_rest_of_line(line), directive);
}

gboolean qs_table_ends_at(const QsTable *table, const char *line)
{
    return table->directive && differs_from(table->directive, line);
}

/* The last #Fields line above the first row governs the rows up to another. */
static QsTable *find_under_directive(QsCursor text)
{
    QsCursor row = text, fields = {0};
    for (; row.at < row.end && (*row.at == '#' || qs_is_line_end(*row.at)); qs_skip_line(&row))
        fields = is_directive(row.at) ? row : fields;
    if (!fields.at)
        return NULL;
    const QsCell line = qs_cell_trim(qs_rest_of_line(fields.at));
    g_autofree char *directive = g_strndup(line.start, line.end - line.start);
    while (row.at < row.end && row.line < fields.line + 2 * QS_SAMPLE_ROWS &&
           !differs_from(directive, row.at))
        qs_skip_line(&row);
    fields.end = row.at;
    const QsDialect blanks = {QS_SEPARATOR_BLANKS, .quotes = TRUE, .comments = TRUE};
    QsTable *table = memchr(line.start, ',', line.end - line.start)
                         ? NULL
                         : lay_out(&blanks, fields, (gint64)fields.line, NULL);
    if (table) {
        table->directive = g_steal_pointer(&directive);
        table->preamble = (QsCell){text.at, fields.at};
    }
    return table;
}

static QsTable *lay_out_log(const QsDialect *dialect, QsCursor text)
{
    const GPtrArray *names = dialect->fields->names;
    QsTable *table = table_new(dialect, names->len, text);
    table->has_names = TRUE;
    for (guint i = 0; i < names->len; i++)
        name_column(table, i, names->pdata[i]);
    qs_table_sample(table);
    return table;
}

/* A table may hold lines of a log in one of its columns. */
static gboolean names_its_times(const QsTable *table)
{
    for (guint i = 0; table->header_line > 0 && table->width > 1 && i < table->width; i++)
        for (QsRole role = 0; role < QS_N_ROLES; role++)
            if (table->meanings[i].ranks[role] > QS_RANK_VAGUE &&
                qs_profile_has_times(&table->profiles[i]))
                return TRUE;
    return FALSE;
}

QsTable *qs_table_find(QsCursor text, const QsLineReader *const *readers,
                       const QsImportOptions *options, GError **error)
{
    const char *pattern = options->values[QS_IMPORT_LOG_FORMAT];
    if (!check_line_lengths(text, error))
        return NULL;
    if (!pattern && (options->values[QS_IMPORT_HEADER] || options->values[QS_IMPORT_SEPARATOR]))
        return find_separated(text, options, error);
    QsTable *table = pattern ? NULL : find_under_directive(text);
    if (table)
        return table;

    QsDialect log = {.separator = QS_SEPARATOR_NONE};
    gboolean from_first_line;
    if (!qs_log_find(text, readers, pattern, &log, &from_first_line, error))
        return NULL;
    if (!log.reader)
        return find_separated(text, options, error);
    table = from_first_line || pattern ? NULL : find_separated(text, options, NULL);
    if (table && table->dialect.separator != QS_SEPARATOR_BLANKS && names_its_times(table)) {
        qs_fields_free(log.fields);
        return table;
    }
    g_clear_pointer(&table, qs_table_free);
    return lay_out_log(&log, text);
}

void qs_table_free(QsTable *table)
{
    g_array_unref(table->rows);
    g_strfreev(table->names);
    g_strfreev(table->keys);
    g_strfreev(table->raw_names);
    g_free(table->meanings);
    g_free(table->profiles);
    g_free(table->directive);
    g_free(table->ruler);
    g_clear_pointer(&table->dialect.fields, qs_fields_free);
    g_free(table);
}
