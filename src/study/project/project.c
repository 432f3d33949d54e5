// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/project/project.h"

#include "model/error.h"
#include "study/project/log.h"
#include "study/project/recovery-cache.h"
#include "study/study.h"

#include <glib/gi18n.h>

struct QsProject {
    GPtrArray *values; /* of GVariant, in the order of qs_project_option_at() */
    QsSize *size;      /* NULL while the sizes come from the trace */
    QsTrace *whole_trace, *trace;
    QsRecoveryCache *recovery;
    QsKeptResult *kept;
};

static gboolean find_option(const char *key, gsize *index)
{
    const QsOption *option = NULL;
    for (*index = 0; (option = qs_project_option_at(*index)); ++*index) {
        if (strcmp(option->key, key) == 0)
            return TRUE;
    }
    return FALSE;
}

static gboolean require_option(const char *key, gsize *index, GError **error)
{
    return find_option(key, index) || qs_refuse(error, _("There is no setting called “%s”."), key);
}

const QsOption *qs_project_find_option(const char *key)
{
    gsize index = 0;
    return find_option(key, &index) ? qs_project_option_at(index) : NULL;
}

QsProject *qs_project_new(void)
{
    QsProject *project = g_atomic_rc_box_new0(QsProject);
    const QsOption *option = NULL;

    project->values = g_ptr_array_new_with_free_func((GDestroyNotify)g_variant_unref);
    for (gsize i = 0; (option = qs_project_option_at(i)); i++) {
        g_autoptr(GError) error = NULL;
        GVariant *value = qs_option_parse(option, option->initial, &error);
        if (!value)
            g_error("The initial value of %s is refused: %s", option->key, error->message);
        g_ptr_array_add(project->values, value);
    }
    project->size = qs_size_parse(qs_project_text(project, "size"), NULL);
    project->recovery = qs_recovery_cache_new();
    return project;
}

static void clear(gpointer box)
{
    QsProject *project = box;
    g_ptr_array_unref(project->values);
    g_clear_pointer(&project->size, qs_size_unref);
    g_clear_pointer(&project->whole_trace, qs_trace_unref);
    g_clear_pointer(&project->trace, qs_trace_unref);
    qs_recovery_cache_unref(project->recovery);
    g_clear_pointer(&project->kept, qs_kept_result_unref);
}

QS_DEFINE_SHARED(QsProject, qs_project, clear)

static gpointer share_value(gconstpointer value, gpointer unused)
{
    return g_variant_ref((GVariant *)value);
}

static QsProject *copy_of(const QsProject *project)
{
    QsProject *copy = g_atomic_rc_box_new(QsProject);
    *copy = (QsProject){
        .values = g_ptr_array_copy(project->values, share_value, NULL),
        .size = project->size ? qs_size_ref(project->size) : NULL,
        .whole_trace = project->whole_trace ? qs_trace_ref(project->whole_trace) : NULL,
        .trace = project->trace ? qs_trace_ref(project->trace) : NULL,
        .recovery = qs_recovery_cache_ref(project->recovery),
        .kept = project->kept ? qs_kept_result_ref(project->kept) : NULL,
    };
    return copy;
}

static void replace(QsProject **project, const QsProject *by)
{
    QsProject *old = *project;
    *project = qs_project_ref(by);
    qs_project_unref(old);
}

static void forget_recovery(QsProject *project)
{
    qs_recovery_cache_unref(project->recovery);
    project->recovery = qs_recovery_cache_new();
}

QsRecoveryCache *qs_project_recovery_cache(const QsProject *project)
{
    return project->recovery;
}

static gboolean use_size(QsProject *project, const char *spec, GError **error)
{
    g_clear_pointer(&project->size, qs_size_unref);
    if (strcmp(spec, QS_SIZE_FROM_TRACE) == 0)
        return project->trace || qs_refuse(error, _("There is no trace to take job sizes from."));
    project->size = qs_size_parse(spec, error);
    return project->size != NULL;
}

static gboolean use_range(QsProject *project, GVariant *value, GError **error)
{
    gsize count = 0;
    const double *range = g_variant_get_fixed_array(value, &count, sizeof(double));
    const QsTrace *whole = project->whole_trace;

    g_clear_pointer(&project->trace, qs_trace_unref);
    if (count == 0) {
        project->trace = whole ? qs_trace_ref(whole) : NULL;
        return TRUE;
    }
    if (count != 2 || !whole || !qs_trace_arrivals(whole))
        return qs_refuse(error, _("A time range needs two times, and a trace with arrival times."));
    project->trace = qs_trace_slice(whole, range[0], range[1]);
    return project->trace || qs_refuse(error, _("No job arrives in that time range."));
}

