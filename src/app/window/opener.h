// SPDX-License-Identifier: GPL-3.0-or-later
/* Opens projects, traces and examples, from the chooser, a menu or the command line. */
#pragma once

#include "app/window/pages.h"
#include "app/window/saver.h"

typedef struct QsOpener QsOpener;

QsOpener *qs_opener_new(QsShell *shell, QsResults *results, QsPages *pages, QsSaver *saver);
void qs_opener_free(QsOpener *self);

/* A file that comes before the last state is back waits for qs_opener_open_waiting(). */
void qs_opener_open(QsOpener *self, GFile *file);
void qs_opener_open_all(QsOpener *self, GFile *const *files, guint count); /* at least one */
void qs_opener_open_waiting(QsOpener *self);
gboolean qs_opener_is_opening(const QsOpener *self);
/* Gives up a project or a trace that is on its way in. */
void qs_opener_cancel(QsOpener *self);
