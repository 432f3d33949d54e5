// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/distributions/distributions.h"

#include <math.h>

#define MAX_HALVINGS 5
#define VISIBLE_MISS 1e-3 /* of the curve's height on a linear axis, or of three decades */

typedef struct {
    const QsFigure *figure;
    QsSeries *series;
    double (*f)(double x, gconstpointer data);
    gconstpointer data;
    double tolerance;
} Sampler;

static QsPoint point_at(const Sampler *sampler, double x)
{
    return (QsPoint){.x = x, .y = sampler->f(x, sampler->data)};
}

static void add_between(const Sampler *sampler, QsPoint left, QsPoint right, int halvings)
{
    const QsScale across = sampler->figure->x.scale;
    const QsScale up = sampler->figure->y.scale;
    const double position =
        (qs_scale_forward(across, left.x) + qs_scale_forward(across, right.x)) / 2;
    const QsPoint middle = point_at(sampler, qs_scale_inverse(across, position));
    const double straight = (qs_scale_forward(up, left.y) + qs_scale_forward(up, right.y)) / 2;

    if (!(fabs(qs_scale_forward(up, middle.y) - straight) > sampler->tolerance))
        return;
    if (halvings > 1)
        add_between(sampler, left, middle, halvings - 1);
    qs_series_add(sampler->series, middle.x, middle.y);
    if (halvings > 1)
        add_between(sampler, middle, right, halvings - 1);
}

void qs_curve_sample(const QsFigure *figure, QsSeries *series, const GArray *grid,
                     double (*f)(double x, gconstpointer data), gconstpointer data)
{
    Sampler sampler = {.figure = figure, .series = series, .f = f, .data = data};
    g_autofree QsPoint *points = g_new(QsPoint, grid->len);
    double height = 0;

    for (guint i = 0; i < grid->len; i++) {
        points[i] = point_at(&sampler, g_array_index(grid, double, i));
        if (isfinite(points[i].y))
            height = fmax(height, fabs(points[i].y));
    }
    sampler.tolerance = VISIBLE_MISS * (figure->y.scale == QS_SCALE_LINEAR ? height : 3);
    for (guint i = 0; i < grid->len; i++) {
        if (i > 0)
            add_between(&sampler, points[i - 1], points[i], MAX_HALVINGS);
        qs_series_add(series, points[i].x, points[i].y);
    }
}