gboolean qs_project_set(QsProject **project, const char *key, GVariant *value, GError **error)
{
    g_autoptr(GVariant) given = g_variant_ref_sink(value);
    gsize index = 0;
    if (!require_option(key, &index, error))
        return FALSE;
    g_autoptr(GVariant) accepted = qs_option_accept(qs_project_option_at(index), given, error);
    if (!accepted)
        return FALSE;
    if (g_variant_equal(accepted, (*project)->values->pdata[index]))
        return TRUE;

    g_autoptr(QsProject) changed = copy_of(*project);
    if (strcmp(key, "size") == 0 && !use_size(changed, g_variant_get_string(accepted, NULL), error))
        return FALSE;
    if (strcmp(key, "trace-range") == 0 && !use_range(changed, accepted, error))
        return FALSE;
    if (strcmp(key, "trace-range") == 0 ||
        qs_project_option_at(index)->flags & QS_OPTION_CORRECTION)
        forget_recovery(changed);
    g_variant_unref(changed->values->pdata[index]);
    changed->values->pdata[index] = g_steal_pointer(&accepted);
    replace(project, changed);
    return TRUE;
}

gboolean qs_project_set_text(QsProject **project, const char *key, const char *text, GError **error)
{
    gsize index = 0;
    if (!require_option(key, &index, error))
        return FALSE;
    g_autoptr(GVariant) value = qs_option_parse(qs_project_option_at(index), text, error);
    return value && qs_project_set(project, key, value, error);
}

gboolean qs_project_apply(QsProject **project, GVariant *changes, GError **error)
{
    g_autoptr(GVariant) entries = g_variant_ref_sink(changes);
    g_autoptr(QsProject) changed = qs_project_ref(*project);
    for (gsize i = 0; i < g_variant_n_children(entries); i++) {
        const char *key = NULL;
        g_autoptr(GVariant) value = NULL;
        g_variant_get_child(entries, i, "{&sv}", &key, &value);
        if (!qs_project_set(&changed, key, value, error))
            return FALSE;
    }
    replace(project, changed);
    return TRUE;
}

void qs_project_set_trace(QsProject **project, const QsTrace *trace)
{
    g_autoptr(QsProject) changed = copy_of(*project);
    g_clear_pointer(&changed->whole_trace, qs_trace_unref);
    g_clear_pointer(&changed->trace, qs_trace_unref);
    g_clear_pointer(&changed->kept, qs_kept_result_unref);
    if (trace) {
        changed->whole_trace = qs_trace_ref(trace);
        changed->trace = qs_trace_ref(trace);
    }
    forget_recovery(changed);
    qs_project_set_text(&changed, "trace-range", "", NULL);
    qs_project_set_text(&changed, "recovered-sizes", "false", NULL);
    qs_project_apply(&changed, qs_no_corrections(), NULL);
    if (trace)
        qs_project_set_text(&changed, "size", QS_SIZE_FROM_TRACE, NULL);
    else if (qs_project_sizes_from_trace(changed))
        qs_project_set_text(&changed, "size", qs_project_find_option("size")->initial, NULL);
    replace(project, changed);
}

void qs_project_keep(QsProject **project, const QsKeptResult *kept)
{
    g_autoptr(QsProject) changed = copy_of(*project);
    g_clear_pointer(&changed->kept, qs_kept_result_unref);
    changed->kept = kept ? qs_kept_result_ref(kept) : NULL;
    replace(project, changed);
}

const QsKeptResult *qs_project_kept(const QsProject *project)
{
    return project->kept;
}

GVariant *qs_project_value(const QsProject *project, const char *key)
{
    gsize index = 0;
    if (!find_option(key, &index))
        g_error("No option has the key %s", key);
    return project->values->pdata[index];
}

gboolean qs_project_toggle(const QsProject *project, const char *key)
{
    return g_variant_get_boolean(qs_project_value(project, key));
}

double qs_project_number(const QsProject *project, const char *key)
{
    return g_variant_get_double(qs_project_value(project, key));
}

