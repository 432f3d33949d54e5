// SPDX-License-Identifier: GPL-3.0-or-later
/* Options as typed values. */
#include "cli/arguments-private.h"

#include "model/error.h"
#include "model/number.h"

#include <glib/gi18n.h>
#include <math.h>

static const QsGivenFlag *find(const QsArguments *arguments, const char *name)
{
    for (guint i = 0; i < arguments->flags->len; i++) {
        const QsGivenFlag *given = &g_array_index(arguments->flags, QsGivenFlag, i);
        if (strcmp(given->flag->name, name) == 0)
            return given;
    }
    return NULL;
}

static char *spelling(const char *name)
{
    return g_strconcat(name[1] ? "--" : "-", name, NULL);
}

gboolean qs_arguments_has(const QsArguments *arguments, const char *name)
{
    const QsGivenFlag *given = find(arguments, name);
    return given && (given->set || given->values);
}

gboolean qs_arguments_require(const QsArguments *arguments, const char *name, GError **error)
{
    return qs_arguments_has(arguments, name) || qs_refuse(error, _("--%s is required."), name);
}

const char *const *qs_arguments_texts(const QsArguments *arguments, const char *name)
{
    const QsGivenFlag *given = find(arguments, name);
    return given ? (const char *const *)given->values : NULL;
}

const char *qs_arguments_text(const QsArguments *arguments, const char *name)
{
    const char *const *texts = qs_arguments_texts(arguments, name);
    return texts ? texts[g_strv_length((char **)texts) - 1] : NULL;
}

const char *qs_arguments_operand(const QsArguments *arguments)
{
    return arguments->operands ? arguments->operands[0] : NULL;
}

const QsWork *qs_arguments_work(const QsArguments *arguments)
{
    return &arguments->work;
}

static gboolean read_number(const char *name, const char *text, double min, double max,
                            double *value, GError **error)
{
    g_autofree char *option = spelling(name);
    if (!qs_number_parse(text, value))
        return qs_refuse(error, _("%s needs a number, not “%s”."), option, text);
    if (*value < min && max >= G_MAXDOUBLE)
        return qs_refuse(error, _("%s must be at least %.15g, not %s."), option, min, text);
    if (*value < min || *value > max)
        return qs_refuse(error, _("%s must be from %.15g to %.15g, not %s."), option, min, max,
                         text);
    return TRUE;
}

static gboolean read_count(const char *name, const char *text, guint64 min, guint64 max,
                           guint64 *value, GError **error)
{
    /* Plain digits are read exactly; "1e6" goes through a double. */
    if (g_ascii_string_to_unsigned(text, 10, min, max, value, NULL))
        return TRUE;
    double number = 0;
    if (qs_number_parse(text, &number) && number == floor(number) && number >= (double)min &&
        number <= fmin((double)max, 0x1p53)) {
        *value = (guint64)number;
        return TRUE;
    }
    g_autofree char *option = spelling(name);
    return qs_refuse(error, _("%s needs a whole number from %llu to %llu, not “%s”."), option,
                     (unsigned long long)min, (unsigned long long)max, text);
}

gboolean qs_arguments_number(const QsArguments *arguments, const char *name, double min, double max,
                             double *value, GError **error)
{
    const char *text = qs_arguments_text(arguments, name);
    return !text || read_number(name, text, min, max, value, error);
}

gboolean qs_arguments_count(const QsArguments *arguments, const char *name, guint64 min,
                            guint64 max, guint64 *value, GError **error)
{
    const char *text = qs_arguments_text(arguments, name);
    return !text || read_count(name, text, min, max, value, error);
}

gboolean qs_arguments_choice(const QsArguments *arguments, const char *name,
                             const char *const *keys, guint *index, GError **error)
{
    const char *text = qs_arguments_text(arguments, name);
    if (!text)
        return TRUE;
    for (guint i = 0; keys[i]; i++) {
        if (strcmp(keys[i], text) == 0) {
            *index = i;
            return TRUE;
        }
    }
    g_autofree char *known = g_strjoinv(", ", (char **)keys);
    return qs_refuse(error, _("--%s cannot be “%s”. The choices are: %s."), name, text, known);
}

/* Rounds away the last digits of a computed value, so that 0.1:0.9:9 holds 0.3 itself. */
static double tidied(double value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    return g_ascii_strtod(g_ascii_formatd(digits, sizeof digits, "%.15g", value), NULL);
}

static gboolean read_range(const char *name, const char *text, double min, double max, GArray *list,
                           GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, ":", 4);
    double from = 0;
    double to = 0;
    guint64 count = 0;

    if (g_strv_length(parts) != 3)
        return qs_refuse(error, _("--%s needs A,B,C or FROM:TO:COUNT, not “%s”."), name, text);
    if (!read_number(name, parts[0], min, max, &from, error) ||
        !read_number(name, parts[1], min, max, &to, error) ||
        !read_count(name, parts[2], 1, QS_MAX_LIST_LENGTH, &count, error))
        return FALSE;
    g_array_append_val(list, from);
    for (guint64 i = 1; i < count; i++) {
        const double share = (double)i / (double)(count - 1);
        const double value = i == count - 1 ? to : tidied(from + (to - from) * share);
        g_array_append_val(list, value);
    }
    return TRUE;
}

static gboolean read_items(const char *name, const char *text, double min, double max, GArray *list,
                           GError **error)
{
    g_auto(GStrv) items = g_strsplit(text, ",", QS_MAX_LIST_LENGTH + 1);
    if (!*items || g_strv_length(items) > QS_MAX_LIST_LENGTH)
        return qs_refuse(error, _("--%s takes from 1 to %d values."), name, QS_MAX_LIST_LENGTH);
    for (char **item = items; *item; item++) {
        double value = 0;
        if (!read_number(name, *item, min, max, &value, error))
            return FALSE;
        g_array_append_val(list, value);
    }
    return TRUE;
}

GArray *qs_arguments_list(const QsArguments *arguments, const char *name, double min, double max,
                          GError **error)
{
    const char *text = qs_arguments_text(arguments, name);
    g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(double));
    if (text && !(strchr(text, ':') ? read_range : read_items)(name, text, min, max, list, error))
        return NULL;
    return g_steal_pointer(&list);
}
