// SPDX-License-Identifier: GPL-3.0-or-later
/* The general engine's quick way with small servers: each is a timetable while its jobs fit one. */
#pragma once

#include "sim/engine/engine.h"

/* For an engine that keeps no list of events. Gives it timetables, if it can use them. */
void qs_timetabling_begin(QsEngine *engine);
/* The pick has the first job's draws. */
void qs_timetabling_admit(QsEngine *engine, const QsBatch *batch, QsPick pick);
void qs_timetabling_spill_all(QsEngine *engine);
