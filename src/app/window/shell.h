// SPDX-License-Identifier: GPL-3.0-or-later
/* What a part of the window may know of the whole, and how it speaks to the user. */
#pragma once

#include "app/document/document.h"
#include "app/widgets/actions.h"

#include <adwaita.h>

/* The list is empty if no file was chosen. */
typedef void (*QsChosenFunc)(gpointer data, const GPtrArray *files);

typedef struct {
    GtkWindow *window; /* owns the parts, so work under way holds a reference to it */
    GActionMap *actions;
    QsDocument *document;
    GSettings *settings; /* may be NULL */
    gboolean closed;     /* callbacks that arrive after this do nothing */

    /* private */
    AdwToastOverlay *toasts;
    AdwToast *toast; /* the one on show; weak */
    GtkNativeDialog *chooser;
    QsChosenFunc on_chosen;
    gpointer chosen_data;
} QsShell;

void qs_shell_clear(QsShell *self);

/* All text is plain. A toast's button and its detailed action may be NULL. */
AdwToast *qs_shell_toast(QsShell *self, const char *text, const char *button, const char *action);
void qs_shell_alert(QsShell *self, const char *heading, const char *message);
/* Also takes the file off the recent ones. */
void qs_shell_report_unopened(QsShell *self, GFile *file, const char *message);
/* Takes the chooser, which replaces any that is open. */
void qs_shell_choose(QsShell *self, GtkFileChooserNative *chooser, QsChosenFunc on_chosen,
                     gpointer data);

void qs_shell_show_panel(QsShell *self, const char *key);
/* Enters what has been typed into a field, before a shortcut acts on the project. */
void qs_shell_commit_typing(QsShell *self);
