/* Decides which graphs of a very large class are worth a hunt, from their placements. The decision
 * depends on a sample of the class and on the graph, so threads and shards agree on it. */
#ifndef RH_SEARCH_NODE_WEIGHTS_SHORTLIST_H
#define RH_SEARCH_NODE_WEIGHTS_SHORTLIST_H

#include "search/node_weights/placement.h"

enum { RH_SHORTLIST_ROUNDS = 5, RH_SHORTLIST_SAMPLE = 8192 };

/* Never changed once made, so threads may share it. */
typedef struct rh_shortlist {
    rh_profiles profiles;
    int sampled;
    /* For each profile, the sample's scores after one round, ascending. */
    float scores[RH_MOST_PROFILES][RH_SHORTLIST_SAMPLE];
    double thresholds[RH_SHORTLIST_ROUNDS]; /* the highest priority that passes each round */
} rh_shortlist;

/* How far one graph has come. */
typedef struct rh_placed_graph {
    rh_placement best[RH_MOST_PROFILES];
    double priority; /* the lower, the more promising */
    int passed;      /* rounds; a graph that passes all is on the shortlist */
} rh_placed_graph;

/* Makes the profiles, and sets the thresholds from a sample of at most RH_SHORTLIST_SAMPLE graphs
 * of one size. placed[k] becomes what rh_shortlist_try gives for sample[k]. */
rh_status rh_shortlist_init(rh_shortlist *list, const rh_options *options, const rh_phi *phi,
                            const rh_local_settings *local, const rh_bitgraph *sample, int count,
                            rh_placed_graph *placed);

/* Runs rounds of rh_place for as long as the graph passes them. */
void rh_shortlist_try(const rh_shortlist *list, const rh_bitgraph *graph, rh_placed_graph *placed);

/* RH_SCORE_LANES starts for a hunt: the most promising placements, the best of them most often. */
void rh_shortlist_starts(const rh_shortlist *list, const rh_placed_graph *placed,
                         rh_weighting *starts);

/* The placement with the least score. */
rh_weighting rh_shortlist_hardest(const rh_shortlist *list, const rh_placed_graph *placed);

#endif
