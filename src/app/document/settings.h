// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gio/gio.h>

/* The application's settings, or NULL if its schema cannot be found. */
GSettings *qs_settings_new(void);
