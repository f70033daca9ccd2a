/* What a sweep of a class prepares for all its pruners: under a low ceiling a list of unsettled
 * graphs, and otherwise a table of subgraphs. */
#ifndef RH_SEARCH_EXHAUSTIVE_PRUNING_BOUNDS_H
#define RH_SEARCH_EXHAUSTIVE_PRUNING_BOUNDS_H

#include "search/exhaustive/unsettled.h"

/* Starts zeroed, and has one of the two at most. */
typedef struct rh_pruning_bounds {
    rh_unsettled *unsettled;
    rh_subgraph_table *table;
} rh_pruning_bounds;

/* Where sweeps of one class share their list of unsettled graphs. */
typedef struct rh_unsettled_store {
    /* Adds the stored graphs, if they were listed under these thresholds or higher ones. */
    rh_status (*load)(rh_unsettled *list, const rh_thresholds *thresholds, bool *loaded,
                      void *context);
    rh_status (*save)(const rh_unsettled *list, const rh_thresholds *thresholds, void *context);
    void *context;
} rh_unsettled_store;

/* `store` may be NULL. The options must outlive the bounds. */
rh_status rh_pruning_bounds_prepare(rh_pruning_bounds *bounds, const rh_options *options,
                                    const rh_graph_class *graphs, const rh_thresholds *thresholds,
                                    const rh_unsettled_store *store);
void rh_pruning_bounds_clear(rh_pruning_bounds *bounds);

#endif
