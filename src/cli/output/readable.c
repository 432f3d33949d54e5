// SPDX-License-Identifier: GPL-3.0-or-later
/* An output as aligned text for a terminal. */
#include "cli/output/tree.h"

#include <glib/gi18n.h>

#define SHOWN_ITEMS 12
#define GAP 2

/* Text from a user's file must not steer the terminal. */
static void write_printable(GString *out, const char *text)
{
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        const gunichar letter = g_utf8_get_char(at);
        g_string_append_unichar(out, g_unichar_iscntrl(letter) ? ' ' : letter);
    }
}

static void write_aligned(GString *out, const GPtrArray *lines)
{
    const guint columns = lines->len > 0 ? ((const GPtrArray *)lines->pdata[0])->len : 0;
    g_autofree glong *widths = g_new0(glong, columns + 1);
    for (guint i = 0; i < lines->len; i++) {
        const GPtrArray *line = lines->pdata[i];
        for (guint j = 0; j < columns; j++)
            widths[j] = MAX(widths[j], g_utf8_strlen(line->pdata[j], -1));
    }
    for (guint i = 0; i < lines->len; i++) {
        const GPtrArray *line = lines->pdata[i];
        glong padding = 0;
        for (guint j = 0; j < columns; j++) {
            const char *cell = line->pdata[j];
            if (*cell) {
                g_string_append_printf(out, "%*s", (int)padding, "");
                write_printable(out, cell);
                padding = 0;
            }
            padding += widths[j] - g_utf8_strlen(cell, -1) + GAP;
        }
        g_string_append_c(out, '\n');
    }
}

static char *format_list(const QsOutputField *field)
{
    const GArray *numbers = field->numbers;
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < MIN(numbers->len, SHOWN_ITEMS); i++) {
        g_autofree char *item =
            qs_output_format_number(field, g_array_index(numbers, double, i), TRUE);
        g_string_append_printf(text, "%s%s", i > 0 ? "  " : "", item);
    }
    if (numbers->len > SHOWN_ITEMS)
        g_string_append_printf(text, _("  … (--json has all %u)"), numbers->len);
    return g_string_free(text, FALSE);
}

static char *format_value(const QsOutputField *field)
{
    if (field->kind == QS_OUTPUT_NUMBER)
        return qs_output_format_number(field, field->number, TRUE);
    if (field->kind == QS_OUTPUT_LITERAL && g_ascii_isalpha(*field->text))
        return g_strdup(g_str_equal(field->text, "true") ? _("yes") : _("no"));
    return field->numbers ? format_list(field) : g_strdup(field->text ? field->text : "");
}

static void list_fields(GPtrArray *lines, const QsOutput *output, int indent)
{
    for (guint i = 0; i < output->fields->len; i++) {
        const QsOutputField *field = &g_array_index(output->fields, QsOutputField, i);
        if (!field->label || (field->group && field->group->fields->len == 0))
            continue;
        g_autofree char *value = format_value(field);
        g_auto(GStrv) parts = g_strsplit(value, "\n", -1);
        for (guint k = 0; k < MAX(g_strv_length(parts), 1); k++) {
            GPtrArray *line = g_ptr_array_new_with_free_func(g_free);
            g_ptr_array_add(line, g_strdup_printf("%*s%s", indent, "", k == 0 ? field->label : ""));
            g_ptr_array_add(line, g_strdup(parts[k] ? parts[k] : ""));
            g_ptr_array_add(lines, line);
        }
        if (field->group)
            list_fields(lines, field->group, indent + GAP);
    }
}

static void start_paragraph(GString *out)
{
    if (out->len > 0)
        g_string_append_c(out, '\n');
}

static void write_view(const QsOutput *output, GString *out)
{
    g_auto(GStrv) lines = g_strsplit(output->plain, "\n", -1);
    for (char **line = lines; *line; line++) {
        write_printable(out, *line);
        g_string_append_c(out, '\n');
    }
    start_paragraph(out);
    for (guint i = 0; i < output->warnings->len; i++)
        if (!strstr(output->plain, output->warnings->pdata[i]))
            qs_output_warn(output->view, output->warnings->pdata[i]);
    qs_output_write_readable(output->view, out);
}

void qs_output_write_readable(const QsOutput *output, GString *out)
{
    if (output->view) {
        write_view(output, out);
        return;
    }
    if (output->plain) {
        g_string_append(out, output->plain);
        return;
    }
    g_autoptr(GPtrArray) fields = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    list_fields(fields, output, 0);
    write_aligned(out, fields);

    if (output->rows->len > 0) {
        g_autoptr(GPtrArray) table = qs_output_tabulate(output, TRUE);
        start_paragraph(out);
        write_aligned(out, table);
    }
    for (guint i = 0; i < output->warnings->len; i++) {
        g_autofree char *note =
            g_strdup_printf(_("Note: %s"), (const char *)output->warnings->pdata[i]);
        if (i == 0)
            start_paragraph(out);
        write_printable(out, note);
        g_string_append_c(out, '\n');
    }
}
