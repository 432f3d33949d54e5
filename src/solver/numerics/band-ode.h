// SPDX-License-Identifier: GPL-3.0-or-later
/* Integrates y′ = f(y), for shares y, where rates lie far apart and the Jacobian is banded. */
#pragma once

#include "solver/numerics/band-matrix.h"

typedef struct {
    QsBandShape shape;
    void (*drift)(const double *y, double *rate, gpointer data);
    /* Sets the entries that can differ from 0. It need not be exact. */
    void (*jacobian)(const double *y, QsBandMatrix *jacobian, gpointer data);
    gpointer data;
    /* So many explicit steps come first. They are cheaper until the solution has calmed down. */
    guint explicit_steps;
} QsBandSystem;

typedef struct QsBandOde QsBandOde;

/* Starts at time 0. The tolerance bounds each step's error, as a share of the largest of y. */
QsBandOde *qs_band_ode_new(const QsBandSystem *system, double tolerance);
void qs_band_ode_free(QsBandOde *ode);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsBandOde, qs_band_ode_free)

/* Moves y on to this time. Fails when cancelled, or with QS_ERROR_UNCONVERGED once it has taken
 * too many steps. */
gboolean qs_band_ode_advance(QsBandOde *ode, double *y, double time, const QsWork *work,
                             GError **error);
