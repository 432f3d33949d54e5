// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/application.h"
#include "model/init.h"

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    qs_init();

    const int status = g_application_run(qs_application_new(), argc, argv);
    /* A thread may still be drawing a plot, and HarfBuzz's exit handlers free what it reads. */
    (void)fflush(NULL);
    _Exit(status);
}
