/* The tuning of the search for node weights. It changes what a seed finds, but no ratio's truth. */
#ifndef RH_SEARCH_NODE_WEIGHTS_TUNING_H
#define RH_SEARCH_NODE_WEIGHTS_TUNING_H

#define HUNT_RESTARTS 256            /* the default runs in the last stage */
#define HUNT_PILOTED_RESTARTS 64     /* the same in a class that is large enough for a pilot */
#define HUNT_SHORTLISTED_RESTARTS 32 /* and in one that has a shortlist */
#define HUNT_STEPS_PER_VERTEX 60     /* the default moves in each */
#define HUNT_SMALL_M 64 /* up to this m, cells are so wide that every run ends at the true m */
#define HUNT_IS_SMALL(m) ((m) != RH_M_INFINITE && (m) <= HUNT_SMALL_M)
#define HUNT_FULL_STEPS_M 256 /* past this m, a run at the true m has fewer steps in proportion */
#define HUNT_FINALISTS_M 2048 /* about this over m of the best points are refined at the true m */
#define HUNT_LONG_TAIL                                                                             \
    0.01 /* from this share of ranks with psi = 0, scores have zeros and labels */
#define HUNT_DESCENT_STEPS 48 /* of the last descent at the true m, for each of up to 3 weights */
#define HUNT_DESCENT_FULL_M 10000 /* past this m, it has fewer in proportion */
#define HUNT_DESCENT_RANKS 6      /* how many of another vertex's events a move may pass */
#define HUNT_SCORE_ERROR(n, m)                                                                     \
    (0.002 + (double)(n) / (m)) /* well over the error of a fine score                             \
                                 */
/* Past this m times moves, a tiered graph has sliced scores alone. */
#define HUNT_TIERED_TRUE_M 4e6
#define HUNT_TOLERANCE 1e-6       /* what shortening the weights may add to a ratio */
#define HUNT_PILOT_SEEN (1 << 20) /* a pilot samples this many of geng's first graphs */

/* For each stage: what divides the last stage's restarts and steps; and the share of a large class
 * that enters it, or about `least` graphs if that is more. */
static const struct {
    int restarts, steps;
    double share, least;
} HUNT_STAGES[] = {{16, 8, 1, 0}, {16, 2, 0.3, 300}, {1, 1, 1.0 / 100, 24}};

static const int HUNT_CUTS[] = {2, 6, 16}; /* slices a vertex in a coarse, middle and fine score */

/* The rh_cooling of each kind of run, given the stage's steps. At the true m, the ratio's jumps
 * from cell to cell shrink as m grows, and so does the temperature. */
#define HUNT_COARSE(steps) ((rh_cooling){steps, 0.01, 2e-4, 0.6})
#define HUNT_FROM_START(steps) ((rh_cooling){(steps) / 4, 3e-3, 1e-4, 0.3})
#define HUNT_MIDDLE(steps) ((rh_cooling){(steps) / 6, 3e-4, 1e-5, 0.1})
#define HUNT_FINE(steps) ((rh_cooling){(steps) / 8, 3e-5, 1e-6, 0})
#define HUNT_CELL_HEAT(m) fmin(0.02, 0.5 / ((double)(m) * (m)))
#define HUNT_CELLS(steps, m) ((rh_cooling){steps, HUNT_CELL_HEAT(m), HUNT_CELL_HEAT(m) / 30, 0.2})

/* In a stage under a shortlist: the steps of the descent, and the weight that is tried in place of
 * a 0, given a uniform number. */
#define HUNT_PLACED_DESCENT(steps) ((steps) / 8)
#define HUNT_MIDDLING_WEIGHT(unit) (0.1 + 0.5 * (unit))

/* A profile's positive weights are 1 - fall * x^power, for x in even steps from 0 to 1. */
static const struct { double fall, power; } PLACE_SHAPES[] = {{0.4, 2.5}, {0.18, 4}, {0.75, 2.5}};

/* The swaps in a run that places vertices, given --steps; and the rh_cooling of the run for the
 * first shape with that many positive weights, and for the other shapes. */
#define PLACE_STEPS(steps, n) ((steps) ? (int64_t)fmin((double)(steps), 1e5) : 56 * (n))
#define PLACE_ANNEAL(steps, heavy)                                                                 \
    ((rh_cooling){1 + (steps) / ((heavy) == 2 ? 4 : (heavy) == 3 ? 2 : 1), 0.022, 0.006, 0})
#define PLACE_ADJUST(steps) ((rh_cooling){1 + (steps) / 12, 0.003, 0.003, 0})
#define PLACE_SCORE_ERROR 0.05 /* well over the error of a placement's score */

/* The share of a class that passes each round of placements. The last is the shortlist. */
static const double SHORTLIST_SHARES[] = {0.36, 0.2, 0.12, 0.08, 1.0 / 32};
#define SHORTLIST_RARITY 0.015 /* the worth of a score that e times fewer graphs reach */

#endif
