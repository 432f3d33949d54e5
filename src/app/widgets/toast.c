// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/widgets/toast.h"

AdwToast *qs_toast_new(const char *text)
{
    g_autofree char *markup = g_markup_escape_text(text, -1);
    return adw_toast_new(markup);
}
