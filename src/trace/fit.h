/* Phase-type laws fitted to job sizes. Every fit keeps the mean, and none uses random numbers. */
#pragma once

#include "model/size.h"
#include "model/work.h"

#define QS_FIT_MAX_PHASES 20

/* For methods that need a phase-type law: the size itself, with *note set to NULL, if it is one.
 * Otherwise a quick fit of few phases, with a sentence in *note saying that it stands in. The note
 * may be NULL. */
QsSize *qs_fit_phase_type_for(const QsSize *size, char **note, const QsWork *work, GError **error);
