// SPDX-License-Identifier: GPL-3.0-or-later
/* The general engine's quick way with small servers: each is a timetable while its jobs fit one. */
#pragma once

#include "sim/engine/engine.h"

/* Gives the engine timetables, if it can use them. It then keeps no list of events. */
gboolean qs_timetabling_begin(QsEngine *engine);
/* The pick has the first job's draws. Returns the jobs that were admitted: fewer than all if the
 * engine has had to give up its timetables. */
gsize qs_timetabling_admit(QsEngine *engine, const QsBatch *batch, QsPick pick,
                           const guint32 *balancers);
/* Leaves all the jobs with the QsServers for good. */
void qs_timetabling_end(QsEngine *engine, double now);

/* The widest vectors that may be used, for tests of the narrower ones. */
extern guint qs_timetabling_lanes;

/* The rest is for timetabling-loop.c, which is compiled once for each width. */
typedef gsize QsTimetablingLoop(QsEngine *engine, const QsBatch *batch, QsPick pick,
                                const guint32 *balancers);
QsTimetablingLoop qs_timetabling_loop_2, qs_timetabling_loop_4, qs_timetabling_loop_8;

/* FALSE if the job is left to the QsServer. That keeps its jobs until it is empty. */
gboolean qs_timetabling_make_room(QsEngine *engine, guint32 server, double now);
/* Retires and adds as usual, for a timetable that is mixed. */
void qs_timetabling_share_mixed(QsEngine *engine, QsTimetable *table, gsize present, double now,
                                double alone, guint32 balancer);
