// SPDX-License-Identifier: GPL-3.0-or-later
/* Synthetic logs: a simulated cluster, with its times rounded as a balancer would log them. */
#pragma once

#include "recover/recover.h"

/* A 0 or a NULL stands for the value in brackets. */
typedef struct {
    const char *policy; /* (haproxy-roundrobin); its product gives the format */
    const char *size;   /* (lognormal:scv=3,mean=0.06) */
    double load;        /* (0.7) */
    guint servers;      /* (8) */
    guint workers, cores, balancers;
    const double *speeds, *weights;
    gsize jobs; /* (12000) */
    guint64 seed;
} QsMadeUpCluster;

/* A test may spoil the requests before they become a trace. They are not rounded until then. */
typedef struct {
    QsJobs requests;
    QsTraceLog log;
    double *sizes; /* the truth, in the first order of the requests */
    double mean_size;
    double step; /* a millisecond */
} QsMadeUpLog;

/* nginx's processes get no names; other balancers do. */
QsMadeUpLog qs_made_up_log(QsMadeUpCluster cluster);
void qs_made_up_log_clear(QsMadeUpLog *log);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsMadeUpLog, qs_made_up_log_clear)

/* Leaves out requests whose duration is negative. */
QsTrace *qs_made_up_trace(const QsMadeUpLog *made);
QsRecovery *qs_made_up_recovery(const QsMadeUpLog *log, const QsClusterHints *hints);
gboolean qs_recovery_doubts(const QsRecovery *recovery, const char *words);
