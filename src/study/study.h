// SPDX-License-Identifier: GPL-3.0-or-later
/* A study answers one question: project → numbers → report. Each is one panel of the window. */
#pragma once

#include "model/work.h"
#include "study/report.h"

typedef struct QsRun QsRun;

typedef struct {
    const QsProject *project;
    const QsWork *work;
    QsRange zoom; /* the part of the x axis on show, to be sampled finely; NaN ends for all of it */
    QsRun *run;
} QsRequest;

typedef enum {
    QS_STUDY_USES_LOAD = 1 << 0, /* these three show the shared option's control */
    QS_STUDY_USES_D = 1 << 1,
    QS_STUDY_USES_OVERHEAD = 1 << 2,
    QS_STUDY_USES_CLUSTER = 1 << 3,  /* workers, speeds, balancers and the rest of them */
    QS_STUDY_ZOOM_COMPUTES = 1 << 4, /* compute() reads the zoom; present() always may */
    QS_STUDY_OWN_ARRIVALS = 1 << 5,  /* it deals with bursty traces itself: add no warning */
    QS_STUDY_USES_TRAFFIC = 1 << 6,  /* it reads "traffic" itself */
    QS_STUDY_OF_TRACE = 1 << 7,      /* it describes the trace, so no cluster is missed */
    QS_STUDY_OWN_SPEEDS = 1 << 8,    /* it has a list of its own, so the cluster's is not missed */
} QsStudyFlags;

#define QS_KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct {
    const char *key;
    const char *label;       /* untranslated */
    const char *explanation; /* untranslated: plain words, with the model's assumptions */
    guint flags;
    const QsOption *options; /* ends with a NULL key */
    /* The few controls that come before the job sizes, in order. The others are folded away. */
    const char *const *main_keys;

    /* The slow part. Returns immutable numbers in a g_atomic_rc_box, which clear() empties. */
    gpointer (*compute)(const QsRequest *request, GError **error);
    GDestroyNotify clear;
    /* The quick part, which runs again when only a display option or the zoom has changed. */
    void (*present)(const QsRequest *request, gconstpointer numbers, QsReport *report);

    /* The rest may be NULL. These two give the changes, floating, for a click on a heat map and for
     * a range dragged along x; or NULL if the plot on show takes no such gesture. */
    GVariant *(*pick)(const QsProject *project, double x, double y);
    GVariant *(*select)(const QsProject *project, QsRange range);
    /* Whether the study, as it is set, depends on a shared option. It is also asked about "size",
     * and about a part of that as in "size.scv". */
    gboolean (*uses)(const QsProject *project, const char *key);
    /* Whether, as it is set, it is too slow to follow a slider. The main thread asks. */
    gboolean (*waits_for_run)(const QsProject *project);
    /* Shared options that only present() reads, such as the load on a curve over all loads. */
    const char *const *display_keys;
} QsStudy;

/* In the order of the window's list; NULL past the last. */
const QsStudy *qs_study_at(gsize index);
/* The heading of the group that begins with this study in that list, or NULL. */
const char *qs_study_opens_group(const QsStudy *study);
const QsStudy *qs_project_study(const QsProject *project);
gboolean qs_project_waits_for_run(const QsProject *project);
/* TRUE for the shared options and the study's own. */
gboolean qs_study_reads_option(const QsStudy *study, const QsOption *option);
/* Whether its numbers, and not only how they are shown, may depend on the option. */
gboolean qs_study_computes_from(const QsStudy *study, const QsOption *option);
/* Whether the option goes into the question of the project's study, and its control on screen. */
gboolean qs_study_takes_option(const QsProject *project, const QsOption *option);
gboolean qs_study_shows_option(const QsProject *project, const QsOption *option);
/* The same for one parameter of the sizes' family, or for "mean". */
gboolean qs_study_shows_size_part(const QsProject *project, const char *part);

/* Called on a worker thread, one call at a time. The report is borrowed. */
typedef void (*QsDraftFunc)(const QsReport *draft, gpointer data);

/* Runs the project's study; it blocks. The previous report, which may be NULL, lends its numbers
 * if they still hold. With no draft function, studies skip their drafts. */
QsReport *qs_study_run(const QsProject *project, QsRange zoom, const QsReport *previous,
                       const QsWork *work, QsDraftFunc on_draft, gpointer data, GError **error);
/* Whether the report's numbers hold for this project, so that running again costs nothing. A
 * draft's do not, unless its study waits for Run: what a stopped run found can still be looked at.
 */
gboolean qs_report_holds_for(const QsReport *report, const QsProject *project);

#define QS_DRAFT_INTERVAL (150 * G_TIME_SPAN_MILLISECOND)

/* For compute(): shows numbers that are coarse or incomplete. Takes the box. */
gboolean qs_request_wants_drafts(const QsRequest *request);
void qs_request_publish(const QsRequest *request, gpointer numbers);

/* If the arrivals of the project's trace are far from Poisson, says so and offers to replay them.
 */
void qs_report_warn_of_bursts(QsReport *report, const QsProject *project);

/* If the project's sizes are those of a log: whether they hold a queue, and any doubt of them. */
void qs_report_warn_of_log(QsReport *report, const QsProject *project);

/* A shell command that draws the project's figure with queuescope-cli. A trace's jobs can come only
 * from the saved project, so the command then names that file; its path may be NULL. */
char *qs_project_command(const QsProject *project, const char *path);
/* The options that have a flag in that command; the others go through --set. */
extern const char *const qs_figure_flag_keys[];
