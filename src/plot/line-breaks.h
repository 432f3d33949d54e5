// SPDX-License-Identifier: GPL-3.0-or-later
/* Where a label that is too long for one line reads best when it is broken. */
#pragma once

#include <glib.h>

/* The words, joined by spaces and by Unicode's line separator; NULL if they do not fit. */
char *qs_break_lines(char *const *words, const double *widths, double space, double limit,
                     int max_lines);
