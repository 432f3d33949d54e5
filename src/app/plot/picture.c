// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/plot/picture.h"

#define STRIP_HEIGHT 32

static void append_as_texture(GtkSnapshot *snapshot, cairo_surface_t *picture,
                              const graphene_rect_t *bounds)
{
    const int height = cairo_image_surface_get_height(picture);
    const gsize stride = cairo_image_surface_get_stride(picture);
    g_autoptr(GBytes) pixels = g_bytes_new_with_free_func(
        cairo_image_surface_get_data(picture), height * stride,
        (GDestroyNotify)cairo_surface_destroy, cairo_surface_reference(picture));
    g_autoptr(GdkTexture) texture = gdk_memory_texture_new(
        cairo_image_surface_get_width(picture), height, GDK_MEMORY_DEFAULT, pixels, stride);

    gtk_snapshot_append_texture(snapshot, texture, bounds);
}

/* Cairo replays a drawing through a scratch image of its size, which a strip keeps small. */
static void append_strip(GtkSnapshot *snapshot, cairo_surface_t *picture,
                         const graphene_rect_t *bounds, float top)
{
    static const cairo_user_data_key_t owner;
    const graphene_rect_t strip =
        GRAPHENE_RECT_INIT(bounds->origin.x, bounds->origin.y + top, bounds->size.width,
                           MIN(STRIP_HEIGHT, bounds->size.height - top));
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &strip);

    /* If the picture went before the drawing, Cairo would copy it. */
    cairo_surface_set_user_data(cairo_get_target(cr), &owner, cairo_surface_reference(picture),
                                (cairo_destroy_func_t)cairo_surface_destroy);
    cairo_translate(cr, bounds->origin.x, bounds->origin.y);
    cairo_scale(cr, (double)bounds->size.width / cairo_image_surface_get_width(picture),
                (double)bounds->size.height / cairo_image_surface_get_height(picture));
    cairo_set_source_surface(cr, picture, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_NEAREST);
    cairo_paint(cr);
    cairo_destroy(cr);
}

void qs_snapshot_picture(GtkWidget *widget, GtkSnapshot *snapshot, cairo_surface_t *picture,
                         const graphene_rect_t *bounds)
{
    if (cairo_surface_status(picture) != CAIRO_STATUS_SUCCESS || bounds->size.width <= 0 ||
        bounds->size.height <= 0)
        return;

    /* GTK 4.8's software renderer converts every pixel of a texture on every frame. */
    if (!GSK_IS_CAIRO_RENDERER(gtk_native_get_renderer(gtk_widget_get_native(widget)))) {
        append_as_texture(snapshot, picture, bounds);
        return;
    }
    for (int top = 0; top < (int)bounds->size.height; top += STRIP_HEIGHT)
        append_strip(snapshot, picture, bounds, (float)top);
}
