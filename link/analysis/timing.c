// The paths are the sentences of a grammar. A goal is "from this instruction, executed or skipped,
// to the end address", or "to a return", or "to a return that skips"; each of its ways is some
// states followed by up to two other goals, such as a routine's return and what follows the call.
// So a routine is worked out once, however many paths call it, and the time is linear in the code.
//
// First the goals are found, then those that can be met at all, and only these are timed: a loop
// that no path to the end goes through is no obstacle. An overlaid load takes its full states, so
// the overlay rule changes nothing here.
#include "link/analysis/timing.h"

#include "link/analysis/code_view.h"
#include "link/analysis/labels.h"

enum { PARTS = 2 };

#define MOST_STATES (INT64_C(1) << 60)

typedef enum { END_ADDRESS, END_RETURN, END_RETURN_SKIP, END_COUNT } End;

typedef struct {
    uint32_t parts[PARTS]; // goals, or NO_INDEX
    uint32_t next_uses[PARTS];
    uint8_t states;
    IsaWaits waits; // for data, on top of those
    uint8_t unmet;  // parts not yet known to be possible
    int8_t pushed;  // bytes
    bool is_call;   // the first part is a routine
} Way;

typedef struct {
    int64_t least;
    int64_t most;
} Spread;

typedef struct {
    uint16_t address;
    bool is_skipped;
    uint8_t end;
    uint8_t way_count;
    uint8_t parts_seen;
    bool is_possible;
    bool is_open;
    bool is_timed;
    const char *obstacle;
    uint32_t first_way;
    uint32_t first_use; // PARTS times a way's index, plus the part
    Spread states;
    Spread pushed;
} Goal;

typedef struct Timer {
    Linker *linker;
    const Code *code;
    uint32_t to;
    bool was_stopped;
    VEC(Goal) goals;
    VEC(Way) ways;
    Indexes owners; // the goal of each way
    Indexes stack;
    uint32_t index[ADDRESS_SPACE][2][END_COUNT]; // of each goal, from 1
} Timer;

// ---- Finding the goals

static uint32_t goal_at(Timer *timer, uint32_t address, bool is_skipped, End end) {
    uint32_t *index = &timer->index[address & ADDRESS_MAX][is_skipped][end];
    if (*index == 0) {
        VEC_PUSH(timer->linker->arena, &timer->goals,
                 (Goal){.address = (uint16_t)address,
                        .is_skipped = is_skipped,
                        .end = (uint8_t)end,
                        .first_use = NO_INDEX});
        *index = timer->goals.count;
    }
    return *index - 1;
}

static void add_way(Timer *timer, uint32_t owner, Way way) {
    for (uint32_t part = 0; part < PARTS && way.parts[part] != NO_INDEX; part++) {
        Goal *goal = &timer->goals.items[way.parts[part]];
        way.next_uses[part] = goal->first_use;
        goal->first_use = timer->ways.count * PARTS + part;
        way.unmet = (uint8_t)(way.unmet + !goal->is_possible);
    }
    timer->goals.items[owner].way_count++;
    VEC_PUSH(timer->linker->arena, &timer->ways, way);
    VEC_PUSH(timer->linker->arena, &timer->owners, owner);
}

static void add_step(Timer *timer, uint32_t owner, uint8_t states, uint32_t next) {
    add_way(timer, owner, (Way){.parts = {next, NO_INDEX}, .states = states});
}

static void add_call(Timer *timer, uint32_t owner, const IsaInstruction *call) {
    Goal goal = timer->goals.items[owner];
    uint32_t next = goal.address + call->size;
    Way way = {.parts = {NO_INDEX, NO_INDEX}, .states = call->states_taken, .is_call = true};
    if (goal.end == END_ADDRESS) {
        way.parts[0] = goal_at(timer, call->target, false, END_ADDRESS);
        add_way(timer, owner, way);
    }
    // SOFTI is never skipped, but passes the skip on to the instruction after it.
    way.parts[0] = goal_at(timer, call->target, false, END_RETURN);
    way.parts[1] = goal_at(timer, next, goal.is_skipped, goal.end);
    add_way(timer, owner, way);
    way.parts[0] = goal_at(timer, call->target, false, END_RETURN_SKIP);
    way.parts[1] = goal_at(timer, next, true, goal.end);
    add_way(timer, owner, way);
}

