// SPDX-License-Identifier: GPL-3.0-or-later
/* A result that took long to get, which a project keeps with the settings that it belongs to. Its
 * encoding is described in docs/file-formats.md. */
#pragma once

#include "study/project/project.h"

#define QS_MAX_KEPT_MIB 192 /* unpacked; the largest simulation needs less */

/* Immutable and reference counted. It has either the first two, or the damage. */
struct QsKeptResult {
    GBytes *encoded;
    GVariant *settings; /* for qs_project_apply(): all that it depends on, with the panel */
    char *damage;       /* why a saved one could not be read, as a sentence */
};

/* Whether it is the result of the project's study, as that is set. It may be NULL. */
gboolean qs_kept_belongs_to(const QsKeptResult *kept, const QsProject *project);
/* Either may be NULL. A damaged one is as good as none. */
gboolean qs_kept_equal(const QsKeptResult *a, const QsKeptResult *b);

/* The rest block. */

/* The results are floating, and of the study's own form. NULL if they are past the limit. */
QsKeptResult *qs_kept_new(const QsProject *project, GVariant *results);
GVariant *qs_kept_dup_results(const QsKeptResult *kept);
/* For the project that it was saved with. NULL bytes stand for a result that has gone missing. */
QsKeptResult *qs_kept_decode(GBytes *encoded, const QsProject *project);
