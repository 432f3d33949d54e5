// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/layout/ticks.h"

#include "plot/number.h"

#include <math.h>

#define MAX_ROOM 40
#define EDGE 1e-9 /* of the span: a tick this near an end still counts */

typedef struct {
    const QsAxis *axis;
    QsRange span;
    double unit, room;
    GArray *ticks;
} Builder;

static void tick_clear(gpointer data)
{
    QsTick *tick = data;
    g_free(tick->label);
}

/* Takes the label. */
static void add_tick(Builder *builder, double value, char *label)
{
    const double slack = EDGE * (builder->span.max - builder->span.min);
    const double position = qs_scale_forward(builder->axis->scale, value);
    /* Near 1, a double holds few of the digits of 1 − x. */
    const double noise = builder->axis->scale == QS_SCALE_NEAR_ONE ? 1e-16 / (1 - value) : 0;
    const double shown = value / builder->unit;
    const gboolean fraction = fabs(shown - round(shown)) > 1e-9 * fabs(shown);

    if (isfinite(position) && position >= builder->span.min - slack - noise &&
        position <= builder->span.max + slack + noise && !(builder->axis->whole && fraction)) {
        const QsTick tick = {value, label};
        g_array_append_val(builder->ticks, tick);
    } else {
        g_free(label);
    }
}

/* Exact wherever the product can be, which a negative power of ten is not. */
static double times_power(double mantissa, int exponent)
{
    return exponent < 0 ? mantissa / pow(10, -exponent) : mantissa * pow(10, exponent);
}

/* The least of 1, 2, 5 and 10 times 10^exponent that reaches the given step. */
static double round_step(double least, int *exponent)
{
    *exponent = (int)floor(log10(least));
    const double mantissa = times_power(least, -*exponent) * (1 - 1e-9);
    if (mantissa <= 5)
        return mantissa <= 1 ? 1 : mantissa <= 2 ? 2 : 5;
    ++*exponent;
    return 1;
}

static void add_even_ticks(Builder *builder)
{
    const QsScale scale = builder->axis->scale;
    const double min = qs_scale_inverse(scale, builder->span.min) / builder->unit;
    const double max = qs_scale_inverse(scale, builder->span.max) / builder->unit;
    const double least = fmax((max - min) / builder->room, builder->axis->whole ? 1 : 0);
    const double largest = fmax(fabs(min), fabs(max));
    const gboolean scientific = largest >= 1e6 || largest < 1e-4;
    int exponent = 0;
    const double step = round_step(least, &exponent);
    const double first = floor(min / times_power(step, exponent));
    /* Labels that share an exponent are easier to compare. */
    const int power = MAX((int)floor(log10(largest) + 1e-9), exponent);

    for (int i = 0; i <= MAX_ROOM + 2; i++) {
        const double mantissa = times_power((first + i) * step, exponent - power);
        const double shown = times_power((first + i) * step, exponent);
        add_tick(builder, shown * builder->unit,
                 scientific ? qs_number_scientific(mantissa, power - exponent, power)
                            : qs_number_fixed(shown, -exponent));
    }
}

typedef struct {
    guint digits; /* bit n is set if n × 10^k is labelled */
    int stride;   /* between labelled decades */
} Pattern;

static Pattern choose_pattern(double decades, double room)
{
    if (decades <= 3.2 && decades / log10(2) <= room * 1.3)
        return (Pattern){1 << 1 | 1 << 2 | 1 << 5, 1};
    if (decades < 2 && decades / log10(3) <= room * 1.3)
        return (Pattern){1 << 1 | 1 << 3, 1};
    int exponent = 0;
    const double step = round_step(fmax(decades / (room * 1.2), 1), &exponent);
    return (Pattern){1 << 1, (int)times_power(step, exponent)};
}

static char *log_label(int digit, int exponent, QsRange decades, Pattern pattern)
{
    const gboolean powers_only = pattern.digits == 1 << 1;
    const double reach = powers_only ? 3 : 4.7;
    if (decades.min > -reach && decades.max < reach + 1)
        return qs_number_fixed(times_power(digit, exponent), -exponent);
    return digit == 1 ? qs_number_power(exponent) : qs_number_scientific(digit, 0, exponent);
}

/* A near-one axis is a log axis of 1 − x, backwards. */
static void add_decade_ticks(Builder *builder)
{
    const gboolean near_one = builder->axis->scale == QS_SCALE_NEAR_ONE;
    const QsRange span = builder->span;
    const double shift = log10(builder->unit), width = span.max - span.min;
    const QsRange decades =
        near_one ? (QsRange){-span.max, -span.min} : (QsRange){span.min - shift, span.max - shift};
    const Pattern pattern = choose_pattern(width, builder->room);
    const int last_digit = pattern.stride == 1 && width <= builder->room * 0.8 + 1 ? 9 : 1;

    for (int exponent = (int)floor(decades.min); exponent <= (int)ceil(decades.max); exponent++) {
        for (int digit = 1; digit <= 9; digit++) {
            const gboolean major = exponent % pattern.stride == 0 && (pattern.digits >> digit & 1);
            const double power = times_power(digit, exponent);
            const double value = near_one ? 1 - power : power * builder->unit;
            if (major)
                add_tick(builder, value,
                         near_one ? g_strdup_printf("%.14g", value / builder->unit)
                                  : log_label(digit, exponent, decades, pattern));
            else if (digit <= last_digit && pattern.stride <= 5)
                add_tick(builder, value, NULL);
        }
    }
}

/* Every name, or every few. The count starts again after a gap. */
static void add_named_ticks(Builder *builder)
{
    char *const *names = builder->axis->names;
    const gsize stride = (gsize)ceil((builder->span.max - builder->span.min) / (4 * builder->room));
    for (gsize i = 0, place = 0; names[i]; i++) {
        if (*names[i] && place % MAX(stride, 1) == 0)
            add_tick(builder, (double)i + 1, g_markup_escape_text(names[i], -1));
        place = *names[i] ? place + 1 : 0;
    }
}

static int compare_ticks(gconstpointer a, gconstpointer b)
{
    const QsTick *first = a, *second = b;
    return (first->value > second->value) - (first->value < second->value);
}

GArray *qs_ticks_new(const QsAxis *axis, QsRange span, double room)
{
    Builder builder = {axis, span, qs_axis_unit_size(axis), fmin(fmax(room, 1), MAX_ROOM),
                       g_array_new(FALSE, FALSE, sizeof(QsTick))};
    g_array_set_clear_func(builder.ticks, tick_clear);

    if (axis->names)
        add_named_ticks(&builder);
    else if (axis->scale == QS_SCALE_LINEAR || span.max - span.min < 0.95)
        add_even_ticks(&builder);
    else
        add_decade_ticks(&builder);
    g_array_sort(builder.ticks, compare_ticks);
    return builder.ticks;
}
