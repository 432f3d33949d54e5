// SPDX-License-Identifier: GPL-3.0-or-later
/* An option that corrects a log's cluster shows what was found until the user sets it. */
#pragma once

#include "study/project/log.h"

typedef struct {
    GVariant *value;
    char *hint; /* how sure it is; may be NULL */
    gboolean is_given, applies;
} QsCorrection;

/* Any other option has its own value and hint. */
QsCorrection qs_correction_shown(const QsProject *project, const QsRecovery *recovery,
                                 const QsOption *option);
void qs_correction_clear(QsCorrection *correction);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsCorrection, qs_correction_clear)

/* The changes, floating, for an edit of what is shown. */
GVariant *qs_correction_changes(const QsRecovery *recovery, const QsOption *option,
                                GVariant *value);
