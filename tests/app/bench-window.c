// SPDX-License-Identifier: GPL-3.0-or-later
/* How quickly the window starts, and how long its main loop stalls while a slider is dragged. */
#include "driver.h"

#include "app/application.h"
#include "app/controls/control.h"
#include "app/plot/plot-view.h"
#include "model/init.h"
#include "study/study.h"
#include "support/bench.h"

#include <math.h>
#include <stdlib.h>

#define STARTS 9
#define DRAGS 3
#define DRAG_STEPS 120
#define FRAME_MS (1000.0 / 60)

/* A start is a child process, which exits as soon as it has painted what it is there to show. */
static void on_painted(GtkWidget *window)
{
    QsPlotView *plot = qs_find(window, QS_TYPE_PLOT_VIEW, NULL);

    if (!QS_IS_WINDOW(window) ||
        (plot && qs_window_get_report(QS_WINDOW(window)) && qs_plot_view_is_drawn(plot)))
        _Exit(EXIT_SUCCESS);
}

static void on_realized(GtkWidget *window)
{
    g_signal_connect_swapped(gtk_widget_get_frame_clock(window), "after-paint",
                             G_CALLBACK(on_painted), window);
}

static void on_window_added(GtkApplication *application, GtkWindow *window)
{
    g_signal_connect_after(window, "realize", G_CALLBACK(on_realized), NULL);
}

static void show_empty_window(GtkApplication *application)
{
    GtkWidget *window = adw_application_window_new(application);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);

    gtk_box_append(GTK_BOX(box), adw_header_bar_new());
    adw_application_window_set_content(ADW_APPLICATION_WINDOW(window), box);
    gtk_window_set_title(GTK_WINDOW(window), "Empty");
    gtk_window_set_default_size(GTK_WINDOW(window), 1200, 760);
    gtk_window_present(GTK_WINDOW(window));
}

static int run_start(const char *kind)
{
    GApplication *application;

    if (g_str_equal(kind, "empty")) {
        application =
            G_APPLICATION(adw_application_new("org.example.Empty", G_APPLICATION_DEFAULT_FLAGS));
        g_signal_connect(application, "activate", G_CALLBACK(show_empty_window), NULL);
    } else {
        qs_init();
        application = qs_application_new();
    }
    g_signal_connect(application, "window-added", G_CALLBACK(on_window_added), NULL);
    g_application_run(application, 0, NULL);
    return EXIT_FAILURE;
}

static void start(gpointer kind)
{
    g_autoptr(GSubprocess) child =
        g_subprocess_new(G_SUBPROCESS_FLAGS_NONE, NULL, "/proc/self/exe", "--start", kind, NULL);

    g_assert_true(g_subprocess_wait_check(child, NULL, NULL));
}

static void bench_start(void)
{
    double empty = INFINITY, ours = INFINITY;

    for (int i = 0; i < STARTS; i++) {
        empty = fmin(empty, qs_bench_time(start, (gpointer) "empty", 1));
        ours = fmin(ours, qs_bench_time(start, (gpointer) "queuescope", 1));
    }
    qs_bench_note("start of an empty libadwaita window", 1e3 * empty, "ms");
    qs_bench_note("start to first plot", 1e3 * ours, "ms");
    qs_bench_at_most("start to first plot, against an empty window", ours / empty, "×", 1.3);
}

/* A stall lasts from one poll to the next. It is taken by the clock, and also in the main
 * thread's own processor time, in which other threads and programs do not count. */
static struct {
    double woke, woke_by_clock, longest, longest_by_clock;
    double laid_out, painting, painting_in_longest;
} stall;

static double now_ms(clockid_t clock)
{
    struct timespec time;

    clock_gettime(clock, &time);
    return 1e3 * (double)time.tv_sec + 1e-6 * (double)time.tv_nsec;
}

/* These run after the toolkit's own handlers for the same phases of a frame. */
static void on_laid_out(GdkFrameClock *clock)
{
    stall.laid_out = now_ms(CLOCK_THREAD_CPUTIME_ID);
}

static void on_frame_painted(GdkFrameClock *clock)
{
    stall.painting = now_ms(CLOCK_THREAD_CPUTIME_ID) - fmax(stall.laid_out, stall.woke);
}

