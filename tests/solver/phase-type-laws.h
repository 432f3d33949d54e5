// SPDX-License-Identifier: GPL-3.0-or-later
/* Laws and checks that the solvers' tests share. */
#pragma once

#include "solver/solution.h"

/* Fails unless the spec parses. */
QsSize *qs_test_size(const char *spec);

/* A mixture, a chain or a dense law with mean 1, whose rates span up to so many decades. */
QsSize *qs_test_random_phase_type(GRand *random, double decades);
/* A dense law whose phases all exit at rate 1, which makes it exponential in disguise. */
QsSize *qs_test_disguised_exponential(GRand *random, double decades);

/* From 1e-6 to 0.99999, and from 1 to 1000, with the ends well covered. */
double qs_test_random_load(GRand *random);
guint qs_test_random_d(GRand *random);

/* Fails unless the solver succeeds. */
QsSolution *qs_test_solve(QsSolver *solver, const QsScenario *scenario, QsDetail detail);

/* ∫ ccdf, split at the first multiples of `kink`, by adaptive quadrature. */
double qs_test_ccdf_area(const QsDistribution *distribution, double kink);
