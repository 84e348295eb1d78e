// Builds the graphs of a program's routines, and keeps them for later questions.
#ifndef LINK_ANALYSIS_GRAPH_BUILDER_H
#define LINK_ANALYSIS_GRAPH_BUILDER_H

#include "link/analysis/graph/draft.h"
#include "link/analysis/key_table.h"

// What the analysis of the stack needs beyond that of time, and what it is told back.
typedef struct {
    bool wakes_by_nmi; // a HLT may end, and go on into bytes that are no instruction
    bool wakes_by_request;
    bool has_halted_before_data;
    bool has_met_idiom; // a computed jump, an annotation, given code, or a trick with the stack
    bool has_top;       // the first value that the program loads SP with
    uint16_t top;
    bool *is_reached; // by code_view_index: an instruction that has been followed has this byte
} StackRules;

// A root is a routine that no call leads to.
typedef struct {
    ProgramPoint start;
    FarAddress end; // or NO_INDEX
    const Machine *input;
    bool is_restart; // the first instruction loads SP, and the depths count from there
    bool prunes;
} RootRequest;

// A routine whose draft is open.
typedef struct {
    RoutineGraph *graph;
    const RootRequest *root; // or NULL
    FarAddress first_call;   // or NO_INDEX
    DraftStart below;
    const struct Nesting *within; // the calls under way of routines that have a NESTS
    uint32_t variant_depth;       // how many variants for values are open, up to this one
    bool prunes;                  // it leaves out the branches that its values rule out
    FarAddress pushing_head;      // 1 + the head of a loop that pushes or pops, and has a LOOPS
    bool needs_pruning;           // it has an obstacle that may lie on such a branch
} OpenRoutine;

typedef struct {
    Arena *arena;
    Arena *scratch;
    const CodeView *view;
    ByteSets *sets;
    StackRules *stack; // NULL for the analysis of time
    Machine start;     // the input of a routine that serves any caller
    Drafts drafts;
    VEC(OpenRoutine) open;
    KeyTable known;                     // the graphs, open or not
    VEC(const RoutineGraph *) finished; // by number
    FlowFacts assumed;                  // the tables that an index is taken to stay within
    uint32_t steps_left;
} GraphBuilder;

GraphBuilder *graph_builder_new(Arena *arena, const CodeView *view, StackRules *stack);

// Returns the graph of a root, in `arena`, after building those of all that it calls.
const RoutineGraph *graph_build(GraphBuilder *builder, Arena *arena, const RootRequest *root);

// ---- Among the files of this folder

// Opens a draft for `routine`, of which `graph`, `within`, `variant_depth` and `prunes` are set.
void graph_open(GraphBuilder *builder, OpenRoutine routine);

#endif
