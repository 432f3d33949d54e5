// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "app/document/settings.h"

#define MAX_RECENT 8

static GSettingsSchema *look_in(const char *folder)
{
    g_autoptr(GSettingsSchemaSource) source =
        g_settings_schema_source_new_from_directory(folder, NULL, FALSE, NULL);

    return source ? g_settings_schema_source_lookup(source, QS_APP_ID, FALSE) : NULL;
}

/* The schema that was built with this program comes first: in the build folder it is beside it,
 * and an installed one need not be on the system's search path. */
static GSettingsSchema *find_schema(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = program ? g_path_get_dirname(program) : NULL;
    GSettingsSchemaSource *system = g_settings_schema_source_get_default();
    GSettingsSchema *schema = folder ? look_in(folder) : NULL;

    if (!schema)
        schema = look_in(QS_DATADIR "/glib-2.0/schemas");
    if (!schema && system)
        schema = g_settings_schema_source_lookup(system, QS_APP_ID, TRUE);
    return schema;
}

GSettings *qs_settings_new(void)
{
    g_autoptr(GSettingsSchema) schema = find_schema();

    return schema ? g_settings_new_full(schema, NULL, NULL) : NULL;
}

void qs_settings_set_recent(GSettings *settings, GFile *file, gboolean is_recent)
{
    if (!settings || g_file_has_uri_scheme(file, "resource"))
        return;

    g_auto(GStrv) old = g_settings_get_strv(settings, "recent-files");
    g_autofree char *uri = g_file_get_uri(file);
    const char *uris[MAX_RECENT + 1] = {NULL};
    gsize count = 0;

    if (is_recent)
        uris[count++] = uri;
    for (char **other = old; *other && count < MAX_RECENT; other++)
        if (!g_str_equal(*other, uri))
            uris[count++] = *other;
    if (!g_strv_equal(uris, (const char *const *)old))
        g_settings_set_strv(settings, "recent-files", uris);
}
