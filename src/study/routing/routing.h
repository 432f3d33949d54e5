// SPDX-License-Identifier: GPL-3.0-or-later
/* The parts of the Routing panel. */
#pragma once

#include "study/routing/analysis.h"
#include "study/study.h"

/* For two servers, the objective against the split; for more, the shares against the load. NULL if
 * there is nothing finite to draw. */
QsFigure *qs_routing_figure(const QsRequest *request, const QsRoutingQuestion *question,
                            const QsRoutingAnalysis *analysis);

/* As a percentage, with the digits that tell splits apart at this load, and the share from 100%. */
char *qs_routing_format_share(const QsRouting *routing, double share);

/* Fills in the finding, the table, the method and the weights to copy. */
void qs_routing_describe(const QsRoutingQuestion *question, const QsRoutingAnalysis *analysis,
                         gboolean by_server, QsReport *report);
