// SPDX-License-Identifier: GPL-3.0-or-later
/* An output's rows as a table, and that table as CSV. */
#include "cli/output/tree.h"

#include "model/number.h"
#include "plot/export/csv.h"
#include "study/common/format.h"

#include <math.h>

#define READABLE_DIGITS 7
#define ESTIMATE_DIGITS 2

typedef struct {
    gboolean readable;
    GHashTable *columns; /* a field's path → its column + 1 */
    GPtrArray *headings, *row;
} Table;

char *qs_output_format_number(const QsOutputField *field, double value, gboolean readable)
{
    if (readable && g_str_has_suffix(field->key, "error_estimate"))
        return qs_format_number(value, ESTIMATE_DIGITS);
    /* Rounding a long whole number would end it in zeros that look exact. */
    if (readable)
        return qs_format_number(value,
                                fabs(value) >= 1e8 ? 9 : READABLE_DIGITS + (fabs(value) >= 1e7));
    GString *text = g_string_new(NULL);
    if (!isnan(value))
        qs_number_append(text, value);
    return g_string_free(text, FALSE);
}

static char *format_text(const char *text, gboolean readable)
{
    if (readable)
        return g_strdup(text);
    GString *quoted = g_string_new(NULL);
    qs_csv_append_text(quoted, text);
    return g_string_free(quoted, FALSE);
}

/* Takes the cell. */
static void put(Table *table, const char *path, const char *label, char *cell)
{
    guint column = GPOINTER_TO_UINT(g_hash_table_lookup(table->columns, path));
    if (column == 0) {
        g_ptr_array_add(table->headings,
                        format_text(table->readable ? label : path, table->readable));
        column = table->headings->len;
        g_hash_table_insert(table->columns, g_strdup(path), GUINT_TO_POINTER(column));
    }
    g_ptr_array_set_size(table->row, (int)MAX(table->row->len, column));
    g_free(table->row->pdata[column - 1]);
    table->row->pdata[column - 1] = cell;
}

static void put_fields(Table *table, const QsOutput *output, const char *prefix)
{
    for (guint i = 0; i < output->fields->len; i++) {
        const QsOutputField *field = &g_array_index(output->fields, QsOutputField, i);
        g_autofree char *path = g_strconcat(prefix, field->key, NULL);
        g_autofree char *inner = g_strconcat(path, ".", NULL);
        if (table->readable && !field->label)
            continue;

        if (field->kind == QS_OUTPUT_NUMBER)
            put(table, path, field->label,
                qs_output_format_number(field, field->number, table->readable));
        else if (field->kind == QS_OUTPUT_LITERAL)
            put(table, path, field->label, g_strdup(field->text));
        else if (field->kind == QS_OUTPUT_TEXT)
            put(table, path, field->label, format_text(field->text, table->readable));
        else if (field->kind == QS_OUTPUT_GROUP)
            put_fields(table, field->group, inner);
        for (guint j = 0; field->numbers && j < field->numbers->len; j++) {
            g_autofree char *item = g_strdup_printf("%s%u", inner, j);
            put(table, item, field->label,
                qs_output_format_number(field, g_array_index(field->numbers, double, j),
                                        table->readable));
        }
    }
}

GPtrArray *qs_output_tabulate(const QsOutput *output, gboolean readable)
{
    g_autoptr(GHashTable) columns = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    GPtrArray *lines = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    Table table = {readable, columns, g_ptr_array_new_with_free_func(g_free), NULL};

    g_ptr_array_add(lines, table.headings);
    for (guint i = 0; i < MAX(output->rows->len, 1); i++) {
        table.row = g_ptr_array_new_with_free_func(g_free);
        g_ptr_array_add(lines, table.row);
        put_fields(&table, output->rows->len > 0 ? output->rows->pdata[i] : output, "");
    }
    for (guint i = 1; i < lines->len; i++) {
        GPtrArray *line = lines->pdata[i];
        g_ptr_array_set_size(line, (int)table.headings->len);
        for (guint j = 0; j < line->len; j++)
            line->pdata[j] = line->pdata[j] ? line->pdata[j] : g_strdup("");
    }
    return lines;
}

void qs_output_write_csv(const QsOutput *output, GString *out)
{
    g_autoptr(GPtrArray) lines = qs_output_tabulate(output, FALSE);
    for (guint i = 0; i < lines->len; i++) {
        const GPtrArray *line = lines->pdata[i];
        for (guint j = 0; j < line->len; j++)
            g_string_append_printf(out, "%s%c", (const char *)line->pdata[j],
                                   j + 1 < line->len ? ',' : '\n');
    }
}
