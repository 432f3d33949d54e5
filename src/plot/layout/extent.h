// SPDX-License-Identifier: GPL-3.0-or-later
/* What each axis shows: its range, with the open ends decided by the data. The spans are in the
 * scales' own measure, and have passed qs_span_limit(). */
#pragma once

#include "plot/figure.h"

QsRange qs_extent_x(const QsFigure *figure);
QsRange qs_extent_y(const QsFigure *figure, QsRange x_span); /* of the data within x_span */
QsRange qs_extent_heat(const QsHeatMap *map);
