// SPDX-License-Identifier: GPL-3.0-or-later
/* An entry for an exact value. Enter, or leaving it, offers the text; Escape takes it back.
 *
 * Signal "entered": gboolean (QsValueEntry *, const char *text). FALSE refuses the text. */
#pragma once

#include <gtk/gtk.h>

#define QS_TYPE_VALUE_ENTRY (qs_value_entry_get_type())
G_DECLARE_FINAL_TYPE(QsValueEntry, qs_value_entry, QS, VALUE_ENTRY, GtkEntry)

QsValueEntry *qs_value_entry_new(void);
/* The text of the value in force. */
void qs_value_entry_show(QsValueEntry *self, const char *text);
