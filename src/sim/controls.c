// SPDX-License-Identifier: GPL-3.0-or-later
/* Control variates: the runs' values are fitted by least squares to their controls, and the fit is
 * read where the controls are 0. The interval is that of a regression's intercept, so it grows with
 * the distance from the runs to there.
 *
 * The controls are taken out one at a time. GSL's fits rescale each column first, which turns one
 * that is constant but for rounding, as with one or two sizes, into a wild guide. */
#include "sim/controls.h"

#include <math.h>

#define MIN_SPREAD 1e-9

static QsControlled centre(QsControlled *runs, gsize count)
{
    QsControlled mean = {0};
    for (gsize i = 0; i < count; i++) {
        mean.value += runs[i].value / (double)count;
        for (gsize c = 0; c < QS_CONTROLS; c++)
            mean.controls[c] += runs[i].controls[c] / (double)count;
    }
    for (gsize i = 0; i < count; i++) {
        runs[i].value -= mean.value;
        for (gsize c = 0; c < QS_CONTROLS; c++)
            runs[i].controls[c] -= mean.controls[c];
    }
    return mean;
}

/* Adds a multiple of `part` to the value and to the controls after the given one. */
static void add_multiple(QsControlled *sum, double factor, const QsControlled *part, gsize control)
{
    sum->value += factor * part->value;
    for (gsize c = control + 1; c < QS_CONTROLS; c++)
        sum->controls[c] += factor * part->controls[c];
}

QsEstimate qs_controlled_mean(QsControlled *runs, gsize count)
{
    QsControlled mean = centre(runs, count);
    double freedom = (double)count - 1, leverage = 1 / (double)count;
    for (gsize c = 0; c < QS_CONTROLS; c++) {
        double squares = 0;
        for (gsize i = 0; i < count; i++)
            squares += runs[i].controls[c] * runs[i].controls[c];
        if (squares < MIN_SPREAD * MIN_SPREAD)
            continue;
        QsControlled slopes = {0};
        for (gsize i = 0; i < count; i++)
            add_multiple(&slopes, runs[i].controls[c] / squares, &runs[i], c);
        for (gsize i = 0; i < count; i++)
            add_multiple(&runs[i], -runs[i].controls[c], &slopes, c);
        add_multiple(&mean, -mean.controls[c], &slopes, c);
        leverage += mean.controls[c] * mean.controls[c] / squares;
        freedom--;
    }
    double residual = 0;
    for (gsize i = 0; i < count; i++)
        residual += runs[i].value * runs[i].value;
    return (QsEstimate){mean.value,
                        qs_margin_factor(freedom) * sqrt(residual / freedom * leverage)};
}
