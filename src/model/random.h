// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <glib.h>

#define QS_RANDOM_LANES 8

/* A seeded generator. The same seed, stream and sequence of calls give the same numbers, whichever
 * vector instructions the processor has. Draws are cheapest in batches of a few hundred. */
typedef struct {
    guint64 state[4];                  /* serves single draws */
    guint64 lanes[4][QS_RANDOM_LANES]; /* serve batches, side by side */
    gboolean wide;                     /* use AVX2; clearing it changes only the speed */
} QsRandom;

void qs_random_init(QsRandom *random, guint64 seed, guint64 stream);

/* Each fills out[0 … count). */
void qs_random_uniform(QsRandom *random, double *out, gsize count);     /* on (0, 1) */
void qs_random_exponential(QsRandom *random, double *out, gsize count); /* mean 1, never 0 */
void qs_random_normal(QsRandom *random, double *out, gsize count);      /* mean 0, variance 1 */
/* Exactly uniform on 0 … bound − 1, for a bound of at least 1. */
void qs_random_below(QsRandom *random, guint32 bound, guint32 *out, gsize count);
