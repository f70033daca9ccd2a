/* The pilot: a hunt on a random sample of a large class, which decides what score a graph needs to
 * enter each later stage. The thresholds come from the sample, and not from the sweep so far, so
 * that threads and shards agree on them. In a very large class a larger sample first sets the
 * thresholds of a shortlist, and the graphs that pass those are the sample for the stages. */
#include "base/parallel.h"
#include "search/node_weights/tuning.h"
#include "search/node_weights/weight_search.h"

#include <stdlib.h>

enum { SAMPLE = RH_PILOT_GRAPHS };

typedef struct reservoir {
    rh_random random;
    int size;
    rh_bitgraph *graphs;
} reservoir;

typedef struct pilot {
    rh_weight_setup *setup;
    int stages, seen; /* how many stages to run; how many graphs geng has given */
    double hunted;    /* about how many of those enter the first stage */
    reservoir for_stages, for_shortlist;
    rh_placed_graph *placed; /* for each graph of the second; at last, of the sample */
    rh_piloted_graph *sample;
} pilot;

/* Keeps a uniform sample of the graphs, of which this one has `seen` before it. */
static void offer(reservoir *r, int seen, const rh_bitgraph *graph) {
    int place = seen < r->size ? seen : rh_random_below(&r->random, seen + 1);
    if (place < r->size)
        r->graphs[place] = *graph;
}

/* RH_LIMIT stops geng. */
static rh_status sample_graph(const rh_bitgraph *graph, void *context) {
    pilot *p = context;
    offer(&p->for_stages, p->seen, graph);
    offer(&p->for_shortlist, p->seen, graph);
    return ++p->seen == HUNT_PILOT_SEEN ? RH_LIMIT : rh_options_poll(p->setup->options);
}

static rh_status score_graph(size_t index, int worker, void *context) {
    (void)worker;
    pilot *p = context;
    rh_piloted_graph *piloted = &p->sample[index];
    if (p->stages > 1 && piloted->progress.pool[0].score > p->setup->thresholds[p->stages - 1])
        return RH_OK;
    rh_weight_search search;
    rh_status status = rh_weight_search_init(&search, p->setup, &piloted->graph);
    if (p->stages > 1)
        search.progress = piloted->progress;
    else if (status == RH_OK && p->setup->shortlist)
        rh_weight_search_start_at(&search, &p->placed[index]);
    if (status == RH_OK)
        status = rh_weight_search_advance(&search, p->stages);
    piloted->progress = search.progress;
    rh_weight_search_clear(&search);
    return status;
}

static int compare_scores(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* The score under which the stage's share of the sample lies. */
static double threshold_of(const pilot *p, int stage) {
    double scores[SAMPLE];
    for (int k = 0; k < SAMPLE; k++)
        scores[k] = p->sample[k].progress.pool[0].score;
    qsort(scores, SAMPLE, sizeof *scores, compare_scores);
    double share = fmax(HUNT_STAGES[stage].share, HUNT_STAGES[stage].least / p->hunted);
    return share < 1 ? scores[(int)(SAMPLE * share)] : INFINITY;
}

/* Makes the shortlist, and takes the sample's graphs that are on it for the stages. Its last share
 * leaves at least as many as those need. */
static rh_status make_shortlist(pilot *p, rh_shortlist *shortlist) {
    rh_weight_setup *setup = p->setup;
    const rh_bitgraph *graphs = p->for_shortlist.graphs;
    /* Where hunts are past the limits, say so before the placements take their time. */
    rh_weight_search search;
    rh_status status = rh_weight_search_init(&search, setup, &graphs[0]);
    rh_weight_search_clear(&search);
    RH_TRY(status);
    p->placed = malloc(RH_SHORTLIST_SAMPLE * sizeof *p->placed);
    if (!p->placed)
        return rh_no_memory();
    RH_TRY(rh_shortlist_init(shortlist, setup->options, setup->phi, &setup->local, graphs,
                             RH_SHORTLIST_SAMPLE, p->placed));
    for (int g = 0, kept = 0; g < RH_SHORTLIST_SAMPLE && kept < SAMPLE; g++)
        if (p->placed[g].passed == RH_SHORTLIST_ROUNDS) {
            p->sample[kept].graph = graphs[g];
            p->placed[kept++] = p->placed[g];
        }
    p->hunted *= SHORTLIST_SHARES[RH_SHORTLIST_ROUNDS - 1];
    setup->shortlist = shortlist;
    setup->inverse.labelled = true; /* profiles have zeros */
    return RH_OK;
}

static rh_status run_pilot(pilot *p, const rh_graph_class *graphs, rh_shortlist *shortlist) {
    rh_weight_setup *setup = p->setup;
    rh_status status =
        rh_geng_within(setup->options, graphs, &(rh_geng_hooks){NULL, sample_graph, p});
    if (status != RH_OK && p->seen < HUNT_PILOT_SEEN)
        return status;
    if (p->seen <= SAMPLE)
        return RH_OK;
    /* At a small m the hardest weights lie at corners of cells, which no profile is near. */
    bool very_large = p->seen > RH_SHORTLIST_SAMPLE && graphs->n <= RH_SAMPLE_MAX &&
                      !HUNT_IS_SMALL(setup->phi->m);
    if (setup->local.restarts == 0)
        setup->local.restarts = very_large ? HUNT_SHORTLISTED_RESTARTS : HUNT_PILOTED_RESTARTS;
    p->hunted = p->seen;
    if (very_large)
        RH_TRY(make_shortlist(p, shortlist));
    for (int k = 0; !very_large && k < SAMPLE; k++)
        p->sample[k].graph = p->for_stages.graphs[k];
    for (p->stages = 1; p->stages < RH_WEIGHT_SEARCH_STAGES; p->stages++) {
        RH_TRY(rh_parallel(setup->options, SAMPLE, score_graph, p));
        setup->thresholds[p->stages] = threshold_of(p, p->stages);
    }
    setup->piloted = p->sample;
    setup->piloted_count = SAMPLE;
    return RH_OK;
}

rh_status rh_pilot(rh_weight_setup *setup, const rh_graph_class *graphs, rh_pilot_room *room) {
    rh_bitgraph *kept = malloc((SAMPLE + RH_SHORTLIST_SAMPLE) * sizeof *kept);
    if (!kept)
        return rh_no_memory();
    uint64_t seed = setup->local.seed;
    pilot p = {setup, .for_stages = {rh_random_stream(seed, "triage", 0), SAMPLE, kept},
               .for_shortlist = {rh_random_stream(seed, "shortlist", 0), RH_SHORTLIST_SAMPLE,
                                 kept + SAMPLE},
               .sample = room->sample};
    rh_status status = run_pilot(&p, graphs, &room->shortlist);
    free(p.placed);
    free(kept);
    return status;
}
