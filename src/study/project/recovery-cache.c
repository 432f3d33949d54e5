// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/project/recovery-cache.h"

#define CANCEL_POLL (20 * G_TIME_SPAN_MILLISECOND)

struct QsRecoveryCache {
    GMutex lock; /* never held while computing, so the main thread may take it */
    GCond done;
    gboolean computing;
    QsRecovery *recovery;
};

QsRecoveryCache *qs_recovery_cache_new(void)
{
    QsRecoveryCache *cache = g_atomic_rc_box_new0(QsRecoveryCache);
    g_mutex_init(&cache->lock);
    g_cond_init(&cache->done);
    return cache;
}

static void clear(gpointer box)
{
    QsRecoveryCache *cache = box;
    g_clear_pointer(&cache->recovery, qs_recovery_unref);
    g_mutex_clear(&cache->lock);
    g_cond_clear(&cache->done);
}

QS_DEFINE_SHARED(QsRecoveryCache, qs_recovery_cache, clear)

const QsRecovery *qs_recovery_cache_peek(QsRecoveryCache *cache)
{
    g_mutex_lock(&cache->lock);
    const QsRecovery *recovery = cache->recovery;
    g_mutex_unlock(&cache->lock);
    return recovery;
}

void qs_recovery_cache_offer(QsRecoveryCache *cache, const QsRecovery *recovery)
{
    g_mutex_lock(&cache->lock);
    if (!cache->recovery && recovery)
        cache->recovery = qs_recovery_ref(recovery);
    g_mutex_unlock(&cache->lock);
}

/* FALSE if there is no need to compute, or the work is cancelled. */
static gboolean take_turn(QsRecoveryCache *cache, const QsWork *work, GError **error)
{
    g_mutex_lock(&cache->lock);
    while (cache->computing && !cache->recovery && !qs_work_cancelled(work, NULL))
        g_cond_wait_until(&cache->done, &cache->lock, g_get_monotonic_time() + CANCEL_POLL);
    const gboolean taken = !cache->recovery && !qs_work_cancelled(work, error);
    cache->computing |= taken;
    g_mutex_unlock(&cache->lock);
    return taken;
}

const QsRecovery *qs_recovery_cache_get(QsRecoveryCache *cache, const QsTrace *trace,
                                        const QsClusterHints *hints, const QsWork *work,
                                        GError **error)
{
    g_autoptr(GError) failure = NULL;
    if (take_turn(cache, work, &failure)) {
        g_autoptr(QsRecovery) recovery = qs_recover(trace, hints, work, &failure);
        qs_recovery_cache_offer(cache, recovery);
        g_mutex_lock(&cache->lock);
        cache->computing = FALSE;
        g_cond_broadcast(&cache->done);
        g_mutex_unlock(&cache->lock);
    }
    if (!failure)
        return qs_recovery_cache_peek(cache);
    g_propagate_error(error, g_steal_pointer(&failure));
    return NULL;
}
