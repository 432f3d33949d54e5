// SPDX-License-Identifier: GPL-3.0-or-later
/* JSON is written directly. json-glib 1.6 spells 0.9 as 0.90000000000000002, and 1e22 as "1e+22.0",
 * which it cannot read back. */
#pragma once

#include <glib.h>

/* With its quotes, and as valid UTF-8. */
void qs_json_append_string(GString *json, const char *text);
