// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gio/gio.h>

/* The application's settings, or NULL if its schema cannot be found. */
GSettings *qs_settings_new(void);

/* Puts the file first among the recent ones, or takes it off. The settings may be NULL. */
void qs_settings_set_recent(GSettings *settings, GFile *file, gboolean is_recent);
