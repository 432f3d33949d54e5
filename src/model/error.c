// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/error.h"

GQuark qs_error_quark(void)
{
    return g_quark_from_static_string("qs-error");
}

gboolean qs_refuse(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(QS_ERROR, QS_ERROR_INPUT, format, arguments));
    va_end(arguments);
    return FALSE;
}

void qs_sentences_take(GPtrArray *sentences, char *sentence)
{
    if (!sentence || g_ptr_array_find_with_equal_func(sentences, sentence, g_str_equal, NULL))
        g_free(sentence);
    else
        g_ptr_array_add(sentences, sentence);
}

void qs_sentences_add(GPtrArray *sentences, const char *sentence)
{
    qs_sentences_take(sentences, g_strdup(sentence));
}

void qs_sentences_printf(GPtrArray *sentences, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    qs_sentences_take(sentences, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void qs_sentences_add_all(GPtrArray *sentences, const GPtrArray *more)
{
    for (guint i = 0; more && i < more->len; i++)
        qs_sentences_add(sentences, more->pdata[i]);
}
