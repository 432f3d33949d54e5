// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/output/tree.h"

#include "study/project/json-text.h"

#include <math.h>

static void write_number(GString *out, const QsOutputField *field, double value)
{
    g_autofree char *text = qs_output_format_number(field, value, FALSE);
    if (isinf(value))
        qs_json_append_string(out, text);
    else
        g_string_append(out, isnan(value) ? "null" : text);
}

static void start_item(GString *out)
{
    if (!strchr("[{", out->str[out->len - 1]))
        g_string_append(out, ", ");
}

static void start_member(GString *out, const char *key)
{
    start_item(out);
    qs_json_append_string(out, key);
    g_string_append(out, ": ");
}

static void write_texts(GString *out, char *const *texts, guint count)
{
    g_string_append_c(out, '[');
    for (guint i = 0; i < count; i++) {
        start_item(out);
        qs_json_append_string(out, texts[i]);
    }
    g_string_append_c(out, ']');
}

static void write_object(GString *out, const QsOutput *output, gboolean with_warnings);

static void write_field(GString *out, const QsOutputField *field)
{
    start_member(out, field->key);
    switch (field->kind) {
    case QS_OUTPUT_NUMBER:
        write_number(out, field, field->number);
        break;
    case QS_OUTPUT_LITERAL:
        g_string_append(out, field->text);
        break;
    case QS_OUTPUT_TEXT:
        qs_json_append_string(out, field->text);
        break;
    case QS_OUTPUT_NUMBERS:
        g_string_append_c(out, '[');
        for (guint i = 0; i < field->numbers->len; i++) {
            start_item(out);
            write_number(out, field, g_array_index(field->numbers, double, i));
        }
        g_string_append_c(out, ']');
        break;
    case QS_OUTPUT_TEXTS:
        write_texts(out, field->texts, g_strv_length(field->texts));
        break;
    case QS_OUTPUT_GROUP:
        write_object(out, field->group, FALSE);
        break;
    }
}

static void write_object(GString *out, const QsOutput *output, gboolean with_warnings)
{
    g_string_append_c(out, '{');
    for (guint i = 0; i < output->fields->len; i++)
        write_field(out, &g_array_index(output->fields, QsOutputField, i));
    if (output->rows->len > 0) {
        start_member(out, "rows");
        g_string_append_c(out, '[');
        for (guint i = 0; i < output->rows->len; i++) {
            start_item(out);
            write_object(out, output->rows->pdata[i], FALSE);
        }
        g_string_append_c(out, ']');
    }
    if (with_warnings) {
        start_member(out, "warnings");
        write_texts(out, (char **)output->warnings->pdata, output->warnings->len);
    }
    g_string_append_c(out, '}');
}

void qs_output_write_json(const QsOutput *output, GString *out)
{
    write_object(out, output, TRUE);
    g_string_append_c(out, '\n');
}