static int timed_poll(GPollFD *descriptors, guint count, int timeout)
{
    if (stall.woke > 0) {
        const double length = now_ms(CLOCK_THREAD_CPUTIME_ID) - stall.woke;

        if (length > stall.longest) {
            stall.longest = length;
            stall.painting_in_longest = stall.painting;
        }
        stall.longest_by_clock =
            fmax(stall.longest_by_clock, now_ms(CLOCK_MONOTONIC) - stall.woke_by_clock);
    }

    const int ready = g_poll(descriptors, count, timeout);
    stall.painting = 0;
    stall.woke = now_ms(CLOCK_THREAD_CPUTIME_ID);
    stall.woke_by_clock = now_ms(CLOCK_MONOTONIC);
    return ready;
}

/* The pointer is another process's, so it moves on whatever the window does. */
static GSubprocess *start_drag(void)
{
    g_autoptr(GString) command = g_string_new("mousedown 1");

    for (int i = 0; i < DRAG_STEPS; i++)
        g_string_append(command, " mousemove_relative 1 0 sleep 0.016");
    g_string_append(command, " mouseup 1");
    return qs_driver_start_xdotool(command->str);
}

/* Returns the number of results that were shown. */
static guint drag(QsWindow *window, GtkWidget *slider)
{
    const QsReport *last = NULL;
    guint reports = 0;

    qs_driver_settle(window);
    qs_driver_draw(window);
    qs_driver_point(slider, 0.1, 0.5);
    qs_wait_until(gtk_widget_get_state_flags(slider) & GTK_STATE_FLAG_PRELIGHT);
    qs_driver_draw(window);
    g_autoptr(GSubprocess) hand = start_drag();
    stall.woke = stall.longest = stall.longest_by_clock = 0;
    while (g_subprocess_get_identifier(hand)) {
        g_main_context_iteration(NULL, TRUE);
        reports += qs_window_get_report(window) != last;
        last = qs_window_get_report(window);
    }
    return reports;
}

/* The machine itself stalls now and then, so the best of a few drags counts. */
static void bench_drag(QsWindow *window, const char *name)
{
    if (!qs_find(window, GTK_TYPE_SCALE, NULL))
        qs_driver_unfold(window);

    GtkWidget *load = qs_find(window, QS_TYPE_CONTROL, "load");
    GtkWidget *slider = qs_find(load ? load : GTK_WIDGET(window), GTK_TYPE_SCALE, NULL);
    g_autofree char *what = g_strdup_printf("%s: longest stall in a drag", name);
    guint reports = drag(window, slider);

    for (int i = 1; i < DRAGS && stall.longest_by_clock > FRAME_MS; i++)
        reports = drag(window, slider);
    qs_bench_at_most(what, stall.longest_by_clock, "ms", FRAME_MS);
    qs_bench_note("  the longest in processor time", stall.longest, "ms");
    qs_bench_note("  of which painting", stall.painting_in_longest, "ms");
    qs_bench_note("  results shown in 120 moves", reports, "");
}

static void bench_drags(void)
{
    QsWindow *window = qs_driver_start(NULL);
    g_autofree char *kit =
        g_test_build_filename(G_TEST_DIST, "../../shared/traces/kit-fh2.txt", NULL);
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(window));

    g_signal_connect_after(clock, "layout", G_CALLBACK(on_laid_out), NULL);
    g_signal_connect_after(clock, "paint", G_CALLBACK(on_frame_painted), NULL);
    g_main_context_set_poll_func(NULL, timed_poll);
    for (gsize i = 0; qs_study_at(i); i++) {
        const char *key = qs_study_at(i)->key;
        g_autoptr(QsProject) project = qs_project_new();

        qs_document_replace(qs_window_get_document(window), project, NULL, NULL, FALSE);
        qs_driver_set(window, "panel", key);
        if (g_str_equal(key, "traces"))
            qs_driver_act(window, "win.open-sample");
        qs_driver_settle(window);
        bench_drag(window, qs_study_at(i)->label);
    }
    if (g_file_test(kit, G_FILE_TEST_EXISTS)) {
        g_autoptr(GFile) file = g_file_new_for_path(kit);

        qs_driver_set(window, "panel", "distributions");
        qs_window_open(window, file);
        bench_drag(window, "Distributions, KIT trace");
    }
}

int main(int argc, char **argv)
{
    if (argc == 3 && g_str_equal(argv[1], "--start"))
        return run_start(argv[2]);

    qs_init();
    bench_start();
    qs_driver_init(&argc, &argv);
    bench_drags();
    qs_wait_until(qs_driver_threads_are_idle());
    return qs_bench_status();
}
