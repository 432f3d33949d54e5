// SPDX-License-Identifier: GPL-3.0-or-later
/* The time until a server has cleared its queue: the rest of one phase-type service, and a number
 * of whole ones. */
#pragma once

#include "model/work.h"
#include "solver/phase-type/curve.h"
#include "solver/phase-type/law.h"

typedef struct QsSqMixture QsSqMixture;

/* The law is borrowed. Past about `capacity` levels, neighbours are merged. */
QsSqMixture *qs_sq_mixture_new(const QsPhLaw *law, gsize capacity);
void qs_sq_mixture_free(QsSqMixture *mixture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsSqMixture, qs_sq_mixture_free)

/* Adds the probabilities, by phase, of the next queue length, from 1 on. */
void qs_sq_mixture_add(QsSqMixture *mixture, double factor, const double *weights);

/* Fills in the ccdf of that time and, unless `extended` is NULL, of that time plus one more
 * service. The caller releases the curves, also on failure. The mixture is used up. */
gboolean qs_sq_mixture_solve(QsSqMixture *mixture, QsPhCurve **cleared, QsPhCurve **extended,
                             const QsWork *work, GError **error);

gboolean qs_sq_mixture_is_merged(const QsSqMixture *mixture);
/* Relative, of the quantiles. */
double qs_sq_mixture_error(const QsSqMixture *mixture);
