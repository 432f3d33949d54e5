// SPDX-License-Identifier: GPL-3.0-or-later
/* A project as JSON. */
#include "study/project/file.h"

#include "model/number.h"
#include "study/project/json-text.h"
#include "study/project/kept.h"

#define VERSION_WITHOUT_RESULT 1 /* which earlier releases can open */

static void append_value(GString *json, GVariant *value)
{
    if (g_variant_is_of_type(value, G_VARIANT_TYPE_BOOLEAN)) {
        g_string_append(json, g_variant_get_boolean(value) ? "true" : "false");
    } else if (g_variant_is_of_type(value, G_VARIANT_TYPE_DOUBLE)) {
        qs_number_append(json, g_variant_get_double(value) + 0.0); /* which makes −0 into 0 */
    } else if (g_variant_is_of_type(value, G_VARIANT_TYPE_STRING)) {
        qs_json_append_string(json, g_variant_get_string(value, NULL));
    } else {
        g_string_append_c(json, '[');
        for (gsize i = 0; i < g_variant_n_children(value); i++) {
            g_autoptr(GVariant) item = g_variant_get_child_value(value, i);
            g_string_append(json, i > 0 ? ", " : "");
            append_value(json, item);
        }
        g_string_append_c(json, ']');
    }
}

static void append_bytes(GString *json, GBytes *bytes)
{
    g_autofree char *base64 =
        g_base64_encode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    g_string_append_c(g_string_append(g_string_append_c(json, '"'), base64), '"');
}

static void append_trace(GString *json, const QsTrace *trace)
{
    g_autoptr(GBytes) jobs = qs_trace_encode(trace);
    g_string_append(json, ",\n  \"trace\": {\n    \"name\": ");
    qs_json_append_string(json, qs_trace_name(trace));
    g_string_append(json, ",\n    \"jobs\": ");
    append_bytes(json, jobs);
    g_string_append(json, "\n  }");
}

GBytes *qs_project_encode(const QsProject *project)
{
    GString *json = g_string_new(NULL);
    const QsOption *option = NULL;
    GBytes *result = qs_project_kept(project) ? qs_project_kept(project)->encoded : NULL;

    g_string_printf(json, "{\n  \"format\": \"%s\",\n  \"version\": %d,\n  \"options\": {",
                    QS_PROJECT_FORMAT, result ? QS_PROJECT_VERSION : VERSION_WITHOUT_RESULT);
    /* Every option is written, so that a later change of a default leaves the project as it was. */
    for (gsize i = 0; (option = qs_project_option_at(i)); i++) {
        g_string_append_printf(json, "%s\n    \"%s\": ", i > 0 ? "," : "", option->key);
        append_value(json, qs_project_value(project, option->key));
    }
    g_string_append(json, "\n  }");
    if (qs_project_whole_trace(project))
        append_trace(json, qs_project_whole_trace(project));
    if (result)
        append_bytes(g_string_append(json, ",\n  \"result\": "), result);
    return g_string_free_to_bytes(g_string_append(json, "\n}\n"));
}
