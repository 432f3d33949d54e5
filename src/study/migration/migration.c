// SPDX-License-Identifier: GPL-3.0-or-later
/* Should idle servers steal waiting jobs, or should busy ones share them? */
#include "study/migration/migration.h"

#include "model/error.h"
#include "model/number.h"
#include "study/common/load-axis.h"
#include "study/common/options.h"
#include "study/common/variability.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAP_BUDGETS ((QsRange){0.01, 100})

static const QsChoice views[] = {{"response", N_("Mean response time")},
                                 {"map", N_("Map of which wins")},
                                 {"queue", N_("Queue lengths")},
                                 {"probes", N_("Probes sent")},
                                 {0}};

QsMigrationView qs_migration_view(const QsProject *project)
{
    return qs_project_choice(project, "migration.view");
}

static gboolean shows_map(const QsProject *project)
{
    return qs_migration_view(project) == QS_MIGRATION_VIEW_MAP;
}

static gboolean shows_strategies(const QsProject *project)
{
    return !shows_map(project);
}

static gboolean has_probe_limit(const QsProject *project)
{
    return !shows_map(project) && qs_project_chose(project, "migration.probing", "limited");
}

static gboolean has_budget(const QsProject *project)
{
    return !has_probe_limit(project);
}

static const QsOption options[] = {
    QS_CHOICE(.key = "migration.view", .label = N_("Plot"), .initial = "response",
              .choices = views),
    QS_PROBING(.key = "migration.probing", .applies = shows_strategies),
    QS_PROBE_BUDGET(.key = "migration.probe-rate", .applies = has_budget,
                    .flag = {"probe-rate", "R",
                             N_("Stealing and sharing: probes per server and mean job size")}),
    QS_PROBE_LIMIT(.key = "migration.probe-limit", .applies = has_probe_limit,
                   .flag = {"probes", "L",
                            N_("Stealing and sharing: the most probes on one event")},
                   .flag_initial = ""),
    QS_NUMBERS(.key = "migration.scvs", .label = N_("Other variabilities (SCV)"),
               .hint = N_("1 is exponential; less is steadier"), .flags = QS_OPTION_SET,
               .initial = "0.2,1,5,25", .min = 0.02, .max = 1e6, .max_count = 6,
               .applies = shows_map),
    {0},
};

const QsPolicy *qs_side_policy(QsSide side)
{
    return qs_policy_find(side == QS_SIDE_STEAL ? "steal" : "share");
}

typedef struct {
    const QsRequest *request;
    const QsMigrationNumbers *numbers;
    QsScenario scenario;
} Job;

static void clear(gpointer box)
{
    QsMigrationNumbers *numbers = box;
    g_ptr_array_unref(numbers->laws);
    g_ptr_array_unref(numbers->warnings);
    g_clear_pointer(&numbers->sweep, qs_sweep_unref);
}

static void show_draft(QsSweep *partial, gconstpointer data)
{
    const Job *job = data;
    QsMigrationNumbers draft = {g_ptr_array_ref(job->numbers->laws),
                                g_ptr_array_ref(job->numbers->warnings), job->numbers->crossover,
                                partial};
    qs_request_publish(job->request, g_atomic_rc_box_dup(sizeof draft, &draft));
}

static QsScenario scenario_of(const QsProject *project, const QsMigrationNumbers *numbers)
{
    QsScenario scenario = qs_project_scenario(project);
    scenario.size = numbers->laws->pdata[0];
    return scenario;
}

static gboolean strategy_point(gsize side, double load, double *values, gconstpointer data,
                               const QsWork *work, GError **error)
{
    const Job *job = data;
    QsScenario scenario = job->scenario;
    scenario.load = load;
    g_autoptr(QsSolution) solution =
        qs_policy_limit(qs_side_policy((QsSide)side), &scenario, QS_DETAIL_MEANS, work, error);
    if (!solution)
        return FALSE;

    values[QS_MIGRATION_VALUE] = solution->mean_response;
    values[QS_MIGRATION_ERROR] = solution->error_estimate;
    values[QS_MIGRATION_SPENT] = solution->probes_spent;
    return TRUE;
}

