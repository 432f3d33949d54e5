// SPDX-License-Identifier: GPL-3.0-or-later
/* Project files: versioned JSON, described in docs/file-formats.md. All of this blocks. */
#pragma once

#include "study/project/project.h"

#include <gio/gio.h>

#define QS_PROJECT_EXTENSION ".queuescope"
#define QS_PROJECT_FORMAT "queuescope-project"
#define QS_PROJECT_VERSION 2
#define QS_MAX_PROJECT_MIB 256

GBytes *qs_project_encode(const QsProject *project);
QsProject *qs_project_decode(GBytes *bytes, GError **error);

QsProject *qs_project_load(GFile *file, GCancellable *cancellable, GError **error);
/* Atomic: on any failure the old file stays whole. */
gboolean qs_project_save(const QsProject *project, GFile *file, GCancellable *cancellable,
                         GError **error);
/* The same, but a kept result that would make the file too large is left out. */
gboolean qs_project_save_what_fits(const QsProject *project, GFile *file, gboolean *left_out,
                                   GError **error);
/* By its name or its first bytes; anything else is taken for a trace. */
gboolean qs_file_is_project(GFile *file, GCancellable *cancellable);
