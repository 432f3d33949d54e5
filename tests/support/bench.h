// SPDX-License-Identifier: GPL-3.0-or-later
/* Benchmarks report ratios taken within one run. A missed target makes them fail. */
#pragma once

#include <glib.h>

/* The least processor time of so many calls, in seconds. Other programs hardly disturb it. */
double qs_bench_cost(void (*work)(gpointer data), gpointer data, guint repeats);
/* The least time by the clock, for work that waits or that gains from a second core. */
double qs_bench_time(void (*work)(gpointer data), gpointer data, guint repeats);
/* The processor time so far of all threads, and of programs that were waited for, in seconds. */
double qs_bench_processor_time(void);

/* The most memory that the process has held so far. */
double qs_bench_peak_bytes(void);

/* Runs a script of tests/bench under an interpreter, with NULL-terminated arguments, and returns
 * the numbers that it prints, as doubles. A failure ends the benchmark. */
GArray *qs_bench_script(const char *interpreter, const char *script, ...) G_GNUC_NULL_TERMINATED;

void qs_bench_at_least(const char *what, double value, const char *unit, double target);
void qs_bench_at_most(const char *what, double value, const char *unit, double target);
void qs_bench_note(const char *what, double value, const char *unit);
/* For main() to return: a failure if any target was missed. */
int qs_bench_status(void);
