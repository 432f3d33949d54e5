// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/shell.h"
#include "support/support.h"

static void test_markup_stays_text(void)
{
    g_autoptr(GtkWidget) overlay = g_object_ref_sink(adw_toast_overlay_new());
    QsShell shell = {.toasts = ADW_TOAST_OVERLAY(overlay)};
    AdwToast *toast = qs_shell_toast(&shell, "Saved <b>a&b</b>", NULL, NULL);
    g_autofree char *shown = NULL;

    g_assert_true(pango_parse_markup(adw_toast_get_title(toast), -1, 0, NULL, &shown, NULL, NULL));
    g_assert_cmpstr(shown, ==, "Saved <b>a&b</b>");
    qs_shell_clear(&shell);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    adw_init();
    g_test_add_func("/toast/markup-stays-text", test_markup_stays_text);
    return g_test_run();
}
