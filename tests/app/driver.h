// SPDX-License-Identifier: GPL-3.0-or-later
/* Drives the real window in process, as a user would: through its widgets and actions. */
#pragma once

#include "app/window/window.h"
#include "support/support.h"

/* Call first in main(). It starts the application, with no window yet. */
void qs_driver_init(int *argc, char ***argv);
/* Call last, in place of g_test_run(). It lets drawings end before exit() frees their fonts. */
int qs_driver_run(void);

/* Runs the main loop until the condition holds. The deadline only turns a hang into a failure. */
#define qs_wait_until(condition)                                                                   \
    for (const gint64 qs_began = g_get_monotonic_time(); !(condition);)                            \
    qs_driver_iterate(qs_began, G_STRLOC ": " #condition)
void qs_driver_iterate(gint64 began, const char *what);

/* A new empty folder, which lasts until the program ends. */
const char *qs_scratch_folder(void);
GFile *qs_scratch_file(const char *name, const char *contents); /* NULL contents create nothing */

/* A window that has settled. With no state folder it starts afresh. */
QsWindow *qs_driver_start(const char *state_folder);
/* Waits until nothing is being read, saved or computed. */
void qs_driver_settle(QsWindow *window);
void qs_driver_wait_for_frame(QsWindow *window);
/* Waits until what has changed has been laid out and drawn. */
void qs_driver_draw(QsWindow *window);
/* Closes the window, gives the answer to the prompt if there is one, and waits until it is freed.
 */
void qs_driver_close(QsWindow *window, const char *answer);
const QsProject *qs_driver_project(QsWindow *window);

/* The first visible widget below the root with this type and, unless it is NULL, this name, style
 * class or button label. NULL if there is none. */
gpointer qs_find(gpointer root, GType type, const char *name);
/* Whether a visible label below the root holds this text. */
gboolean qs_shows_text(gpointer root, const char *text);
/* A window of this type that is on screen, or NULL. */
gpointer qs_find_window(GType type);

/* By its detailed name, as in "win.panel::routing". */
void qs_driver_act(QsWindow *window, const char *action);
void qs_driver_click(gpointer root, const char *label);
/* Opens every expander that is on show. Typing and picking do so if they must. */
void qs_driver_unfold(gpointer root);
/* Types into the first field below the control with this key, and presses Enter. */
void qs_driver_type(gpointer root, const char *key, const char *text);
void qs_driver_pick(gpointer root, const char *key, const char *label);
/* Sets an option with no control's help, to prepare a test. */
void qs_driver_set(QsWindow *window, const char *key, const char *text);
/* Waits for a message that holds the text, and gives the answer. */
void qs_driver_answer(const char *text, const char *answer);
/* Under LeakSanitizer, checks now instead of at the end. The file chooser ends all checking, so the
 * tests that use it come last, after this. */
void qs_driver_check_for_leaks(void);
/* Waits for the file chooser, and has it choose the file. */
void qs_driver_choose(GFile *file);
/* Fails unless the report's table has this time, to the digits that it shows. */
void qs_driver_assert_shows_time(QsWindow *window, double seconds);
/* Whether every other thread of this process sleeps, with no callback waiting for the main one. */
gboolean qs_driver_threads_are_idle(void);
char *qs_driver_clipboard(QsWindow *window);
/* Runs xdotool, for real pointer and key events. The second form waits for it to end. */
GSubprocess *qs_driver_start_xdotool(const char *arguments);
void qs_driver_xdotool(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* Moves the pointer to shares of a widget's width and height. */
void qs_driver_point(GtkWidget *widget, double x, double y);
