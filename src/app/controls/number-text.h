// SPDX-License-Identifier: GPL-3.0-or-later
/* An option's numbers as they stand in a field: exact, in the locale, and times with their unit. */
#pragma once

#include "study/project/option.h"

#define QS_SECONDS_IN_AN_HOUR 3600.0

/* The flags are the option's. */
char *qs_number_text_write(guint flags, double value);
/* What was typed over a value: a bare number keeps the unit that was on show. */
char *qs_number_text_complete(guint flags, const char *typed, double on_show);
gboolean qs_number_text_read(guint flags, const char *text, double *value, GError **error);

/* Lists are separated by spaces, semicolons or lines; by commas too, where that is no decimal
 * comma. Brackets are passed over, so that a list can be pasted from a program. */
char *qs_number_text_write_list(guint flags, const double *values, gsize count,
                                const char *separator);
GArray *qs_number_text_read_list(guint flags, const char *text, GError **error);

/* A floating "ad". */
GVariant *qs_numbers_to_variant(const GArray *numbers);
GArray *qs_numbers_from_variant(GVariant *variant);
