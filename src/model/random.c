// SPDX-License-Identifier: GPL-3.0-or-later
/* Bits come from xoshiro256++ (Blackman and Vigna), seeded by SplitMix64. Exponential and normal
 * values come from ziggurats (Marsaglia and Tsang): the density f is covered by layers of equal
 * area, layer i spanning x < edge[i] between the heights f(edge[i]) and f(edge[i + 1]). A point
 * left of edge[i + 1] is under f for certain, which settles over 99% of draws with one comparison.
 * Bounded integers use Lemire's multiply-and-reject.
 *
 * Only the integer steps have a vector form, so no result depends on which form runs. With
 * GSL's taus2, batches of 256 take 2.7 (uniform) to 12 (exponential) times as long. */
#include "model/random.h"

#include <math.h>

#define CHUNK 256
#define LAYERS 1024
/* Where the tail starts, such that LAYERS equal layers end exactly at f = 1. */
#define EXPONENTIAL_TAIL 9.256164544265545
#define NORMAL_TAIL 4.038849846109505

#define ROTATE(x, by) (((x) << (by)) | ((x) >> (64 - (by))))

/* One step, for words and for vectors of words alike. */
#define XOSHIRO_STEP(s, result)                                                                    \
    do {                                                                                           \
        (result) = ROTATE((s)[0] + (s)[3], 23) + (s)[0];                                           \
        const __typeof__(result) shifted = (s)[1] << 17;                                           \
        (s)[2] ^= (s)[0];                                                                          \
        (s)[3] ^= (s)[1];                                                                          \
        (s)[1] ^= (s)[2];                                                                          \
        (s)[0] ^= (s)[3];                                                                          \
        (s)[2] ^= shifted;                                                                         \
        (s)[3] = ROTATE((s)[3], 45);                                                               \
    } while (0)

typedef struct {
    double edge[LAYERS + 1];
    double height[LAYERS + 1];
    double (*density)(double x);
    double (*draw_tail)(QsRandom *random);
} Ziggurat;

typedef struct {
    Ziggurat exponential, normal;
} Ziggurats;

static guint64 split_mix(guint64 *counter)
{
    guint64 z = *counter += 0x9e3779b97f4a7c15u;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9u;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebu;
    return z ^ (z >> 31);
}

void qs_random_init(QsRandom *random, guint64 seed, guint64 stream)
{
    guint64 counter = split_mix(&seed) + stream;
    counter = split_mix(&counter);
    for (gsize word = 0; word < 4; word++) {
        random->state[word] = split_mix(&counter);
        for (gsize lane = 0; lane < QS_RANDOM_LANES; lane++)
            random->lanes[word][lane] = split_mix(&counter);
    }
#ifdef __x86_64__
    random->wide = __builtin_cpu_supports("avx2") != 0;
#else
    random->wide = FALSE;
#endif
}

static guint64 next_word(QsRandom *random)
{
    guint64 word;
    XOSHIRO_STEP(random->state, word);
    return word;
}

/* Defines a function that steps every lane so many rounds, `width` lanes to an instruction. */
#define DEFINE_STEP_LANES(name, width)                                                             \
    static void name(QsRandom *random, guint64 *out, gsize rounds)                                 \
    {                                                                                              \
        typedef guint64 Vector __attribute__((vector_size(8 * (width)), aligned(8), may_alias));   \
        for (gsize lane = 0; lane < QS_RANDOM_LANES; lane += 2 * (width)) {                        \
            Vector first[4], second[4];                                                            \
            for (gsize word = 0; word < 4; word++) {                                               \
                first[word] = *(Vector *)&random->lanes[word][lane];                               \
                second[word] = *(Vector *)&random->lanes[word][lane + (width)];                    \
            }                                                                                      \
            for (gsize round = 0; round < rounds; round++) {                                       \
                Vector *words = (Vector *)&out[round * QS_RANDOM_LANES + lane];                    \
                Vector a, b;                                                                       \
                XOSHIRO_STEP(first, a);                                                            \
                XOSHIRO_STEP(second, b);                                                           \
                words[0] = a;                                                                      \
                words[1] = b;                                                                      \
            }                                                                                      \
            for (gsize word = 0; word < 4; word++) {                                               \
                *(Vector *)&random->lanes[word][lane] = first[word];                               \
                *(Vector *)&random->lanes[word][lane + (width)] = second[word];                    \
            }                                                                                      \
        }                                                                                          \
    }

/* Every x86-64 and ARM64 processor has vectors of two words. */
DEFINE_STEP_LANES(step_lanes, 2)
#ifdef __x86_64__
__attribute__((target("avx2"))) DEFINE_STEP_LANES(step_lanes_wide, 4)
#else
#define step_lanes_wide step_lanes
#endif

    static void fill_words(QsRandom *random, guint64 *out, gsize count)
{
    const gsize rounds = count / QS_RANDOM_LANES;
    if (rounds > 0)
        (random->wide ? step_lanes_wide : step_lanes)(random, out, rounds);
    for (gsize i = rounds * QS_RANDOM_LANES; i < count; i++)
        out[i] = next_word(random);
}

/* From the top 52 bits, which leaves the low ones to choose a layer and a sign. */
static double to_uniform(guint64 word)
{
    return (double)(gint64)((word >> 11) | 1) * 0x1p-53;
}

