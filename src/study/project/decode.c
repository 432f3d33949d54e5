// SPDX-License-Identifier: GPL-3.0-or-later
/* A project from its JSON. */
#include "study/project/file.h"

#include "model/error.h"
#include "study/project/kept.h"

#include <glib/gi18n.h>
#include <json-glib/json-glib.h>

#define MAX_NESTING 16
#define MAX_VALUES 100000

/* The parser recurses, and makes a node of each value, so both are bounded before it starts. It
 * also takes comments and single quotes, which are not JSON and could hide brackets from us. */
static gboolean check_structure(const char *text, gsize length, GError **error)
{
    int depth = 0;
    gsize values = 0;
    gboolean quoted = FALSE;

    for (gsize i = 0; i < length; i++) {
        const char letter = text[i];
        if (quoted) {
            quoted = letter != '"';
            i += letter == '\\';
            continue;
        }
        if (depth == 0 && !g_ascii_isspace(letter) && (letter != '{' || values > 0))
            return qs_refuse(error, _("It is not a single JSON object."));
        quoted = letter == '"';
        depth += (letter == '[' || letter == '{') - (letter == ']' || letter == '}');
        values += letter == ',' || letter == '[' || letter == '{';
        if (depth > MAX_NESTING)
            return qs_refuse(error, _("It is nested more than %d levels deep."), MAX_NESTING);
        if (values > MAX_VALUES)
            return qs_refuse(error, _("It holds more than %d values."), MAX_VALUES);
        if (strchr("'/#", letter))
            return qs_refuse(error, _("It is not a single JSON object."));
    }
    return (depth == 0 && !quoted) || qs_refuse(error, _("It is damaged: its end is missing."));
}

static JsonNode *parse(GBytes *bytes, GError **error)
{
    gsize length = 0;
    const char *text = g_bytes_get_data(bytes, &length);
    if (length >= 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0) {
        text += 3;
        length -= 3;
    }
    if (!check_structure(text, length, error))
        return NULL;

    g_autoptr(JsonParser) parser = json_parser_new();
    g_autoptr(GError) failure = NULL;
    if (length > 0 && !json_parser_load_from_data(parser, text, (gssize)length, &failure)) {
        g_autofree char *reason = g_utf8_make_valid(failure->message, -1);
        return qs_refuse_null(error, _("It is damaged: %s"), reason);
    }
    JsonNode *root = json_parser_get_root(parser);
    if (!root || !JSON_NODE_HOLDS_OBJECT(root))
        return qs_refuse_null(error, _("It is empty."));
    return json_node_copy(root);
}

static gboolean holds(JsonNode *node, GType type)
{
    return node && json_node_get_value_type(node) == type;
}

/* NULL unless the node is a string of valid text. */
static const char *text_of(JsonNode *node)
{
    const char *text = holds(node, G_TYPE_STRING) ? json_node_get_string(node) : NULL;
    return text && g_utf8_validate(text, -1, NULL) ? text : NULL;
}

static gboolean check_format(JsonObject *root, GError **error)
{
    JsonNode *version = json_object_get_member(root, "version");
    if (g_strcmp0(text_of(json_object_get_member(root, "format")), QS_PROJECT_FORMAT) != 0)
        return qs_refuse(error, _("It is not a Queuescope project."));
    if (!holds(version, G_TYPE_INT64) || json_node_get_int(version) < 1)
        return qs_refuse(error, _("It is damaged: it has no format version."));
    if (json_node_get_int(version) > QS_PROJECT_VERSION)
        return qs_refuse(error,
                         _("It was saved by a newer version of Queuescope, in format %lld. This "
                           "version reads up to format %d."),
                         (long long)json_node_get_int(version), QS_PROJECT_VERSION);
    return TRUE;
}

static GBytes *bytes_from(const char *base64)
{
    gsize length = 0;
    guchar *data = g_base64_decode(base64, &length);
    return g_bytes_new_take(data, length);
}

