// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gio/gio.h>

/* Replaces a file in one step, so that a full disk or a kill leaves the old one whole. It blocks.
 * A symbolic link is followed and permissions are kept. The error is a G_IO_ERROR, and a sentence
 * that names the file and the cause. */
gboolean qs_save_bytes(GFile *file, GBytes *bytes, GCancellable *cancellable, GError **error);
