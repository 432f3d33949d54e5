// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "model/size.h"

#define QS_MAX_PROBES 1000

/* Identical first-come first-served servers under Poisson arrivals. */
typedef struct {
    const QsSize *size; /* borrowed */
    double load;        /* arrival rate per server × mean size, before overhead; in (0, 1) */
    guint d;            /* servers probed, with replacement */
    double overhead;    /* time that late binding adds to each job; only LL(d) pays it */
} QsScenario;

gboolean qs_load_check(double load, GError **error);
gboolean qs_scenario_check(const QsScenario *scenario, GError **error);

/* The busy share under LL(d), which is stable while this is below 1. */
double qs_scenario_load_with_overhead(const QsScenario *scenario);
