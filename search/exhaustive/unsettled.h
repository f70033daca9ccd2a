/* The unsettled graphs of a class: the few that no bound has ruled out. Up to isomorphism, every
 * graph that is not above the ceiling is among them; so may be others, even from outside the class.
 * With their list, a sweep follows only the branches of geng's tree that lead to one. */
#ifndef RH_SEARCH_EXHAUSTIVE_UNSETTLED_H
#define RH_SEARCH_EXHAUSTIVE_UNSETTLED_H

#include "search/exhaustive/subgraph_bounds.h"

enum { RH_UNSETTLED_MIN = 4 };

typedef struct rh_unsettled rh_unsettled;

/* For graphs on n vertices, from RH_UNSETTLED_MIN to RH_SMALL_MAX. The options must outlive it.
 * NULL without memory.
 */
rh_unsettled *rh_unsettled_new(const rh_options *options, int n);
void rh_unsettled_free(rh_unsettled *list);

/* Adds a graph, which may be there already. Threads may add at once. */
rh_status rh_unsettled_add(rh_unsettled *list, const rh_bitgraph *graph);

/* Adds the unsettled graphs, from the table for n - 2 vertices. */
rh_status rh_unsettled_fill(rh_unsettled *list, const rh_options *options,
                            const rh_subgraph_table *table, const rh_thresholds *thresholds);

/* Ends the adding. The functions below come after it. */
rh_status rh_unsettled_finish(rh_unsettled *list);

/* The graphs, in an order that does not depend on how they were added. */
size_t rh_unsettled_count(const rh_unsettled *list);
void rh_unsettled_get(const rh_unsettled *list, size_t index, rh_bitgraph *graph);

/* False only if the graph is not listed, and geng makes no listed graph of it. */
bool rh_unsettled_reached_from(const rh_unsettled *list, const rh_bitgraph *graph);

#endif
