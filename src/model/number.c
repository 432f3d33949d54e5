// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/number.h"

#include <math.h>
#include <string.h>

gboolean qs_number_parse(const char *text, double *value)
{
    char *end = NULL;
    const double number = g_ascii_strtod(text, &end);
    if (end == text || end[strspn(end, " \t")] != '\0' || !isfinite(number) || strpbrk(text, "xX"))
        return FALSE;
    *value = number;
    return TRUE;
}

void qs_number_append(GString *text, double value)
{
    static const char *const formats[] = {"%.15g", "%.16g", "%.17g"};
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_ascii_formatd(digits, sizeof digits, formats[i], value);
        if (g_ascii_strtod(digits, NULL) == value)
            break;
    }
    g_string_append(text, digits);
}

int qs_compare_doubles(const void *a, const void *b)
{
    const double x = *(const double *)a;
    const double y = *(const double *)b;
    return (x > y) - (x < y);
}

void qs_numbers_sort_distinct(GArray *numbers)
{
    g_array_sort(numbers, qs_compare_doubles);
    double *values = (double *)numbers->data;
    guint kept = 0;
    for (guint i = 0; i < numbers->len; i++) {
        if (kept == 0 || values[i] != values[kept - 1])
            values[kept++] = values[i];
    }
    g_array_set_size(numbers, kept);
}
