// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <glib.h>

#define QS_ERROR (qs_error_quark())

/* Messages are translated, whole sentences that name the cause. Cancelled work fails with
 * G_IO_ERROR_CANCELLED instead. */
typedef enum {
    QS_ERROR_INPUT,       /* the user can mend it: a bad value, file or combination */
    QS_ERROR_AMBIGUOUS,   /* input with two readings; the user must choose one */
    QS_ERROR_UNCONVERGED, /* a method gave no value that can be trusted */
} QsError;

GQuark qs_error_quark(void);

/* Sets QS_ERROR_INPUT and returns FALSE. */
gboolean qs_refuse(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* The same, where failure is NULL. */
#define qs_refuse_null(...) (qs_refuse(__VA_ARGS__), NULL)

/* Each adds warnings to a list that frees them, unless they are NULL or there already. */
void qs_sentences_take(GPtrArray *sentences, char *sentence);
void qs_sentences_add(GPtrArray *sentences, const char *sentence);
void qs_sentences_printf(GPtrArray *sentences, const char *format, ...) G_GNUC_PRINTF(2, 3);
void qs_sentences_add_all(GPtrArray *sentences, const GPtrArray *more);