static void add_flow(Timer *timer, uint32_t owner, const IsaInstruction *instruction) {
    End end = timer->goals.items[owner].end;
    uint32_t next = timer->goals.items[owner].address + instruction->size;
    Flow flow = instruction->effect.flow;
    Way onward = {.parts = {NO_INDEX, NO_INDEX},
                  .states = instruction->states,
                  .waits = isa_data_waits(timer->linker->part, instruction),
                  .pushed = instruction->effect.pushed};
    if (flow == FLOW_NEXT || flow == FLOW_REPEAT || flow == FLOW_HALT ||
        instruction->effect.conditional) {
        onward.parts[0] = goal_at(timer, next, false, end);
        add_way(timer, owner, onward);
    }
    if (instruction->effect.may_skip) {
        onward.parts[0] = goal_at(timer, next, true, end);
        add_way(timer, owner, onward);
    }
    if (flow == FLOW_JUMP) {
        add_step(timer, owner, instruction->states_taken,
                 goal_at(timer, instruction->target, false, end));
    } else if (flow == FLOW_CALL) {
        add_call(timer, owner, instruction);
    } else if (flow == FLOW_RETURN_SKIP
                   ? end == END_RETURN_SKIP
                   : (flow == FLOW_RETURN || flow == FLOW_RETURN_INTERRUPT) && end == END_RETURN) {
        add_step(timer, owner, instruction->states_taken, NO_INDEX);
    }
}

// What stands in the way if a path goes through the instruction.
static const char *obstacle_of(const Timer *timer, const IsaInstruction *instruction) {
    switch (instruction->effect.flow) {
    case FLOW_COMPUTED_JUMP:
    case FLOW_COMPUTED_CALL:
        return code_computed_flow(timer->linker, instruction);
    case FLOW_REPEAT:
    case FLOW_HALT:
        return isa_mnemonic_name(instruction->mnemonic);
    default:
        return instruction->mnemonic == MN_SOFTI &&
                       part_core(timer->linker->part)->softi_returns_to_itself
                   ? "a SOFTI, which on this core returns to itself,"
                   : NULL;
    }
}

// Where the flow cannot be followed, it may lead anywhere: such a goal has one empty way.
static void expand(Timer *timer, uint32_t index) {
    Goal *goal = &timer->goals.items[index];
    IsaInstruction instruction;
    goal->first_way = timer->ways.count;
    if (goal->address == timer->to) {
        if (goal->end == END_ADDRESS) {
            add_step(timer, index, 0, NO_INDEX);
        }
        return;
    }
    goal->obstacle = code_fetch(timer->code, goal->address, &instruction);
    if (goal->obstacle != NULL) {
        add_step(timer, index, 0, NO_INDEX);
    } else if (goal->is_skipped && instruction.mnemonic != MN_SOFTI) {
        add_step(timer, index, instruction.states_skipped,
                 goal_at(timer, goal->address + instruction.size, false, goal->end));
    } else {
        Flow flow = instruction.effect.flow;
        goal->obstacle = obstacle_of(timer, &instruction);
        if (flow == FLOW_COMPUTED_JUMP || flow == FLOW_COMPUTED_CALL) {
            add_step(timer, index, 0, NO_INDEX);
        }
        add_flow(timer, index, &instruction);
    }
}

// ---- Finding those that can be met

