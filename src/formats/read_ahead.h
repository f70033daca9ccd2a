/* Input in chunks, so that threads can share it while results keep its order. */
#ifndef RH_FORMATS_READ_AHEAD_H
#define RH_FORMATS_READ_AHEAD_H

#include "graph/instance.h"

enum { RH_READ_AHEAD_MAX = 1024 };

typedef struct rh_read_ahead {
    size_t count;
    rh_instance *instances[RH_READ_AHEAD_MAX];
    rh_status status; /* why reading stopped early: to be reported after the instances before it */
    char message[RH_ERROR_SIZE];
} rh_read_ahead;

/* Frees the chunk's instances and reads up to `most` new ones. A large instance ends a chunk, so
 * that few are ever in memory. Returns false at the end of the input. A chunk starts as zeros. */
bool rh_read_ahead_next(rh_read_ahead *chunk, rh_reader *input, size_t most);

/* Frees the instances. Returns `status` if that is a failure, and otherwise the reader's. */
rh_status rh_read_ahead_finish(rh_read_ahead *chunk, rh_status status);

#endif
