// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gio/gio.h>

/* The file's base name in UTF-8, found without touching the disk. */
char *qs_file_display_name(GFile *file);
