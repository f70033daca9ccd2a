/* The two searches of recapture.h, side by side. */
#include "engines/recapture.h"

#include "base/array.h"
#include "base/intern.h"
#include "base/random.h"

#include <stdlib.h>

enum { GROUPS = 64 };

/* A state that a search has found, with the way to make it again. */
typedef struct sighting {
    uint64_t name; /* its hash, with its group in the low bits */
    uint32_t parent, vertex;
} sighting;

typedef struct layer {
    sighting *found;
    size_t count, room;
    size_t in_group[GROUPS];
} layer;

typedef struct search {
    const rh_state_space *space;
    rh_random random;
    rh_intern followed;
    layer layers[RH_BITGRAPH_MAX + 1];
} search;

static rh_status follow(search *s, const rh_found_state *state) {
    uint32_t parent;
    RH_TRY(rh_intern_put(&s->followed, state->words, state->length, &parent));
    rh_set arrivals = s->space->arrivals(s->space->context, state->words, state->length);
    for (; arrivals; arrivals &= arrivals - 1) {
        rh_found_state next;
        int v = rh_set_first(arrivals);
        if (!s->space->next(s->space->context, state->words, state->length, v, &next))
            continue;
        layer *l = &s->layers[next.layer];
        if (l->count == l->room)
            RH_TRY(RH_RESERVE(l->found, l->room, 2 * l->count + 64));
        l->found[l->count++] =
            (sighting){next.hash * GROUPS + (uint64_t)next.group, parent, (uint32_t)v};
    }
    return RH_OK;
}

/* Drops the repeats from both searches' layers, and estimates the layer's states. */
static rh_status compare(layer *first, layer *second, double *states) {
    rh_intern names = {0};
    size_t common[GROUPS] = {0}, in_first = 0;
    bool *again = calloc(first->count + 1, sizeof *again);
    rh_status status = again ? RH_OK : rh_no_memory();
    for (layer *l = first; l; l = l == first ? second : NULL) {
        size_t kept = 0;
        for (size_t k = 0; k < l->count && status == RH_OK; k++) {
            size_t known = names.count, group = l->found[k].name % GROUPS;
            uint32_t number;
            status = rh_intern_put(&names, &l->found[k].name, 1, &number);
            bool recaptured = status == RH_OK && number < in_first && !again[number];
            if (recaptured) {
                again[number] = true;
                common[group]++;
            }
            if (recaptured || names.count > known) {
                l->found[kept++] = l->found[k];
                l->in_group[group]++;
            }
        }
        l->count = kept;
        in_first = names.count;
    }
    for (int g = 0; g < GROUPS; g++)
        *states += (double)(first->in_group[g] + 1) * (double)(second->in_group[g] + 1) /
                       (double)(common[g] + 1) -
                   1;
    free(again);
    rh_intern_clear(&names);
    return status;
}

/* The most states to follow from a group, so that they are about `width` in all. */
static double quota(const layer *l, size_t width) {
    double most = 0;
    for (int round = 0; round < 8; round++) {
        double taken = 0, open = 0;
        for (int g = 0; g < GROUPS; g++) {
            taken += (double)l->in_group[g] < most ? (double)l->in_group[g] : most;
            open += (double)l->in_group[g] > most;
        }
        most += open > 0 ? ((double)width - taken) / open : 0;
    }
    return most;
}

static rh_status follow_some(search *s, layer *l, size_t width) {
    double most = quota(l, width);
    for (const sighting *seen = l->found; seen < l->found + l->count; seen++) {
        if (rh_random_below(&s->random, (int)l->in_group[seen->name % GROUPS]) >= most)
            continue;
        size_t length;
        rh_found_state state;
        const uint64_t *parent = rh_intern_get(&s->followed, seen->parent, &length);
        s->space->next(s->space->context, parent, length, (int)seen->vertex, &state);
        RH_TRY(follow(s, &state));
    }
    free(l->found);
    l->found = NULL;
    return RH_OK;
}

static rh_status run(search *pair, const rh_found_state *start, size_t width, double enough,
                     const rh_options *options, double *states) {
    for (int side = 0; side < 2; side++)
        RH_TRY(follow(&pair[side], start));
    for (int k = start->layer - 1; k >= 0 && *states <= enough; k--) {
        RH_TRY(compare(&pair[0].layers[k], &pair[1].layers[k], states));
        for (int side = 0; side < 2; side++)
            RH_TRY(follow_some(&pair[side], &pair[side].layers[k], width));
        RH_TRY(rh_options_poll(options));
    }
    return RH_OK;
}

rh_status rh_recapture(const rh_state_space *space, const rh_found_state *start, size_t width,
                       double enough, const rh_options *options, double *states) {
    search *pair = calloc(2, sizeof *pair);
    if (!pair)
        return rh_no_memory();
    for (uint64_t side = 0; side < 2; side++) {
        pair[side].space = space;
        pair[side].random = rh_random_stream(0, "recapture", side);
    }
    *states = 1;
    rh_status status = run(pair, start, width, enough, options, states);
    for (search *s = pair; s < pair + 2; s++) {
        rh_intern_clear(&s->followed);
        for (int k = 0; k <= RH_BITGRAPH_MAX; k++)
            free(s->layers[k].found);
    }
    free(pair);
    return status;
}
