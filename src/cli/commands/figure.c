// SPDX-License-Identifier: GPL-3.0-or-later
/* queuescope-cli figure: any panel of the window, as a file. */
#include "cli/command.h"
#include "model/error.h"
#include "plot/export/export.h"
#include "study/project/examples.h"
#include "study/project/file.h"
#include "study/study.h"

#include <glib/gi18n.h>
#include <math.h>

static const QsFlag flags[] = {
    {"example", "NAME", N_("Start from a bundled example instead of a project file")},
    {"list", NULL, N_("List the examples")},
    {"output", "FILE", N_("Where to write the figure: a .png, .svg, .pdf or .csv file")},
    {"width", "PIXELS", N_("The figure’s width (default 1600)")},
    {"height", "PIXELS", N_("The figure’s height (default 1000)")},
    {"dpi", "N", N_("Pixels to the inch, which sets the size on paper (default 192)")},
    {"transparent", NULL, N_("Leave out the white page")},
    {"title", "TEXT", N_("The figure’s title; may be empty")},
    {"set", "KEY=VALUE", N_("Change one of the panel’s settings; may be repeated")},
    {"d", "N,N", N_("The numbers of servers probed")},
    {0},
};

static void list_examples(QsOutput *output)
{
    g_autoptr(GString) names = g_string_new(NULL);
    const QsExample *example = NULL;
    for (gsize i = 0; (example = qs_example_at(i)); i++) {
        QsOutput *row = qs_output_row(output);
        qs_output_text(row, "name", NULL, example->key);
        qs_output_text(row, "title", NULL, _(example->label));
        g_string_append_printf(names, "%s\n", example->key);
    }
    qs_output_set_plain(output, names->str);
}

static gboolean read_settings(const QsArguments *arguments, QsExportSettings *settings,
                              GError **error)
{
    guint64 width = settings->width;
    guint64 height = settings->height;
    if (!qs_arguments_require(arguments, "output", error) ||
        !qs_export_format_for_name(qs_arguments_text(arguments, "output"), &settings->format,
                                   error) ||
        !qs_arguments_count(arguments, "width", QS_MIN_EXPORT_SIDE, QS_MAX_EXPORT_SIDE, &width,
                            error) ||
        !qs_arguments_count(arguments, "height", QS_MIN_EXPORT_SIDE, QS_MAX_EXPORT_SIDE, &height,
                            error) ||
        !qs_arguments_number(arguments, "dpi", QS_MIN_EXPORT_DPI, QS_MAX_EXPORT_DPI, &settings->dpi,
                             error))
        return FALSE;
    settings->width = (int)width;
    settings->height = (int)height;
    settings->transparent = qs_arguments_has(arguments, "transparent");
    return qs_export_check(settings, error);
}

static QsProject *open_project(const QsArguments *arguments, GError **error)
{
    const char *path = qs_arguments_operand(arguments);
    const char *example = qs_arguments_text(arguments, "example");
    if ((path && example) || !(path || example || qs_arguments_has(arguments, "panel")))
        return qs_refuse_null(error, _("Name a project file, or an --example, or a --panel."));
    if (example)
        return qs_example_load(example, error);
    if (path) {
        g_autoptr(GFile) file = g_file_new_for_path(path);
        return qs_project_load(file, NULL, error);
    }
    QsProject *project = qs_project_new();
    qs_project_set_text(&project, "size", qs_project_find_option("size")->flag_initial, NULL);
    return project;
}

static gboolean apply_size(QsArguments *arguments, QsProject **project, GError **error)
{
    const char *spec = qs_arguments_text(arguments, "size");
    const QsSize *size = NULL;
    if (!spec || !g_str_has_prefix(spec, QS_SIZE_FROM_TRACE ":"))
        return !spec || qs_project_set_text(project, "size", spec, error);
    if (!qs_arguments_size(arguments, &size, error))
        return FALSE;
    /* Asked for by its path, so that it is the study that judges the arrivals. */
    qs_project_set_trace(project, qs_arguments_trace(arguments, strchr(spec, ':') + 1, NULL));
    return TRUE;
}

static gboolean apply_changes(QsArguments *arguments, QsProject **project, GError **error)
{
    for (const char *const *key = qs_figure_flag_keys; *key; key++) {
        const char *text = qs_arguments_text(arguments, *key);
        if (text && !g_str_equal(*key, "size") && !qs_project_set_text(project, *key, text, error))
            return FALSE;
    }
    if (!apply_size(arguments, project, error))
        return FALSE;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (const char *const *text = qs_arguments_texts(arguments, "set"); text && *text; text++) {
        g_auto(GStrv) parts = g_strsplit(*text, "=", 2);
        if (g_strv_length(parts) != 2)
            return qs_refuse(error, _("--set needs KEY=VALUE, not “%s”."), *text);
        if (!qs_project_set_text(project, parts[0], parts[1], error))
            return FALSE;
        g_strv_builder_add(builder, parts[0]);
    }
    /* A command that asks for a replay or a load, and names no pace, means what it always has. */
    g_auto(GStrv) keys = g_strv_builder_end(builder);
    const char *const *set = (const char *const *)keys;
    if (qs_arguments_has(arguments, "load") || g_strv_contains(set, "load") ||
        g_strv_contains(set, "simulation.replay"))
        qs_project_migrate(project, set);
    return TRUE;
}

static void describe(const QsReport *report, QsOutput *output)
{
    qs_output_text(output, "finding", _("Finding"), report->finding);
    qs_output_text(output, "method", _("Accuracy"), report->method);
    qs_output_warn_all(output, report->warnings);
    for (guint i = 1; i < report->table->len; i++) {
        char **headings = report->table->pdata[0];
        char **cells = report->table->pdata[i];
        QsOutput *row = qs_output_row(output);
        for (guint j = 0; headings[j] && cells[j]; j++)
            qs_output_text(row, headings[j], headings[j], cells[j]);
    }
}

static gboolean run(QsArguments *arguments, QsOutput *output, GError **error)
{
    if (qs_arguments_has(arguments, "list")) {
        list_examples(output);
        return TRUE;
    }
    QsExportSettings settings = QS_EXPORT_DEFAULTS;
    g_autoptr(QsProject) project = open_project(arguments, error);
    if (!project || !read_settings(arguments, &settings, error) ||
        !apply_changes(arguments, &project, error))
        return FALSE;

    g_autoptr(QsReport) report = qs_study_run(project, (QsRange){NAN, NAN}, NULL,
                                              qs_arguments_work(arguments), NULL, NULL, error);
    if (!report)
        return FALSE;
    if (!report->figure)
        return qs_refuse(error, _("There is nothing to draw. %s"), report->finding);
    if (qs_arguments_has(arguments, "title")) {
        g_autofree char *title = g_utf8_make_valid(qs_arguments_text(arguments, "title"), -1);
        qs_figure_set_title(report->figure, *title ? title : NULL);
    }
    describe(report, output);
    g_autoptr(GFile) file = g_file_new_for_path(qs_arguments_text(arguments, "output"));
    return qs_export_to_file(report->figure, &settings, file, NULL, error);
}

const QsCommand qs_figure_command = {
    .name = "figure",
    .summary = N_("Draw a project, an example or any panel as PNG, SVG, PDF or CSV"),
    .operand = "[PROJECT]",
    .takes = qs_figure_flag_keys,
    .flags = flags,
    .judges_logs = TRUE,
    .run = run,
};
