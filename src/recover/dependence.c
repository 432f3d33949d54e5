// SPDX-License-Identifier: GPL-3.0-or-later
#include "recover/dependence.h"

#include "model/sort.h"
#include "recover/stays.h"
#include "trace/job-order.h"

#include <math.h>

#define BLOCK 8192 /* ranks are taken within these, so a slow drift in the sizes does not count */
#define MAX_BLOCKS 24
/* Sizes are blurred, or those that are all alike would be ranked by their rounding errors. */
#define BLUR 0.3
#define BLUR_STEPS 4

typedef struct {
    double sizes[BLOCK], found[BLOCK], sorted[BLOCK];
    guint16 servers[BLOCK];
    guint16 latest[QS_UNNAMED]; /* each server's last place in the block, from 1 */
    gsize count;
} Block;

typedef struct {
    double count, size_squares, found_squares, with_found;
    double pairs, with_own, with_other;
} Sums;

/* About 0, with ties at their middle. gsl_stats_spearman() would not lend its ranks. */
static void to_ranks(double *values, gsize count, double *sorted)
{
    qs_sort_positive(memcpy(sorted, values, count * sizeof(double)), count);
    for (gsize i = 0; i < count; i++) {
        const gsize below = qs_count_below(sorted, count, values[i]);
        const gsize up_to = qs_count_below(sorted, count, nextafter(values[i], INFINITY));
        values[i] = (double)(below + up_to) / (double)count - 1;
    }
}

static void add_block(Sums *sums, Block *block)
{
    to_ranks(block->sizes, block->count, block->sorted);
    to_ranks(block->found, block->count, block->sorted);
    memset(block->latest, 0, sizeof block->latest);
    for (gsize i = 0; i < block->count; i++) {
        const double size = block->sizes[i];
        const gsize latest = block->latest[block->servers[i]];
        block->latest[block->servers[i]] = (guint16)(i + 1);
        sums->count++;
        sums->size_squares += size * size;
        sums->found_squares += block->found[i] * block->found[i];
        sums->with_found += size * block->found[i];
        if (latest < 2 || block->servers[latest - 2] == block->servers[i])
            continue;
        sums->pairs++;
        sums->with_own += size * block->sizes[latest - 1];
        sums->with_other += size * block->sizes[latest - 2];
    }
}

QsDependence qs_measure_dependence(const QsJobs *requests, const double *sizes, const float *found,
                                   double step)
{
    g_autofree Block *block = g_new(Block, 1);
    Sums sums = {0};
    const gsize stride = MAX(BLOCK, requests->count / MAX_BLOCKS);
    for (gsize first = 0; first < requests->count; first += stride) {
        block->count = 0;
        for (gsize i = first; i < MIN(first + BLOCK, requests->count); i++) {
            if (found[i] < 0)
                continue;
            const double noise = (double)qs_scramble((guint32)i) / G_MAXUINT32;
            block->sizes[block->count] = sizes[i] + noise * (BLUR * sizes[i] + BLUR_STEPS * step);
            block->found[block->count] = found[i];
            block->servers[block->count++] = requests->visits[i].server;
        }
        add_block(&sums, block);
    }
    QsDependence dependence = {.queue_error = 1 / sqrt(fmax(sums.count, 1)),
                               .server_error = sqrt(2 / fmax(sums.pairs, 1))};
    if (sums.size_squares * sums.found_squares > 0)
        dependence.on_queue = sums.with_found / sqrt(sums.size_squares * sums.found_squares);
    if (sums.size_squares > 0 && sums.pairs > sums.count / 4)
        dependence.on_server =
            (sums.with_own - sums.with_other) / sums.pairs / (sums.size_squares / sums.count);
    return dependence;
}
