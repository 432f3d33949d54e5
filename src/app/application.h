// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gio/gio.h>

GApplication *qs_application_new(void);
