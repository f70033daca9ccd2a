/* Canonical forms of induced subgraphs on up to 10 vertices. A sweep of 12 vertices needs about
 * 10^9 of them, and nauty (graph/canon.h) takes some twenty times as long for each. */
#ifndef RH_SEARCH_EXHAUSTIVE_SUBGRAPH_FORM_H
#define RH_SEARCH_EXHAUSTIVE_SUBGRAPH_FORM_H

#include "base/number.h"
#include "graph/graph.h"

enum {
    RH_FORM_MAX = 10, /* vertices of a subgraph */
    RH_FORM_BITS = RH_FORM_MAX * (RH_FORM_MAX - 1) / 2,
    RH_SMALL_MAX = RH_FORM_MAX + 2, /* vertices of the graph around it */
    RH_SMALL_LANES = 16             /* rows are padded with zeros to this length, to be vectors */
};

typedef struct rh_small_graph {
    int n;
    uint16_t adj[RH_SMALL_LANES];                  /* each vertex's set of neighbours */
    uint16_t joined[RH_SMALL_MAX][RH_SMALL_LANES]; /* all ones for an edge, and else 0 */
} rh_small_graph;

void rh_small_graph_init(rh_small_graph *small, const rh_bitgraph *graph);

/* Gives the last vertex these neighbours in place of those it had. */
void rh_small_graph_join_last(rh_small_graph *small, unsigned neighbours);

/* A canonical numbering of a subgraph's vertices. */
typedef struct rh_subgraph_form {
    uint64_t edges; /* in that numbering: equal for two subgraphs of a size just if isomorphic */
    uint16_t bit[RH_SMALL_LANES]; /* 1 << each vertex's number; 0 outside the subgraph */
    uint16_t adj[RH_SMALL_LANES]; /* the numbers of the neighbours that each vertex has inside it */
} rh_subgraph_form;

void rh_subgraph_form_init(rh_subgraph_form *form, const rh_small_graph *graph, unsigned within);

/* The graph on n vertices with these edges: from the lowest bit on, the earlier neighbours of
 * vertex 1, of vertex 2, and so on. */
void rh_subgraph_form_graph(rh_u128 edges, int n, rh_bitgraph *graph);

#endif
