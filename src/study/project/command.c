// SPDX-License-Identifier: GPL-3.0-or-later
/* The command line that reproduces a panel. */
#include "study/project/file.h"
#include "study/study.h"

#include <glib/gi18n.h>

#define SAFE_IN_A_SHELL G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "+,-./:=_"

const char *const qs_figure_flag_keys[] = {"panel", "size", "load", "d", "overhead", NULL};

static void append_word(GString *command, const char *word)
{
    const gboolean safe = *word && word[strspn(word, SAFE_IN_A_SHELL)] == '\0';
    g_autofree char *quoted = safe ? g_strdup(word) : g_shell_quote(word);
    g_string_append_printf(command, " %s", quoted);
}

static void append_option(GString *command, const QsOption *option, GVariant *value)
{
    g_autofree char *text = qs_option_to_text(value);

    if (g_strv_contains(qs_figure_flag_keys, option->key)) {
        g_string_append_printf(command, " %s%s", option->key[1] ? "--" : "-", option->key);
        append_word(command, text);
    } else {
        g_autofree char *assignment = g_strconcat(option->key, "=", text, NULL);
        append_word(command, "--set");
        append_word(command, assignment);
    }
}

char *qs_project_command(const QsProject *project, const char *path)
{
    const gboolean from_file = qs_project_trace(project) != NULL;
    g_autoptr(QsProject) initial = qs_project_new();
    GString *command = g_string_new("queuescope-cli figure");
    const QsOption *option = NULL;

    if (from_file)
        append_word(command, path ? path : "project" QS_PROJECT_EXTENSION);
    for (gsize i = 0; (option = qs_project_option_at(i)); i++) {
        GVariant *value = qs_project_value(project, option->key);
        /* A file may hold other values than those on show, so then none can be left out. */
        const gboolean needed = from_file ||
                                !g_variant_equal(value, qs_project_value(initial, option->key)) ||
                                strcmp(option->key, "panel") == 0 ||
                                (g_strv_contains(qs_figure_flag_keys, option->key) &&
                                 qs_study_shows_option(project, option));
        if (needed && qs_study_reads_option(qs_project_study(project), option))
            append_option(command, option, value);
    }
    g_string_append(command, " -o figure.svg");
    if (from_file && !path)
        g_string_append_printf(command, "  # %s",
                               _("Save the project under this name first: it holds the trace."));
    return g_string_free(command, FALSE);
}
