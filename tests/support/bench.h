// SPDX-License-Identifier: GPL-3.0-or-later
/* Benchmarks report ratios taken within one run. A missed target is printed, and is no failure. */
#pragma once

#include <glib.h>

/* The least wall-clock time of so many calls, in seconds. */
double qs_bench_time(void (*work)(gpointer data), gpointer data, guint repeats);
/* The processor time of all threads so far, in seconds. */
double qs_bench_processor_time(void);

/* The most memory that the process has held so far. */
double qs_bench_peak_bytes(void);

/* Runs a script of tests/bench under an interpreter, with NULL-terminated arguments, and returns
 * the numbers that it prints, as doubles. A failure ends the benchmark. */
GArray *qs_bench_script(const char *interpreter, const char *script, ...) G_GNUC_NULL_TERMINATED;

void qs_bench_at_least(const char *what, double value, const char *unit, double target);
void qs_bench_at_most(const char *what, double value, const char *unit, double target);
void qs_bench_note(const char *what, double value, const char *unit);
