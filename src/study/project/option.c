// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/project/option.h"

#include "model/error.h"
#include "model/number.h"
#include "model/scenario.h"

#include <glib/gi18n.h>
#include <math.h>

const GVariantType *qs_option_type(const QsOption *option)
{
    static const char *const types[] = {
        [QS_OPTION_TOGGLE] = "b", [QS_OPTION_CHOICE] = "s",   [QS_OPTION_CHOICES] = "as",
        [QS_OPTION_NUMBER] = "d", [QS_OPTION_NUMBERS] = "ad", [QS_OPTION_SIZE] = "s",
    };
    return G_VARIANT_TYPE(types[option->kind]);
}

gboolean qs_option_fills(const QsOption *option, const char *owner)
{
    return g_strcmp0(option->member.owner, owner) == 0;
}

void qs_member_store(const QsMember *member, gpointer owner, const double *numbers)
{
    gpointer place = (char *)owner + member->offset;
    if (member->type == 'a')
        *(const double **)place = numbers;
    else if (member->type == 'd')
        *(double *)place = *numbers;
    else if (member->type == 't')
        *(guint64 *)place = (guint64)*numbers;
    else if (member->type != '\0')
        *(guint *)place = (guint)*numbers;
}

static const char *name_of(const QsOption *option)
{
    return option->label ? _(option->label) : option->key;
}

static gboolean check_number(const QsOption *option, double number, GError **error)
{
    if (option->flags & QS_OPTION_LOAD)
        return qs_load_check(number, error);
    if (!(number >= option->min && number <= option->max) || isinf(number))
        return qs_refuse(error, _("“%s” must be from %.7g to %.7g, not %.7g."), name_of(option),
                         option->min, option->max, number);
    if (option->flags & QS_OPTION_WHOLE && number != floor(number))
        return qs_refuse(error, _("“%s” must be a whole number, not %g."), name_of(option), number);
    return TRUE;
}

char *qs_choices_join(const QsChoice *choices)
{
    GString *keys = g_string_new(NULL);
    for (const QsChoice *choice = choices; choice->key; choice++)
        g_string_append_printf(keys, "%s%s", keys->len ? ", " : "", choice->key);
    return g_string_free(keys, FALSE);
}

static gboolean check_choice(const QsOption *option, const char *key, GError **error)
{
    for (const QsChoice *choice = option->choices; choice->key; choice++)
        if (strcmp(choice->key, key) == 0)
            return TRUE;
    g_autofree char *known = qs_choices_join(option->choices);
    return qs_refuse(error, _("“%s” cannot be “%s”. The choices are: %s."), name_of(option), key,
                     known);
}

static gboolean check_count(const QsOption *option, gsize count, GError **error)
{
    if (count < option->min_count)
        return qs_refuse(error,
                         ngettext("“%s” needs at least %u value.", "“%s” needs at least %u values.",
                                  option->min_count),
                         name_of(option), option->min_count);
    if (option->max_count > 0 && count > option->max_count)
        return qs_refuse(error,
                         ngettext("“%s” takes at most %u value.", "“%s” takes at most %u values.",
                                  option->max_count),
                         name_of(option), option->max_count);
    return TRUE;
}

static GVariant *accept_numbers(const QsOption *option, GVariant *value, GError **error)
{
    gsize count = 0;
    const double *given = g_variant_get_fixed_array(value, &count, sizeof(double));
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
    for (gsize i = 0; i < count; i++) {
        if (!check_number(option, given[i], error))
            return NULL;
        g_array_append_val(numbers, given[i]);
    }
    if (option->flags & QS_OPTION_SET)
        qs_numbers_sort_distinct(numbers);
    if (!check_count(option, numbers->len, error))
        return NULL;
    return g_variant_ref_sink(g_variant_new_fixed_array(G_VARIANT_TYPE_DOUBLE, numbers->data,
                                                        numbers->len, sizeof(double)));
}

