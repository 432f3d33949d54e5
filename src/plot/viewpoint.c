// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/viewpoint.h"

#include "plot/geometry.h"

#include <glib/gi18n.h>
#include <math.h>

static const QsZoom no_zoom = {{NAN, NAN}, {NAN, NAN}};

struct QsViewpoint {
    QsFigure *figure;
    gboolean absent; /* there is none for now; the last is kept for its axes */
    QsZoom zoom;
    GHashTable *hidden; /* labels */
    QsFigure *pinned;
};

QsViewpoint *qs_viewpoint_new(void)
{
    QsViewpoint *viewpoint = g_new(QsViewpoint, 1);
    *viewpoint =
        (QsViewpoint){.absent = TRUE,
                      .zoom = no_zoom,
                      .hidden = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    return viewpoint;
}

void qs_viewpoint_free(QsViewpoint *viewpoint)
{
    g_clear_pointer(&viewpoint->figure, qs_figure_unref);
    g_clear_pointer(&viewpoint->pinned, qs_figure_unref);
    g_hash_table_unref(viewpoint->hidden);
    g_free(viewpoint);
}

static gboolean same_quantities(const QsFigure *a, const QsFigure *b)
{
    return g_strcmp0(a->x.title, b->x.title) == 0 && g_strcmp0(a->y.title, b->y.title) == 0;
}

gboolean qs_figure_same_axes(const QsFigure *a, const QsFigure *b)
{
    return same_quantities(a, b) && a->x.scale == b->x.scale && a->y.scale == b->y.scale;
}

void qs_viewpoint_set_figure(QsViewpoint *viewpoint, const QsFigure *figure)
{
    viewpoint->absent = figure == NULL;
    if (!figure)
        return;
    g_autoptr(QsFigure) old = viewpoint->figure;
    viewpoint->figure = qs_figure_ref(figure);
    if (!old || !qs_figure_same_axes(old, figure))
        viewpoint->zoom = no_zoom;
}

const QsFigure *qs_viewpoint_get_figure(const QsViewpoint *viewpoint)
{
    return viewpoint->absent ? NULL : viewpoint->figure;
}

static QsRange range_of(QsScale scale, QsRange span)
{
    return (QsRange){qs_scale_inverse(scale, span.min), qs_scale_inverse(scale, span.max)};
}

static void apply_hiding(const QsViewpoint *viewpoint, QsFigure *figure, gboolean keep_hidden)
{
    for (guint i = 0; i < figure->series->len; i++) {
        QsSeries *series = figure->series->pdata[i];
        const char *label = qs_figure_legend_label(figure, series);
        series->hidden |= series->key && g_hash_table_contains(viewpoint->hidden, series->key);
        series->hidden |= label && g_hash_table_contains(viewpoint->hidden, label);
    }
    for (guint i = figure->series->len; !keep_hidden && i-- > 0;)
        if (((const QsSeries *)figure->series->pdata[i])->hidden)
            g_ptr_array_remove_index(figure->series, i);
}

QsFigure *qs_viewpoint_show(const QsViewpoint *viewpoint, gboolean keep_hidden)
{
    if (viewpoint->absent)
        return NULL;

    QsFigure *shown = qs_figure_duplicate(viewpoint->figure);
    const QsFigure *pinned = viewpoint->pinned;
    for (guint i = 0; pinned && same_quantities(pinned, shown) && i < pinned->series->len; i++) {
        const QsSeries *series = pinned->series->pdata[i];
        qs_figure_share_series(shown, series, series->label);
    }
    apply_hiding(viewpoint, shown, keep_hidden);

    if (!isnan(viewpoint->zoom.x.min))
        shown->x.range = range_of(shown->x.scale, viewpoint->zoom.x);
    if (!isnan(viewpoint->zoom.y.min))
        shown->y.range = range_of(shown->y.scale, viewpoint->zoom.y);
    return shown;
}

QsZoom qs_viewpoint_get_zoom(const QsViewpoint *viewpoint)
{
    return viewpoint->zoom;
}

QsRange qs_viewpoint_get_x_range(const QsViewpoint *viewpoint)
{
    return viewpoint->figure ? range_of(viewpoint->figure->x.scale, viewpoint->zoom.x) : no_zoom.x;
}

/* A span that reaches past a bound slides back, so that panning stops there. */
static QsRange usable_span(const QsAxis *axis, QsRange span)
{
    if (isnan(span.min) || isnan(span.max))
        return no_zoom.x;

    const double low = qs_scale_forward(axis->scale, axis->bounds.min);
    const double high = qs_scale_forward(axis->scale, axis->bounds.max);
    const double slide = fmax(low - span.min, 0) - fmax(span.max - high, 0);
    if (span.max - span.min >= high - low)
        return (QsRange){low, high};
    return qs_span_limit(axis->scale, (QsRange){span.min + slide, span.max + slide});
}

void qs_viewpoint_set_zoom(QsViewpoint *viewpoint, QsZoom zoom)
{
    const QsFigure *figure = viewpoint->figure;
    if (figure)
        viewpoint->zoom =
            (QsZoom){usable_span(&figure->x, zoom.x), usable_span(&figure->y, zoom.y)};
}

void qs_viewpoint_toggle(QsViewpoint *viewpoint, const char *label)
{
    if (!g_hash_table_remove(viewpoint->hidden, label))
        g_hash_table_add(viewpoint->hidden, g_strdup(label));
}

void qs_viewpoint_show_all(QsViewpoint *viewpoint)
{
    g_hash_table_remove_all(viewpoint->hidden);
}

static void append_caption(char **text, const char *caption)
{
    g_autofree char *old = *text;
    const char *note = caption && *caption ? caption : _("pinned");
    /* Translators: a curve's name, then the scenario in which it was pinned. */
    *text = old ? g_strdup_printf(_("%s, %s"), old, note) : NULL;
}

void qs_viewpoint_pin(QsViewpoint *viewpoint, const char *caption)
{
    qs_viewpoint_unpin(viewpoint);
    g_autoptr(QsFigure) shown = qs_viewpoint_show(viewpoint, FALSE);
    if (!shown || shown->series->len == 0)
        return;

    for (guint i = 0; i < shown->series->len; i++) {
        QsSeries *series = shown->series->pdata[i];
        append_caption(&series->label, caption);
        append_caption(&series->name, caption);
        series->faded = TRUE;
    }
    viewpoint->pinned = g_steal_pointer(&shown);
}

void qs_viewpoint_unpin(QsViewpoint *viewpoint)
{
    g_clear_pointer(&viewpoint->pinned, qs_figure_unref);
}

gboolean qs_viewpoint_has_pins(const QsViewpoint *viewpoint)
{
    return viewpoint->pinned != NULL;
}

QsRange qs_span_transform(QsScale scale, QsRange span, double factor, double about, double shift)
{
    const double old_width = span.max - span.min, width = old_width / factor;
    double min = span.min + about * (old_width - width) + shift * width;
    if (scale != QS_SCALE_LOG && span.min >= 0)
        min = fmax(min, 0);
    return qs_span_limit(scale, (QsRange){min, min + width});
}
