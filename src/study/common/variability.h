// SPDX-License-Identifier: GPL-3.0-or-later
/* The same kind of job sizes, made more or less variable. */
#pragma once

#include "model/size.h"

/* Lognormal, Weibull and Pareto laws can take any SCV. Others give way to a standard series. */
gboolean qs_size_varies_within_family(const QsSize *size);

/* A law with the same mean. An SCV of 0 is deterministic. The standard series is hyperexponential
 * above 1, and below it the Erlang law whose SCV, 1/k, is nearest. */
QsSize *qs_size_with_scv(const QsSize *size, double scv, GError **error);
