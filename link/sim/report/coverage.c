// Counts how often each instruction took effect and which way it went, and writes that as an lcov
// tracefile. A skipped or overlaid instruction is not covered. A line with several instructions,
// such as a macro call, gets the count of its busiest one, and a pair of branches for each that
// can skip or has a condition. The bodies of tests are left out.
#include <inttypes.h>
#include <string.h>

#include "common/base/map.h"
#include "link/sim/report/reports.h"
#include "link/sim/report/routines.h"

typedef struct {
    uint64_t executed;
    uint64_t taken;
} Tally;

struct Coverage {
    Program *program;
    Tally *tallies; // by address
};

// An instruction of the source.
typedef struct {
    const char *file;
    uint32_t line;
    uint16_t address;
    bool branches;
    Tally tally;
} Site;

typedef VEC(Site) Sites;

Coverage *coverage_new(Program *program) {
    Coverage *coverage = ARENA_NEW(program->arena, Coverage);
    *coverage = (Coverage){program, ARENA_ARRAY(program->arena, Tally, ADDRESS_SPACE)};
    return coverage;
}

void coverage_step(Coverage *coverage, const ChipStep *step) {
    if (step->kind == STEP_EXECUTED) {
        coverage->tallies[step->address].executed++;
        coverage->tallies[step->address].taken += step->taken;
    }
}

static const bool *mark_test_bodies(const Program *program) {
    bool *in_body = ARENA_ARRAY(program->arena, bool, ADDRESS_SPACE);
    for (uint32_t i = 0; i < program->executables.count && program->has_tests; i++) {
        const Executable *executable = program->executables.items[i];
        for (uint32_t k = 0; k < executable->tests.count; k++) {
            const Test *test = &executable->tests.items[k];
            memset(in_body + test->start, true, (size_t)(test->end - test->start));
        }
    }
    return in_body;
}

static bool branches(Program *program, uint16_t address) {
    IsaInstruction instruction;
    return program_decode(program, address, &instruction) &&
           (instruction.effect.conditional ||
            (instruction.effect.may_skip && instruction.effect.flow != FLOW_RETURN_SKIP));
}

static int compare_sites(const void *a, const void *b) {
    const Site *left = a;
    const Site *right = b;
    int order = left->file == right->file ? 0 : strcmp(left->file, right->file);
    return order != 0 ? order : COMPARE(left->line, right->line);
}

static Sites find_sites(const Coverage *coverage) {
    Program *program = coverage->program;
    const Spot *spots = program_spots(program);
    const bool *in_body = mark_test_bodies(program);
    Sites sites = {0};
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        if (spots[address].starts_code && !in_body[address]) {
            Site site = {spots[address].file, spots[address].line, (uint16_t)address,
                         branches(program, (uint16_t)address), coverage->tallies[address]};
            VEC_PUSH(program->arena, &sites, site);
        }
    }
    VEC_SORT(program->arena, &sites, compare_sites);
    return sites;
}

typedef struct {
    unsigned found;
    unsigned hit;
} Score;

static void write_branch(const Site *site, unsigned block, bool taken, Score *score, Buffer *out) {
    uint64_t count = taken ? site->tally.taken : site->tally.executed - site->tally.taken;
    buffer_format(out, "BRDA:%" PRIu32 ",%u,%d,", site->line, block, taken);
    if (site->tally.executed > 0) {
        buffer_format(out, "%" PRIu64 "\n", count);
    } else {
        buffer_string(out, "-\n");
    }
    score->found++;
    score->hit += count > 0;
}

static void write_branches(const Site *first, const Site *end, Buffer *out) {
    Score score = {0};
    unsigned block = 0;
    for (const Site *site = first; site < end; site++) {
        block = site > first && site->line == site[-1].line ? block : 0;
        if (site->branches) {
            write_branch(site, block, false, &score, out);
            write_branch(site, block++, true, &score, out);
        }
    }
    buffer_format(out, "BRF:%u\nBRH:%u\n", score.found, score.hit);
}

static void write_lines(const Site *first, const Site *end, Buffer *out) {
    Score score = {0};
    uint64_t count = 0;
    for (const Site *site = first; site < end; site++) {
        count = site->tally.executed > count ? site->tally.executed : count;
        if (site + 1 == end || site[1].line != site->line) {
            buffer_format(out, "DA:%" PRIu32 ",%" PRIu64 "\n", site->line, count);
            score.found++;
            score.hit += count > 0;
            count = 0;
        }
    }
    buffer_format(out, "LF:%u\nLH:%u\n", score.found, score.hit);
}

// ---- Functions, as lcov calls routines. It takes each to last until the line of the next.

static const Site *end_of_function(const bool *starts, const Site *first, const Site *end) {
    const Site *site = first + 1;
    while (site < end && (!starts[site->address] || site->line == first->line)) {
        site++;
    }
    return site;
}

// A loop back to the first instruction is no entry. lcov refuses a function that was not entered
// but has a line that ran, so one that was only entered further down counts once.
static uint64_t count_entries(Program *program, const Site *first, const Site *end) {
    uint64_t rounds = 0;
    bool ran = false;
    for (const Site *site = first; site < end; site++) {
        IsaInstruction jump;
        ran |= site->tally.executed > 0;
        if (program_decode(program, site->address, &jump) && jump.effect.flow == FLOW_JUMP &&
            jump.target == first->address) {
            rounds += jump.effect.conditional ? site->tally.taken : site->tally.executed;
        }
    }
    return first->tally.executed > rounds ? first->tally.executed - rounds : ran;
}

// Labels that are local to a macro repeat, and a file's functions must differ in name.
static const char *name_function(Program *program, Map *taken, uint16_t address) {
    Buffer name = {.arena = program->arena};
    program_print_routine(program, address, &name);
    if (map_get(taken, buffer_text(&name)) != NULL) {
        buffer_format(&name, "@%s", ADDRESS_ARG(address));
    }
    buffer_terminate(&name);
    return map_enter(taken, buffer_text(&name))->value = name.chars;
}

static void write_functions(Program *program, const bool *starts, const Site *first,
                            const Site *end, Buffer *out) {
    Map names = {.arena = program->arena};
    Buffer counts = {.arena = program->arena};
    Score score = {0};
    while (first < end) {
        const Site *next = end_of_function(starts, first, end);
        const char *name = name_function(program, &names, first->address);
        uint64_t entries = count_entries(program, first, next);
        buffer_format(out, "FN:%" PRIu32 ",%s\n", first->line, name);
        buffer_format(&counts, "FNDA:%" PRIu64 ",%s\n", entries, name);
        score.found++;
        score.hit += entries > 0;
        first = next;
    }
    buffer_add(out, buffer_text(&counts));
    buffer_format(out, "FNF:%u\nFNH:%u\n", score.found, score.hit);
}

void coverage_write(const Coverage *coverage, Buffer *out) {
    Sites sites = find_sites(coverage);
    const bool *starts = routines_find(coverage->program);
    for (uint32_t first = 0, end = 0; first < sites.count; first = end) {
        while (end < sites.count && strcmp(sites.items[end].file, sites.items[first].file) == 0) {
            end++;
        }
        buffer_string(out, "TN:\nSF:");
        buffer_printable(out, text_of(sites.items[first].file));
        buffer_char(out, '\n');
        write_functions(coverage->program, starts, sites.items + first, sites.items + end, out);
        write_branches(sites.items + first, sites.items + end, out);
        write_lines(sites.items + first, sites.items + end, out);
        buffer_string(out, "end_of_record\n");
    }
}
