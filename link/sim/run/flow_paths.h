// Where a running program has been, in the terms of the linker's analyses: the calls that are under
// way, and in each of them the loops that have been entered and not yet left.
#ifndef LINK_SIM_RUN_FLOW_PATHS_H
#define LINK_SIM_RUN_FLOW_PATHS_H

#include "common/base/banks.h"

// An instruction as it is reached: twice its program_index, plus 1 if it is skipped.
typedef uint32_t VisitedNode;

static inline VisitedNode visited_node(uint32_t index, bool is_skipped) {
    return 2 * index + (is_skipped ? 1U : 0U);
}

typedef struct {
    VisitedNode node;
    uint32_t earlier; // 1 + the position of the same node in an outer frame, or 0
    uint64_t rounds;  // how often it has been reached since it came on the path
    // A watched node whose loop goes round through this one, and its rounds so far, or 0.
    VisitedNode guest;
    uint64_t guest_rounds;
} PathEntry;

typedef struct {
    uint32_t first_entry;
    uint32_t first_mark;
    uint16_t sp;        // where its return address is
    bool has_loaded_sp; // that is how it has left its return address behind
    bool has_used_slot; // it has popped or exchanged its return address at some time
    FarAddress resume;  // where the frame before it is to go on
    uint32_t halt;      // the fact about a halt that it has just run, or NO_INDEX
} PathFrame;

// Says that a frame has run an instruction.
typedef struct {
    uint32_t key;
    uint32_t frame;
    uint32_t earlier; // 1 + the position of the last mark with this key, or 0
} PathMark;

typedef struct {
    void *context;
    // A node leaves the path, or has had rounds added. Only watched nodes are reported.
    void (*finish)(void *context, const PathEntry *entry);
    void (*count)(void *context, const PathEntry *entry);
    // There are too many to follow, and this one is forgotten before its end.
    void (*lose)(void *context, const PathEntry *entry);
    // Whether a node can be reached from itself without passing the first `count` entries.
    bool (*has_own_loop)(void *context, VisitedNode node, uint32_t count);
    const bool *is_watched; // by node
} PathWatcher;

typedef struct {
    Arena *arena;
    PathWatcher watcher;
    VEC(PathFrame) frames; // the first is the program's own, and never ends
    VEC(PathEntry) entries;
    VEC(PathEntry) moving; // for one function's own use
    VEC(PathMark) marks;
    uint32_t *latest;      // by node: 1 + its last position among the entries, or 0
    uint32_t *hosts;       // by node: 1 + the position of the entry that last had it as its guest
    uint32_t *latest_mark; // by key, likewise
    uint32_t *mark_counts; // by key
} FlowPaths;

void flow_paths_init(FlowPaths *paths, Arena *arena, uint32_t index_count, uint32_t key_count,
                     PathWatcher watcher);

static inline PathFrame *flow_paths_frame(const FlowPaths *paths) {
    return VEC_LAST(&paths->frames);
}

// Whether a node is on the path of the innermost frame.
static inline bool flow_paths_has(const FlowPaths *paths, VisitedNode node) {
    return paths->latest[node] > flow_paths_frame(paths)->first_entry;
}

// ---- What the program does. `sp` is SP before an arrival, and after anything else.

void flow_paths_arrive(FlowPaths *paths, VisitedNode node, uint16_t sp);

// A call or an interrupt.
void flow_paths_call(FlowPaths *paths, uint16_t sp, FarAddress resume);

// A return that has taken its address from `slot`, and a computed jump.
void flow_paths_return(FlowPaths *paths, uint16_t slot, uint16_t sp, VisitedNode next);
void flow_paths_jump(FlowPaths *paths, uint16_t sp, VisitedNode next);

void flow_paths_load_sp(FlowPaths *paths, uint16_t before, uint16_t sp);

// ---- Marks

// Marks the innermost frame with a key. Returns the number of frames that have it if that is above
// `most`, and otherwise any number that is not.
uint32_t flow_paths_mark(FlowPaths *paths, uint32_t key, uint32_t most);

// ---- At the end of a run. Neither tells the watcher anything.

// Takes the last entry off the path of the innermost frame. Returns false if it has none.
bool flow_paths_take_entry(FlowPaths *paths, PathEntry *entry);

// Ends that frame, whose path is empty, and gives where the one before it stands. Returns false if
// it was the first; the paths are then as new.
bool flow_paths_take_frame(FlowPaths *paths, FarAddress *resume);

#endif
