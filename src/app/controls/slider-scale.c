// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/controls/slider-scale.h"

#include "model/scenario.h"

#include "app/controls/number-text.h"

#include <math.h>

#define MIN_LOAD 0.01
/* A logarithmic slider that starts at 0 is logarithmic from this share of its far end. */
#define LOG_FLOOR 1e-4

gboolean qs_option_has_slider(const QsOption *option)
{
    return option->flags & QS_OPTION_LOAD || option->slider_max > option->slider_min;
}

QsSliderScale qs_slider_scale(const QsOption *option, double mean_size)
{
    if (option->flags & QS_OPTION_LOAD) {
        const double max = option->slider_max > 0 ? option->slider_max : QS_TOP_LOAD;
        return (QsSliderScale){option->flags, fmax(option->slider_min, MIN_LOAD),
                               fmin(max, QS_TOP_LOAD)};
    }

    const double unit = option->flags & QS_OPTION_PER_MEAN ? mean_size : 1;
    return (QsSliderScale){option->flags,
                           CLAMP(unit * option->slider_min, option->min, option->max),
                           CLAMP(unit * option->slider_max, option->min, option->max)};
}

static double log_offset(const QsSliderScale *scale)
{
    return scale->min > 0 ? 0 : LOG_FLOOR * (scale->max - scale->min) - scale->min;
}

/* The cube root of the idle share puts load 0.9 mid-way, and 0.99 four fifths along. */
static double warp(const QsSliderScale *scale, double value)
{
    if (scale->flags & QS_OPTION_LOAD)
        return -cbrt(1 - value);
    return scale->flags & QS_OPTION_LOG ? log(value + log_offset(scale)) : value;
}

static double unwarp(const QsSliderScale *scale, double warped)
{
    if (scale->flags & QS_OPTION_LOAD)
        return 1 + warped * warped * warped;
    return scale->flags & QS_OPTION_LOG ? exp(warped) - log_offset(scale) : warped;
}

/* To the decimal place of the reference's last significant digit. Dividing by a power of ten gives
 * the very number that the same digits give when typed. */
static double round_like(double value, double reference, int digits)
{
    if (reference == 0)
        return value;

    const double places = digits - 1 - floor(log10(fabs(reference)));
    const double power = pow(10, fabs(places));
    return places >= 0 ? round(value * power) / power : round(value / power) * power;
}

static double tidy(const QsSliderScale *scale, double value)
{
    if (scale->flags & QS_OPTION_LOAD)
        return round_like(value, 1 - value, 2);

    const double reference = scale->flags & QS_OPTION_LOG ? value : 0.5 * (scale->max - scale->min);
    const gboolean in_hours = scale->flags & QS_OPTION_TIME && reference >= QS_SECONDS_IN_AN_HOUR;
    const double unit = in_hours ? QS_SECONDS_IN_AN_HOUR : 1;
    const double rounded = unit * round_like(value / unit, reference / unit, 3);
    return scale->flags & QS_OPTION_WHOLE ? round(rounded) : rounded;
}

double qs_slider_position(const QsSliderScale *scale, double value)
{
    if (value <= scale->min)
        return 0;
    if (value >= scale->max)
        return 1;

    const double start = warp(scale, scale->min);
    return (warp(scale, value) - start) / (warp(scale, scale->max) - start);
}

double qs_slider_value(const QsSliderScale *scale, double position)
{
    if (position <= 0)
        return scale->min;
    if (position >= 1)
        return scale->max;

    const double start = warp(scale, scale->min);
    const double value =
        tidy(scale, unwarp(scale, start + position * (warp(scale, scale->max) - start)));
    return CLAMP(value, scale->min, scale->max);
}
