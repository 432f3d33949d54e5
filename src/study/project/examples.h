// SPDX-License-Identifier: GPL-3.0-or-later
/* The bundled examples: project files from data/examples, compiled in. */
#pragma once

#include "study/project/project.h"

typedef struct {
    const char *key;
    const char *group; /* untranslated; the examples of a group are next to each other */
    const char *label; /* untranslated */
} QsExample;

/* NULL past the last. */
const QsExample *qs_example_at(gsize index);
QsProject *qs_example_load(const char *key, GError **error);
