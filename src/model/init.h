// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/* Call once, first thing in main(): sets the locale and translations, and makes GSL return its
 * errors rather than abort. */
void qs_init(void);
