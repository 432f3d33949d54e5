// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/lines/line-reader.h"

#define MAX_KEY_BYTES 200

QsFields *qs_fields_new(const char *const *names)
{
    QsFields *fields = g_new(QsFields, 1);
    *fields = (QsFields){.wanted = G_MAXUINT,
                         .names = g_ptr_array_sized_new(32),
                         .of_keys = g_array_new(FALSE, FALSE, sizeof(int)),
                         .of_places = g_array_new(FALSE, FALSE, sizeof(guint))};
    for (; names && *names; names++)
        g_ptr_array_add(fields->names, (gpointer)*names);
    return fields;
}

void qs_fields_free(QsFields *fields)
{
    g_ptr_array_unref(fields->names);
    g_clear_pointer(&fields->texts, g_string_chunk_free);
    qs_index_clear(&fields->keys);
    g_array_unref(fields->of_keys);
    g_array_unref(fields->of_places);
    g_clear_pointer(&fields->pattern, g_array_unref);
    g_free(fields);
}

void qs_fields_add(QsFields *fields, const char *name)
{
    if (!fields->texts)
        fields->texts = g_string_chunk_new(256);
    g_ptr_array_add(fields->names, g_string_chunk_insert(fields->texts, name));
}

static gboolean may_add_column(const QsFields *fields)
{
    return fields->learning && fields->names->len < QS_MAX_LOG_COLUMNS;
}

int qs_fields_key(QsFields *fields, QsCell key, guint parent)
{
    if (!may_add_column(fields) || key.end - key.start > MAX_KEY_BYTES)
        return qs_index_find(&fields->keys, key, parent);
    const int place = qs_index_add(&fields->keys, key, parent, 2 * QS_MAX_LOG_COLUMNS);
    if (fields->of_keys->len < fields->keys.count)
        g_array_append_vals(fields->of_keys, &(int){-1}, 1);
    return place;
}

static void append_dotted_name(const QsFields *fields, guint key, GString *name)
{
    const guint parent = fields->keys.entries[key].tag;
    if (parent != QS_NO_PARENT) {
        append_dotted_name(fields, parent, name);
        g_string_append_c(name, '.');
    }
    qs_cell_unescape(qs_index_text(&fields->keys, key), name);
}

guint qs_fields_column_of_key(QsFields *fields, int key)
{
    if (key < 0)
        return fields->names->len;
    int *column = &g_array_index(fields->of_keys, int, key);
    if (*column < 0 && may_add_column(fields)) {
        g_autoptr(GString) name = g_string_new(NULL);
        append_dotted_name(fields, (guint)key, name);
        *column = (int)fields->names->len;
        qs_fields_add(fields, name->str);
    }
    return *column < 0 ? fields->names->len : (guint)*column;
}

guint qs_fields_column_of_place(QsFields *fields, guint place)
{
    if (place == fields->of_places->len && may_add_column(fields)) {
        g_array_append_val(fields->of_places, fields->names->len);
        qs_fields_add(fields, "");
    }
    return place < fields->of_places->len ? g_array_index(fields->of_places, guint, place)
                                          : fields->names->len;
}
