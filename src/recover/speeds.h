// SPDX-License-Identifier: GPL-3.0-or-later
/* Balancers do not see sizes, so a server's speed is the inverse of its typical time alone. */
#pragma once

#include "recover/recover.h"

/* Of the logarithms of one server's times alone. */
typedef struct {
    double count, sum, squares;
} QsLogMoments;

/* A server keeps the speed 1 unless it differs from the median one beyond chance. */
QsCertainty qs_find_speeds(const QsLogMoments *servers, guint count, double *speeds);
