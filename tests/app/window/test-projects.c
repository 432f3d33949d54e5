// SPDX-License-Identifier: GPL-3.0-or-later
/* Saving, reopening, the prompt, the state kept between starts, and closing during work. */
#include "driver.h"

#include "app/document/settings.h"
#include "app/document/state-file.h"
#include "study/project/file.h"

#include <signal.h>

static double load_of(QsWindow *window)
{
    return qs_project_number(qs_driver_project(window), "load");
}

static double load_in(GFile *file)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QsProject) project = qs_project_load(file, NULL, &error);

    g_assert_no_error(error);
    return qs_project_number(project, "load");
}

static gboolean is_modified(QsWindow *window)
{
    return qs_document_is_modified(qs_window_get_document(window));
}

static QsTrace *three_jobs(void)
{
    static const double durations[] = {1, 2, 9};

    return qs_trace_new("three", 3, g_memdup2(durations, sizeof durations), NULL);
}

static void attach_trace(QsWindow *window)
{
    g_autoptr(QsTrace) trace = three_jobs();

    qs_document_set_trace(qs_window_get_document(window), trace);
}

static void test_save_reopen_and_undo(void)
{
    qs_driver_check_for_leaks();

    QsWindow *window = qs_driver_start(NULL);
    g_autoptr(GFile) file = qs_scratch_file("cluster_a.queuescope", NULL);
    g_autoptr(GSettings) settings = qs_settings_new();

    attach_trace(window);
    qs_driver_type(window, "load", "0.6");
    qs_driver_act(window, "win.save");
    qs_driver_choose(file);
    qs_wait_until(!is_modified(window));
    qs_driver_settle(window);
    g_assert_true(
        g_str_has_prefix(gtk_window_get_title(GTK_WINDOW(window)), "cluster_a.queuescope"));
    g_autofree char *finding = g_strdup(qs_window_get_report(window)->finding);
    qs_driver_close(window, NULL);

    window = qs_driver_start(NULL);
    g_auto(GStrv) recent = g_settings_get_strv(settings, "recent-files");
    gtk_widget_activate_action(GTK_WIDGET(window), "win.open-uri", "s", recent[0]);
    qs_driver_settle(window);
    g_assert_true(qs_shows_text(window, finding));

    qs_driver_type(window, "load", "0.3");
    qs_driver_settle(window);
    g_assert_false(qs_shows_text(window, finding));
    qs_driver_act(window, "win.undo");
    qs_driver_settle(window);
    g_assert_true(qs_shows_text(window, finding));
    g_assert_false(is_modified(window));
    qs_driver_act(window, "win.redo");
    g_assert_cmpfloat(load_of(window), ==, 0.3);
    qs_driver_close(window, "Save");
    g_assert_cmpfloat(load_in(file), ==, 0.3);
}

static void test_the_prompt(void)
{
    const char *state = qs_scratch_folder();
    QsWindow *window = qs_driver_start(state);
    g_autoptr(GFile) file = qs_scratch_file("a.queuescope", NULL);

    qs_driver_type(window, "load", "0.6");
    qs_driver_act(window, "win.new");
    qs_driver_answer("Save Changes?", "Cancel");
    g_assert_cmpfloat(load_of(window), ==, 0.6);

    qs_driver_act(window, "win.new");
    qs_driver_answer("Save Changes?", "Save");
    qs_driver_choose(file);
    qs_wait_until(load_of(window) != 0.6);
    g_assert_cmpfloat(load_in(file), ==, 0.6);

    qs_driver_type(window, "load", "0.2");
    qs_window_open(window, file);
    qs_driver_answer("Save Changes?", "Discard");
    qs_wait_until(load_of(window) == 0.6);

    /* What comes back is the file as it has just been saved. */
    qs_driver_type(window, "load", "0.7");
    qs_window_open(window, file);
    qs_driver_answer("Save Changes?", "Save");
    qs_driver_settle(window);
    g_assert_cmpfloat(load_of(window), ==, 0.7);

    qs_driver_type(window, "load", "0.2");
    qs_driver_close(window, "Discard");
    g_assert_cmpfloat(load_in(file), ==, 0.7);
    window = qs_driver_start(state);
    g_assert_cmpfloat(load_of(window), ==, 0.7);
    qs_driver_close(window, NULL);
}

static void test_a_failed_save_loses_nothing(void)
{
    QsWindow *window = qs_driver_start(NULL);
    g_autoptr(GFile) file = qs_scratch_file("no-folder/a.queuescope", NULL);

    qs_driver_type(window, "load", "0.6");
    qs_window_save_as(window, file);
    gtk_window_close(GTK_WINDOW(window));
    qs_driver_answer("Could Not Save", "Close");
    g_assert_true(is_modified(window));
    qs_driver_close(window, NULL);
}

