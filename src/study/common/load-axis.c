// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/common/load-axis.h"

#include "study/common/format.h"
#include "study/common/sweep.h"

#include <glib/gi18n.h>
#include <math.h>

#define MIN_LOAD 1e-4
#define MARGIN 0.005 /* the share of the axis that is left out at each end */

static QsScale scale_for(gboolean near_one)
{
    return near_one ? QS_SCALE_NEAR_ONE : QS_SCALE_LINEAR;
}

GArray *qs_load_grid(const QsRequest *request, gboolean near_one, gsize count, double ceiling)
{
    const double margin = MARGIN * ceiling;
    const double last = fmin(ceiling - (near_one ? margin * (1 - ceiling) : margin), QS_TOP_LOAD);
    return qs_sweep_zoomed_grid(scale_for(near_one), (QsRange){margin, last}, request->zoom,
                                (QsRange){MIN_LOAD, QS_TOP_LOAD}, count);
}

void qs_axis_set_load(QsAxis *axis, const char *title, gboolean near_one)
{
    qs_axis_set(axis, title, scale_for(near_one));
    axis->range = axis->bounds = (QsRange){0, near_one ? QS_TOP_LOAD : 1};
}

QsFigure *qs_load_figure_new(const QsProject *project, gboolean near_one)
{
    QsFigure *figure = qs_figure_new();
    g_autofree char *title = qs_format_scenario(project, FALSE);
    qs_figure_set_title(figure, title);
    qs_axis_set_load(&figure->x, _("Load"), near_one);
    return figure;
}

void qs_load_figure_mark(QsFigure *figure, const QsProject *project)
{
    qs_figure_add_mark(figure, &(QsMark){QS_MARK_VERTICAL, .x = qs_project_number(project, "load"),
                                         .pen = QS_PEN_GUIDE, .label = _("Your load")});
}

void qs_load_figure_shade_unstable(QsFigure *figure, double load)
{
    qs_figure_add_mark(figure,
                       &(QsMark){QS_MARK_SPAN, .x = load, .x_end = nextafter(1, 0),
                                 .pen = {.colour = QS_COLOUR_NEUTRAL}, .label = _("LL unstable")});
}
