// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <adwaita.h>

#define QS_TYPE_APPLICATION (qs_application_get_type())
G_DECLARE_FINAL_TYPE(QsApplication, qs_application, QS, APPLICATION, AdwApplication)

QsApplication *qs_application_new(void);
