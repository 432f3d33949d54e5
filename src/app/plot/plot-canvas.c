// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/plot/plot-canvas.h"

#include "app/object.h"
#include "app/plot/picture.h"
#include "app/widgets/widget.h"
#include "plot/render.h"
#include "plot/viewpoint.h"

#include <adwaita.h>

#define FONT_SCALE 0.94 /* of the interface's own text */

struct _QsPlotCanvas {
    GtkWidget parent_instance;
    QsFigure *figure;
    PangoFontMap *fonts; /* used by one drawing at a time, and never by the main thread */
    gboolean drawing;

    QsLayout *layout;
    cairo_surface_t *picture;
    char *family;
};

G_DEFINE_FINAL_TYPE(QsPlotCanvas, qs_plot_canvas, GTK_TYPE_WIDGET)

static guint drawn_signal;

typedef struct {
    QsFigure *figure;
    QsPage page;
    PangoFontMap *fonts;
    char *family;
    QsLayout *layout;
    cairo_surface_t *picture;
} Drawing;

static void drawing_free(gpointer data)
{
    Drawing *drawing = data;
    qs_figure_unref(drawing->figure);
    g_object_unref(drawing->fonts);
    g_free(drawing->family);
    g_clear_pointer(&drawing->layout, qs_layout_free);
    g_clear_pointer(&drawing->picture, cairo_surface_destroy);
    g_free(drawing);
}

static void draw_on_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Drawing *drawing = data;
    const QsPage *page = &drawing->page;
    QsTypesetter *typesetter = qs_typesetter_new(drawing->fonts, drawing->family);
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)(page->width * page->density),
                                   (int)(page->height * page->density));
    cairo_t *cr = cairo_create(surface);

    drawing->layout = qs_layout_new(drawing->figure, page, typesetter);
    cairo_scale(cr, page->density, page->density);
    qs_render(drawing->layout, typesetter, cr);
    cairo_destroy(cr);
    qs_typesetter_free(typesetter);
    drawing->picture = surface;
    g_task_return_boolean(task, TRUE);
}

static const PangoFontDescription *widget_font(QsPlotCanvas *self)
{
    return pango_context_get_font_description(gtk_widget_get_pango_context(GTK_WIDGET(self)));
}

static const char *wanted_family(QsPlotCanvas *self)
{
    const char *family = pango_font_description_get_family(widget_font(self));
    return family ? family : "Sans";
}

static QsPage wanted_page(QsPlotCanvas *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    AdwStyleManager *style = adw_style_manager_get_for_display(gtk_widget_get_display(widget));

    return (QsPage){
        .width = gtk_widget_get_width(widget),
        .height = gtk_widget_get_height(widget),
        .font_size = FONT_SCALE * qs_widget_font_pixels(widget),
        .density = gtk_widget_get_scale_factor(widget),
        .theme = {adw_style_manager_get_dark(style), adw_style_manager_get_high_contrast(style)}};
}

static gboolean same_page(const QsPage *a, const QsPage *b)
{
    return a->width == b->width && a->height == b->height && a->font_size == b->font_size &&
           a->density == b->density && a->theme.dark == b->theme.dark &&
           a->theme.high_contrast == b->theme.high_contrast;
}

static gboolean same_curves(const QsFigure *a, const QsFigure *b)
{
    if (!qs_figure_same_axes(a, b) || a->series->len != b->series->len)
        return FALSE;
    for (guint i = 0; i < a->series->len; i++) {
        const QsSeries *first = a->series->pdata[i], *second = b->series->pdata[i];
        if (g_strcmp0(first->label, second->label) != 0)
            return FALSE;
    }
    return TRUE;
}

gboolean qs_plot_canvas_is_current(QsPlotCanvas *self)
{
    if (!self->layout)
        return self->figure == NULL;
    const QsPage page = wanted_page(self);
    return self->layout->figure == self->figure && same_page(&self->layout->page, &page) &&
           g_str_equal(self->family, wanted_family(self));
}

