// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gtk/gtk.h>

/* Adds a finished ARGB image surface to a widget's snapshot, in whichever way its renderer finds
 * cheapest. The surface must not change afterwards. */
void qs_snapshot_picture(GtkWidget *widget, GtkSnapshot *snapshot, cairo_surface_t *picture,
                         const graphene_rect_t *bounds);
