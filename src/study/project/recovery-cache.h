// SPDX-License-Identifier: GPL-3.0-or-later
/* One recovery, which the copies of a project share until its trace or corrections change. */
#pragma once

#include "recover/recover.h"
#include "study/project/option.h"

typedef struct QsRecoveryCache QsRecoveryCache;

QsRecoveryCache *qs_recovery_cache_new(void);
QS_DECLARE_SHARED(QsRecoveryCache, qs_recovery_cache)

const QsRecovery *qs_recovery_cache_peek(QsRecoveryCache *cache);
/* Unless it holds one already. */
void qs_recovery_cache_offer(QsRecoveryCache *cache, const QsRecovery *recovery);
/* One thread computes it, and the others wait. If that one is cancelled, the next takes over. */
const QsRecovery *qs_recovery_cache_get(QsRecoveryCache *cache, const QsTrace *trace,
                                        const QsClusterHints *hints, const QsWork *work,
                                        GError **error);

QsRecoveryCache *qs_project_recovery_cache(const QsProject *project);
