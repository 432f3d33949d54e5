// SPDX-License-Identifier: GPL-3.0-or-later
/* Integrates y′ = f(y), for shares y, where rates lie far apart and the Jacobian is banded. */
#pragma once

#include "solver/numerics/band-matrix.h"

typedef struct {
    QsBandShape shape;
    void (*drift)(const double *y, double *rate, gpointer data);
    /* Sets the entries that can differ from 0. It need not be exact. */
    void (*jacobian)(const double *y, QsBandMatrix *jacobian, gpointer data);
    /* A system that solves its own equations has these instead, and only an n in its shape. The
     * second replaces x by (shift·I − Jacobian)⁻¹ x, for the y and shift of the first. */
    void (*factor)(const double *y, double shift, gpointer data);
    void (*solve)(double *x, gpointer data);
    gpointer data;
    /* So many explicit steps come first. They are cheaper until the solution has calmed down. */
    guint explicit_steps;
    /* Unless NULL, each step takes the band's entries off this, and advancing fails below 0. */
    double *allowance;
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
/* Tries one implicit step, which ends at the limit or before it. Gives the time that it has
 * reached, which is the same if the step was too long. Fails only when cancelled. */
gboolean qs_band_ode_step(QsBandOde *ode, double *y, double limit, double *time, const QsWork *work,
                          GError **error);
