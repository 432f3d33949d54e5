// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/geometry.h"

#include <math.h>

/* Boxes that merely touch are apart, whatever rounding has done to their edges. */
#define SLACK 1e-6

double qs_box_right(QsBox box)
{
    return box.x + box.width;
}

double qs_box_bottom(QsBox box)
{
    return box.y + box.height;
}

QsBox qs_box_grow(QsBox box, double margin)
{
    return (QsBox){box.x - margin, box.y - margin, box.width + 2 * margin, box.height + 2 * margin};
}

gboolean qs_box_has(QsBox box, QsSpot spot)
{
    return qs_box_holds(box, (QsBox){spot.x, spot.y, 0, 0});
}

gboolean qs_box_holds(QsBox outer, QsBox inner)
{
    return inner.x >= outer.x - SLACK && qs_box_right(inner) <= qs_box_right(outer) + SLACK &&
           inner.y >= outer.y - SLACK && qs_box_bottom(inner) <= qs_box_bottom(outer) + SLACK;
}

gboolean qs_box_overlaps(QsBox a, QsBox b)
{
    return a.x < qs_box_right(b) - SLACK && b.x < qs_box_right(a) - SLACK &&
           a.y < qs_box_bottom(b) - SLACK && b.y < qs_box_bottom(a) - SLACK;
}

double qs_snap(double place, double density)
{
    return density > 0 ? round(place * density) / density : place;
}

double qs_ruler_place(const QsRuler *ruler, double value)
{
    const double length = ruler->end - ruler->start;
    if (ruler->scale == QS_SCALE_LOG && value <= 0)
        return copysign(INFINITY, -length);
    if (ruler->scale == QS_SCALE_NEAR_ONE && value >= 1)
        return copysign(INFINITY, length);

    const double position = qs_scale_forward(ruler->scale, value);
    const double share = (position - ruler->span.min) / (ruler->span.max - ruler->span.min);
    return ruler->start + (isfinite(position) ? CLAMP(share, -1e290, 1e290) : share) * length;
}

double qs_ruler_position(const QsRuler *ruler, double place)
{
    const double share = (place - ruler->start) / (ruler->end - ruler->start);
    return ruler->span.min + share * (ruler->span.max - ruler->span.min);
}

double qs_ruler_value(const QsRuler *ruler, double place)
{
    return qs_scale_inverse(ruler->scale, qs_ruler_position(ruler, place));
}

static double narrowest_span(QsScale scale, double middle)
{
    if (scale == QS_SCALE_LINEAR)
        return fmax(1e-10 * fabs(middle), 1e-290);
    return scale == QS_SCALE_LOG ? 1e-9 : fmax(1e-9, pow(10, middle - 12.5));
}

QsRange qs_span_limit(QsScale scale, QsRange span)
{
    static const QsRange limits[] = {[QS_SCALE_LINEAR] = {-1e290, 1e290},
                                     [QS_SCALE_LOG] = {-290, 290},
                                     [QS_SCALE_NEAR_ONE] = {0, 12}};
    const QsRange limit = limits[scale];
    const double min = CLAMP(span.min, limit.min, limit.max);
    const double max = CLAMP(span.max, limit.min, limit.max);
    const double middle = (min + max) / 2, narrowest = narrowest_span(scale, middle);

    if (max - min >= narrowest)
        return (QsRange){min, max};
    const double start = CLAMP(middle - narrowest / 2, limit.min, limit.max - narrowest);
    return (QsRange){start, start + narrowest};
}