static void test_untitled_work_comes_back(void)
{
    const char *state = qs_scratch_folder();
    QsWindow *window = qs_driver_start(state);

    attach_trace(window);
    qs_driver_set(window, "size", "erlang:k=3");
    qs_driver_type(window, "load", "0.123456789012345");
    qs_driver_act(window, "win.panel::overhead");
    g_autoptr(GBytes) before = qs_project_encode(qs_driver_project(window));
    qs_driver_close(window, NULL);

    window = qs_driver_start(state);
    g_autoptr(GBytes) after = qs_project_encode(qs_driver_project(window));
    g_assert_true(g_bytes_equal(before, after));
    g_assert_true(is_modified(window));
    qs_driver_close(window, NULL);
}

static void test_work_that_cannot_be_kept_is_asked_about(void)
{
    g_autoptr(GFile) no_folder = qs_scratch_file("state", "a file, where a folder should be");
    QsWindow *window = qs_driver_start(g_file_peek_path(no_folder));

    qs_driver_type(window, "load", "0.6");
    qs_driver_close(window, "Discard");
}

static gboolean holds_trace(const char *folder)
{
    g_autoptr(QsState) state = qs_state_read(folder, QS_STATE_LAST, NULL);

    return state && qs_project_trace(state->project);
}

static void test_the_program_is_killed(void)
{
    const char *home = qs_scratch_folder();
    g_autofree char *state = g_build_filename(home, "queuescope", NULL);
    g_autoptr(GFile) trace = qs_scratch_file("jobs.txt", "1\n2\n3\n4\n");
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_NONE);

    g_subprocess_launcher_setenv(launcher, "XDG_STATE_HOME", home, TRUE);
    g_autoptr(GSubprocess) program = g_subprocess_launcher_spawn(
        launcher, NULL, g_getenv("QS_TEST_APP"), g_file_peek_path(trace), NULL);
    qs_wait_until(holds_trace(state) || !g_subprocess_get_identifier(program));
    g_subprocess_force_exit(program);
    g_subprocess_wait(program, NULL, NULL);
    g_assert_cmpint(g_subprocess_get_term_sig(program), ==, SIGKILL);

    QsWindow *window = qs_driver_start(state);
    g_assert_true(qs_shows_text(window, "jobs.txt, 4 jobs"));
    qs_driver_close(window, NULL);
}

static const char *folder_with_untitled_trace(void)
{
    const char *folder = qs_scratch_folder();
    g_autoptr(QsState) state = g_new0(QsState, 1);
    g_autoptr(QsTrace) trace = three_jobs();

    state->project = qs_project_new();
    state->modified = TRUE;
    qs_project_set_trace(&state->project, trace);
    g_assert_true(qs_state_write(folder, state, NULL));
    return folder;
}

/* A window whose state is not back yet. */
static QsWindow *begin(const char *state)
{
    return qs_window_new(GTK_APPLICATION(g_application_get_default()), NULL, state);
}

static void test_a_state_that_crashes_is_set_aside(void)
{
    const char *state = folder_with_untitled_trace();

    /* What a start leaves behind if it dies before its first plot. */
    g_assert_true(qs_state_begin_trial(state));

    QsWindow *window = qs_driver_start(state);
    g_assert_null(qs_project_trace(qs_driver_project(window)));
    qs_driver_act(window, "win.panel::overhead");
    qs_wait_until(qs_state_exists(state, QS_STATE_LAST));
    qs_driver_click(window, "Try Again");
    qs_wait_until(qs_project_trace(qs_driver_project(window)));
    qs_driver_close(window, NULL);
}

static void test_work_set_aside_waits_for_later_starts(void)
{
    const char *state = folder_with_untitled_trace();

    g_assert_true(qs_state_begin_trial(state));
    QsWindow *window = qs_driver_start(state);
    qs_driver_act(window, "win.panel::overhead");
    qs_driver_close(window, NULL);

    window = qs_driver_start(state);
    qs_driver_act(window, "win.restore");
    qs_wait_until(qs_project_trace(qs_driver_project(window)));
    qs_driver_close(window, NULL);
    g_assert_true(holds_trace(state));
    g_assert_false(qs_state_exists(state, QS_STATE_SET_ASIDE));
}

