// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/application.h"
#include "model/init.h"

int main(int argc, char **argv)
{
    qs_init();

    g_autoptr(GApplication) application = qs_application_new();
    return g_application_run(application, argc, argv);
}
