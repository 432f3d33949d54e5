// SPDX-License-Identifier: GPL-3.0-or-later
/* Thousands of changes, cancels and panel switches and resizes end on the right result, with flat
 * memory. */
#include "driver.h"

#include "study/study.h"

#include <malloc.h>

#define STEPS_IN_A_ROUND 700
#define ROUNDS 3
#define STEPS_IN_A_FRAME 50
/* A report or a project kept for each step would come to more than this. */
#define GROWTH_ALLOWED (1024 * 1024)

static void turn_expander(QsWindow *window, const char *name)
{
    GtkExpander *expander = qs_find(window, GTK_TYPE_EXPANDER, name);

    if (expander)
        gtk_expander_set_expanded(expander, !gtk_expander_get_expanded(expander));
}

/* Not on Distributions, whose table is checked at the end. */
static void choose_at_random(QsWindow *window, GRand *random)
{
    const QsStudy *study = qs_project_study(qs_driver_project(window));
    int count = 0;

    while (study->options[count].key)
        count++;
    const QsOption *option = &study->options[g_rand_int_range(random, 0, count)];
    if (!option->choices || g_str_equal(study->key, "distributions"))
        return;
    for (count = 0; option->choices[count].key;)
        count++;
    qs_driver_set(window, option->key, option->choices[g_rand_int_range(random, 0, count)].key);
}

static void change_at_random(QsWindow *window, GRand *random, int n_studies)
{
    static const char *const sizes[] = {"exp", "hyperexp:scv=8",   "erlang:k=3",
                                        "det", "pareto:shape=2.5", "trace"};
    static const char *const probes[] = {"2", "3", "2,5"};
    static const char *const actions[] = {
        "win.undo",     "win.redo", "win.stop",      "win.run",      "win.zoom-in",
        "win.zoom-fit", "win.pin",  "win.next-page", "win.zoom-out", "win.show-scenario"};
    static const int widths[] = {360, 900, 1200};
    const int kind = g_rand_int_range(random, 0, 100);

    if (kind < 2)
        gtk_window_set_default_size(GTK_WINDOW(window),
                                    widths[g_rand_int_range(random, 0, G_N_ELEMENTS(widths))], 700);
    else if (kind < 5)
        turn_expander(window, kind < 4 ? "more" : "cluster");
    else if (kind < 15)
        choose_at_random(window, random);
    else if (kind < 65)
        qs_document_set(qs_window_get_document(window), "load",
                        g_variant_new_double(g_rand_int_range(random, 5, 99) / 100.0),
                        kind < 50 ? QS_EDIT_DRAG : QS_EDIT_DRAG_START, NULL);
    else if (kind < 70)
        qs_driver_set(window, "size", sizes[g_rand_int_range(random, 0, G_N_ELEMENTS(sizes))]);
    else if (kind < 75)
        qs_driver_set(window, "d", probes[g_rand_int_range(random, 0, G_N_ELEMENTS(probes))]);
    else if (kind < 85)
        qs_driver_set(window, "panel", qs_study_at(g_rand_int_range(random, 0, n_studies))->key);
    else
        qs_driver_act(window, actions[g_rand_int_range(random, 0, G_N_ELEMENTS(actions))]);
}

static gboolean stay_ready(gpointer data)
{
    return G_SOURCE_CONTINUE;
}

/* Results arrive between steps, but frames are held back by a source that outranks them. Otherwise
 * a busy machine would draw one for every step. */
static void storm_one_frame(QsWindow *window, GRand *random, int n_studies)
{
    const guint hold = g_idle_add_full(GDK_PRIORITY_REDRAW - 1, stay_ready, NULL, NULL);

    for (int step = 0; step < STEPS_IN_A_FRAME; step++) {
        change_at_random(window, random, n_studies);
        g_main_context_iteration(NULL, FALSE);
    }
    g_source_remove(hold);
    qs_driver_wait_for_frame(window);
}

static void assert_ends_right(QsWindow *window)
{
    g_action_group_change_action_state(G_ACTION_GROUP(window), "show-scenario",
                                       g_variant_new_boolean(TRUE));
    qs_driver_act(window, "win.page::plot");
    qs_driver_set(window, "panel", "distributions");
    qs_driver_set(window, "size", "hyperexp:scv=20");
    qs_driver_set(window, "d", "2");
    qs_driver_type(window, "load", "0.999");
    qs_driver_type(window, "load", "0.9");
    qs_driver_settle(window);
    g_assert_true(qs_shows_text(window, "6.003"));
    g_assert_true(qs_shows_text(window, "10.81"));
    g_assert_false(qs_window_get_report(window)->draft);
    g_assert_null(qs_find(window, GTK_TYPE_BOX, "stale"));
}

/* With a new project, the history and each panel's last report have been let go. */
static gssize memory_at_rest(QsWindow *window)
{
    g_autoptr(QsProject) project = qs_project_new();

    qs_document_replace(qs_window_get_document(window), project, NULL, NULL, FALSE);
    qs_driver_settle(window);
    qs_driver_draw(window);
    qs_wait_until(qs_driver_threads_are_idle());

    const struct mallinfo2 heap = mallinfo2();
    return (gssize)(heap.uordblks + heap.hblkhd);
}

static void test_storm(void)
{
    QsWindow *window = qs_driver_start(NULL);
    gssize memory[ROUNDS];
    int n_studies = 0;
    const int steps = (g_test_thorough() ? 20 : 1) * STEPS_IN_A_ROUND;

    qs_driver_act(window, "win.open-sample-log");
    qs_driver_settle(window);
    g_autoptr(QsProject) with_log = qs_project_ref(qs_driver_project(window));
    while (qs_study_at(n_studies))
        n_studies++;
    for (int round = 0; round < ROUNDS; round++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(7);

        /* As a new document, so that no undo takes the log away. */
        qs_document_replace(qs_window_get_document(window), with_log, NULL, NULL, FALSE);
        for (int frame = 0; frame < steps / STEPS_IN_A_FRAME; frame++)
            storm_one_frame(window, random, n_studies);
        assert_ends_right(window);
        memory[round] = memory_at_rest(window);
        g_test_message("After round %d the heap holds %zd kB", round + 1, memory[round] / 1024);
    }
    /* The first round builds the controls and fills the toolkit's caches. */
    g_assert_cmpint(memory[ROUNDS - 1] - memory[ROUNDS - 2], <, GROWTH_ALLOWED);
    qs_driver_close(window, NULL);
}

int main(int argc, char **argv)
{
    qs_driver_init(&argc, &argv);
    g_test_add_func("/stress/storm", test_storm);
    return qs_driver_run();
}