static void forget_picture(QsPlotCanvas *self)
{
    g_clear_pointer(&self->layout, qs_layout_free);
    g_clear_pointer(&self->picture, cairo_surface_destroy);
    g_clear_pointer(&self->family, g_free);
}

static void catch_up(QsPlotCanvas *self);

static void on_drawn(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(QsPlotCanvas) self = data;
    Drawing *drawing = g_task_get_task_data(G_TASK(result));

    self->drawing = FALSE;
    if (!self->figure)
        return;
    forget_picture(self);
    self->layout = g_steal_pointer(&drawing->layout);
    self->picture = g_steal_pointer(&drawing->picture);
    self->family = g_steal_pointer(&drawing->family);
    gtk_widget_queue_draw(GTK_WIDGET(self));
    g_signal_emit(self, drawn_signal, 0);
    catch_up(self);
}

static void catch_up(QsPlotCanvas *self)
{
    if (self->drawing || !gtk_widget_get_mapped(GTK_WIDGET(self)) ||
        qs_plot_canvas_is_current(self))
        return;
    QsPage page = wanted_page(self);
    if (page.width < 1 || page.height < 1)
        return;
    const QsLayout *before = self->layout;
    if (before && same_page(&before->page, &page) && same_curves(before->figure, self->figure))
        page.legend = before->legend_place;

    if (!self->fonts)
        self->fonts = pango_cairo_font_map_new();
    Drawing *drawing = g_new(Drawing, 1);
    *drawing = (Drawing){qs_figure_ref(self->figure), page, g_object_ref(self->fonts),
                         .family = g_strdup(wanted_family(self))};

    /* The widget is not the task's source, because its last reference must go on this thread. */
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_drawn, g_object_ref(self));
    g_task_set_task_data(task, drawing, drawing_free);
    self->drawing = TRUE;
    g_task_run_in_thread(task, draw_on_thread);
}

/* Every change of size, font, scale or style ends here, so this is the one place to notice it. */
static void qs_plot_canvas_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    QsPlotCanvas *self = QS_PLOT_CANVAS(widget);
    const graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, (float)gtk_widget_get_width(widget),
                                                      (float)gtk_widget_get_height(widget));
    catch_up(self);
    if (self->picture)
        qs_snapshot_picture(widget, snapshot, self->picture, &bounds);
}

static void qs_plot_canvas_dispose(GObject *object)
{
    QsPlotCanvas *self = QS_PLOT_CANVAS(object);

    g_clear_pointer(&self->figure, qs_figure_unref);
    g_clear_object(&self->fonts);
    forget_picture(self);
    G_OBJECT_CLASS(qs_plot_canvas_parent_class)->dispose(object);
}

static void qs_plot_canvas_class_init(QsPlotCanvasClass *class)
{
    G_OBJECT_CLASS(class)->dispose = qs_plot_canvas_dispose;
    GTK_WIDGET_CLASS(class)->snapshot = qs_plot_canvas_snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_PRESENTATION);
    drawn_signal = QS_NEW_SIGNAL(class, "drawn", G_TYPE_NONE, 0);
}

static void qs_plot_canvas_init(QsPlotCanvas *self)
{
    AdwStyleManager *style = adw_style_manager_get_default();
    g_signal_connect_object(style, "notify", G_CALLBACK(gtk_widget_queue_draw), self,
                            G_CONNECT_SWAPPED);
}

void qs_plot_canvas_set_figure(QsPlotCanvas *self, const QsFigure *figure)
{
    if (figure == self->figure)
        return;

    QS_SET_REF(qs_figure, &self->figure, figure);
    if (!figure) {
        forget_picture(self);
        g_signal_emit(self, drawn_signal, 0);
    }
    /* An unmapped widget keeps its last snapshot, so it must be asked for another. */
    if (!figure || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        gtk_widget_queue_draw(GTK_WIDGET(self));
    catch_up(self);
}

const QsLayout *qs_plot_canvas_get_layout(QsPlotCanvas *self)
{
    return self->layout;
}
