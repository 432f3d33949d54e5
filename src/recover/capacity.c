// SPDX-License-Identifier: GPL-3.0-or-later
#include "recover/capacity.h"

#include "recover/likelihood.h"

#include <math.h>

#define MAX_ROUNDS 4

typedef struct {
    QsCapacity capacity;
    double score;
} Trial;

typedef struct {
    QsLikelihood likelihood;
    GArray *trials;
    guint peak; /* so many workers or cores are as good as unlimited */
    const QsWork *work;
} Search;

/* The models in which one count varies: a 0 stands for it. */
typedef QsCapacity Line;

static Trial try(Search *search, Line line, guint count)
{
    const guint workers = MIN(line.workers ? line.workers : count, search->peak);
    Trial trial = {{workers, MIN(line.cores ? line.cores : count, workers)}, 0};
    for (guint i = 0; i < search->trials->len; i++) {
        const Trial *known = &g_array_index(search->trials, Trial, i);
        if (known->capacity.workers == workers && known->capacity.cores == trial.capacity.cores)
            return *known;
    }
    if (!qs_work_cancelled(search->work, NULL))
        trial.score = qs_likelihood_of(&search->likelihood, trial.capacity);
    g_array_append_val(search->trials, trial);
    return trial;
}

static guint first_of(const Search *search, Line line)
{
    return CLAMP(line.cores, 1, search->peak);
}

static guint last_of(const Search *search, Line line)
{
    return line.workers ? MIN(line.workers, search->peak) : search->peak;
}

/* Over a coarse grid, then in ever smaller steps about the best. */
static Trial best_on(Search *search, Line line)
{
    const guint first = first_of(search, line), last = last_of(search, line);
    guint best = last;
    for (guint count = first; count < last; count += (count + 1) / 2)
        if (try(search, line, count).score > try(search, line, best).score)
            best = count;
    for (guint step = (best + 3) / 4; step > 0;) {
        const double score = try(search, line, best).score;
        if (best >= first + step && try(search, line, best - step).score > score)
            best -= step;
        else if (best + step <= last && try(search, line, best + step).score > score)
            best += step;
        else
            step /= 2;
    }
    return try(search, line, best);
}

static Trial better(Trial a, Trial b)
{
    return b.score > a.score ? b : a;
}

static Trial climb_from(Search *search, Trial trial)
{
    for (int round = 0; round < MAX_ROUNDS; round++) {
        const double before = trial.score;
        trial = better(trial, best_on(search, (Line){trial.capacity.workers, 0}));
        trial = better(trial, best_on(search, (Line){0, trial.capacity.cores}));
        if (trial.score == before)
            break;
    }
    return trial;
}

/* The count nearest to `end` that scores at least `floor`, as `from` does. */
static guint furthest(Search *search, Line line, guint from, guint end, double floor)
{
    if (try(search, line, end).score >= floor)
        return end;
    for (guint step = 1; from + 1 != end && end + 1 != from && from != end; step *= 2) {
        const guint reach = MIN(step, (MAX(from, end) - MIN(from, end)) / 2);
        const guint count = end > from ? from + reach : from - reach;
        *(try(search, line, count).score >= floor ? &from : &end) = count;
        step = reach;
    }
    return from;
}

static void explore(Search *search, Line line, guint from, double floor)
{
    furthest(search, line, from, first_of(search, line), floor);
    furthest(search, line, from, last_of(search, line), floor);
}

static QsCertainty certainty_of(const Search *search, gboolean of_workers, double floor)
{
    QsCertainty certainty = {QS_SURENESS_SURE, G_MAXUINT, 0};
    for (guint i = 0; i < search->trials->len; i++) {
        const Trial *trial = &g_array_index(search->trials, Trial, i);
        const guint count = of_workers ? trial->capacity.workers : trial->capacity.cores;
        if (trial->score >= floor) {
            certainty.least = MIN(certainty.least, count);
            certainty.most = MAX(certainty.most, count);
        }
    }
    if (certainty.most == search->peak)
        return (QsCertainty){QS_SURENESS_AT_LEAST, certainty.least, QS_UNLIMITED_WORKERS};
    if (certainty.least < certainty.most)
        certainty.sureness = QS_SURENESS_LIKELY;
    return certainty;
}

/* A core for each worker, or no limit on the workers, unless the log rules both out. */
static Trial best_of_all(Search *search)
{
    const Trial own = best_on(search, (Line){0, 0});
    const Trial shared = best_on(search, (Line){QS_UNLIMITED_WORKERS, 0});
    const Trial simple = shared.score > own.score + QS_DECISIVE / 2 ? shared : own;
    const Trial any = better(climb_from(search, own), climb_from(search, shared));
    return any.score > simple.score + QS_DECISIVE ? any : simple;
}

QsCapacityFound qs_find_capacity(const QsStays *stays, QsCapacity given, const QsWork *work)
{
    const QsCertainty as_given = {.sureness = QS_SURENESS_GIVEN};
    if (given.workers && given.cores)
        return (QsCapacityFound){
            {given.workers, MIN(given.cores, given.workers)}, as_given, as_given};

    g_autoptr(GArray) trials = g_array_new(FALSE, FALSE, sizeof(Trial));
    Search search = {qs_likelihood_new(stays), trials, MIN(stays->peak, QS_MAX_WORKERS), work};
    const gboolean is_free = !given.workers && !given.cores;
    Trial best = is_free ? best_of_all(&search) : best_on(&search, given);
    const double floor = best.score - QS_DECISIVE;
    const QsCapacity top = best.capacity;
    if (!given.workers)
        explore(&search, (Line){0, top.cores}, top.workers, floor);
    if (!given.cores)
        explore(&search, (Line){top.workers, 0}, top.cores, floor);
    if (is_free && top.workers == top.cores)
        explore(&search, given, top.workers, floor);

    /* Where no job need have been held up, the fewest workers that fit are the cautious answer. */
    const gboolean shows_no_queue = try(&search, given, search.peak).score >= floor;
    if (shows_no_queue && !given.workers)
        best = try(&search, given,
                   furthest(&search, given, search.peak, first_of(&search, given), floor));
    QsCapacityFound found = {best.capacity, certainty_of(&search, TRUE, floor),
                             certainty_of(&search, FALSE, floor)};
    if (given.workers) {
        found.capacity.workers = given.workers;
        found.workers = as_given;
        if (shows_no_queue)
            found.capacity.cores =
                given.workers == QS_UNLIMITED_WORKERS ? found.cores.least : given.workers;
    } else if (!shows_no_queue && best.capacity.workers == search.peak) {
        found.capacity.workers = QS_UNLIMITED_WORKERS;
    }
    if (given.cores) {
        found.capacity = (QsCapacity){MAX(found.capacity.workers, given.cores), given.cores};
        found.cores = as_given;
    }
    qs_likelihood_clear(&search.likelihood);
    return found;
}
