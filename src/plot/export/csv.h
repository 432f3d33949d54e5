// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <glib.h>

/* Appends one cell, quoted where it needs to be, that no spreadsheet takes for a formula. */
void qs_csv_append_text(GString *csv, const char *text);
