// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/init.h"

#include "config.h"

#include <glib/gi18n.h>
#include <gsl/gsl_errno.h>
#include <locale.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#define MAX_HEAP_BLOCK (4 << 20)
#define KEPT_FREE_BYTES (16 << 20)

void qs_init(void)
{
    /* The variable lets an uninstalled build find its translations. */
    const char *locale_dir = g_getenv("QUEUESCOPE_LOCALEDIR");

    setlocale(LC_ALL, "");
    bindtextdomain(GETTEXT_PACKAGE, locale_dir ? locale_dir : QS_LOCALEDIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
    gsl_set_error_handler_off();
#ifdef __GLIBC__
    /* Solvers free megabytes and ask for them again at once. Handing them back to the kernel each
     * time took a third of a sweep's time. */
    mallopt(M_MMAP_THRESHOLD, MAX_HEAP_BLOCK);
    mallopt(M_TRIM_THRESHOLD, KEPT_FREE_BYTES);
#endif
}