const double *qs_project_numbers(const QsProject *project, const char *key, gsize *count)
{
    return g_variant_get_fixed_array(qs_project_value(project, key), count, sizeof(double));
}

const char *qs_project_text(const QsProject *project, const char *key)
{
    return g_variant_get_string(qs_project_value(project, key), NULL);
}

guint qs_project_choice(const QsProject *project, const char *key)
{
    const char *chosen = qs_project_text(project, key);
    const QsChoice *choices = qs_project_find_option(key)->choices;
    guint index = 0;
    while (strcmp(choices[index].key, chosen) != 0)
        index++;
    return index;
}

gboolean qs_project_chose(const QsProject *project, const char *key, const char *choice)
{
    GVariant *value = qs_project_value(project, key);
    if (!g_variant_is_container(value))
        return strcmp(g_variant_get_string(value, NULL), choice) == 0;
    g_autofree const char **chosen = g_variant_get_strv(value, NULL);
    return g_strv_contains(chosen, choice);
}

const QsTrace *qs_project_whole_trace(const QsProject *project)
{
    return project->whole_trace;
}

const QsTrace *qs_project_trace(const QsProject *project)
{
    return project->trace;
}

gboolean qs_project_sizes_from_trace(const QsProject *project)
{
    return project->size == NULL;
}

const QsSize *qs_project_size(const QsProject *project)
{
    return project->size ? project->size : qs_trace_size(qs_project_jobs(project));
}

static void fill_member(const QsProject *project, const QsOption *option, gpointer question)
{
    gsize count = 1;
    double number = 0;
    const double *numbers = &number;
    if (option->kind == QS_OPTION_NUMBERS)
        numbers = qs_project_numbers(project, option->key, &count);
    else if (option->kind == QS_OPTION_CHOICE)
        number = qs_project_choice(project, option->key);
    else if (option->kind == QS_OPTION_TOGGLE)
        number = qs_project_toggle(project, option->key);
    else
        number =
            qs_project_number(project, option->key) / (option->flags & QS_OPTION_PERCENT ? 100 : 1);
    qs_member_store(&option->member, question, numbers);
    qs_member_store(&option->length, question, &(double){(double)count});
}

void qs_project_fill(const QsProject *project, const char *owner, gpointer question)
{
    const QsOption *option = NULL;
    for (gsize i = 0; (option = qs_project_option_at(i)); i++)
        if (qs_option_fills(option, owner) && qs_study_takes_option(project, option))
            fill_member(project, option, question);
}

QsScenario qs_project_scenario(const QsProject *project)
{
    QsScenario scenario = qs_scenario_new(qs_project_size(project), 0);
    QS_PROJECT_FILL(project, QsScenario, &scenario);
    if (qs_study_shows_option(project, qs_project_find_option("unlimited-workers")) &&
        qs_project_toggle(project, "unlimited-workers"))
        scenario.workers = QS_UNLIMITED_WORKERS;
    return scenario;
}

void qs_project_replay(const QsProject *project, QsScenario *scenario)
{
    if (qs_trace_can_replay(project->trace))
        qs_trace_replay(qs_project_jobs(project), qs_project_sizes_from_trace(project), scenario);
}

void qs_project_migrate(QsProject **project, const char *const *saved_keys)
{
    /* Before a replay had a pace, it was always stretched to the load. */
    if (qs_project_toggle(*project, "simulation.replay") &&
        !g_strv_contains(saved_keys, "simulation.pace"))
        qs_project_set_text(project, "simulation.pace", "stretched", NULL);
    /* Before the Advisor took a trace's traffic, it had its own rate and the limit's plot. */
    if (g_strv_contains(saved_keys, "advisor.arrivals") ||
        !g_strv_contains(saved_keys, "advisor.rate"))
        return;
    if (qs_project_chose(*project, "panel", "advisor"))
        qs_project_set_text(project, "advisor.plot", "load", NULL);
    if ((*project)->trace ||
        qs_project_number(*project, "advisor.rate") !=
            g_ascii_strtod(qs_project_find_option("advisor.rate")->initial, NULL))
        qs_project_set_text(project, "advisor.arrivals", "scaled", NULL);
}

gboolean qs_project_equal(const QsProject *a, const QsProject *b)
{
    for (guint i = 0; i < a->values->len; i++) {
        if (!g_variant_equal(a->values->pdata[i], b->values->pdata[i]))
            return FALSE;
    }
    return a->whole_trace == b->whole_trace;
}
