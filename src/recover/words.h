// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recover/recover.h"

/* How to make the product of this format, which may be NULL, log what a recovery needs. */
char *qs_log_remedy(const char *format);
