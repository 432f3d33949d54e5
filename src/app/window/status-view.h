// SPDX-License-Identifier: GPL-3.0-or-later
/* Says what is being worked on or waited for, with its progress and a Run or Stop button. Work that
 * ends quickly is never mentioned. */
#pragma once

#include "app/import/import-view.h"
#include "app/worker/worker.h"

#define QS_TYPE_STATUS_VIEW (qs_status_view_get_type())
G_DECLARE_FINAL_TYPE(QsStatusView, qs_status_view, QS, STATUS_VIEW, GtkBox)

/* The reader is the import view while it reads a trace, and otherwise NULL. */
void qs_status_view_show(QsStatusView *self, QsWorker *worker, QsImportView *reader);
