// SPDX-License-Identifier: GPL-3.0-or-later
/* Seeded draws of awkward scenarios. All the laws are synthetic. */
#pragma once

#include "study/policy/questions.h"

#define qs_pick(random, ...)                                                                       \
    ((const double[]){__VA_ARGS__})[g_rand_int_range(                                              \
        (random), 0, (gint32)(sizeof((const double[]){__VA_ARGS__}) / sizeof(double)))]

typedef enum {
    QS_LAWS_LATTICE, /* one to four whole sizes, many of them with a percentile on a flat */
    QS_LAWS_PHASE_TYPE,
    QS_LAWS_HEAVY, /* and bounded ones, which are not phase-type either */
} QsLaws;

const char *qs_pick_law(GRand *random, QsLaws laws);
/* A spec; or a lattice, as in "99x1 1x1000" for 99 jobs of size 1 to one of 1000. */
QsSize *qs_case_size(const char *law);
/* The rate at which sharing moves every job at once, times a share that is often near 1. */
double qs_pick_budget(GRand *random, double load);
char *qs_case_describe(const char *policy, const char *law, const QsScenario *scenario);

/* The first number in the usual run, and the second with -m thorough. */
guint qs_case_count(guint brief, guint thorough);
