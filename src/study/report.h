// SPDX-License-Identifier: GPL-3.0-or-later
/* A study's answer, ready to show. All text is translated plain text, never markup. */
#pragma once

#include "model/error.h"
#include "plot/figure.h"
#include "study/project/project.h"

/* Something that the user can do with one click: a button. */
typedef struct {
    char *label;
    GVariant *changes;     /* for qs_project_apply(); may be NULL */
    char *copy;            /* text for the clipboard; may be NULL */
    const char *activates; /* the name of one of the window's actions; may be NULL */
    gboolean run;          /* after the changes, start a study that waits for Run */
    gboolean suggested;    /* it is what the finding recommends */
    int row;               /* the table row that it belongs to, or −1 */
} QsAction;

typedef struct QsComputed QsComputed;
QS_DECLARE_SHARED(QsComputed, qs_computed)

/* Immutable once it has been returned. */
typedef struct {
    char *finding;        /* one sentence */
    char *method;         /* how it was computed; may be NULL */
    char *accuracy;       /* how far the numbers may be off, which stays in sight; may be NULL */
    GPtrArray *warnings;  /* sentences */
    guint n_cautions;     /* so many of the first warnings must be read before the finding */
    QsFigure *figure;     /* NULL if there is nothing to draw; the finding then says why */
    GPtrArray *table;     /* of GStrv: the headings, then the rows, each led by its name */
    GPtrArray *actions;   /* of QsAction */
    gboolean draft;       /* a better report is on its way */
    QsKeptResult *kept;   /* a result that is worth saving with the project; may be NULL */
    QsComputed *computed; /* what qs_study_run() may use again */
} QsReport;

QsReport *qs_report_new(void);
QS_DECLARE_SHARED(QsReport, qs_report)

/* The method and then the accuracy, as one paragraph; NULL if there is neither. */
char *qs_report_method_and_accuracy(const QsReport *report);

/* A sentence that is already there is not added again. */
#define qs_report_warn(report, ...) qs_sentences_printf((report)->warnings, __VA_ARGS__)

/* Starts a table row, the first being the headings, and adds cells to it. */
void qs_report_add_row(QsReport *report, const char *name);
void qs_report_add_cells(QsReport *report, ...) G_GNUC_NULL_TERMINATED;
void qs_report_add_cell(QsReport *report, const char *text);
void qs_report_take_cell(QsReport *report, char *text);

/* The changes are floating or NULL, as from g_variant_new_parsed("{'load': <%d>}", load). */
QsAction *qs_report_add_action(QsReport *report, const char *label, GVariant *changes);
/* Takes a balancer's setting, and offers to copy it. With NULL there is no offer. */
void qs_report_offer_setting(QsReport *report, char *setting, int row, gboolean suggested);
