// SPDX-License-Identifier: GPL-3.0-or-later
/* Plain numbers. As text, in files, specs and command lines, they never follow the locale. */
#pragma once

#include <float.h>
#include <glib.h>
#include <string.h>

/* Positive doubles are in the same order as their bits. */
static inline guint64 qs_bits_of(double value)
{
    guint64 bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* Shares of jobs that differ by no more than this are the same, as 1 − 0.9 and 0.1 are. */
#define QS_SHARE_ROUNDING (4 * DBL_EPSILON)

/* A finite decimal number, with nothing but spaces around it. */
gboolean qs_number_parse(const char *text, double *value);
/* The shortest of the usual forms that parses back to the same value. */
void qs_number_append(GString *text, double value);

/* For qsort() and its kin. */
int qs_compare_doubles(const void *a, const void *b);
/* Sorts an array of doubles, and drops repeats. */
void qs_numbers_sort_distinct(GArray *numbers);
