// SPDX-License-Identifier: GPL-3.0-or-later
/* queuescope-cli figure: any panel of the window, as a file. */
#include "cli/command.h"
#include "model/error.h"
#include "model/number.h"
#include "plot/export/export.h"
#include "plot/labels.h"
#include "study/project/examples.h"
#include "study/project/file.h"
#include "study/study.h"

#include <glib/gi18n.h>
#include <math.h>

static const QsFlag flags[] = {
    {"example", "NAME", N_("Start from a bundled example instead of a project file")},
    {"list", NULL, N_("List the examples")},
    {"output", "FILE", N_("Where to write the figure: a .png, .svg, .pdf or .csv file")},
    {"preset", "NAME",
     N_("A page and its font size: screen, column, two-columns, slide or slide-4-3")},
    {"width", "LENGTH", N_("The figure’s width, in pixels or as in 85mm or 3.5in (default 1600)")},
    {"height", "LENGTH", N_("The figure’s height (default 1000)")},
    {"dpi", "N", N_("Pixels to the inch, which sets the size on paper (default 192)")},
    {"font-size", "POINTS", N_("The size of all text (default: the preset’s)")},
    {"transparent", NULL, N_("Leave out the white page")},
    {"svg-text", NULL, N_("Keep an SVG’s text as text, so that it can be edited")},
    {"title", "TEXT", N_("The figure’s title; may be empty")},
    {"x-label", "TEXT", N_("The x axis’s label, with its unit")},
    {"y-label", "TEXT", N_("The y axis’s label, with its unit")},
    {"colour-label", "TEXT", N_("The label of a heat map’s colour bar")},
    {"label", "OLD=NEW", N_("Rename a legend entry or a guide; may be repeated")},
    {"no-guides", NULL, N_("Leave out guides such as “Your load”")},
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

/* The inches in the unit that the flag's value ends in; 0 if it is in pixels, or absent. */
static double unit_of(const QsArguments *arguments, const char *flag)
{
    const char *text = qs_arguments_text(arguments, flag);
    return !text                          ? 0
           : g_str_has_suffix(text, "in") ? 1
           : g_str_has_suffix(text, "cm") ? 10 / QS_MM_PER_INCH
           : g_str_has_suffix(text, "mm") ? 1 / QS_MM_PER_INCH
                                          : 0;
}

static gboolean read_length(const QsArguments *arguments, const char *flag, double dpi,
                            double *pixels, GError **error)
{
    const char *text = qs_arguments_text(arguments, flag);
    const double unit = unit_of(arguments, flag);
    if (!text)
        return TRUE;
    g_autofree char *digits = g_strchomp(g_strndup(text, strlen(text) - (unit > 0 ? 2 : 0)));
    double number = 0;
    if (!qs_number_parse(digits, &number) || (unit == 0 && number != floor(number)))
        return qs_refuse(error,
                         _("--%s needs a whole number of pixels, or a length such as 85mm, 8.5cm "
                           "or 3.5in, not “%s”."),
                         flag, text);
    *pixels = number * unit * dpi;
    return unit > 0 || qs_arguments_number(arguments, flag, QS_MIN_EXPORT_SIDE, QS_MAX_EXPORT_SIDE,
                                           pixels, error);
}

static gboolean read_page(const QsArguments *arguments, QsExportSettings *settings, GError **error)
{
    const gboolean on_paper = unit_of(arguments, "width") > 0 || unit_of(arguments, "height") > 0;
    const char *key = qs_arguments_text(arguments, "preset");
    const QsExportPreset *preset = qs_export_find_preset(key ? key : on_paper ? "column" : "");
    if (key && !preset) {
        g_autoptr(GString) known = g_string_new(NULL);
        for (preset = qs_export_presets; preset->key; preset++)
            g_string_append_printf(known, "%s%s", known->len > 0 ? ", " : "", preset->key);
        return qs_refuse_choice("preset", key, known->str, error);
    }
    if (preset) {
        settings->dpi = preset->dpi;
        settings->font_size = preset->font_size;
    }
    if (!qs_arguments_number(arguments, "dpi", QS_MIN_EXPORT_DPI, QS_MAX_EXPORT_DPI, &settings->dpi,
                             error))
        return FALSE;
    if (preset)
        qs_export_use_page(settings, preset);
    return read_length(arguments, "width", settings->dpi, &settings->width, error) &&
           read_length(arguments, "height", settings->dpi, &settings->height, error) &&
           qs_arguments_number(arguments, "font-size", QS_MIN_EXPORT_FONT, QS_MAX_EXPORT_FONT,
                               &settings->font_size, error);
}

static gboolean read_settings(const QsArguments *arguments, QsExportSettings *settings,
                              GError **error)
{
    settings->transparent = qs_arguments_has(arguments, "transparent");
    settings->svg_text = qs_arguments_has(arguments, "svg-text");
    if (!qs_arguments_require(arguments, "output", error) ||
        !qs_export_format_for_name(qs_arguments_text(arguments, "output"), &settings->format,
                                   error))
        return FALSE;
    if (settings->svg_text && settings->format != QS_EXPORT_SVG)
        return qs_refuse(error, _("--svg-text applies only to an .svg file."));
    return read_page(arguments, settings, error) && qs_export_check(settings, error);
}

/* A name may have “=” in it, so the longest that the assignment starts with is the one. */
static gboolean rename_one(GPtrArray *labels, const char *assignment, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    QsLabel *found = NULL;
    for (guint i = 0; i < labels->len; i++) {
        QsLabel *label = labels->pdata[i];
        const gsize length = strlen(label->original);
        if (label->role != QS_LABEL_NAME)
            continue;
        g_string_append_printf(known, "%s“%s”", known->len > 0 ? ", " : "", label->original);
        if (g_str_has_prefix(assignment, label->original) && assignment[length] == '=' &&
            (!found || length > strlen(found->original)))
            found = label;
    }
    if (!found)
        return qs_refuse(error, _("--label needs OLD=NEW, not “%s”. This figure’s names are: %s."),
                         assignment, known->len > 0 ? known->str : "–");
    qs_label_reword(found, assignment + strlen(found->original) + 1);
    return TRUE;
}

static QsFigure *relabel(const QsArguments *arguments, const QsFigure *figure, GError **error)
{
    static const char *const role_flags[] = {[QS_LABEL_TITLE] = "title",
                                             [QS_LABEL_X] = "x-label",
                                             [QS_LABEL_Y] = "y-label",
                                             [QS_LABEL_COLOUR_BAR] = "colour-label"};
    if (!figure->heat_map && qs_arguments_has(arguments, "colour-label"))
        return qs_refuse_null(error, _("--colour-label applies only to a heat map."));
    g_autoptr(GPtrArray) labels = qs_figure_list_labels(figure);
    for (guint i = 0; i < labels->len; i++) {
        QsLabel *label = labels->pdata[i];
        if (label->role != QS_LABEL_NAME && qs_arguments_has(arguments, role_flags[label->role]))
            qs_label_reword(label, qs_arguments_text(arguments, role_flags[label->role]));
    }
    for (const char *const *text = qs_arguments_texts(arguments, "label"); text && *text; text++)
        if (!rename_one(labels, *text, error))
            return NULL;
    return qs_figure_relabel(figure, labels, !qs_arguments_has(arguments, "no-guides"));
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
    if (!spec || !g_str_has_prefix(spec, QS_TRACE_PREFIX))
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
    g_auto(GStrv) keys = qs_arguments_apply_settings(arguments, project, error);
    if (!keys)
        return FALSE;
    /* A command that asks for a replay or a load, and names no pace, means what it always has. */
    const char *const *set = (const char *const *)keys;
    if (qs_arguments_has(arguments, "load") || g_strv_contains(set, "load") ||
        g_strv_contains(set, "simulation.replay"))
        qs_project_migrate(project, set);
    return TRUE;
}

static void describe(const QsReport *report, QsOutput *output)
{
    qs_output_text(output, "finding", _("Finding"), report->finding);
    g_autofree char *method = qs_report_method_and_accuracy(report);
    qs_output_text(output, "method", _("Accuracy"), method);
    qs_output_warn_all(output, report->warnings);
    qs_output_table(output, report->table);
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
    g_autoptr(QsFigure) figure = relabel(arguments, report->figure, error);
    if (!figure)
        return FALSE;
    describe(report, output);
    qs_output_warn(output, qs_export_warning(figure, &settings));
    g_autoptr(GFile) file = g_file_new_for_path(qs_arguments_text(arguments, "output"));
    return qs_export_to_file(settings.format == QS_EXPORT_CSV ? report->figure : figure, &settings,
                             file, NULL, error);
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
