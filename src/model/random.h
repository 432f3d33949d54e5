#pragma once

#include <glib.h>

/* A seeded generator. The same seed and stream give the same numbers on every machine. */
typedef struct {
    guint64 state[4];
} QsRandom;

void qs_random_init(QsRandom *random, guint64 seed, guint64 stream);

/* Each fills out[0 … count). */
void qs_random_uniform(QsRandom *random, double *out, gsize count);     /* on (0, 1) */
void qs_random_exponential(QsRandom *random, double *out, gsize count); /* mean 1 */
void qs_random_below(QsRandom *random, guint32 bound, guint32 *out, gsize count);
