// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/output/tree.h"

#include "model/error.h"

#include <glib/gi18n.h>
#include <math.h>

static void field_clear(gpointer data)
{
    QsOutputField *field = data;
    g_free(field->key);
    g_free(field->label);
    g_free(field->text);
    g_strfreev(field->texts);
    g_clear_pointer(&field->numbers, g_array_unref);
    g_clear_pointer(&field->group, qs_output_free);
}

static QsOutput *output_new(GPtrArray *warnings)
{
    QsOutput *output = g_new0(QsOutput, 1);
    output->fields = g_array_new(FALSE, FALSE, sizeof(QsOutputField));
    g_array_set_clear_func(output->fields, field_clear);
    output->rows = g_ptr_array_new_with_free_func((GDestroyNotify)qs_output_free);
    output->warnings = g_ptr_array_ref(warnings);
    return output;
}

QsOutput *qs_output_new(void)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    return output_new(warnings);
}

void qs_output_free(QsOutput *output)
{
    g_array_unref(output->fields);
    g_ptr_array_unref(output->rows);
    g_ptr_array_unref(output->warnings);
    g_free(output->plain);
    g_clear_pointer(&output->view, qs_output_free);
    g_free(output);
}

static void add_field(QsOutput *output, const char *key, const char *label, QsOutputField field)
{
    field.key = g_utf8_make_valid(key, -1);
    field.label = g_strdup(label);
    g_array_append_val(output->fields, field);
}

void qs_output_number(QsOutput *output, const char *key, const char *label, double value)
{
    if (!isnan(value))
        add_field(output, key, label, (QsOutputField){QS_OUTPUT_NUMBER, .number = value});
}

void qs_output_count(QsOutput *output, const char *key, const char *label, gint64 value)
{
    add_field(
        output, key, label,
        (QsOutputField){QS_OUTPUT_LITERAL, .text = g_strdup_printf("%" G_GINT64_FORMAT, value)});
}

void qs_output_toggle(QsOutput *output, const char *key, const char *label, gboolean value)
{
    add_field(output, key, label,
              (QsOutputField){QS_OUTPUT_LITERAL, .text = g_strdup(value ? "true" : "false")});
}

void qs_output_text(QsOutput *output, const char *key, const char *label, const char *text)
{
    if (text)
        add_field(output, key, label,
                  (QsOutputField){QS_OUTPUT_TEXT, .text = g_utf8_make_valid(text, -1)});
}

void qs_output_numbers(QsOutput *output, const char *key, const char *label, const double *values,
                       gsize count)
{
    GArray *numbers = g_array_new(FALSE, FALSE, sizeof(double));
    g_array_append_vals(numbers, values, (guint)count);
    add_field(output, key, label, (QsOutputField){QS_OUTPUT_NUMBERS, .numbers = numbers});
}

void qs_output_texts(QsOutput *output, const char *key, GStrv texts)
{
    GStrv valid = g_new0(char *, g_strv_length(texts) + 1);
    for (gsize i = 0; texts[i]; i++)
        valid[i] = g_utf8_make_valid(texts[i], -1);
    add_field(output, key, NULL, (QsOutputField){QS_OUTPUT_TEXTS, .texts = valid});
}

void qs_output_method(QsOutput *output, const QsMethod *method)
{
    qs_output_text(output, "method", NULL, method->key);
    qs_output_text(output, "method_name", _("Method"), _(method->label));
}

QsOutput *qs_output_group(QsOutput *output, const char *key, const char *label)
{
    QsOutput *group = output_new(output->warnings);
    add_field(output, key, label, (QsOutputField){QS_OUTPUT_GROUP, .group = group});
    return group;
}

QsOutput *qs_output_row(QsOutput *output)
{
    QsOutput *row = output_new(output->warnings);
    g_ptr_array_add(output->rows, row);
    return row;
}

void qs_output_table(QsOutput *output, const GPtrArray *table)
{
    for (guint i = 1; i < table->len; i++) {
        char **headings = table->pdata[0];
        char **cells = table->pdata[i];
        QsOutput *row = qs_output_row(output);
        for (guint j = 0; headings[j] && cells[j]; j++)
            qs_output_text(row, headings[j], headings[j], cells[j]);
    }
}

void qs_output_warn(QsOutput *output, const char *sentence)
{
    if (sentence)
        qs_sentences_take(output->warnings, g_utf8_make_valid(sentence, -1));
}

void qs_output_warn_all(QsOutput *output, const GPtrArray *sentences)
{
    for (guint i = 0; sentences && i < sentences->len; i++)
        qs_output_warn(output, sentences->pdata[i]);
}

void qs_output_set_plain(QsOutput *output, const char *text)
{
    g_free(output->plain);
    output->plain = g_strdup(text);
}

QsOutput *qs_output_view(QsOutput *output, const char *lead)
{
    g_autofree char *valid = g_utf8_make_valid(lead, -1);
    qs_output_set_plain(output, valid);
    return output->view = qs_output_new();
}
