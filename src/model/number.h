/* Numbers in files, specs and command lines, which never follow the locale. */
#pragma once

#include <glib.h>

/* A finite decimal number, with nothing but spaces around it. */
gboolean qs_number_parse(const char *text, double *value);
/* The shortest of the usual forms that parses back to the same value. */
void qs_number_append(GString *text, double value);
