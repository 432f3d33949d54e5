# SPDX-License-Identifier: GPL-3.0-or-later
# The baseline for bench-routing.c: Lindley's recursion for two servers of speeds 1 and 3, with
# exponential sizes and Poisson arrivals at load 0.8. The random numbers are drawn once, as vectors,
# and the loop is in a function, so that R compiles it.
#
# Usage: Rscript routing-lindley.R JOBS
# Prints the seconds that the sweep took, and then the mean wait at each of 11 splits.

mean_wait <- function(share, gaps, sizes, draws) {
  first <- 0
  second <- 0
  waited <- 0
  for (i in seq_along(gaps)) {
    first <- max(first - gaps[i], 0)
    second <- max(second - gaps[i], 0)
    if (draws[i] < share) {
      waited <- waited + first
      first <- first + sizes[i]
    } else {
      waited <- waited + second
      second <- second + sizes[i] / 3
    }
  }
  waited / length(gaps)
}

sweep_splits <- function(jobs) {
  gaps <- rexp(jobs, 3.2)
  sizes <- rexp(jobs)
  draws <- runif(jobs)
  vapply(seq(0.16, 0.26, by = 0.01), mean_wait, 0, gaps, sizes, draws)
}

jobs <- as.numeric(commandArgs(trailingOnly = TRUE)[1])
set.seed(1)
seconds <- Inf
for (attempt in 1:3) {
  seconds <- min(seconds, system.time(waits <- sweep_splits(jobs))[["user.self"]])
}
cat(seconds, waits, sep = "\n")
