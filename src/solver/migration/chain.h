// SPDX-License-Identifier: GPL-3.0-or-later
/* One server's queue when waiting jobs are taken from it at a rate g, for phase-type sizes of mean
 * 1. Stealing and sharing both lead to it, with g = (1 − λ)r. */
#pragma once

#include "model/work.h"
#include "solver/phase-type/law.h"

typedef struct {
    const QsPhLaw *law; /* borrowed */
    double load, removal_rate;
    double *factors;               /* of λ·R⁻¹, for the rate matrix R */
    double waiting[QS_MAX_PHASES]; /* the servers with waiting jobs, by phase */
} QsMigrationChain;

QsMigrationChain *qs_migration_chain_new(const QsPhLaw *law, double load, double removal_rate,
                                         const QsWork *work, GError **error);
void qs_migration_chain_free(QsMigrationChain *chain);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsMigrationChain, qs_migration_chain_free)

/* From the servers with k jobs or more, by phase, to those with k + 1 or more. */
void qs_migration_chain_step(const QsMigrationChain *chain, double *at_least);
/* The rounding error is absolute. */
double qs_migration_chain_mean_wait(const QsMigrationChain *chain, double *rounding_error);
