/* Reads several instances at a time, for threads to share. */
#include "formats/read_ahead.h"

static void empty(rh_read_ahead *chunk) {
    while (chunk->count > 0)
        rh_instance_free(chunk->instances[--chunk->count]);
}

bool rh_read_ahead_next(rh_read_ahead *chunk, rh_reader *input, size_t most) {
    empty(chunk);
    while (chunk->status == RH_OK && chunk->count < most && chunk->count < RH_READ_AHEAD_MAX) {
        rh_instance *instance = NULL;
        chunk->status = rh_reader_next(input, &instance);
        if (chunk->status != RH_OK)
            snprintf(chunk->message, sizeof chunk->message, "%s", rh_error());
        if (!instance)
            break;
        chunk->instances[chunk->count++] = instance;
        if (instance->graph.n > RH_BITGRAPH_MAX || rh_instance_template(instance))
            break;
    }
    return chunk->count > 0;
}

rh_status rh_read_ahead_finish(rh_read_ahead *chunk, rh_status status) {
    empty(chunk);
    return status != RH_OK || chunk->status == RH_OK ? status
                                                     : rh_fail(chunk->status, "%s", chunk->message);
}
