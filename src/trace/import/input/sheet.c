// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/input/workbook.h"

#include "trace/import/cells/date.h"
#include "trace/import/input/xml.h"

#include <math.h>

#define MAX_ROWS 1048576
#define DAYS_TO_1904 1462
#define MAX_SERIAL_DAY 2958465 /* the end of 9999 */
#define MIN_DATED_DAY 10000    /* a smaller number in a date's style is a length of time */

typedef struct {
    QsXml *xml;
    const QsWorkbook *workbook;
    guint rows, width; /* written so far; of the widest */
    guint cells;       /* in this row */
    GString *line, *value;
    gboolean done, is_shared, is_time, in_value;
} Sheet;

static void sheet_free(gpointer data)
{
    Sheet *sheet = data;
    qs_xml_free(sheet->xml);
    g_string_free(sheet->line, TRUE);
    g_string_free(sheet->value, TRUE);
    g_free(sheet);
}

static guint64 whole_number(const char *text)
{
    return g_ascii_strtoull(text, NULL, 10);
}

static void pad(Sheet *sheet, guint cells)
{
    for (; sheet->cells < cells; sheet->cells++)
        g_string_append(sheet->line, sheet->cells > 0 ? "," : "");
}

/* A day's fraction holds a date to about ten microseconds, so dates keep milliseconds. */
static void append_time(const Sheet *sheet, double days)
{
    if (days < MIN_DATED_DAY) {
        const gint64 us = llround(days * QS_SECONDS_A_DAY * 1e6), s = us / 1000000;
        g_string_append_printf(sheet->line, "%d:%02d:%02d", (int)(s / 3600), (int)(s / 60 % 60),
                               (int)(s % 60));
        if (us % 1000000 != 0)
            g_string_append_printf(sheet->line, ".%06d", (int)(us % 1000000));
        return;
    }
    days += sheet->workbook->from_1904 ? DAYS_TO_1904 : 0;
    const gint64 ms = llround((days - QS_SERIAL_DAY_1970) * QS_SECONDS_A_DAY * 1e3);
    const gint64 part = (ms % 1000 + 1000) % 1000;
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_utc((ms - part) / 1000);
    g_autofree char *text = time ? g_date_time_format(time, "%FT%T") : NULL;
    g_string_append(sheet->line, text ? text : "");
    if (part != 0)
        g_string_append_printf(sheet->line, ".%03d", (int)part);
}

static void append_text(GString *line, const char *text)
{
    const gboolean quoted = strpbrk(text, ",\"") != NULL;
    g_string_append(line, quoted ? "\"" : "");
    for (; *text; text++) {
        g_string_append(line, *text == '"' ? "\"" : "");
        g_string_append_c(line, g_ascii_iscntrl(*text) ? ' ' : *text);
    }
    g_string_append(line, quoted ? "\"" : "");
}

static void append_value(const Sheet *sheet)
{
    const QsWorkbook *workbook = sheet->workbook;
    const char *value = sheet->value->str;
    const double days = sheet->is_time ? g_ascii_strtod(value, NULL) : NAN;
    const guint64 index = whole_number(value);
    if (days >= 0 && days < MAX_SERIAL_DAY)
        append_time(sheet, days);
    else if (!sheet->is_shared)
        append_text(sheet->line, value);
    else if (index < workbook->string_ends->len)
        append_text(sheet->line,
                    workbook->strings->str +
                        (index > 0 ? g_array_index(workbook->string_ends, guint32, index - 1) : 0));
}

/* Returns the cell's column from 1, as its reference has it in letters. */
static guint start_cell(Sheet *sheet, guint before)
{
    guint column = 0;
    for (const char *at = qs_xml_attribute(sheet->xml, "r");
         g_ascii_isupper(*at) && column <= QS_MAX_IMPORT_COLUMNS; at++)
        column = column * 26 + (guint)(*at - 'A') + 1;
    const char *type = qs_xml_attribute(sheet->xml, "t");
    sheet->is_shared = g_str_equal(type, "s");
    const gboolean is_number = *type == 0 || *type == 'n';
    const GByteArray *styles = sheet->workbook->styles;
    const guint64 style = whole_number(qs_xml_attribute(sheet->xml, "s"));
    sheet->is_time = is_number && style < styles->len && styles->data[style];
    g_string_truncate(sheet->value, 0);
    return MAX(column, before + 1);
}

static gboolean write_row(gpointer state, QsSource *below, GString *out, GError **error)
{
    Sheet *sheet = state;
    QsXml *xml = sheet->xml;
    for (guint column = 0; !sheet->done;) {
        const QsXmlEvent event = qs_xml_next(xml, error);
        sheet->done = event < QS_XML_START;
        if (event == QS_XML_CUT_SHORT)
            qs_source_warn_cut_short(below);
        if (sheet->done)
            return event != QS_XML_FAILED;
        if (event == QS_XML_TEXT) {
            if (sheet->in_value)
                qs_xml_append_text(xml, sheet->value);
        } else if (qs_xml_is(xml, "v") || qs_xml_is(xml, "t")) {
            sheet->in_value = event == QS_XML_START;
        } else if (qs_xml_is(xml, "c") && event == QS_XML_START) {
            column = start_cell(sheet, column);
        } else if (qs_xml_is(xml, "c")) {
            /* One column too many is enough for the table to be refused. */
            if (sheet->value->len > 0 && sheet->cells <= QS_MAX_IMPORT_COLUMNS) {
                pad(sheet, MIN(column, QS_MAX_IMPORT_COLUMNS + 1));
                append_value(sheet);
            }
        } else if (qs_xml_is(xml, "row") && event == QS_XML_START) {
            const guint64 row = whole_number(qs_xml_attribute(xml, "r"));
            for (sheet->rows++; sheet->rows < MIN(row, MAX_ROWS); sheet->rows++)
                g_string_append_c(out, '\n');
        } else if (qs_xml_is(xml, "row")) {
            sheet->width = MAX(sheet->width, sheet->cells);
            pad(sheet, sheet->cells > 0 ? sheet->width : 0);
            g_string_append_c(g_string_append(out, sheet->line->str), '\n');
            g_string_truncate(sheet->line, sheet->cells = 0);
            break;
        }
    }
    return TRUE;
}

QsSource *qs_source_new_sheet(QsSource *below, const QsWorkbook *workbook)
{
    static const QsSourceStage stage = {.write = write_row, .free = sheet_free};
    Sheet *sheet = g_new(Sheet, 1);
    *sheet = (Sheet){qs_xml_new(below, FALSE), workbook, .line = g_string_new(NULL),
                     .value = g_string_new(NULL)};
    return qs_source_new_stage(below, &stage, sheet);
}
