// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/resolution.h"

#include <math.h>

/* A step is believed only if this many gaps, or all of them, are a single step. */
#define MIN_SINGLE_STEPS 3

static double least_gap(const double *values, gsize count)
{
    double least = INFINITY;
    for (gsize i = 1; i < count; i++) {
        const double gap = values[i] - values[i - 1];
        least = gap > 0 && gap < least ? gap : least;
    }
    return least;
}

double qs_find_resolution(const double *values, gsize count)
{
    const double least = least_gap(values, count);
    double steps = 0, length = 0;
    gsize gaps = 0, single_steps = 0;
    for (gsize i = 1; i < count; i++) {
        const double gap = values[i] - values[i - 1];
        if (gap == 0)
            continue;
        gaps++;
        /* Times since 1970 carry rounding errors, so the step is refined as gaps are seen. */
        const double ratio = steps > 0 ? gap * steps / length : gap / least;
        const double whole = rint(ratio);
        if (ratio > 100 + steps)
            continue;
        if (fabs(ratio - whole) > 0.1)
            return 0;
        steps += whole;
        length += gap;
        single_steps += whole == 1;
    }
    return single_steps >= MIN(MIN_SINGLE_STEPS, gaps) ? length / steps : 0;
}
