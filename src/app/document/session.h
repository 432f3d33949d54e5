// SPDX-License-Identifier: GPL-3.0-or-later
/* Keeps a document's state on disk as it changes, and brings it back at the next start. */
#pragma once

#include "app/document/document.h"
#include "app/document/state-file.h"

#define QS_TYPE_SESSION (qs_session_get_type())
G_DECLARE_FINAL_TYPE(QsSession, qs_session, QS, SESSION, GObject)

QsSession *qs_session_new(QsDocument *document, const char *folder);

/* Puts a stored state, if there is one, into the document. Nothing is written before the
 * first call has finished. On failure the last state has been set aside. */
void qs_session_restore_async(QsSession *self, QsStateSlot slot, GAsyncReadyCallback callback,
                              gpointer data);
/* Fails with G_IO_ERROR_BUSY if the state was not tried, because the last try never ended. */
gboolean qs_session_restore_finish(QsSession *self, GAsyncResult *result, GError **error);
/* Whether a state that was set aside is waiting to be restored. */
gboolean qs_session_has_set_aside(QsSession *self);
/* The restored state has been seen to work. */
void qs_session_trust(QsSession *self);

/* Writes what has not been written yet. The result says whether the next start will restore the
 * document, which it will not if the write failed or if another window keeps its state there. */
void qs_session_flush_async(QsSession *self, GAsyncReadyCallback callback, gpointer data);
gboolean qs_session_flush_finish(QsSession *self, GAsyncResult *result);
