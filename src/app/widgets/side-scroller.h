// SPDX-License-Identifier: GPL-3.0-or-later
/* Gives its child the height that it asks for, and scrolls sideways if it cannot be made to fit.
 * A GtkScrolledWindow alone does not know that wrapped text needs more height. A child is not
 * stretched so far that the eye would lose its rows. */
#pragma once

#include <gtk/gtk.h>

#define QS_TYPE_SIDE_SCROLLER (qs_side_scroller_get_type())
G_DECLARE_FINAL_TYPE(QsSideScroller, qs_side_scroller, QS, SIDE_SCROLLER, GtkWidget)

GtkWidget *qs_side_scroller_new(GtkWidget *child);
