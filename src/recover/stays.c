// SPDX-License-Identifier: GPL-3.0-or-later
#include "recover/stays.h"

#include "model/error.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdlib.h>

#define TICKS_PER_STEP 64 /* times are snapped to these, so that equal stamps compare equal */
#define MIN_STRETCH 4096
#define STRETCH_PER_PEAK 100 /* a stretch's ends, where jobs are missing, must count for little */
#define CANCEL_CHECKS_EVERY (1 << 18)
#define MAX_MOVES_PER_STAY 16

static int compare_stays(const void *a, const void *b)
{
    const QsStay *x = a, *y = b;
    if (x->reached != y->reached)
        return x->reached < y->reached ? -1 : 1;
    /* The log's own order is that of leaving, which would tell of the sizes. */
    const guint32 first = qs_scramble(x->job), second = qs_scramble(y->job);
    return (first > second) - (first < second);
}

/* Stays are nearly in order, where insertion takes a tenth of the time of qsort(). */
static void order_by_reaching(QsStretch stretch)
{
    QsStay *stays = stretch.stays;
    for (gsize i = 1, moves = 0; i < stretch.count; i++) {
        const QsStay stay = stays[i];
        gsize place = i;
        for (; place > 0 && compare_stays(&stays[place - 1], &stay) > 0; place--, moves++)
            stays[place] = stays[place - 1];
        stays[place] = stay;
        if (moves > MAX_MOVES_PER_STAY * stretch.count) {
            qsort(stays, stretch.count, sizeof *stays, compare_stays);
            return;
        }
    }
}

static gboolean leaves_before(const QsStay *stays, guint32 a, guint32 b)
{
    return stays[a].left < stays[b].left || (stays[a].left == stays[b].left && a < b);
}

static void rise(guint32 *heap, gsize place, guint32 job, const QsStay *stays)
{
    for (; place > 0 && leaves_before(stays, job, heap[(place - 1) / 2]); place = (place - 1) / 2)
        heap[place] = heap[(place - 1) / 2];
    heap[place] = job;
}

static guint32 take_first(guint32 *heap, gsize remaining, const QsStay *stays)
{
    const guint32 first = heap[0];
    gsize place = 0;
    for (gsize child = 1; child < remaining; place = child, child = 2 * child + 1) {
        child += child + 1 < remaining && leaves_before(stays, heap[child + 1], heap[child]);
        heap[place] = heap[child];
    }
    rise(heap, place, heap[remaining], stays);
    return first;
}

/* Returns the most jobs that were present at once. */
static guint order_stretch(QsStretch stretch)
{
    order_by_reaching(stretch);
    QsStay *stays = stretch.stays;
    g_autofree guint32 *heap = g_new(guint32, stretch.count + 1);
    gsize present = 0, peak = 0;
    for (gsize next = 0, gone = 0; gone < stretch.count;) {
        if (next < stretch.count && (present == 0 || stays[next].reached <= stays[heap[0]].left))
            rise(heap, present++, (guint32)next++, stays);
        else
            stays[gone++].leaver = take_first(heap, --present, stays);
        peak = MAX(peak, present);
    }
    return (guint)peak;
}

static gboolean order_all(QsStays *stays, const QsWork *work, GError **error)
{
    stays->peak = 1;
    for (gsize i = 0; i < stays->n_stretches; i++) {
        if (qs_work_cancelled(work, error))
            return FALSE;
        const guint peak = order_stretch(stays->stretches[i]);
        stays->peak = MAX(stays->peak, peak);
        stays->longest = MAX(stays->longest, stays->stretches[i].count);
    }
    return TRUE;
}

void qs_stay_move(QsStay *stay, double by, double step)
{
    const double tick = step / TICKS_PER_STEP;
    stay->reached = rint((stay->reached + by) / tick) * tick;
    stay->left = rint((stay->left + by) / tick) * tick;
}

void qs_stays_order(QsStays *stays)
{
    order_all(stays, NULL, NULL);
}

gboolean qs_refuse_for_memory(GError **error)
{
    return qs_refuse(error, _("There is not enough memory to find the log’s cluster."));
}

QsStays *qs_stays_new(const QsJobs *jobs, guint servers, double step, const QsWork *work,
                      GError **error)
{
    g_autoptr(QsStays) stays = g_new(QsStays, 1);
    *stays = (QsStays){.all = g_try_new(QsStay, jobs->count),
                       .stretches = g_new0(QsStretch, servers),
                       .n_stretches = servers,
                       .step = step};
    if (!stays->all) {
        qs_refuse_for_memory(error);
        return NULL;
    }

    for (gsize i = 0; i < jobs->count; i++)
        if (jobs->visits[i].server < servers)
            stays->stretches[jobs->visits[i].server].count++;
    for (guint server = 0; server < servers; server++) {
        const gsize count = stays->stretches[server].count;
        stays->stretches[server] = (QsStretch){stays->all + stays->count, 0};
        stays->count += count;
    }
    const double tick = step / TICKS_PER_STEP;
    for (gsize i = 0; i < jobs->count; i++) {
        if (i % CANCEL_CHECKS_EVERY == 0 && qs_work_cancelled(work, error))
            return NULL;
        if (jobs->visits[i].server >= servers)
            continue;
        QsStretch *stretch = &stays->stretches[jobs->visits[i].server];
        const double reached = rint((jobs->arrivals[i] + jobs->visits[i].delay) / tick);
        const double left = reached + rint(jobs->durations[i] / tick);
        stretch->stays[stretch->count++] = (QsStay){reached * tick, left * tick, (guint32)i, 0};
    }
    return order_all(stays, work, error) ? g_steal_pointer(&stays) : NULL;
}

QsStays *qs_stays_sample(const QsStays *stays, gsize count)
{
    const gsize wanted = MAX(MIN_STRETCH, STRETCH_PER_PEAK * (gsize)stays->peak);
    const gsize length = count >= stays->count ? stays->longest : MIN(wanted, count);
    const double share = (double)count / (double)stays->count;
    GArray *chosen = g_array_new(FALSE, FALSE, sizeof(QsStretch));
    gsize seen = 0, taken = 0;
    for (const QsStretch *whole = stays->stretches; whole < stays->stretches + stays->n_stretches;
         whole++) {
        for (gsize first = 0; first < whole->count; first += length) {
            const QsStretch part = {whole->stays + first, MIN(length, whole->count - first)};
            if ((double)taken <= share * (double)seen) {
                g_array_append_val(chosen, part);
                taken += part.count;
            }
            seen += part.count;
        }
    }

    QsStays *sample = g_new(QsStays, 1);
    *sample =
        (QsStays){.all = g_new(QsStay, taken), .n_stretches = chosen->len, .step = stays->step};
    sample->stretches = (QsStretch *)(gpointer)g_array_free(chosen, FALSE);
    for (QsStretch *part = sample->stretches; part < sample->stretches + sample->n_stretches;
         part++) {
        part->stays =
            memcpy(sample->all + sample->count, part->stays, part->count * sizeof(QsStay));
        sample->count += part->count;
    }
    qs_stays_order(sample);
    return sample;
}

void qs_stays_free(QsStays *stays)
{
    g_free(stays->all);
    g_free(stays->stretches);
    g_free(stays);
}