static gboolean map_point(gsize law, double budget, double *values, gconstpointer data,
                          const QsWork *work, GError **error)
{
    const Job *job = data;
    QsScenario scenario = job->scenario;
    scenario.size = job->numbers->laws->pdata[law];
    scenario.migration.probe_rate = budget;
    QsCrossover crossover;
    if (!qs_migration_crossover(&scenario, &crossover, work, error))
        return FALSE;
    values[QS_MIGRATION_VALUE] = crossover.load;
    values[QS_MIGRATION_ERROR] = crossover.error_estimate;
    return TRUE;
}

static QsSize *size_to_solve(const QsRequest *request, GPtrArray *warnings, GError **error)
{
    const QsSize *size = qs_project_size(request->project);
    if (!has_probe_limit(request->project) || qs_size_is_exponential(size))
        return qs_size_ref(size);

    qs_sentences_add(warnings,
                     _("A limit on probes can be solved only for exponential job sizes, so "
                       "those stand in for yours, with the same mean. Simulation can apply "
                       "the limit to your own sizes."));
    g_autoptr(QsSize) exponential = qs_size_parse("exp", error);
    return exponential ? qs_size_with_mean(exponential, qs_size_mean(size)) : NULL;
}

static gboolean same_law(gconstpointer a, gconstpointer b)
{
    g_autofree char *first = qs_size_to_spec(a);
    g_autofree char *second = qs_size_to_spec(b);
    return g_strcmp0(first, second) == 0;
}

static gboolean add_laws(const QsRequest *request, QsMigrationNumbers *numbers, GError **error)
{
    QsSize *size = size_to_solve(request, numbers->warnings, error);
    if (!size)
        return FALSE;
    g_ptr_array_add(numbers->laws, size);

    gsize count = 0;
    const double *scvs = qs_project_numbers(request->project, "migration.scvs", &count);
    for (gsize i = 0; i < count && shows_map(request->project); i++) {
        g_autoptr(QsSize) law = qs_size_with_scv(size, scvs[i], error);
        if (!law)
            return FALSE;
        if (!g_ptr_array_find_with_equal_func(numbers->laws, law, same_law, NULL))
            g_ptr_array_add(numbers->laws, g_steal_pointer(&law));
    }
    return TRUE;
}

/* The grid includes the points at which a curve bends or is marked. */
static GArray *grid_new(const QsRequest *request, const QsMigrationNumbers *numbers)
{
    const double budget = qs_project_number(request->project, "migration.probe-rate");
    if (shows_map(request->project)) {
        const QsRange whole = {CLAMP(budget, QS_MAP_LIMITS.min, MAP_BUDGETS.min),
                               MAX(budget, MAP_BUDGETS.max)};
        return qs_sweep_zoomed_grid(QS_SCALE_LOG, whole, request->zoom, QS_MAP_LIMITS, 65);
    }

    GArray *loads = qs_load_grid(request, FALSE, 120, 1);
    if (has_budget(request->project) && budget > 0) {
        const double bends[] = {numbers->crossover.load, qs_migration_saturation_load(budget)};
        g_array_append_vals(loads, bends, G_N_ELEMENTS(bends));
        qs_numbers_sort_distinct(loads);
    }
    return loads;
}

static gboolean fill_in(const QsRequest *request, QsMigrationNumbers *numbers, GError **error)
{
    const QsProject *project = request->project;
    if (!add_laws(request, numbers, error))
        return FALSE;
    const QsScenario scenario = scenario_of(project, numbers);
    if (has_budget(project) &&
        !qs_migration_crossover(&scenario, &numbers->crossover, request->work, error))
        return FALSE;
    if (qs_migration_view(project) == QS_MIGRATION_VIEW_QUEUE)
        return TRUE;

    g_autoptr(GArray) grid = grid_new(request, numbers);
    const QsSweepPlan plan = {
        .lines = shows_map(project) ? numbers->laws->len : QS_N_SIDES,
        .length = grid->len,
        .width = QS_MIGRATION_WIDTH,
        .x = (const double *)grid->data,
        .point = shows_map(project) ? map_point : strategy_point,
        .draft = qs_request_wants_drafts(request) ? show_draft : NULL,
        .data = &(Job){request, numbers, scenario},
    };
    numbers->sweep = qs_sweep_run(&plan, request->work, error);
    return numbers->sweep != NULL;
}

