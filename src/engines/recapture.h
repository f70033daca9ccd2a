/* A low estimate of how many states an exact engine would meet, by capture and recapture.
 *
 * Random runs meet only likely states, but most states of a large instance are unlikely ones. So
 * this goes through the layers of states as a breadth-first search would, and from each layer
 * follows only some of the distinct states found. It does so twice, independently. If the two
 * searches find a and b states of one layer and group, and c of them in common, then that has about
 * a b / (c + 1) states. Where some are found more easily than others, c is larger and the estimate
 * lower. */
#ifndef RH_ENGINES_RECAPTURE_H
#define RH_ENGINES_RECAPTURE_H

#include "base/options.h"
#include "graph/graph.h"

enum { RH_RECAPTURE_WORDS = RH_BITGRAPH_MAX + 2 };

typedef struct rh_found_state {
    uint64_t hash; /* equal for states that the engine counts as one, as the next two are */
    int layer;     /* at most RH_BITGRAPH_MAX, and lower after each arrival */
    int group;     /* under 64; the states of one group should be about equally likely */
    size_t length;
    uint64_t words[RH_RECAPTURE_WORDS];
} rh_found_state;

typedef struct rh_state_space {
    const void *context;
    /* The vertices that can arrive next. It may leave out any. */
    rh_set (*arrivals)(const void *context, const uint64_t *words, size_t length);
    /* The state after one of them has. Returns false if the engine keeps no such state. */
    bool (*next)(const void *context, const uint64_t *words, size_t length, int v,
                 rh_found_state *next);
} rh_state_space;

/* Follows `width` states of each layer, and stops once *states is past `enough`. It is the same on
 * every run. */
rh_status rh_recapture(const rh_state_space *space, const rh_found_state *start, size_t width,
                       double enough, const rh_options *options, double *states);

#endif
