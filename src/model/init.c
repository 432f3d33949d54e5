// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/init.h"

#include "config.h"

#include <glib/gi18n.h>
#include <gsl/gsl_errno.h>
#include <locale.h>

void qs_init(void)
{
    /* The variable lets an uninstalled build find its translations. */
    const char *locale_dir = g_getenv("QUEUESCOPE_LOCALEDIR");

    setlocale(LC_ALL, "");
    bindtextdomain(GETTEXT_PACKAGE, locale_dir ? locale_dir : QS_LOCALEDIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
    gsl_set_error_handler_off();
}