static gpointer compute(const QsRequest *request, GError **error)
{
    QsMigrationNumbers numbers = {
        .laws = g_ptr_array_new_with_free_func((GDestroyNotify)qs_size_unref),
        .warnings = g_ptr_array_new_with_free_func(g_free),
        .crossover = {.load = NAN, .error_estimate = NAN},
    };
    if (fill_in(request, &numbers, error))
        return g_atomic_rc_box_dup(sizeof numbers, &numbers);
    clear(&numbers);
    return NULL;
}

static void answer_clear(QsMigrationAnswer *answer)
{
    for (int side = 0; side < QS_N_SIDES; side++)
        g_clear_pointer(&answer->solutions[side], qs_solution_unref);
    g_clear_pointer(&answer->unmoved, qs_solution_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsMigrationAnswer, answer_clear)

static gboolean find_answer(const QsRequest *request, QsMigrationAnswer *answer, GError **error)
{
    const QsWork step = qs_work_step(request->work);
    const QsDetail detail = qs_migration_view(request->project) == QS_MIGRATION_VIEW_QUEUE
                                ? QS_DETAIL_FULL
                                : QS_DETAIL_MEANS;

    for (QsSide side = 0; side < QS_N_SIDES; side++) {
        answer->solutions[side] =
            qs_policy_limit(qs_side_policy(side), &answer->scenario, detail, &step, error);
        if (!answer->solutions[side])
            return FALSE;
    }
    /* With no moving it is random routing. */
    answer->unmoved =
        qs_policy_limit(qs_policy_find("random"), &answer->scenario, detail, &step, error);
    return answer->unmoved != NULL;
}

static void present(const QsRequest *request, gconstpointer box, QsReport *report)
{
    const QsMigrationNumbers *numbers = box;
    const QsProject *project = request->project;
    g_autoptr(GError) error = NULL;
    g_auto(QsMigrationAnswer) answer = {.scenario = scenario_of(project, numbers)};

    qs_sentences_add_all(report->warnings, numbers->warnings);
    if (!find_answer(request, &answer, &error)) {
        report->finding = g_strdup(error->message);
        return;
    }
    report->figure = qs_migration_figure(project, numbers, &answer);
    qs_migration_describe(project, numbers, &answer, report);
    for (int side = 0; side < QS_N_SIDES; side++)
        qs_sentences_add_all(report->warnings, answer.solutions[side]->warnings);
    if (numbers->sweep)
        qs_sweep_report_failures(numbers->sweep, report);
}

const QsStudy qs_migration_study = {
    .key = "migration",
    .label = N_("Steal or Share"),
    .explanation = N_(
        "Here there is no load balancer: each server has arrivals of its own, and waiting jobs are "
        "moved afterwards. With stealing, an idle server probes others at random for a waiting "
        "job. With sharing, a server with waiting jobs probes others for an idle one.\n\n"
        "A fair comparison gives both the same budget of probes. Sharing wins at low load, when "
        "idle servers are easy to find, and stealing at high load, when waiting jobs are. More "
        "variable jobs favour stealing. With a limit instead of a budget, servers send up to so "
        "many probes whenever they fall idle (stealing) or a job finds them busy (sharing), so the "
        "two send different amounts.\n\n"
        "The model has very many identical servers, random (Poisson) arrivals, and probes and "
        "moves that take no time. With a budget it is solved for your own job sizes, with no fit."),
    .flags = QS_STUDY_USES_LOAD | QS_STUDY_ZOOM_COMPUTES,
    .options = options,
    .main_keys = QS_KEYS("load", "migration.probe-rate", "migration.probe-limit", "migration.view"),
    .compute = compute,
    .clear = clear,
    .present = present,
    .display_keys = QS_KEYS("load"),
};
