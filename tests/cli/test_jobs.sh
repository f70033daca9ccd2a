#!/usr/bin/env bash
# What every job owes its user: it stops when told, a stop hides no refutation and drops no option,
# and no checkpoint is lost. A `timeout` here only tells stopping from not stopping.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

# Enumerating the 12! orders of SLOW takes minutes. The ratio of CV, a triangle with a pendant edge,
# is 19/24.
SLOW='K??CAAaSVv}~'
CHECKPOINT=$ROOT/tests/data/version-1.checkpoint

has_alarm_file() { compgen -G 'rankhunt-violation-*.json' >/dev/null; }

# An output file has no name until it is finished, so it is looked for among the job's open files.
has_open() { [ -n "$(find "/proc/$!/fd" -lname "$1" 2>/dev/null || true)" ]; }
has_begun() { has_open '*/folder/*'; }

# interrupt CONDITION CODE COMMAND...: sends Ctrl-C once the condition holds, and expects that exit
# code. With `-o folder/FILE`, has_begun tells that the job has opened its output.
interrupt() {
    local condition=$1 want=$2 got=0
    shift 2
    rm -rf folder rankhunt-violation-*
    mkdir folder
    set -m # or the job would ignore SIGINT
    "$@" >out 2>err &
    set +m
    wait_until $! "$condition"
    kill -INT $!
    wait $! || got=$?
    [ "$got" = "$want" ] || fail "exit $got, not $want: $* $(cat err)"
}

expect_alarm() {
    expect_in err "RATIO UNDER ITS CONJECTURED BOUND"
    expect_in err "$(compgen -G 'rankhunt-violation-*.json' | head -1)"
}

# refutes_in_time COMMAND...: gives it more and more --time, until it finds its refutation.
refutes_in_time() {
    local time got
    for time in 0.2 0.5 1 2 4 8 16 32; do
        got=0
        timeout 60 "$@" --time "$time" >out 2>err || got=$?
        if has_alarm_file; then break; fi
    done
    expect_equal "$got" 1
    expect_in err "RATIO UNDER ITS CONJECTURED BOUND"
}

# The first graph's hunt is cut short, after the second has refuted the conjecture.
test_time_hides_no_refutation() {
    refutes_in_time rankhunt search -a weighted -g 'H?AENN~' -g CV --conjecture 0.9 --threads 2
}

# The local search before the sweep soon counts a graph exactly, but is slow to find a thousand.
test_time_hides_no_refutation_by_the_local_search() {
    refutes_in_time rankhunt search -n 14 --top 1000 --conjecture 1 --threads 1
}

test_ctrl_c_hides_no_refutation() {
    local command
    for command in search ratio; do
        interrupt has_alarm_file 1 rankhunt "$command" -g "$SLOW" -g CV --method enumerate \
            --conjecture 0.9 --threads 2
        expect_alarm
    done
}

# Writes the graphs, and more blank lines than a pipe holds. The file `fed` then tells that the job
# has dealt with its first graphs, and waits for more.
feed() {
    mkfifo pipe
    {
        nauty-geng -q 6
        head -c 2000000 /dev/zero | tr '\0' '\n'
        : >fed
        exec sleep 300
    } >pipe &
    disown
}
is_fed() { [ -e fed ]; }
reads_pipe() { has_open '*/pipe'; }

test_ctrl_c_hides_no_refuted_claim() {
    feed
    interrupt is_fed 1 rankhunt lemmas pipe -a ranking --claim 'ratio > 0.99' --threads 1 -o folder/run
    expect_in err "1 of the statements and claims is refuted"
    expect_exit 0 rankhunt verify folder/run
}

test_ctrl_c_hides_no_failed_verification() {
    rankhunt ratio -g CV -q -o good >/dev/null
    sed 's,19/24,20/24,' good >bad
    mkfifo pipe
    sleep 300 >pipe &
    disown
    interrupt reads_pipe 1 rankhunt verify bad pipe
    expect_in err "interrupted, after a file did not verify: bad:"
}

test_time_stops_a_wait_for_input() {
    mkfifo pipe
    exec 3<>pipe
    expect_exit 0 timeout 20 rankhunt search pipe --time 0.1
    expect_in err "Stopped early"
    expect_exit 0 timeout 20 rankhunt lemmas pipe --time 0.1 -o run
    holds 'last | .complete == false' run
}

