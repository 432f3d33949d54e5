// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/number.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MINUS "−"

static char *take_with_minus(char *text)
{
    GString *result = g_string_new(text);
    g_free(text);
    g_string_replace(result, "-", MINUS, 0);
    return g_string_free(result, FALSE);
}

char *qs_number_fixed(double value, int decimals)
{
    return take_with_minus(g_strdup_printf("%.*f", MAX(decimals, 0), value == 0 ? 0 : value));
}

char *qs_number_power(int exponent)
{
    return take_with_minus(g_strdup_printf("10<sup>%d</sup>", exponent));
}

char *qs_number_scientific(double mantissa, int decimals, int exponent)
{
    if (mantissa == 0)
        return g_strdup("0");
    g_autofree char *digits = qs_number_fixed(mantissa, decimals);
    g_autofree char *power = qs_number_power(exponent);
    return g_strconcat(digits, "×", power, NULL);
}

double qs_axis_unit_size(const QsAxis *axis)
{
    return axis->unit_size >= 1e-15 && axis->unit_size <= 1e15 ? axis->unit_size : 1;
}

/* Turns "1.5e-07" into "1.5×10⁻⁷". */
static char *with_raised_exponent(const char *text)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    const char *mark = strchr(text, 'e');
    if (!mark)
        return g_strdup(text);

    GString *result = g_string_new_len(text, mark - text);
    g_string_append(result, mark[1] == '-' ? "×10⁻" : "×10");
    for (const char *digit = mark + 2 + strspn(mark + 2, "0"); *digit; digit++)
        g_string_append(result, raised[*digit - '0']);
    return g_string_free(result, FALSE);
}

char *qs_number_reading(const QsAxis *axis, double value, int digits)
{
    const double shown = value / qs_axis_unit_size(axis);
    if (axis->names && value >= 1 && value <= g_strv_length(axis->names) && value == floor(value) &&
        *axis->names[(gsize)value - 1])
        return g_strdup(axis->names[(gsize)value - 1]);
    if (isnan(shown))
        return g_strdup(_("no value"));
    if (isinf(shown))
        return g_strdup(shown > 0 ? "∞" : MINUS "∞");

    if (axis->scale == QS_SCALE_NEAR_ONE && value > 0 && value < 1)
        digits += (int)qs_scale_forward(axis->scale, value);
    if (fabs(shown) >= 1 && fabs(shown) < 1e9)
        digits = MAX(digits, (int)log10(fabs(shown) + 0.5) + 1);
    g_autofree char *text = g_strdup_printf("%.*g", MIN(digits, 15), shown == 0 ? 0 : shown);
    return take_with_minus(with_raised_exponent(text));
}

char *qs_number_with_unit(const QsAxis *axis, double value, int digits)
{
    g_autofree char *number = qs_number_reading(axis, value, digits);
    if (!axis->unit || !*axis->unit || !isfinite(value))
        return g_steal_pointer(&number);
    return g_strdup_printf("%s\u00a0%s", number, axis->unit);
}
