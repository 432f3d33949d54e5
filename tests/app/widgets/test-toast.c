// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/widgets/toast.h"
#include "support/support.h"

static void test_markup_stays_text(void)
{
    g_autoptr(AdwToast) toast = qs_toast_new("Saved <b>a&b</b>");
    g_autofree char *shown = NULL;

    g_assert_true(pango_parse_markup(adw_toast_get_title(toast), -1, 0, NULL, &shown, NULL, NULL));
    g_assert_cmpstr(shown, ==, "Saved <b>a&b</b>");
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    adw_init();
    g_test_add_func("/toast/markup-stays-text", test_markup_stays_text);
    return g_test_run();
}
