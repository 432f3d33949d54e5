// SPDX-License-Identifier: GPL-3.0-or-later
/* How well a number of workers and cores explains when the jobs left. */
#pragma once

#include "recover/service.h"

#define QS_SLACK_STEPS 2.5 /* stamps so close may be in either order */
/* A model whose log-likelihood is so far below the best is ruled out. */
#define QS_DECISIVE 7.0

typedef struct {
    const QsStays *stays;
    QsService service;
    float *dither, *logs;
    double bin_width;
} QsLikelihood;

/* It borrows the stays, whose times may change between calls. */
QsLikelihood qs_likelihood_new(const QsStays *stays);
void qs_likelihood_clear(QsLikelihood *likelihood);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsLikelihood, qs_likelihood_clear)

/* Its logarithm, less a constant. */
double qs_likelihood_of(QsLikelihood *likelihood, QsCapacity capacity);
