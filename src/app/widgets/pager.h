// SPDX-License-Identifier: GPL-3.0-or-later
/* Steps through a long list a page at a time, so that a thousand rows need only a few widgets. It
 * hides while one page holds them all.
 *
 * Signal "turned": the user chose another page. */
#pragma once

#include <gtk/gtk.h>

#define QS_TYPE_PAGER (qs_pager_get_type())
G_DECLARE_FINAL_TYPE(QsPager, qs_pager, QS, PAGER, GtkBox)

QsPager *qs_pager_new(guint page_length);
void qs_pager_set_count(QsPager *self, guint count);
/* Turns to the page that holds this item, without a signal. */
void qs_pager_reveal(QsPager *self, guint item);

/* The first item on the page, and how many it holds. */
guint qs_pager_first(QsPager *self);
guint qs_pager_length(QsPager *self);