test_ctrl_c_in_anneal_keeps_the_options() {
    local anneal=(rankhunt anneal --time 1000 --threads 1 --json --seed 7 --confidence 0.9 -o folder/run)
    interrupt has_begun 1 "${anneal[@]}" -g CV --top 1 --conjecture 0.9
    expect_alarm
    interrupt has_begun 130 "${anneal[@]}" -g CV -a batched --xi1 1/4
    expect_equal "$(jq -cs 'map([.seed, .confidence, .xi1]) | unique' out)" '[[7,0.9,"1/4"]]'
}

test_ctrl_c_in_a_template_search_keeps_the_options() {
    local anneal=(rankhunt anneal --template 4 --time 1000 --threads 1 --json -o folder/run)
    interrupt has_begun 130 "${anneal[@]}" --seed 7 --confidence 0.9 --size 5000
    expect_equal "$(jq -c '[.seed, .confidence, .size]' out)" '[7,0.9,5000]'
    interrupt has_begun 1 "${anneal[@]}" --conjecture 1
    expect_alarm
}

test_time_stops_an_evaluation() {
    expect_exit 0 timeout 20 rankhunt search -g "$SLOW" --method enumerate --time 0.1
    expect_in err "Stopped early"
    expect_exit 0 timeout 20 rankhunt search -n 12 --geng 66 --method enumerate --time 0.1
    expect_in err "Stopped early"
}

# The limit is on processor time, which does not depend on what else the machine is doing.
test_time_and_memory_stop_geng() {
    ulimit -t 3
    expect_exit 0 rankhunt search -n 24 --geng -T --time 0.05
    expect_in err "Stopped early"
    expect_exit 0 rankhunt search -n 24 --geng -T --time 0.05 -a weighted
    expect_in err "Stopped early"
    expect_exit 0 rankhunt lemmas -n 24 --geng '-T 276' --time 0.05
    expect_exit 3 rankhunt search -n 24 --geng -T --memory 1M
    expect_in err "geng's tables need more than the limit of 1 MiB (--memory)"
}

test_no_checkpoint_is_overwritten() {
    local run
    for run in 1 2 3; do
        { cat "$CHECKPOINT" && echo "$run"; } >"saved.$run"
        cp "saved.$run" run.checkpoint
        expect_exit 0 rankhunt search -n 4 -q -o run
    done
    cmp saved.1 run.checkpoint.old.1
    cmp saved.2 run.checkpoint.old.2
    cmp saved.3 run.checkpoint.old
    expect_in err "run.checkpoint.old was renamed to run.checkpoint.old.2"
    expect_in err "run.checkpoint was renamed to run.checkpoint.old"
}

test_a_refused_search_moves_no_checkpoint() {
    cp "$CHECKPOINT" run.checkpoint
    expect_exit 2 rankhunt search -n 8 --geng -z -o run
    expect_exit 3 rankhunt search -n 20 -o run
    expect_exit 2 rankhunt search -g 'not a graph' -o run
    expect_equal "$(echo run*)" run.checkpoint
    cmp run.checkpoint "$CHECKPOINT"
}

test_a_move_is_reported_however_the_search_ends() {
    cp "$CHECKPOINT" run.checkpoint
    expect_exit 3 rankhunt search -n 7 --method enumerate --work 10 -o run
    expect_in err "run.checkpoint was renamed to run.checkpoint.old"
    cmp run.checkpoint.old "$CHECKPOINT"
    cp "$CHECKPOINT" empty.checkpoint
    expect_exit 0 rankhunt search /dev/null -q -o empty
    expect_in err "empty.checkpoint was renamed to empty.checkpoint.old"
    cmp empty.checkpoint.old "$CHECKPOINT"
}

test_a_hunt_follows_the_xi1_of_its_records() {
    local search=(rankhunt search -a batched --restarts 2 --json -q)
    echo '{"graph6": "CU", "xi1": "1/2"}' >own.json
    "${search[@]}" -g CU --xi1 1/2 >wanted
    expect_equal "$(jq -r .xi1 wanted)" 1/2
    "${search[@]}" own.json | expect_same - wanted
    echo '{"graph6": "CV", "xi1": 0.5}' >>own.json
    expect_exit 0 "${search[@]}" own.json
    echo '{"graph6": "CV"}' >>own.json
    expect_exit 2 "${search[@]}" own.json
    expect_in err "own.json:3: its xi1 differs"
    expect_exit 0 "${search[@]}" own.json --xi1 1/4
    expect_equal "$(jq -cs 'map(.xi1) | unique' out)" '["1/4"]'
}

