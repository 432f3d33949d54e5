// SPDX-License-Identifier: GPL-3.0-or-later
/* A quick fit of few phases, for methods that need a phase-type law. */
#pragma once

#include "model/size.h"

#define QS_STAND_IN_PHASES 10

/* A phase-type law stands in for itself, with no note and no gap. */
typedef struct {
    const QsSize *size;
    const char *note; /* a sentence saying that it stands in */
    double gap;       /* as qs_fit_gap() */
} QsStandIn;

/* It is fitted once, and lives as long as the size. */
gboolean qs_stand_in(const QsSize *size, QsStandIn *stand_in, GError **error);
/* A fresh one with its note, for a method that cannot afford QS_STAND_IN_PHASES; it allows 2. */
QsSize *qs_stand_in_within(const QsSize *size, guint max_phases, char **note, GError **error);