static gboolean read_trace(QsProject **project, JsonNode *node, GError **error)
{
    JsonObject *object = JSON_NODE_HOLDS_OBJECT(node) ? json_node_get_object(node) : NULL;
    const char *name = object ? text_of(json_object_get_member(object, "name")) : NULL;
    const char *base64 = object ? text_of(json_object_get_member(object, "jobs")) : NULL;
    if (!name || !base64)
        return qs_refuse(error, _("It is damaged: its trace needs a name and jobs."));

    g_autoptr(GBytes) jobs = bytes_from(base64);
    g_autoptr(QsTrace) trace = qs_trace_decode(name, jobs, error);
    if (trace)
        qs_project_set_trace(project, trace);
    return trace != NULL;
}

static GVariant *scalar_from(JsonNode *node)
{
    if (holds(node, G_TYPE_BOOLEAN))
        return g_variant_new_boolean(json_node_get_boolean(node));
    if (holds(node, G_TYPE_DOUBLE) || holds(node, G_TYPE_INT64))
        return g_variant_new_double(json_node_get_double(node));
    return text_of(node) ? g_variant_new_string(text_of(node)) : NULL;
}

/* NULL if the node cannot be a value of this type. */
static GVariant *value_from(JsonNode *node, const GVariantType *type)
{
    if (!g_variant_type_is_array(type) || !JSON_NODE_HOLDS_ARRAY(node))
        return scalar_from(node);

    JsonArray *array = json_node_get_array(node);
    g_auto(GVariantBuilder) list = G_VARIANT_BUILDER_INIT(type);
    for (guint i = 0; i < json_array_get_length(array); i++) {
        g_autoptr(GVariant) item = scalar_from(json_array_get_element(array, i));
        if (!item || !g_variant_is_of_type(g_variant_ref_sink(item), g_variant_type_element(type)))
            return NULL;
        g_variant_builder_add_value(&list, item);
    }
    return g_variant_builder_end(&list);
}

static gboolean read_options(QsProject **project, JsonNode *node, GError **error)
{
    if (!node || !JSON_NODE_HOLDS_OBJECT(node))
        return qs_refuse(error, _("It is damaged: it has no options."));

    g_autoptr(GPtrArray) saved = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    JsonObjectIter members;
    const char *key = NULL;
    JsonNode *member = NULL;
    json_object_iter_init_ordered(&members, json_node_get_object(node));
    while (json_object_iter_next_ordered(&members, &key, &member)) {
        const QsOption *option = qs_project_find_option(key);
        g_autofree char *shown = g_utf8_make_valid(key, -1);
        if (!option)
            return qs_refuse(error,
                             _("It has a setting “%s” that this version does not know. A newer "
                               "version of Queuescope may have saved it."),
                             shown);
        GVariant *value = value_from(member, qs_option_type(option));
        if (!value)
            return qs_refuse(error, _("“%s” has the wrong kind of value."), shown);
        if (!qs_project_set(project, key, value, error))
            return FALSE;
        g_ptr_array_add(saved, (gpointer)key);
    }
    qs_project_migrate(project, (const char *const *)saved->pdata);
    return TRUE;
}

/* A result can be computed again, so one that is damaged does not cost the project. */
static void read_result(QsProject **project, JsonNode *node)
{
    g_autoptr(GBytes) encoded = text_of(node) ? bytes_from(text_of(node)) : NULL;
    g_autoptr(QsKeptResult) kept = qs_kept_decode(encoded, *project);
    qs_project_keep(project, kept);
}

QsProject *qs_project_decode(GBytes *bytes, GError **error)
{
    g_autoptr(JsonNode) node = parse(bytes, error);
    if (!node)
        return NULL;

    JsonObject *root = json_node_get_object(node);
    JsonNode *trace = json_object_get_member(root, "trace");
    g_autoptr(QsProject) project = qs_project_new();
    if (!check_format(root, error) || (trace && !read_trace(&project, trace, error)) ||
        !read_options(&project, json_object_get_member(root, "options"), error))
        return NULL;
    if (json_object_has_member(root, "result"))
        read_result(&project, json_object_get_member(root, "result"));
    return g_steal_pointer(&project);
}
