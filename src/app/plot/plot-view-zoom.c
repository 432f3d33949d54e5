// SPDX-License-Identifier: GPL-3.0-or-later
/* Turns places on the picture into a zoom or a selection. */
#include "app/plot/plot-view-private.h"

#include <math.h>

#define THIN_BOX 14 /* pixels */

static QsRange transform_axis(const QsRuler *ruler, QsRange span, double factor, double about,
                              double shift)
{
    const double length = ruler->end - ruler->start;
    const double share = isnan(about) ? 0.5 : CLAMP((about - ruler->start) / length, 0, 1);
    return qs_span_transform(ruler->scale, span, factor, share, -shift / length);
}

void qs_plot_view_transform(QsPlotView *self, QsAxes axes, double factor, QsSpot about,
                            QsSpot shift)
{
    const QsLayout *layout = qs_plot_view_layout(self);
    if (!layout || !(factor > 0))
        return;

    /* The zoom runs ahead of the picture. Y is held even when only x moves, or it would refit. */
    QsZoom zoom = qs_viewpoint_get_zoom(self->viewpoint);
    const QsRange x = isnan(zoom.x.min) ? layout->x.span : zoom.x;
    zoom.y = isnan(zoom.y.min) ? layout->y.span : zoom.y;
    if (axes & QS_AXES_X)
        zoom.x = transform_axis(&layout->x, x, factor, about.x, shift.x);
    if (axes & QS_AXES_Y)
        zoom.y = transform_axis(&layout->y, zoom.y, factor, about.y, shift.y);
    qs_plot_view_set_zoom(self, zoom);
}

QsBox qs_plot_view_drag_box(QsPlotView *self, const QsLayout *layout)
{
    const QsBox frame = layout->frame;
    const QsSpot a = self->anchor, b = self->cursor;
    const double left = CLAMP(fmin(a.x, b.x), frame.x, qs_box_right(frame));
    const double right = CLAMP(fmax(a.x, b.x), frame.x, qs_box_right(frame));
    const double top = CLAMP(fmin(a.y, b.y), frame.y, qs_box_bottom(frame));
    const double bottom = CLAMP(fmax(a.y, b.y), frame.y, qs_box_bottom(frame));
    const double width = right - left, height = bottom - top;

    if (self->drag == QS_DRAG_SELECT || (height < THIN_BOX && height <= width))
        return (QsBox){left, frame.y, width, frame.height};
    if (width < THIN_BOX)
        return (QsBox){frame.x, top, frame.width, height};
    return (QsBox){left, top, width, height};
}

void qs_plot_view_finish_drag(QsPlotView *self)
{
    const QsLayout *layout = qs_plot_view_layout(self);
    const QsDragKind drag = self->drag;
    const QsBox box = layout ? qs_plot_view_drag_box(self, layout) : (QsBox){0};

    qs_plot_view_cancel_drag(self);
    if (!layout || box.width < 2 || box.height < 2)
        return;
    const QsRuler *x = &layout->x, *y = &layout->y;
    if (drag == QS_DRAG_SELECT) {
        g_signal_emit_by_name(self, "range-selected", qs_ruler_value(x, box.x),
                              qs_ruler_value(x, qs_box_right(box)));
    } else if (drag == QS_DRAG_BOX) {
        QsZoom zoom = qs_viewpoint_get_zoom(self->viewpoint);
        if (box.width < layout->frame.width)
            zoom.x =
                (QsRange){qs_ruler_position(x, box.x), qs_ruler_position(x, qs_box_right(box))};
        zoom.y = (QsRange){qs_ruler_position(y, qs_box_bottom(box)), qs_ruler_position(y, box.y)};
        qs_plot_view_set_zoom(self, zoom);
    }
}

void qs_plot_view_cancel_drag(QsPlotView *self)
{
    self->drag = QS_DRAG_NONE;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}
