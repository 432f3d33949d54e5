// SPDX-License-Identifier: GPL-3.0-or-later
/* Options as typed values. */
#include "cli/arguments-private.h"

#include "model/error.h"
#include "model/number.h"

#include <glib/gi18n.h>
#include <math.h>

const QsGivenFlag *qs_arguments_find(const QsArguments *arguments, const char *name)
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
    const QsGivenFlag *given = qs_arguments_find(arguments, name);
    return given && (given->set || given->values);
}

gboolean qs_arguments_require(const QsArguments *arguments, const char *name, GError **error)
{
    return qs_arguments_has(arguments, name) || qs_refuse(error, _("--%s is required."), name);
}

const char *const *qs_arguments_texts(const QsArguments *arguments, const char *name)
{
    const QsGivenFlag *given = qs_arguments_find(arguments, name);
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

guint qs_arguments_n_operands(const QsArguments *arguments)
{
    return arguments->operands ? g_strv_length(arguments->operands) : 0;
}

GStrv qs_arguments_apply_settings(const QsArguments *arguments, QsProject **project, GError **error)
{
    g_autoptr(GStrvBuilder) keys = g_strv_builder_new();
    for (const char *const *text = qs_arguments_texts(arguments, "set"); text && *text; text++) {
        g_auto(GStrv) parts = g_strsplit(*text, "=", 2);
        if (g_strv_length(parts) != 2)
            return qs_refuse_null(error, _("--set needs KEY=VALUE, not “%s”."), *text);
        if (!qs_project_set_text(project, parts[0], parts[1], error))
            return NULL;
        g_strv_builder_add(keys, parts[0]);
    }
    return g_strv_builder_end(keys);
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

gboolean qs_refuse_choice(const char *name, const char *text, const char *known, GError **error)
{
    return qs_refuse(error, _("--%s cannot be “%s”. The choices are: %s."), name, text, known);
}

gboolean qs_arguments_choice(const QsArguments *arguments, const char *name,
                             const QsChoice *choices, guint *index, GError **error)
{
    const char *text = qs_arguments_text(arguments, name);
    if (!text)
        return TRUE;
    for (guint i = 0; choices[i].key; i++) {
        if (strcmp(choices[i].key, text) == 0) {
            *index = i;
            return TRUE;
        }
    }
    g_autofree char *known = qs_choices_join(choices);
    return qs_refuse_choice(name, text, known, error);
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

/* One number under the limits of the flag's option. */
static gboolean read_option(const QsGivenFlag *given, const char *text, const QsMember *member,
                            gpointer owner, GError **error)
{
    const QsOption *option = given->option;
    const char *name = given->flag->name;
    const char *initial = option->flag_initial ? option->flag_initial : option->initial;
    const double unit = option->flags & QS_OPTION_PERCENT ? 100 : 1;
    const guint64 most = option->flag_max ? option->flag_max : (guint64)MIN(option->max, 0x1p53);
    double usual = NAN, number = NAN;
    guint64 whole = 0;

    qs_number_parse(initial, &usual);
    if (!text || (qs_number_parse(text, &number) && number == usual / unit)) {
        number = usual / unit;
    } else if (g_str_equal(name, "workers") && g_str_equal(text, "unlimited")) {
        number = QS_UNLIMITED_WORKERS;
    } else if (option->flags & QS_OPTION_WHOLE) {
        if (!read_count(name, text, (guint64)fmin(option->min, usual), most, &whole, error))
            return FALSE;
    } else if (option->flags & QS_OPTION_LOAD) {
        if (!read_number(name, text, -INFINITY, INFINITY, &number, error))
            return FALSE;
        if (!qs_load_check(number, error)) {
            g_prefix_error(error, "--%s: ", name);
            return FALSE;
        }
    } else if (!read_number(name, text, option->min / unit, option->max / unit, &number, error)) {
        return FALSE;
    }

    if (whole > 0 && member->type == 't')
        *(guint64 *)((char *)owner + member->offset) = whole;
    else if (!isnan(number))
        qs_member_store(member, owner, &number);
    return TRUE;
}

gboolean qs_arguments_option(const QsArguments *arguments, const char *name, double *value,
                             GError **error)
{
    return read_option(qs_arguments_find(arguments, name), qs_arguments_text(arguments, name),
                       &(QsMember){.type = 'd'}, value, error);
}

static gboolean fill_member(const QsArguments *arguments, QsGivenFlag *given, gpointer question,
                            GError **error)
{
    const QsOption *option = given->option;
    const char *name = given->flag->name;
    guint choice = given->set;

    if (option->length.owner) {
        given->list = qs_arguments_list(arguments, name, option->min, option->max, error);
        if (!given->list)
            return FALSE;
        qs_member_store(&option->member, question, (const double *)given->list->data);
        qs_member_store(&option->length, question, &(double){given->list->len});
        return TRUE;
    }
    if (option->kind != QS_OPTION_CHOICE && option->kind != QS_OPTION_TOGGLE)
        return read_option(given, qs_arguments_text(arguments, name), &option->member, question,
                           error);
    if (!qs_arguments_choice(arguments, name, option->choices, &choice, error))
        return FALSE;
    qs_member_store(&option->member, question, &(double){choice});
    return TRUE;
}

gboolean qs_arguments_fill(QsArguments *arguments, const char *owner, gpointer question,
                           GError **error)
{
    for (guint i = 0; i < arguments->flags->len; i++) {
        QsGivenFlag *given = &g_array_index(arguments->flags, QsGivenFlag, i);
        if (given->option && qs_option_fills(given->option, owner) &&
            !fill_member(arguments, given, question, error))
            return FALSE;
    }
    return TRUE;
}
