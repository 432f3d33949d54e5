#pragma once

#include <gtk/gtk.h>

/* Takes an ARGB image surface, without copying its pixels. NULL if Cairo could not make it. */
GdkTexture *qs_texture_take_surface(cairo_surface_t *surface);