void qs_random_uniform(QsRandom *random, double *out, gsize count)
{
    guint64 words[CHUNK];
    for (gsize done = 0; done < count; done += CHUNK) {
        const gsize n = MIN(CHUNK, count - done);
        fill_words(random, words, n);
        for (gsize i = 0; i < n; i++)
            out[done + i] = to_uniform(words[i]);
    }
}

static guint32 scale_below(QsRandom *random, guint32 bits, guint32 bound, guint32 unfair)
{
    guint64 product = (guint64)bits * bound;
    while (G_UNLIKELY((guint32)product < unfair))
        product = (next_word(random) >> 32) * bound;
    return (guint32)(product >> 32);
}

void qs_random_below(QsRandom *random, guint32 bound, guint32 *out, gsize count)
{
    const guint32 unfair = -bound % bound;
    guint64 words[CHUNK];
    for (gsize done = 0; done < count; done += 2 * CHUNK) {
        const gsize n = MIN(2 * CHUNK, count - done);
        guint32 *pair = out + done;
        fill_words(random, words, (n + 1) / 2);
        for (gsize i = 0; i < n / 2; i++, pair += 2) {
            pair[0] = scale_below(random, (guint32)words[i], bound, unfair);
            pair[1] = scale_below(random, (guint32)(words[i] >> 32), bound, unfair);
        }
        if (n % 2)
            pair[0] = scale_below(random, (guint32)words[n / 2], bound, unfair);
    }
}

static double exponential_density(double x)
{
    return exp(-x);
}

static double exponential_inverse(double height)
{
    return -log(height);
}

static double exponential_tail(QsRandom *random)
{
    return EXPONENTIAL_TAIL - log(to_uniform(next_word(random)));
}

static double normal_density(double x)
{
    return exp(-x * x / 2);
}

static double normal_inverse(double height)
{
    return sqrt(-2 * log(height));
}

static double normal_tail(QsRandom *random)
{
    for (;;) {
        const double excess = -log(to_uniform(next_word(random))) / NORMAL_TAIL;
        if (-2 * log(to_uniform(next_word(random))) > excess * excess)
            return NORMAL_TAIL + excess;
    }
}

/* Layer 0 is the strip under f(tail) together with the tail, drawn as one wider rectangle. */
static void stack_layers(Ziggurat *ziggurat, double tail, double tail_area,
                         double (*inverse)(double height))
{
    const double tail_height = ziggurat->density(tail);
    const double area = tail * tail_height + tail_area;
    ziggurat->edge[0] = area / tail_height;
    ziggurat->edge[1] = tail;
    ziggurat->height[1] = tail_height;
    for (gsize i = 2; i < LAYERS; i++) {
        ziggurat->height[i] = ziggurat->height[i - 1] + area / ziggurat->edge[i - 1];
        ziggurat->edge[i] = inverse(ziggurat->height[i]);
    }
    ziggurat->edge[LAYERS] = 0;
    ziggurat->height[LAYERS] = 1;
}

static const Ziggurats *ziggurats(void)
{
    static Ziggurats tables = {
        .exponential = {.density = exponential_density, .draw_tail = exponential_tail},
        .normal = {.density = normal_density, .draw_tail = normal_tail},
    };
    static gsize built;
    if (g_once_init_enter(&built)) {
        stack_layers(&tables.exponential, EXPONENTIAL_TAIL, exp(-EXPONENTIAL_TAIL),
                     exponential_inverse);
        stack_layers(&tables.normal, NORMAL_TAIL, sqrt(G_PI / 2) * erfc(NORMAL_TAIL / G_SQRT2),
                     normal_inverse);
        g_once_init_leave(&built, 1);
    }
    return &tables;
}

static double height_in_layer(QsRandom *random, const Ziggurat *ziggurat, gsize layer)
{
    const double *height = &ziggurat->height[layer];
    return height[0] + to_uniform(next_word(random)) * (height[1] - height[0]);
}

G_NO_INLINE static double settle(QsRandom *random, const Ziggurat *ziggurat, guint64 word)
{
    for (;; word = next_word(random)) {
        const gsize layer = word % LAYERS;
        const double x = to_uniform(word) * ziggurat->edge[layer];
        if (x < ziggurat->edge[layer + 1])
            return x;
        if (layer == 0)
            return ziggurat->draw_tail(random);
        if (height_in_layer(random, ziggurat, layer) < ziggurat->density(x))
            return x;
    }
}

/* Inlined, so that the loop does not test `either_sign`. */
G_ALWAYS_INLINE static inline void draw(QsRandom *random, const Ziggurat *ziggurat,
                                        gboolean either_sign, double *out, gsize count)
{
    static const double signs[] = {1, -1};
    guint64 words[CHUNK];
    for (gsize done = 0; done < count; done += CHUNK) {
        const gsize n = MIN(CHUNK, count - done);
        fill_words(random, words, n);
        for (gsize i = 0; i < n; i++) {
            const double *edge = &ziggurat->edge[words[i] % LAYERS];
            double x = to_uniform(words[i]) * edge[0];
            if (G_UNLIKELY(x >= edge[1]))
                x = settle(random, ziggurat, words[i]);
            out[done + i] = either_sign ? signs[words[i] / LAYERS % 2] * x : x;
        }
    }
}

void qs_random_exponential(QsRandom *random, double *out, gsize count)
{
    draw(random, &ziggurats()->exponential, FALSE, out, count);
}

void qs_random_normal(QsRandom *random, double *out, gsize count)
{
    draw(random, &ziggurats()->normal, TRUE, out, count);
}
