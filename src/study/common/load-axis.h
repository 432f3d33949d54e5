// SPDX-License-Identifier: GPL-3.0-or-later
/* The x axis of a study that sweeps over the load. */
#pragma once

#include "study/study.h"

/* Of double: the loads to evaluate, up to one that is unstable, and finer within the zoom. */
GArray *qs_load_grid(const QsRequest *request, gboolean near_one, gsize count, double ceiling);
void qs_axis_set_load(QsAxis *axis, const char *title, gboolean near_one);
/* A figure with that axis, and with the project's sizes for a title. */
QsFigure *qs_load_figure_new(const QsProject *project, gboolean near_one);
/* A guide at the project's load. */
void qs_load_figure_mark(QsFigure *figure, const QsProject *project);
/* Shades the loads from this one on, at which the overhead makes late binding unstable. */
void qs_load_figure_shade_unstable(QsFigure *figure, double load);