static void note_possible(Timer *timer, uint32_t way) {
    Goal *goal = &timer->goals.items[timer->owners.items[way]];
    if (timer->ways.items[way].unmet == 0 && !goal->is_possible) {
        goal->is_possible = true;
        VEC_PUSH(timer->linker->arena, &timer->stack, timer->owners.items[way]);
    }
}

static void find_possible(Timer *timer, uint32_t first_way) {
    for (uint32_t way = first_way; way < timer->ways.count; way++) {
        note_possible(timer, way);
    }
    while (timer->stack.count > 0) {
        uint32_t use = timer->goals.items[timer->stack.items[--timer->stack.count]].first_use;
        while (use != NO_INDEX) {
            Way *way = &timer->ways.items[use / PARTS];
            way->unmet--;
            note_possible(timer, use / PARTS);
            use = way->next_uses[use % PARTS];
        }
    }
}

// ---- Timing them

static Spread sum(Spread a, Spread b) {
    Spread both = {a.least + b.least, a.most + b.most};
    return (Spread){both.least < MOST_STATES ? both.least : MOST_STATES,
                    both.most < MOST_STATES ? both.most : MOST_STATES};
}

static Spread either(Spread a, Spread b) {
    return (Spread){a.least < b.least ? a.least : b.least, a.most > b.most ? a.most : b.most};
}

// A routine that changes its return address does not come back to where the way goes on.
static const char *check_return(const Timer *timer, const Way *way) {
    const Goal *routine = &timer->goals.items[way->parts[0]];
    uint16_t after = timer->goals.items[way->parts[1]].address;
    if (routine->pushed.least != 0 || routine->pushed.most != 0) {
        return labels_obstacle(timer->linker, "a routine whose pushes and pops do not match",
                               routine->address);
    }
    return after == timer->to || (timer->code->marks[after] & CODE_INSTRUCTION)
               ? NULL
               : labels_obstacle(timer->linker, "data in place of the instruction after a call",
                                 after);
}

static const char *close_goal(const Timer *timer, Goal *goal) {
    goal->states = goal->pushed = (Spread){INT64_MAX, INT64_MIN};
    goal->is_open = false;
    goal->is_timed = true;
    for (uint32_t i = 0; i < goal->way_count; i++) {
        const Way *way = &timer->ways.items[goal->first_way + i];
        Spread states = {way->states + way->waits.least, way->states + way->waits.most};
        Spread pushed = {way->pushed, way->pushed};
        if (way->unmet > 0) {
            continue;
        }
        for (uint32_t part = 0; part < PARTS && way->parts[part] != NO_INDEX; part++) {
            states = sum(states, timer->goals.items[way->parts[part]].states);
            pushed = sum(pushed, timer->goals.items[way->parts[part]].pushed);
        }
        const char *obstacle = way->parts[1] != NO_INDEX ? check_return(timer, way) : NULL;
        if (obstacle != NULL) {
            return obstacle;
        }
        goal->states = either(goal->states, states);
        goal->pushed = either(goal->pushed, pushed);
    }
    return NULL;
}

static const Way *way_in_hand(const Timer *timer, const Goal *goal) {
    return &timer->ways.items[goal->first_way + (goal->parts_seen - 1U) / PARTS];
}

static const char *report_cycle(const Timer *timer, uint32_t again) {
    bool calls = false;
    for (uint32_t i = timer->stack.count; i-- > 0;) {
        const Goal *goal = &timer->goals.items[timer->stack.items[i]];
        calls |= way_in_hand(timer, goal)->is_call && goal->parts_seen % PARTS == 1;
        if (timer->stack.items[i] == again) {
            break;
        }
    }
    return labels_obstacle(timer->linker, calls ? "recursion, a loop of calls," : "a loop",
                           timer->goals.items[again].address);
}

