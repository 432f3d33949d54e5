// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <adwaita.h>

/* A toast whose title is plain text, whatever it holds. */
AdwToast *qs_toast_new(const char *text);
