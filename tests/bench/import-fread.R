# SPDX-License-Identifier: GPL-3.0-or-later
# Reads a trace with data.table and summarises it as `queuescope-cli trace` does.
# Prints the least time of several runs, then the number of jobs, mean, SCV, maximum and span.
suppressMessages(library(data.table))
arguments <- commandArgs(trailingOnly = TRUE)
setDTthreads(2)

summarise <- function(path) {
  jobs <- fread(path, select = c("arrival", "duration"), nThread = 2, showProgress = FALSE)
  count <- nrow(jobs)
  average <- mean(jobs$duration)
  scv <- var(jobs$duration) * (count - 1) / count / average^2
  span <- as.numeric(max(jobs$arrival)) - as.numeric(min(jobs$arrival))
  c(count, average, scv, max(jobs$duration), span)
}

least <- Inf
for (run in seq_len(as.integer(arguments[2]))) {
  least <- min(least, system.time(summary <- summarise(arguments[1]))[["elapsed"]])
}
cat(sprintf("%.17g", c(least, summary)), "\n")
