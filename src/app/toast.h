#pragma once

#include <adwaita.h>

/* A toast whose title is plain text, whatever it holds. */
AdwToast *qs_toast_new(const char *text);
