// SPDX-License-Identifier: GPL-3.0-or-later
/* How well a fit matches an empirical law. These fail only when cancelled. */
#pragma once

#include "model/size.h"
#include "model/work.h"

/* The mean of the fit's log density over the data. The fit is one that this module made: it has two
 * phases in a row, or chains of phases with one rate each. */
gboolean qs_mean_log_density(const QsSize *fit, const QsSize *data, const QsWork *work,
                             double *mean, GError **error);

/* Kolmogorov and Smirnov's distance, exactly, to any law without atoms. */
gboolean qs_ks_distance(const QsSize *fit, const QsSize *data, const QsWork *work, double *distance,
                        GError **error);
