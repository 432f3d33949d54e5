// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/file-name.h"

char *qs_file_display_name(GFile *file)
{
    g_autofree char *base = g_file_get_basename(file);

    return base ? g_filename_display_name(base) : g_file_get_parse_name(file);
}
