// SPDX-License-Identifier: GPL-3.0-or-later
/* The search for the servers' workers and cores. */
#pragma once

#include "recover/recover.h"
#include "recover/service.h"

typedef struct {
    QsCapacity capacity;
    QsCertainty workers, cores;
} QsCapacityFound;

/* Finds whichever of the two is not given. After a cancel the result means nothing. */
QsCapacityFound qs_find_capacity(const QsStays *stays, QsCapacity given, const QsWork *work);
