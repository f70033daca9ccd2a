/* The benchmark's main program, and the measuring functions that its parts share. Usage: bench
 * PROGRAM [WORD], which runs the parts whose names contain WORD. Parts named long_... take many
 * minutes, and run only if WORD starts so too. */
#include "bench/bench.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static struct {
    const char *name;
    void (*run)(void);
} parts[128];
static size_t part_count;

void bench_register(const char *name, void (*part)(void)) {
    if (part_count == RH_COUNT(parts))
        abort();
    parts[part_count].name = name;
    parts[part_count++].run = part;
}

void bench_require(rh_status status) {
    if (status == RH_OK)
        return;
    fprintf(stderr, "bench: %s\n", rh_error());
    exit(1);
}

double bench_cpu(void) {
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

rh_bitgraph bench_random_graph(rh_random *random, int n) {
    rh_bitgraph graph = {.n = n};
    for (int u = 0; u < n; u++)
        for (int v = 0; v < u; v++)
            if (rh_random_bits(random) & 1)
                rh_bitgraph_toggle(&graph, u, v);
    return graph;
}

void bench_row(const char *what, double baseline, double measured, const char *unit,
               const char *target) {
    printf("  %-52s %10.4g %10.4g %-5s %9.2f  %s\n", what, baseline, measured, unit,
           baseline / measured, target);
}

static double seconds(struct timeval time) {
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

static bench_usage await(pid_t child, double start, const char *what) {
    int status;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) != child || status != 0) {
        fprintf(stderr, "bench: failed: %s\n", what);
        exit(1);
    }
    return (bench_usage){rh_clock() - start, seconds(usage.ru_utime) + seconds(usage.ru_stime),
                         (double)usage.ru_maxrss / 1024};
}

bench_usage bench_command(const char *format, ...) {
    char command[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(command, sizeof command, format, arguments);
    va_end(arguments);
    double start = rh_clock();
    pid_t child = fork();
    if (child == 0) {
        if (freopen("/dev/null", "w", stdout))
            execl("/bin/sh", "sh", "-c", command, (char *)NULL);
        _exit(127);
    }
    return await(child, start, command);
}

static bool is_long(const char *name) { return strncmp(name, "long", 4) == 0; }

int main(int argc, char **argv) {
    char scratch[] = "/tmp/rankhunt-bench-XXXXXX";
    if (argc < 2 || !mkdtemp(scratch))
        return 2;
    const char *word = argc > 2 ? argv[2] : "";
    setenv("RANKHUNT", argv[1], 1);
    setenv("SCRATCH", scratch, 1);
    setvbuf(stdout, NULL, _IOLBF, 0);
    printf("  %-52s %10s %10s %-5s %9s  %s\n", "", "baseline", "measured", "", "ratio", "target");
    for (size_t k = 0; k < part_count; k++) {
        if (!strstr(parts[k].name, word) || (is_long(parts[k].name) && !is_long(word)))
            continue;
        printf("%s\n", parts[k].name);
        pid_t child = fork();
        if (child == 0) {
            parts[k].run();
            exit(0);
        }
        printf("  peak memory: %.0f MiB\n", await(child, 0, parts[k].name).peak_mib);
    }
    bench_command("rm -r \"$SCRATCH\"");
    return 0;
}
