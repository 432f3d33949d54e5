// SPDX-License-Identifier: GPL-3.0-or-later
/* Between a slider's position, from 0 to 1, and an option's value. */
#pragma once

#include "study/project/option.h"

typedef struct {
    guint flags; /* the option's */
    double min, max;
} QsSliderScale;

gboolean qs_option_has_slider(const QsOption *option);
QsSliderScale qs_slider_scale(const QsOption *option, double mean_size);

/* A value beyond an end gives that end. */
double qs_slider_position(const QsSliderScale *scale, double value);
/* Rounded to the digits that a hand on a slider can mean. */
double qs_slider_value(const QsSliderScale *scale, double position);