static void test_an_argument_does_not_displace_untitled_work(void)
{
    g_autoptr(GFile) trace = qs_scratch_file("jobs.txt", "1\n2\n3\n4\n");
    g_autoptr(GFile) project = qs_scratch_file("a.queuescope", NULL);
    g_autoptr(QsProject) other = qs_project_new();
    const char *state = folder_with_untitled_trace();

    g_assert_true(qs_project_save(other, project, NULL, NULL));

    QsWindow *window = begin(state);
    qs_window_open(window, project);
    qs_driver_answer("Save Changes?", "Cancel");
    qs_driver_close(window, NULL);

    window = begin(state);
    qs_window_open(window, trace);
    qs_wait_until(qs_find_window(ADW_TYPE_MESSAGE_DIALOG));
    g_assert_true(qs_shows_text(window, "three, 3 jobs"));
    qs_driver_answer("Save Changes?", "Discard");
    qs_wait_until(qs_shows_text(window, "jobs.txt, 4 jobs"));
    qs_driver_close(window, NULL);
}

/* Without a session bus, nothing stops the program from running twice. */
static void test_a_second_window_leaves_the_state_alone(void)
{
    const char *state = folder_with_untitled_trace();
    QsWindow *first = qs_driver_start(state), *second = qs_driver_start(state);

    g_assert_null(qs_project_trace(qs_driver_project(second)));
    qs_driver_close(first, NULL);
    qs_driver_type(second, "load", "0.6");
    qs_driver_close(second, "Discard");
    g_assert_true(holds_trace(state));
}

static void test_work_whose_file_has_gone_is_unsaved(void)
{
    const char *state = qs_scratch_folder();
    g_autoptr(GFile) file = qs_scratch_file("a.queuescope", "");
    QsState saved = {.project = qs_project_new(), .uri = g_file_get_uri(file)};
    const guint64 tomorrow = (guint64)(g_get_real_time() + G_TIME_SPAN_DAY) / G_USEC_PER_SEC;

    g_assert_true(qs_state_write(state, &saved, NULL));
    g_autoptr(QsState) intact = qs_state_read(state, QS_STATE_LAST, NULL);
    g_assert_false(intact->modified);
    g_file_set_attribute_uint64(file, G_FILE_ATTRIBUTE_TIME_MODIFIED, tomorrow, 0, NULL, NULL);
    g_autoptr(QsState) changed = qs_state_read(state, QS_STATE_LAST, NULL);
    g_assert_true(changed->modified);
    g_file_delete(file, NULL, NULL);
    g_autoptr(QsState) gone = qs_state_read(state, QS_STATE_LAST, NULL);
    g_assert_true(gone->modified);
    qs_project_unref(saved.project);
    g_free(saved.uri);
}

static void test_closing_during_a_read(void)
{
    const char *state = folder_with_untitled_trace();
    g_autoptr(GFile) file = qs_scratch_file("cut.queuescope", "{\"format\": \"queuescope-project");
    QsWindow *window = begin(state);

    gtk_window_present(GTK_WINDOW(window));
    qs_driver_close(window, NULL);

    window = qs_driver_start(state);
    g_assert_nonnull(qs_project_trace(qs_driver_project(window)));
    qs_window_open(window, file);
    qs_driver_close(window, NULL);
    g_assert_null(qs_find_window(ADW_TYPE_MESSAGE_DIALOG));
}

/* Users have such files, so every release must restore this one as it stands. */
static void test_a_state_from_the_first_release(void)
{
    g_autoptr(GFile) file = qs_scratch_file(
        "last.ini",
        "[Document]\nModified=true\nUri=file:///projects/a.queuescope\nName=a.queuescope\n"
        "TraceFile=849e.jobs\nTraceName=three.csv\n\n"
        "[Options]\npanel='compare'\nsize='trace'\nload=0.80000000000000004\nd=[2.0, 3.0]\n"
        "trace-range=@ad []\ndistributions.log-y=false\ndistributions.policies=['ll', 'sq']\n"
        "compare.extras=@as []\nnot.an-option=1.0\n");
    g_autofree char *folder = g_path_get_dirname(g_file_peek_path(file));
    g_autofree char *jobs_path = g_build_filename(folder, "849e.jobs", NULL);
    gsize length;
    g_autofree guchar *jobs =
        g_base64_decode("UVNUUgEBAwAAAAAAAAB4XmNgZGTiZGBkZOCXZAAAAOUAOA==", &length);

    g_assert_true(g_file_set_contents(jobs_path, (const char *)jobs, (gssize)length, NULL));
    g_autoptr(QsState) state = qs_state_read(folder, QS_STATE_LAST, NULL);
    g_assert_nonnull(state);
    g_assert_cmpstr(state->uri, ==, "file:///projects/a.queuescope");
    g_assert_cmpstr(qs_project_text(state->project, "panel"), ==, "compare");
    g_assert_cmpfloat(qs_project_number(state->project, "load"), ==, 0.8);
    g_assert_false(qs_project_toggle(state->project, "distributions.log-y"));
    g_assert_true(qs_project_sizes_from_trace(state->project));

    const QsTrace *trace = qs_project_trace(state->project);
    g_assert_cmpstr(qs_trace_name(trace), ==, "three.csv");
    g_assert_cmpuint(qs_trace_n_jobs(trace), ==, 3);
    g_assert_cmpfloat(qs_trace_durations(trace)[2], ==, 9);
    g_assert_cmpfloat(qs_trace_arrivals(trace)[1], ==, 1.5);
}

