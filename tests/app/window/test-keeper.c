// SPDX-License-Identifier: GPL-3.0-or-later
/* A long simulation survives saving, closing and the next start. */
#include "driver.h"

#include "study/project/file.h"
#include "study/project/kept.h"

static gboolean is_modified(QsWindow *window)
{
    return qs_document_is_modified(qs_window_get_document(window));
}

/* It waits for Run, and yet is quick. Returns its finding. */
static char *run_long_simulation(QsWindow *window)
{
    static const char *const settings[][2] = {{"simulation.length", "precision"},
                                              {"simulation.precision-percent", "20"},
                                              {"simulation.runs", "2"},
                                              {"simulation.policies", "ll"},
                                              {"size", "exp"},
                                              {"load", "0.5"},
                                              {"panel", "simulation"}};
    for (gsize i = 0; i < G_N_ELEMENTS(settings); i++)
        qs_driver_set(window, settings[i][0], settings[i][1]);
    qs_driver_settle(window);
    g_assert_null(qs_window_get_report(window));
    qs_driver_act(window, "win.run");
    qs_driver_settle(window);
    return g_strdup(qs_window_get_report(window)->finding);
}

/* With no Run, and from the project's own result. */
static void assert_shows_kept(QsWindow *window, const char *finding)
{
    qs_driver_settle(window);
    g_assert_true(qs_shows_text(window, finding));
    g_assert_true(qs_window_get_report(window)->kept == qs_project_kept(qs_driver_project(window)));
}

static void test_save_and_reopen(void)
{
    QsWindow *window = qs_driver_start(NULL);
    g_autoptr(GFile) file = qs_scratch_file("long.queuescope", NULL);
    g_autofree char *finding = run_long_simulation(window);

    qs_driver_set(window, "load", "0.6");
    qs_driver_act(window, "win.undo");
    qs_driver_act(window, "win.undo");
    qs_driver_act(window, "win.redo");
    qs_driver_set(window, "panel", "simulation");
    g_assert_true(qs_project_save(qs_driver_project(window), file, NULL, NULL));
    qs_driver_close(window, NULL);

    window = qs_driver_start(NULL);
    qs_window_open(window, file);
    assert_shows_kept(window, finding);
    g_assert_false(is_modified(window));
    qs_driver_act(window, "win.run"); /* the same seed gives the same result */
    qs_driver_settle(window);
    g_assert_true(qs_window_get_report(window)->kept != qs_project_kept(qs_driver_project(window)));
    g_assert_false(is_modified(window));

    qs_driver_set(window, "load", "0.6");
    qs_driver_act(window, "win.save");
    qs_driver_settle(window);
    qs_driver_close(window, NULL);

    window = qs_driver_start(NULL);
    qs_window_open(window, file);
    qs_driver_settle(window);
    g_assert_null(qs_window_get_report(window));
    qs_wait_until(qs_shows_text(window, "has other settings"));
    qs_driver_act(window, "win.show-kept");
    assert_shows_kept(window, finding);

    /* A new result alone is a change to save. */
    qs_driver_act(window, "win.undo");
    g_assert_false(is_modified(window));
    qs_driver_act(window, "win.run");
    qs_driver_settle(window);
    g_assert_true(is_modified(window));
    qs_driver_close(window, "Save");
    g_autoptr(QsProject) saved = qs_project_load(file, NULL, NULL);
    g_assert_true(qs_kept_belongs_to(qs_project_kept(saved), saved));
}

static char *find_result_file(const char *folder)
{
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);

    for (const char *name; (name = g_dir_read_name(dir));)
        if (g_str_has_suffix(name, ".result"))
            return g_build_filename(folder, name, NULL);
    return NULL;
}

static void test_next_start(void)
{
    const char *state = qs_scratch_folder();
    QsWindow *window = qs_driver_start(state);
    g_autofree char *finding = run_long_simulation(window);

    qs_driver_close(window, NULL);
    window = qs_driver_start(state);
    assert_shows_kept(window, finding);
    qs_driver_close(window, NULL);

    g_autofree char *path = find_result_file(state);
    g_assert_true(g_file_set_contents(path, "damaged", -1, NULL));
    window = qs_driver_start(state);
    qs_driver_answer("Could Not Read the Saved Simulation", "Close");
    g_assert_null(qs_window_get_report(window));
    g_assert_cmpfloat(qs_project_number(qs_driver_project(window), "load"), ==, 0.5);
    qs_driver_close(window, NULL);
}

int main(int argc, char **argv)
{
    qs_driver_init(&argc, &argv);
    g_test_add_func("/keeper/save-and-reopen", test_save_and_reopen);
    g_test_add_func("/keeper/next-start", test_next_start);
    return qs_driver_run();
}