# A record that is longer than the buffer fails as it is written, and the others as the corpus ends.
test_a_failed_write_hides_no_alarm() {
    local command long
    long=$(printf '1%.0s' {1..9000})
    printf '{"graph6": "CV", "m": 3, "weights": ["%s", "%s", "%s", "%s"]}\n' "$long"{1,2,3,4} >long
    for command in 'ratio long' 'ratio -g CV' 'search -n 4' \
        'anneal -n 4 --restarts 1' 'anneal --template 2 --restarts 1 --steps 5 --size 2000'; do
        rm -f rankhunt-violation-*
        # shellcheck disable=SC2086
        expect_error 1 "No space left" rankhunt $command --conjecture 1 --threads 1 -o /dev/full
        expect_alarm
    done
    rm rankhunt-violation-*
    expect_error 1 "cannot write standard output" \
        bash -c 'rankhunt ratio -g CV --conjecture 1 >/dev/full'
    expect_alarm
}

test_an_error_hides_no_refuted_claim() {
    local lemmas=(rankhunt lemmas -a ranking --claim)
    printf 'CV\nC\n' >graphs
    echo earlier >run
    expect_error 1 "1 of the statements and claims is refuted; also, graphs:2:" \
        "${lemmas[@]}" 'ratio > 0.99' graphs -o run
    expect_in out "The smallest counterexample found"
    expect_equal "$(cat run)" earlier
    expect_error 2 "graphs:2:" "${lemmas[@]}" 'ratio > 0.5' graphs
    expect_error 1 "is refuted; also, " "${lemmas[@]}" 'ratio > 0.99' -g CV -o /dev/full
    expect_in err "No space left on device"
}

# The time ends while geng is still starting.
test_a_stop_before_the_first_checkpoint_is_not_taken_for_more() {
    local search=(-n 24 --geng -T --time 0.01)
    expect_exit 0 rankhunt search "${search[@]}" -o run
    expect_equal "$(echo run*)" run
    expect_no_match err resume
    "$ROOT/scripts/shards.sh" prepare out 2 "${search[@]}"
    "$ROOT/scripts/shards.sh" run out 0
    expect_equal "$(echo out.shards/0*)" out.shards/0.jsonl.gz
    RANKHUNT=false "$ROOT/scripts/shards.sh" run out 0 || : >started_again
    [ -e started_again ] || fail "the shard was taken for finished"
}

# A bad third line stops each search with a checkpoint after two graphs.
test_a_checkpoint_knows_the_settings_of_its_input() {
    local search=(rankhunt search input --restarts 1 --steps 5 --threads 1 -q) own other
    while read -r own other; do
        rm -f run*
        printf '{"graph6": "%s", %s}\n' CU "$own" CV "$own" C "$own" >input
        expect_error 2 input:3 "${search[@]}" -o run
        cp run.checkpoint saved
        printf '{"graph6": "%s", %s}\n' CU "$other" CV "$other" >input
        expect_error 2 "its algorithm, m, phi or xi1 differs" "${search[@]}" -o run --resume
        printf '{"graph6": "%s", %s}\n' CU "$own" CV "$other" >input
        expect_error 2 "input:2: its" "${search[@]}" -o run --resume
        cmp run.checkpoint saved
        printf '{"graph6": "%s", %s}\n' CU "$own" CV "$own" C~ "$own" >input
        "${search[@]}" -o whole >/dev/null
        "${search[@]}" -o run --resume >/dev/null
        cmp run whole
    done <<'END'
"m":3 "m":4
"algorithm":"batched","xi1":"1/2" "algorithm":"batched","xi1":"1/4"
END
}

test_an_input_checkpoint_of_the_first_release_resumes() {
    cp "$ROOT/tests/data/version-1-input.checkpoint" run.checkpoint
    printf '%s\n' CU CV C~ >input
    rankhunt search input -q -o whole >/dev/null
    expect_exit 0 rankhunt search input -o run --resume
    cmp run whole
    expect_equal "$(echo run*)" run
}

# Each value of the table takes GMP over 400 bytes.
test_gmp_without_memory_exits_3_in_any_command() {
    skip_if_sanitized
    jq -cn '{graph6: "CV", phi: "table", psi: [range(200000) | "1e-999"]}' >large
    ulimit -v 80000
    expect_error 3 "out of memory" rankhunt ratio large --threads 1
}

run_tests
