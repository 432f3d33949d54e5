// SPDX-License-Identifier: GPL-3.0-or-later
/* Every control that a panel shows can change its report. */
#include "model/size-family.h"
#include "study/reports.h"
#include "study/scenes.h"
#include "support/support.h"

#include <math.h>

typedef struct {
    const QsProject *project;
    QsReport *report;
    char *text;
} Before;

/* A refusal is an answer too. */
static gboolean changes_report(const Before *before, const char *key, GVariant *value)
{
    g_autoptr(QsProject) project = qs_project_ref(before->project);
    if (!qs_project_set(&project, key, value, NULL) || project == before->project)
        return FALSE;
    g_autoptr(QsReport) report = qs_study_run(project, (QsRange){NAN, NAN}, before->report,
                                              &(QsWork){.threads = 1}, NULL, NULL, NULL);
    g_autofree char *text = report ? qs_test_report_text(report) : NULL;
    return g_strcmp0(text, before->text) != 0;
}

static gboolean any_choice_changes(const Before *before, const QsOption *option)
{
    for (const QsChoice *choice = option->choices; choice->key; choice++)
        if (changes_report(before, option->key,
                           option->kind == QS_OPTION_CHOICE ? g_variant_new_string(choice->key)
                                                            : g_variant_new_strv(&choice->key, 1)))
            return TRUE;
    return FALSE;
}

/* Of a list, it moves the first number. */
static gboolean any_number_changes(const Before *before, const QsOption *option)
{
    GVariant *now = qs_project_value(before->project, option->key);
    const gboolean is_list = option->kind == QS_OPTION_NUMBERS;
    gsize count = 0;
    const double *given = is_list ? qs_project_numbers(before->project, option->key, &count) : NULL;
    g_autofree double *list = g_new(double, count + 1);
    for (gsize i = 0; i < count; i++)
        list[i] = given[i];
    const double number = !is_list ? g_variant_get_double(now) : count > 0 ? given[0] : 1;
    const double others[] = {0.8 * number, number + 1, number - 1, 0.5, 2, 3 * number, 20 * number};
    for (gsize i = 0; i < G_N_ELEMENTS(others); i++) {
        list[0] = others[i];
        if (changes_report(before, option->key,
                           is_list ? g_variant_new_fixed_array(G_VARIANT_TYPE_DOUBLE, list,
                                                               MAX(count, 1), sizeof *list)
                                   : g_variant_new_double(others[i])))
            return TRUE;
    }
    return FALSE;
}

static gboolean can_change_report(const Before *before, const QsOption *option)
{
    if (option->kind == QS_OPTION_TOGGLE)
        return changes_report(
            before, option->key,
            g_variant_new_boolean(!qs_project_toggle(before->project, option->key)));
    if (option->kind == QS_OPTION_SIZE)
        return changes_report(before, "size", g_variant_new_string("erlang:k=3")) ||
               changes_report(before, "size", g_variant_new_string("weibull:shape=2"));
    return option->choices ? any_choice_changes(before, option)
                           : any_number_changes(before, option);
}

/* The last part is the mean. A part that is hidden must change nothing, too. */
static void check_size_parts(const Before *before)
{
    const QsSize *size = qs_project_size(before->project);
    const QsSizeFamily *family = qs_size_family(size);
    for (gsize part = 0; family && part <= family->n_parameters; part++) {
        const gboolean is_mean = part == family->n_parameters;
        const char *key = is_mean ? "mean" : family->parameters[part].key;
        double values[QS_MAX_SIZE_PARAMETERS] = {0};
        for (gsize i = 0; i < family->n_parameters; i++)
            values[i] = qs_size_parameter(size, i);
        if (!is_mean)
            values[part] = family->parameters[part].whole ? values[part] + 1 : 1.25 * values[part];
        g_autoptr(QsSize) moved =
            qs_size_new(family, values, qs_size_mean(size) * (is_mean ? 0.8 : 1), NULL);
        const gboolean shown = qs_study_shows_size_part(before->project, key);
        if (shown !=
            changes_report(before, "size", g_variant_new_take_string(qs_size_to_spec(moved)))) {
            g_test_message("The sizes’ %s %s", key,
                           shown ? "changes nothing" : "is hidden, but matters");
            g_test_fail();
        }
    }
}

/* Less than the scene asks for, since each control takes another report. */
static QsProject *made_light(const QsProject *project)
{
    QsProject *light = qs_project_ref(project);
    if (!strstr(g_test_get_path(), "/example/")) {
        qs_test_change(&light, "d=2");
        qs_test_change(&light, "simulation.servers=4");
        if (!strstr(g_test_get_path(), "simulation.policies"))
            qs_test_change(&light, "simulation.policies=ll,haproxy-random");
    }
    return light;
}

/* Weights, say, may matter only once a server has several workers, which is set beside them. */
static gboolean matters_with_workers(const QsProject *scene, const QsOption *option)
{
    g_autoptr(QsProject) project = qs_project_ref(scene);
    qs_test_change(&project, "workers=3");
    g_autoptr(QsReport) report = qs_test_report(project);
    g_autofree char *text = qs_test_report_text(report);
    return can_change_report(&(Before){project, report, text}, option);
}

static void check_scene(const QsProject *scene)
{
    g_autoptr(QsProject) project = made_light(scene);
    g_autoptr(QsReport) report = qs_test_report(project);
    g_autofree char *text = qs_test_report_text(report);
    const Before before = {project, report, text};
    if (!report->figure && report->warnings->len > 0) /* a refusal, which no control need move */
        return;
    const QsOption *option = NULL;
    for (gsize i = 0; (option = qs_project_option_at(i)); i++) {
        /* The corrections state what the log shows, which holds for every panel. */
        if (!qs_study_shows_option(project, option) || option->flags & QS_OPTION_CORRECTION ||
            can_change_report(&before, option) ||
            (option->flags & QS_OPTION_CLUSTER && matters_with_workers(project, option)))
            continue;
        g_test_message("%s changes nothing", option->key);
        g_test_fail();
    }
    check_size_parts(&before);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    qs_test_add_scenes("/controls", check_scene,
                       "/(advisor|balancers|transient|simulation/log|example/"
                       "(?!figure-3))|simulation.(policies|plot=[^d])|=map");
    return g_test_run();
}
