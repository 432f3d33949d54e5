// SPDX-License-Identifier: GPL-3.0-or-later
/* The Balancers panel, whose numbers are a QsWhatIf. */
#pragma once

#include "study/balancers/whatif.h"
#include "study/study.h"

typedef enum {
    QS_BALANCERS_TAILS,
    QS_BALANCERS_CHECK,
    QS_BALANCERS_OVER_TIME,
    QS_BALANCERS_SHARES,
    QS_BALANCERS_HEAT,
} QsBalancersPlot;

/* What is on show. */
typedef struct {
    const QsWhatIf *answer;
    QsBalancersPlot plot;
    const QsForecast *ranked[QS_MAX_POLICIES];
    gsize n_ranked;
    const QsForecast *pair[2]; /* for the plots that compare two; they may be the same */
} QsBalancersView;

/* NULL if there is nothing to draw. */
QsFigure *qs_balancers_figure(const QsRequest *request, const QsBalancersView *view);
/* The jobs on each server over time, under each of the pair. */
void qs_balancers_draw_heat(const QsRequest *request, const QsBalancersView *view,
                            QsFigure *figure);
/* For an axis: its name in the log, shortened, or else its number. */
char *qs_balancers_server_name(const QsWhatIf *answer, guint server);
