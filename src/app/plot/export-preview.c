// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/plot/export-preview.h"

#include "app/object.h"
#include "app/plot/picture.h"

#include <math.h>

#define SQUARE 8.0f /* of the chequerboard behind a transparent page */

typedef struct {
    QsFigure *figure;
    QsExportSettings settings;
    double factor;
    const char *warning; /* the worker's answer */
} Request;

struct _QsExportPreview {
    GtkWidget parent_instance;
    Request wanted;
    gboolean drawing, out_of_date;
    cairo_surface_t *picture;
};

G_DEFINE_FINAL_TYPE(QsExportPreview, qs_export_preview, GTK_TYPE_WIDGET)

static guint drawn_signal;

static void request_free(gpointer data)
{
    Request *request = data;
    qs_figure_unref(request->figure);
    g_free(request);
}

static void draw_on_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Request *request = data;
    request->warning = qs_export_warning(request->figure, &request->settings);
    cairo_surface_t *page =
        qs_export_to_image(request->figure, &request->settings, request->factor);
    g_task_return_pointer(task, page, (GDestroyNotify)cairo_surface_destroy);
}

static void on_drawn(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(QsExportPreview) self = data;
    const Request *request = g_task_get_task_data(G_TASK(result));

    self->drawing = FALSE;
    g_clear_pointer(&self->picture, cairo_surface_destroy);
    self->picture = g_task_propagate_pointer(G_TASK(result), NULL);
    gtk_widget_queue_draw(GTK_WIDGET(self));
    g_signal_emit(self, drawn_signal, 0, request->warning);
}

static void catch_up(QsExportPreview *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const QsExportSettings *settings = &self->wanted.settings;
    const double factor = gtk_widget_get_scale_factor(widget) *
                          fmin(gtk_widget_get_width(widget) / settings->width,
                               gtk_widget_get_height(widget) / settings->height);
    if (self->drawing || factor <= 0 || (!self->out_of_date && factor == self->wanted.factor))
        return;

    self->wanted.factor = factor;
    self->drawing = TRUE;
    self->out_of_date = FALSE;
    qs_figure_ref(self->wanted.figure);
    /* The widget is not the task's source, because its last reference must go on this thread. */
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_drawn, g_object_ref(self));
    g_task_set_task_data(task, g_memdup2(&self->wanted, sizeof(Request)), request_free);
    g_task_run_in_thread(task, draw_on_thread);
}

static void snapshot_chequerboard(GtkSnapshot *snapshot, const graphene_rect_t *page)
{
    const GdkRGBA light = {1, 1, 1, 1}, dark = {0.9f, 0.9f, 0.9f, 1};
    gtk_snapshot_append_color(snapshot, &light, page);
    gtk_snapshot_push_repeat(snapshot, page, &GRAPHENE_RECT_INIT(0, 0, 2 * SQUARE, 2 * SQUARE));
    gtk_snapshot_append_color(snapshot, &dark, &GRAPHENE_RECT_INIT(0, 0, SQUARE, SQUARE));
    gtk_snapshot_append_color(snapshot, &dark, &GRAPHENE_RECT_INIT(SQUARE, SQUARE, SQUARE, SQUARE));
    gtk_snapshot_pop(snapshot);
}

static void qs_export_preview_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    QsExportPreview *self = QS_EXPORT_PREVIEW(widget);
    if (self->wanted.figure)
        catch_up(self);
    if (!self->picture)
        return;

    const float scale = (float)gtk_widget_get_scale_factor(widget);
    const float width = (float)cairo_image_surface_get_width(self->picture) / scale;
    const float height = (float)cairo_image_surface_get_height(self->picture) / scale;
    const graphene_rect_t page = GRAPHENE_RECT_INIT(
        floorf(((float)gtk_widget_get_width(widget) - width) / 2),
        floorf(((float)gtk_widget_get_height(widget) - height) / 2), width, height);
    GskRoundedRect outline;
    gsk_rounded_rect_init_from_rect(&outline, &page, 0);

    gtk_snapshot_append_outset_shadow(snapshot, &outline, &(GdkRGBA){0, 0, 0, 0.25f}, 0, 1, 1, 5);
    if (self->wanted.settings.transparent)
        snapshot_chequerboard(snapshot, &page);
    qs_snapshot_picture(widget, snapshot, self->picture, &page);
}

static void qs_export_preview_finalize(GObject *object)
{
    QsExportPreview *self = QS_EXPORT_PREVIEW(object);

    g_clear_pointer(&self->wanted.figure, qs_figure_unref);
    g_clear_pointer(&self->picture, cairo_surface_destroy);
    G_OBJECT_CLASS(qs_export_preview_parent_class)->finalize(object);
}

static void qs_export_preview_class_init(QsExportPreviewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qs_export_preview_finalize;
    GTK_WIDGET_CLASS(class)->snapshot = qs_export_preview_snapshot;
    drawn_signal = QS_NEW_SIGNAL(class, "drawn", G_TYPE_NONE, 1, G_TYPE_STRING);
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void qs_export_preview_init(QsExportPreview *self)
{
}

void qs_export_preview_show(QsExportPreview *self, const QsFigure *figure,
                            const QsExportSettings *settings)
{
    QS_SET_REF(qs_figure, &self->wanted.figure, figure);
    self->wanted.settings = *settings;
    self->out_of_date = TRUE;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}