static const char *open_goal(Timer *timer, uint32_t index) {
    Goal *goal = &timer->goals.items[index];
    if (goal->is_open) {
        return report_cycle(timer, index);
    }
    if (goal->obstacle != NULL) {
        return labels_obstacle(timer->linker, goal->obstacle, goal->address);
    }
    if (!goal->is_timed) {
        goal->is_open = true;
        VEC_PUSH(timer->linker->arena, &timer->stack, index);
    }
    return NULL;
}

static const char *time_goal(Timer *timer, uint32_t root) {
    const char *obstacle = open_goal(timer, root);
    while (obstacle == NULL && timer->stack.count > 0) {
        Goal *goal = &timer->goals.items[*VEC_LAST(&timer->stack)];
        if (goal->parts_seen == goal->way_count * PARTS) {
            obstacle = close_goal(timer, goal);
            timer->stack.count--;
            continue;
        }
        uint32_t part = goal->parts_seen++ % PARTS;
        const Way *way = way_in_hand(timer, goal);
        if (way->unmet == 0 && way->parts[part] != NO_INDEX) {
            obstacle = open_goal(timer, way->parts[part]);
        }
    }
    return obstacle;
}

// ---- The whole

// What an earlier question with the same end found stays true, unless it met an obstacle.
static Timer *start(Linker *linker, uint32_t to) {
    if (linker->timer == NULL) {
        linker->timer = ARENA_NEW(linker->arena, Timer);
    }
    Timer *timer = linker->timer;
    if (timer->code == code_of(linker) && timer->to == to && !timer->was_stopped) {
        return timer;
    }
    for (uint32_t i = 0; i < timer->goals.count; i++) {
        const Goal *goal = &timer->goals.items[i];
        timer->index[goal->address][goal->is_skipped][goal->end] = 0;
    }
    timer->goals.count = timer->ways.count = timer->owners.count = timer->stack.count = 0;
    timer->linker = linker;
    timer->code = code_of(linker);
    timer->to = to;
    return timer;
}

static const char *report_no_path(const Timer *timer, uint16_t from) {
    Linker *linker = timer->linker;
    if (timer->to == TIMING_TO_RETURN) {
        return text_format(linker->arena, "no path from %s returns: each ends in a loop",
                           labels_describe(linker, from));
    }
    return text_format(linker->arena,
                       "no path leads from %s to %s: each returns first or ends in a loop",
                       labels_describe(linker, from), labels_describe(linker, timer->to));
}

Duration timing_measure(Linker *linker, uint16_t from, uint32_t to) {
    Timer *timer = start(linker, to);
    uint32_t first_goal = timer->goals.count;
    uint32_t first_way = timer->ways.count;
    uint32_t roots[2];
    roots[0] = goal_at(timer, from, false, to == TIMING_TO_RETURN ? END_RETURN : END_ADDRESS);
    roots[1] = goal_at(timer, from, false, to == TIMING_TO_RETURN ? END_RETURN_SKIP : END_ADDRESS);
    for (uint32_t i = first_goal; i < timer->goals.count; i++) {
        expand(timer, i);
    }
    find_possible(timer, first_way);
    Spread states = {INT64_MAX, INT64_MIN};
    const char *obstacle = NULL;
    for (uint32_t i = 0; i < COUNT_OF(roots) && obstacle == NULL; i++) {
        const Goal *root = &timer->goals.items[roots[i]];
        if (root->is_possible && (obstacle = time_goal(timer, roots[i])) == NULL) {
            states = either(states, root->states);
            obstacle =
                root->end != END_ADDRESS && root->pushed.most > 0
                    ? labels_obstacle(timer->linker,
                                      "a computed jump, by PUSH and a return, in the routine", from)
                    : NULL;
        }
    }
    timer->was_stopped = obstacle != NULL;
    if (obstacle == NULL && states.most < 0) {
        obstacle = report_no_path(timer, from);
    } else if (obstacle == NULL && states.most == MOST_STATES) {
        obstacle = "a path takes more than 2^60 states";
    }
    return (Duration){states.least, states.most, obstacle};
}
