// SPDX-License-Identifier: GPL-3.0-or-later
/* Markers, which tell a figure's cases apart where there is no colour. */
#pragma once

#include "plot/figure.h"

#define QS_MAX_MARKED_CASES (2 * QS_MARKER_CROSS) /* past so many, markers repeat */

gboolean qs_series_has_line(const QsSeries *series);
gboolean qs_series_has_points(const QsSeries *series);
/* The series' own marker, or else the one that its pen asks for first. */
QsMarker qs_series_marker(const QsSeries *series);

/* Gives a marker to each case with points, and to each line whose dash another case has too. No two
 * cases then look alike. A line is left plain if its case has points, by which it is known. */
void qs_figure_choose_markers(QsFigure *figure);
