// SPDX-License-Identifier: GPL-3.0-or-later
/* A project file is refused with a reason, or opens and then survives saving. */
#include "fuzz/fuzz.h"
#include "study/project/file.h"

#include <gsl/gsl_errno.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    g_autoptr(GError) error = NULL;
    gsl_set_error_handler_off();
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    g_autoptr(QsProject) project = qs_project_decode(bytes, &error);
    if (!project) {
        g_assert_true(g_utf8_validate(error->message, -1, NULL));
        return 0;
    }

    g_autoptr(GBytes) saved = qs_project_encode(project);
    g_autoptr(QsProject) reopened = qs_project_decode(saved, &error);
    g_assert_no_error(error);
    g_autoptr(GBytes) saved_again = qs_project_encode(reopened);
    g_assert_true(g_bytes_equal(saved, saved_again));
    return 0;
}
