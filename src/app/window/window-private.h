// SPDX-License-Identifier: GPL-3.0-or-later
/* Shared by the files that make up QsWindow, one for each of its concerns. */
#pragma once

#include "app/document/session.h"
#include "app/import/import-view.h"
#include "app/plot/figure-table.h"
#include "app/window/report-view.h"
#include "app/window/scenario-pane.h"
#include "app/window/status-view.h"
#include "app/window/window.h"

#define QS_TRACES_PANEL "traces"

/* What to do once unsaved work has been dealt with. */
typedef struct {
    void (*proceed)(QsWindow *self, gpointer data);
    gpointer data;
    GDestroyNotify free;
} QsNextStep;

typedef void (*QsChosenFunc)(QsWindow *self, GFile *file);

struct _QsWindow {
    AdwApplicationWindow parent_instance;

    AdwWindowTitle *title;
    AdwToastOverlay *toasts;
    AdwFlap *panels_flap, *scenario_flap;
    GtkListBox *panels;
    QsScenarioPane *scenario;
    GtkStack *pages;
    QsReportView *report_view;
    QsStatusView *status;
    GtkWidget *import_button, *plot_tools;
    GtkMenuButton *open_menu, *examples_menu, *export_menu, *main_menu;
    AdwToast *toast; /* the one on show; weak */

    GSettings *settings; /* may be NULL */
    QsDocument *document;
    gboolean ready;  /* until the last state has been restored, no action works */
    gboolean closed; /* callbacks that arrive after this do nothing */

    /* window-results.c */
    GHashTable *workers;    /* by study */
    const QsStudy *study;   /* the one on show; NULL until the state has been restored */
    QsFigureTable *numbers; /* NULL until it is needed */
    QsProject *to_export;   /* its export opens when its plot is finished; may be NULL */

    /* window-files.c and window-saving.c */
    GtkNativeDialog *chooser;
    QsChosenFunc on_chosen;
    GCancellable *opening; /* NULL unless a file is being opened */
    gboolean saving;
    guint n_saves;
    GFile *save_next;
    QsNextStep next_step;
    GtkWindow *prompt; /* weak */

    /* window-traces.c */
    QsImportView *import_view; /* NULL until it is needed */
    GFile *trace_file;         /* the one being opened */
    QsTrace *imported;         /* the one that the import view's table gave */
    gboolean import_needs_help;

    /* window-session.c */
    QsSession *session;
    GFile *first_file; /* to open once the state has been restored */
    guint present_timer, trust_timer;
    gboolean trusted, closing;
};

/* window.c */
void qs_window_set_enabled(QsWindow *self, const char *action, gboolean enabled);
void qs_window_set_state(QsWindow *self, const char *action, GVariant *state);
void qs_window_show_document(QsWindow *self, gboolean dragging);
void qs_window_show_panel(QsWindow *self, const char *key);
QsPlotView *qs_window_plot(QsWindow *self);
/* "plot", "numbers" or "import". */
void qs_window_show_page(QsWindow *self, const char *page);
/* Enters what has been typed into a field, before a shortcut acts on the project. */
void qs_window_commit_typing(QsWindow *self);
/* All text is plain. A toast's button and its detailed action may be NULL. */
void qs_window_toast(QsWindow *self, const char *text, const char *button, const char *action);
void qs_window_alert(QsWindow *self, const char *heading, const char *message);

/* window-actions.c */
void qs_window_init_actions(QsWindow *self);

/* window-menus.c */
void qs_window_init_menus(QsWindow *self);
void qs_window_add_recent(QsWindow *self, GFile *file);
void qs_window_remove_recent(QsWindow *self, GFile *file);

/* window-results.c */
void qs_window_init_results(QsWindow *self);
QsWorker *qs_window_worker(QsWindow *self);
void qs_window_request_report(QsWindow *self, gboolean dragging);
void qs_window_show_status(QsWindow *self);
void qs_window_show_numbers(QsWindow *self);
void qs_window_run_if_waiting(QsWindow *self);
void qs_window_drop_workers(QsWindow *self);

/* window-output.c */
void qs_window_init_output(QsWindow *self);
void qs_window_export(QsWindow *self);

/* window-files.c */
void qs_window_init_files(QsWindow *self);
/* Opens the file that the program was started with, if there is one. */
void qs_window_open_argument(QsWindow *self);
/* Gives up a project or a trace that is on its way in. */
void qs_window_stop_reading(QsWindow *self);
void qs_window_report_unopened(QsWindow *self, GFile *file, const char *message);
/* Takes the chooser, and calls back with the file, or with NULL if none was chosen. */
void qs_window_choose(QsWindow *self, GtkFileChooserNative *chooser, QsChosenFunc on_chosen);

/* window-saving.c */
void qs_window_init_saving(QsWindow *self);
/* Asks about unsaved work, if there is any, before the step is taken. */
void qs_window_confirm(QsWindow *self, QsNextStep step);
void qs_window_drop_next_step(QsWindow *self);

/* window-traces.c */
void qs_window_import(QsWindow *self, GFile *file);
gboolean qs_window_is_importing(QsWindow *self);
void qs_window_show_import_button(QsWindow *self);
void qs_window_forget_import(QsWindow *self);

/* window-session.c */
void qs_window_start(QsWindow *self, const char *state_folder);
void qs_window_note_result(QsWindow *self);
gboolean qs_window_close_request(GtkWindow *window);
