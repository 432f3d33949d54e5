// SPDX-License-Identifier: GPL-3.0-or-later
/* For each job, both backlogs become max(backlog − gap, 0); the job waits for that of the server it
 * goes to, and adds its own time to it. Masks take the place of branches, which would be guessed
 * wrongly half of the time. */
#include "sim/lindley-pairs.h"

#include <string.h>

/* Three vectors are stepped together, so that one's latency hides behind the others. */
#define VECTORS 3

#define KEEP(mask, value) ((Vector)((mask) & (Mask)(value)))

/* The body of a function that serves a batch, `width` lanes to an instruction. */
#define SERVE(width)                                                                               \
    do {                                                                                           \
        typedef double Vector __attribute__((vector_size(8 * (width)), aligned(8), may_alias));    \
        typedef gint64 Mask __attribute__((vector_size(8 * (width))));                             \
        const Vector zero = {0};                                                                   \
        const Vector first_pace = zero + 1 / speeds[0], second_pace = zero + 1 / speeds[1];        \
        for (gsize lane = 0; lane < QS_PAIR_LANES; lane += (gsize)VECTORS * (width)) {             \
            const Vector *share = (const Vector *)&pairs->first_share[lane];                       \
            Vector first[VECTORS], second[VECTORS], waited[VECTORS];                               \
            memcpy(first, &pairs->first_backlog[lane], sizeof first);                              \
            memcpy(second, &pairs->second_backlog[lane], sizeof second);                           \
            memcpy(waited, &pairs->waited[lane], sizeof waited);                                   \
            for (gsize i = 0; i < batch->count; i++) {                                             \
                const double gap = batch->gaps[i], draw = batch->draws[i];                         \
                const Vector first_time = batch->sizes[i] * first_pace;                            \
                const Vector second_time = batch->sizes[i] * second_pace;                          \
                _Pragma("GCC unroll 3") for (gsize v = 0; v < VECTORS; v++)                        \
                {                                                                                  \
                    const Mask to_first = (Mask)(draw < share[v]);                                 \
                    const Vector a = KEEP((Mask)(first[v] > gap), first[v] - gap);                 \
                    const Vector b = KEEP((Mask)(second[v] > gap), second[v] - gap);               \
                    waited[v] += (Vector)((to_first & (Mask)a) | (~to_first & (Mask)b));           \
                    first[v] = a + KEEP(to_first, first_time);                                     \
                    second[v] = b + KEEP(~to_first, second_time);                                  \
                }                                                                                  \
            }                                                                                      \
            memcpy(&pairs->first_backlog[lane], first, sizeof first);                              \
            memcpy(&pairs->second_backlog[lane], second, sizeof second);                           \
            memcpy(&pairs->waited[lane], waited, sizeof waited);                                   \
        }                                                                                          \
    } while (0)

void qs_pairs_serve_narrow(QsPairs *pairs, const QsJobBatch *batch, const double speeds[2])
{
    SERVE(2);
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static void serve_wide(QsPairs *pairs, const QsJobBatch *batch,
                                                       const double speeds[2])
{
    SERVE(4);
}
#endif

void qs_pairs_serve(QsPairs *pairs, const QsJobBatch *batch, const double speeds[2])
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) {
        serve_wide(pairs, batch, speeds);
        return;
    }
#endif
    qs_pairs_serve_narrow(pairs, batch, speeds);
}
