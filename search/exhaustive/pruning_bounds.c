/* Chooses between a list of unsettled graphs and a table of subgraphs, and makes it. */
#include "search/exhaustive/pruning_bounds.h"

#include "search/exhaustive/tuning.h"

static rh_status fill(rh_unsettled *list, const rh_options *options, const rh_graph_class *graphs,
                      const rh_thresholds *thresholds) {
    rh_subgraph_table *table;
    RH_TRY(rh_subgraph_bounds_new(options, graphs, thresholds, graphs->n - 2, &table));
    rh_status status = rh_unsettled_fill(list, options, table, thresholds);
    rh_subgraph_table_free(table);
    return status;
}

static rh_status make_list(rh_unsettled *list, const rh_options *options,
                           const rh_graph_class *graphs, const rh_thresholds *thresholds,
                           const rh_unsettled_store *store) {
    bool loaded = false;
    if (store)
        RH_TRY(store->load(list, thresholds, &loaded, store->context));
    if (!loaded)
        RH_TRY(fill(list, options, graphs, thresholds));
    RH_TRY(rh_unsettled_finish(list));
    return store && !loaded ? store->save(list, thresholds, store->context) : RH_OK;
}

rh_status rh_pruning_bounds_prepare(rh_pruning_bounds *bounds, const rh_options *options,
                                    const rh_graph_class *graphs, const rh_thresholds *thresholds,
                                    const rh_unsettled_store *store) {
    int n = graphs->n;
    if (n < RH_UNSETTLED_MIN || n > RH_SMALL_MAX)
        return RH_OK;
    if (thresholds->ceiling < UNSETTLED_BELOW && (n >= UNSETTLED_FROM || store)) {
        bounds->unsettled = rh_unsettled_new(options, n);
        return bounds->unsettled ? make_list(bounds->unsettled, options, graphs, thresholds, store)
                                 : rh_no_memory();
    }
    /* Without a ceiling the largest table would hold every graph of its size, and prove little. */
    int largest = thresholds->ceiling < 1 ? RH_FORM_MAX : RH_FORM_MAX - 1;
    return rh_subgraph_bounds_new(options, graphs, thresholds, largest < n ? largest : n - 1,
                                  &bounds->table);
}

void rh_pruning_bounds_clear(rh_pruning_bounds *bounds) {
    rh_unsettled_free(bounds->unsettled);
    rh_subgraph_table_free(bounds->table);
}
