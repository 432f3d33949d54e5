// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/controls/number-text.h"

#include "study/common/format.h"

#include <math.h>
#include <string.h>

static char *write_time(double seconds)
{
    static const struct {
        const char *name;
        double size;
    } units[] = {{"s", 1}, {"ms", 1e-3}, {"µs", 1e-6}, {"ns", 1e-9}};
    const double hours = seconds / QS_SECONDS_IN_AN_HOUR;
    gsize i = 0;

    /* A field's text is exact, so it is in hours only if they are few digits. */
    if (hours >= 1 && fabs(100 * hours - round(100 * hours)) < 1e-9)
        return g_strdup_printf("%.10g h", hours);
    while (seconds != 0 && i + 1 < G_N_ELEMENTS(units) && fabs(seconds) < units[i].size)
        i++;
    return g_strdup_printf("%.10g %s", seconds / units[i].size, units[i].name);
}

char *qs_number_text_write(guint flags, double value)
{
    if (flags & QS_OPTION_TIME)
        return write_time(value);
    return g_strdup_printf("%.15g", value);
}

gboolean qs_number_text_read(guint flags, const char *text, double *value, GError **error)
{
    return flags & QS_OPTION_TIME ? qs_read_time(text, value, error)
                                  : qs_read_number(text, value, error);
}

char *qs_number_text_complete(guint flags, const char *typed, double on_show)
{
    g_autofree char *shown = qs_number_text_write(flags, on_show);
    double number;

    return g_strconcat(typed, qs_read_number(typed, &number, NULL) ? strchr(shown, ' ') : NULL,
                       NULL);
}

char *qs_number_text_write_list(guint flags, const double *values, gsize count,
                                const char *separator)
{
    GString *text = g_string_new(NULL);

    for (gsize i = 0; i < count; i++) {
        g_autofree char *item = qs_number_text_write(flags, values[i]);
        g_string_append_printf(text, "%s%s", i ? separator : "", item);
    }
    return g_string_free(text, FALSE);
}

static gboolean read_item(guint flags, const char *item, GArray *numbers, GError **error)
{
    double value;

    if (qs_number_text_read(flags, item, &value, NULL)) {
        g_array_append_val(numbers, value);
        return TRUE;
    }

    g_auto(GStrv) parts = g_strsplit(item, ",", -1);
    for (char **part = parts; *part; part++) {
        if (!*g_strstrip(*part))
            continue;
        if (!qs_number_text_read(flags, *part, &value, error))
            return FALSE;
        g_array_append_val(numbers, value);
    }
    return TRUE;
}

GArray *qs_number_text_read_list(guint flags, const char *text, GError **error)
{
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
    /* A space may stand between a time and its unit. */
    g_auto(GStrv) items =
        g_strsplit_set(text, flags & QS_OPTION_TIME ? ";[]\t\r\n" : ";[]\t\r\n ", -1);

    for (char **item = items; *item; item++) {
        if (g_str_has_suffix(g_strstrip(*item), ","))
            (*item)[strlen(*item) - 1] = '\0';
        if (!read_item(flags, *item, numbers, error))
            return NULL;
    }
    return g_steal_pointer(&numbers);
}

GVariant *qs_numbers_to_variant(const GArray *numbers)
{
    return g_variant_new_fixed_array(G_VARIANT_TYPE_DOUBLE, numbers->data, numbers->len,
                                     sizeof(double));
}

GArray *qs_numbers_from_variant(GVariant *variant)
{
    gsize count;
    const double *values = g_variant_get_fixed_array(variant, &count, sizeof(double));

    return g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(double)), values, (guint)count);
}
