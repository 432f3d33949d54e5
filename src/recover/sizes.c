// SPDX-License-Identifier: GPL-3.0-or-later
#include "recover/capacity.h"
#include "recover/inquiry.h"
#include "recover/likelihood.h"
#include "recover/speeds.h"

#include <math.h>

#define SEARCHED_STAYS 200000
#define SWAPPED_SHARE 0.1 /* networks reorder requests by more than a stamp's step */

static void scale_to_speed_one(QsInquiry *inquiry, const QsLogMoments *moments, guint named)
{
    QsRecovery *recovery = inquiry->recovery;
    g_autofree double *speeds = g_new(double, named);
    const QsCertainty certainty = qs_find_speeds(moments, named, speeds);
    if (inquiry->hints.n_speeds == 0)
        recovery->certainty[QS_FOUND_SPEEDS] = certainty;
    for (guint i = 0; i < recovery->servers; i++) {
        if (inquiry->hints.n_speeds > 0)
            speeds[recovery->places[i]] = recovery->speeds[i];
        recovery->speeds[i] = speeds[recovery->places[i]];
    }
    for (gsize i = 0; i < inquiry->requests.count; i++)
        if (inquiry->requests.visits[i].server < named)
            inquiry->sizes[i] *= speeds[inquiry->requests.visits[i].server];
}

static gboolean take_out_queues(QsInquiry *inquiry, const QsStays *stays, QsCapacity capacity,
                                float *found, GError **error)
{
    memcpy(inquiry->sizes, inquiry->requests.durations, inquiry->requests.count * sizeof(double));
    g_autofree QsLogMoments *moments = g_new0(QsLogMoments, stays->n_stretches);
    g_auto(QsService) service = qs_service_new(stays);
    for (gsize server = 0; server < stays->n_stretches; server++) {
        const QsStretch stretch = stays->stretches[server];
        if (qs_work_cancelled(inquiry->work, error))
            return FALSE;
        qs_service_find(&service, stretch, capacity, QS_SLACK_STEPS * stays->step, SWAPPED_SHARE);
        for (gsize i = 0; i < stretch.count; i++) {
            const double alone = MAX(service.alone[i], stays->step / 2), value = log(alone);
            inquiry->sizes[stretch.stays[i].job] = alone;
            inquiry->unserved += service.alone[i] < 0;
            if (service.alone[i] < 0)
                continue;
            found[stretch.stays[i].job] = (float)service.found[i];
            moments[server].count++;
            moments[server].sum += value;
            moments[server].squares += value * value;
        }
    }
    scale_to_speed_one(inquiry, moments, (guint)stays->n_stretches);
    return TRUE;
}

gboolean qs_inquire_sizes(QsInquiry *inquiry, const QsStays *stays, GError **error)
{
    QsRecovery *recovery = inquiry->recovery;
    g_autoptr(QsStays) sample = qs_stays_sample(stays, SEARCHED_STAYS);
    const QsCapacity given = {inquiry->hints.workers, inquiry->hints.cores};
    const QsCapacityFound best = qs_find_capacity(sample, given, inquiry->work);
    if (qs_work_cancelled(inquiry->work, error))
        return FALSE;
    recovery->workers = best.capacity.workers;
    recovery->cores = best.capacity.cores;
    recovery->certainty[QS_FOUND_WORKERS] = best.workers;
    recovery->certainty[QS_FOUND_CORES] = best.cores;

    g_autofree float *found = g_try_new(float, inquiry->requests.count);
    inquiry->sizes = g_try_new(double, inquiry->requests.count);
    if (!found || !inquiry->sizes)
        return qs_refuse_for_memory(error);
    for (gsize i = 0; i < inquiry->requests.count; i++)
        found[i] = -1;
    if (!take_out_queues(inquiry, stays, best.capacity, found, error))
        return FALSE;
    inquiry->dependence =
        qs_measure_dependence(&inquiry->requests, inquiry->sizes, found, stays->step);
    return !qs_work_cancelled(inquiry->work, error);
}
