// SPDX-License-Identifier: GPL-3.0-or-later
/* Saves the project, and asks before unsaved work is lost. */
#pragma once

#include "app/window/shell.h"

typedef struct QsSaver QsSaver;
typedef void (*QsStepFunc)(gpointer data);

QsSaver *qs_saver_new(QsShell *shell);
void qs_saver_free(QsSaver *self);

void qs_saver_save_as(QsSaver *self, GFile *file);
gboolean qs_saver_is_saving(const QsSaver *self);
guint qs_saver_n_saves(const QsSaver *self);

/* Takes the step once unsaved work, if there is any, has been dealt with. A later step replaces
 * one that is waiting. The function that frees the data may be NULL. */
void qs_saver_confirm(QsSaver *self, QsStepFunc proceed, gpointer data, GDestroyNotify free_data);
