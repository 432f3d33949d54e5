// SPDX-License-Identifier: GPL-3.0-or-later
/* What the files of the Transient study share. */
#pragma once

#include "study/policy/questions.h"
#include "study/study.h"

/* A cluster has settled once its busy share and its mean stay this near their equilibrium. */
#define QS_SETTLED_MARGIN 0.05
#define QS_TRANSIENT_POLICIES "transient.policies"

/* One policy from one start. */
typedef struct {
    QsTransientQuestion question;
    char *label, *name;  /* as in "LL(2)" and "LL(2) from empty" */
    guint d_index, n_ds; /* among its policy's values of d */
    guint start, n_starts;
    GArray *times; /* the plan's */
    double budget; /* likewise */

    /* Both are NULL if there is a failure. */
    QsTransient *transient;
    QsSolution *equilibrium;
    char *failure;
    double settling_time; /* ∞ if it is unstable; NaN if it is past the longest time tried */
} QsCourse;

typedef struct {
    GArray *courses; /* of QsCourse */
    double span;     /* the time on show */
} QsCourses;

QS_DECLARE_SHARED(QsCourses, qs_courses)
gpointer qs_courses_compute(const QsRequest *request, GError **error);
void qs_courses_clear(gpointer box);

/* Whether some of the chosen policies follow the workload, and others count jobs. Their means are
 * then all workloads. */
gboolean qs_courses_are_mixed(const QsProject *project);

/* Whether the courses' work is limited, as it is while the time on show is automatic. */
gboolean qs_courses_are_hurried(const QsProject *project);

/* One of a course's values at any time, given those at its own times, `stride` apart. */
double qs_course_at(const QsCourse *course, const double *values, gsize stride, double time);

/* The time that the scrubber points at. */
double qs_courses_moment(const QsCourses *courses, const QsProject *project);
QsFigure *qs_courses_figure(const QsCourses *courses, const QsProject *project);
