// SPDX-License-Identifier: GPL-3.0-or-later
/* What a user can have on show: every example, and every panel with each of its plots. */
#pragma once

#include "study/study.h"

typedef void QsSceneFunc(const QsProject *project);

/* Adds a test for each scene. Simulations are cut short. Under -m thorough, every panel is tried
 * with no trace, with a log and with sizes alone, and only then are the paths added that match the
 * regular expression `slow`. */
void qs_test_add_scenes(const char *prefix, QsSceneFunc *check, const char *slow);
