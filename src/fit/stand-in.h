// SPDX-License-Identifier: GPL-3.0-or-later
/* A quick fit of few phases, for methods that need a phase-type law. */
#pragma once

#include "model/size.h"

#define QS_STAND_IN_PHASES 10

/* It has at most so many phases, from 2 on. The note is a sentence saying that it stands in. */
QsSize *qs_stand_in_within(const QsSize *size, guint max_phases, char **note, GError **error);