static void test_a_damaged_state_is_explained(void)
{
    g_autoptr(GFile) file = qs_scratch_file("last.ini", "[Options]\nload=7.0\n");
    g_autofree char *state = g_path_get_dirname(g_file_peek_path(file));
    QsWindow *window = qs_driver_start(state);

    qs_driver_answer("unstable", "Close");
    g_assert_nonnull(qs_window_get_report(window)->figure);
    qs_driver_close(window, NULL);
}

static void test_keys_pressed_before_the_state_is_back(void)
{
    QsWindow *window = begin(qs_scratch_folder());
    static const char *const actions[] = {"win.run",        "win.stop", "win.export",
                                          "win.copy-table", "win.pin",  "win.step-panel(1)",
                                          "win.save"};

    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        qs_driver_act(window, actions[i]);
    qs_driver_settle(window);
    g_assert_cmpstr(qs_project_text(qs_driver_project(window), "panel"), ==, "distributions");
    qs_driver_close(window, NULL);
}

static void test_closing_during_a_long_job(void)
{
    QsWindow *window = qs_driver_start(NULL);

    qs_driver_act(window, "win.panel::simulation");
    qs_driver_set(window, "simulation.length", "jobs");
    qs_driver_set(window, "simulation.jobs", "1e10");
    qs_driver_click(window, "Run");
    qs_wait_until(qs_window_get_report(window));
    qs_driver_act(window, "win.panel::overhead");
    qs_driver_set(window, "size", "lognormal:scv=30");
    g_assert_true(qs_window_is_busy(window));

    qs_driver_close(window, NULL);
    /* Left to run, the simulation would outlast the deadline. */
    qs_wait_until(qs_driver_threads_are_idle());
}

int main(int argc, char **argv)
{
    qs_driver_init(&argc, &argv);
    g_test_add_func("/projects/a-failed-save-loses-nothing", test_a_failed_save_loses_nothing);
    g_test_add_func("/projects/untitled-work-comes-back", test_untitled_work_comes_back);
    g_test_add_func("/projects/work-that-cannot-be-kept-is-asked-about",
                    test_work_that_cannot_be_kept_is_asked_about);
    g_test_add_func("/projects/a-state-that-crashes-is-set-aside",
                    test_a_state_that_crashes_is_set_aside);
    g_test_add_func("/projects/work-set-aside-waits-for-later-starts",
                    test_work_set_aside_waits_for_later_starts);
    g_test_add_func("/projects/an-argument-does-not-displace-untitled-work",
                    test_an_argument_does_not_displace_untitled_work);
    g_test_add_func("/projects/a-second-window-leaves-the-state-alone",
                    test_a_second_window_leaves_the_state_alone);
    g_test_add_func("/projects/work-whose-file-has-gone-is-unsaved",
                    test_work_whose_file_has_gone_is_unsaved);
    g_test_add_func("/projects/closing-during-a-read", test_closing_during_a_read);
    g_test_add_func("/projects/a-state-from-the-first-release",
                    test_a_state_from_the_first_release);
    g_test_add_func("/projects/a-damaged-state-is-explained", test_a_damaged_state_is_explained);
    g_test_add_func("/projects/keys-pressed-before-the-state-is-back",
                    test_keys_pressed_before_the_state_is_back);
    g_test_add_func("/projects/closing-during-a-long-job", test_closing_during_a_long_job);
    g_test_add_func("/projects/the-program-is-killed", test_the_program_is_killed);
    g_test_add_func("/projects/save-reopen-and-undo", test_save_reopen_and_undo);
    g_test_add_func("/projects/the-prompt", test_the_prompt);
    return qs_driver_run();
}
