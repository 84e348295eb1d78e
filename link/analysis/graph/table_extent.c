// A table goes on for as long as its entries look right. What follows must then be something else:
// a label, an instruction, or no byte at all. Otherwise the entry that looked wrong might be one
// after all, and to stop there would drop a path.
#include "link/analysis/graph/table_extent.h"

static bool read_entry(const CodeView *view, FarAddress site, FarAddress at, FarAddress *target) {
    FarAddress high = code_view_next(view, at, at + 1);
    CodeMarks marks = code_view_marks(view, at) | code_view_marks(view, high);
    if (!code_view_is_final(view, at, 2) || (marks & (CODE_INSTRUCTION | CODE_RAM))) {
        return false;
    }
    *target = code_view_next(view, site,
                             view->bytes[code_view_index(view, at)] |
                                 (uint32_t)view->bytes[code_view_index(view, high)] << 8);
    return code_view_marks(view, *target) & CODE_INSTRUCTION;
}

static bool starts_something_else(CodeMarks marks) {
    return !(marks & CODE_PRESENT) || ((marks & CODE_LABEL) && !(marks & CODE_WRITTEN));
}

uint32_t table_of_words(const CodeView *view, FarAddress site, FarAddress start,
                        FarAddress targets[TABLE_MOST_ENTRIES]) {
    uint32_t count = 0;
    FarAddress at = start;
    while (count < TABLE_MOST_ENTRIES && read_entry(view, site, at, &targets[count])) {
        count++;
        at = code_view_next(view, at, at + 2);
    }
    CodeMarks marks = code_view_marks(view, at);
    FarAddress unused = 0;
    bool has_hole = !(marks & CODE_INSTRUCTION) && count < TABLE_MOST_ENTRIES &&
                    !(code_view_marks(view, code_view_next(view, at, at + 2)) & CODE_LABEL) &&
                    read_entry(view, site, code_view_next(view, at, at + 2), &unused);
    bool ends = count == TABLE_MOST_ENTRIES || starts_something_else(marks) ||
                (marks & (CODE_INSTRUCTION | CODE_UNFINISHED));
    return ends && !has_hole ? count : 0;
}

static bool has_jump(const CodeView *view, FarAddress address, IsaInstruction *jump) {
    return (code_view_marks(view, address) & CODE_INSTRUCTION) &&
           code_view_has_jump(view, address, jump);
}

static bool is_target_of_row(const CodeView *view, const FarAddress *row, uint32_t count,
                             FarAddress address) {
    IsaInstruction jump;
    for (uint32_t i = 0; i < count; i++) {
        if (has_jump(view, row[i], &jump) &&
            code_view_target(view, row[i], jump.target) == address) {
            return true;
        }
    }
    return false;
}

// An entry that is no jump has its routine in the row. That may be a short one in the middle, or
// the last one. So the code behind the row counts too, unless one of the jumps leads there.
uint32_t table_of_jumps(const CodeView *view, FarAddress start, uint32_t spacing,
                        FarAddress targets[TABLE_MOST_ENTRIES]) {
    IsaInstruction jump;
    if (!has_jump(view, start, &jump)) {
        return 0;
    }
    uint32_t stride = spacing > jump.size ? spacing : jump.size;
    uint32_t count = 0;
    FarAddress at = start;
    while (count < TABLE_MOST_ENTRIES && (code_view_marks(view, at) & CODE_INSTRUCTION) &&
           !is_target_of_row(view, targets, count, at)) {
        targets[count++] = at;
        FarAddress next = code_view_next(view, at, at + stride);
        if (!has_jump(view, at, &jump) && !has_jump(view, next, &jump)) {
            return count;
        }
        // The last jump needs no padding, so the next routine may start directly behind it.
        if (has_jump(view, at, &jump) &&
            is_target_of_row(view, targets, count, code_view_next(view, at, at + jump.size))) {
            return count;
        }
        at = next;
    }
    CodeMarks marks = code_view_marks(view, at);
    return (marks & (CODE_INSTRUCTION | CODE_UNFINISHED)) || starts_something_else(marks) ? count
                                                                                          : 0;
}
