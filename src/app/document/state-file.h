// SPDX-License-Identifier: GPL-3.0-or-later
/* The window's state on disk, between one start and the next. All of this blocks.
 *
 * A small key file holds the options and names the files of the trace and of a kept result,
 * which are written only when those change. */
#pragma once

#include "study/project/project.h"

#include <gio/gio.h>

typedef struct {
    QsProject *project;
    char *uri, *name; /* the document's; either may be NULL */
    gboolean modified;
    char *trace_file;  /* the name of the project's trace on disk, or NULL if it is not there */
    char *result_file; /* the same for its kept result */
    gboolean replaces_set_aside; /* once this is written, the state set aside can go */
} QsState;

void qs_state_free(QsState *state);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsState, qs_state_free)

typedef enum {
    QS_STATE_LAST,
    QS_STATE_SET_ASIDE, /* one that may have caused a crash */
} QsStateSlot;

/* Claims the folder for one window, until the descriptor is closed. Returns FALSE if another has
 * it. Where nothing can be locked, the descriptor is -1 and the claim stands. */
gboolean qs_state_claim(const char *folder, int *descriptor);

/* Fills in trace_file and result_file. */
gboolean qs_state_write(const char *folder, QsState *state, GError **error);
gboolean qs_state_exists(const char *folder, QsStateSlot slot);
/* NULL with no error if there is none. A state whose file has changed or gone comes back modified.
 */
QsState *qs_state_read(const char *folder, QsStateSlot slot, GError **error);

/* A restored state is on trial until it has been seen to work. If the last trial never ended, this
 * sets the state aside and returns FALSE. */
gboolean qs_state_begin_trial(const char *folder);
void qs_state_end_trial(const char *folder);
void qs_state_set_aside(const char *folder);