/* Their order means nothing, and is kept as it was saved. */
static GVariant *accept_choices(const QsOption *option, GVariant *value, GError **error)
{
    g_autofree const char **given = g_variant_get_strv(value, NULL);
    g_autoptr(GPtrArray) keys = g_ptr_array_new();
    for (const char **key = given; *key; key++) {
        if (!check_choice(option, *key, error))
            return NULL;
        if (!g_ptr_array_find_with_equal_func(keys, *key, g_str_equal, NULL))
            g_ptr_array_add(keys, (gpointer)*key);
    }
    if (!check_count(option, keys->len, error))
        return NULL;
    return g_variant_ref_sink(g_variant_new_strv((const char *const *)keys->pdata, keys->len));
}

GVariant *qs_option_accept(const QsOption *option, GVariant *value, GError **error)
{
    g_autoptr(GVariant) given = g_variant_ref_sink(value);
    if (!g_variant_is_of_type(given, qs_option_type(option)))
        return qs_refuse_null(error, _("“%s” has the wrong kind of value."), name_of(option));
    if (option->kind == QS_OPTION_NUMBERS)
        return accept_numbers(option, given, error);
    if (option->kind == QS_OPTION_CHOICES)
        return accept_choices(option, given, error);
    if (option->kind == QS_OPTION_NUMBER &&
        !check_number(option, g_variant_get_double(given), error))
        return NULL;
    if (option->kind == QS_OPTION_CHOICE &&
        !check_choice(option, g_variant_get_string(given, NULL), error))
        return NULL;
    return g_steal_pointer(&given);
}

static GVariant *parse_item(const QsOption *option, const char *text, GError **error)
{
    if (option->kind == QS_OPTION_TOGGLE) {
        if (strcmp(text, "true") == 0 || strcmp(text, "false") == 0)
            return g_variant_new_boolean(*text == 't');
        return qs_refuse_null(error, _("“%s” must be true or false, not “%s”."), name_of(option),
                              text);
    }
    if (option->kind != QS_OPTION_NUMBER && option->kind != QS_OPTION_NUMBERS)
        return g_variant_new_string(text);

    double number = 0;
    if (qs_number_parse(text, &number))
        return g_variant_new_double(number);
    return qs_refuse_null(error, _("“%s” needs a number, not “%s”."), name_of(option), text);
}

static GVariant *parse_list(const QsOption *option, const char *text, GError **error)
{
    g_auto(GStrv) words = g_strsplit(text, ",", -1);
    g_auto(GVariantBuilder) list = G_VARIANT_BUILDER_INIT(qs_option_type(option));
    for (char **word = words; *word; word++) {
        GVariant *item = parse_item(option, g_strstrip(*word), error);
        if (!item)
            return NULL;
        g_variant_builder_add_value(&list, item);
    }
    return g_variant_builder_end(&list);
}

GVariant *qs_option_parse(const QsOption *option, const char *text, GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    GVariant *value = g_variant_type_is_array(qs_option_type(option))
                          ? parse_list(option, valid, error)
                          : parse_item(option, valid, error);
    return value ? qs_option_accept(option, value, error) : NULL;
}

static void append_item(GString *text, GVariant *value)
{
    if (g_variant_is_of_type(value, G_VARIANT_TYPE_BOOLEAN))
        g_string_append(text, g_variant_get_boolean(value) ? "true" : "false");
    else if (g_variant_is_of_type(value, G_VARIANT_TYPE_DOUBLE))
        qs_number_append(text, g_variant_get_double(value));
    else
        g_string_append(text, g_variant_get_string(value, NULL));
}

char *qs_option_to_text(GVariant *value)
{
    GString *text = g_string_new(NULL);
    if (!g_variant_is_container(value)) {
        append_item(text, value);
        return g_string_free(text, FALSE);
    }
    for (gsize i = 0; i < g_variant_n_children(value); i++) {
        g_autoptr(GVariant) item = g_variant_get_child_value(value, i);
        if (i > 0)
            g_string_append_c(text, ',');
        append_item(text, item);
    }
    return g_string_free(text, FALSE);
}
