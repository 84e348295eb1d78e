// A table goes on for as long as its entries look right. What follows must then be something else
// beyond doubt: a label, an instruction after words, or no byte at all. Otherwise the entry that
// looked wrong might be one after all, and to stop there would drop a path.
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
    bool ends = count == TABLE_MOST_ENTRIES || starts_something_else(marks) ||
                (marks & (CODE_INSTRUCTION | CODE_UNFINISHED));
    return ends ? count : 0;
}

uint32_t table_of_jumps(const CodeView *view, FarAddress start, uint32_t spacing,
                        FarAddress targets[TABLE_MOST_ENTRIES]) {
    uint32_t count = 0;
    FarAddress at = start;
    IsaInstruction jump;
    while (count < TABLE_MOST_ENTRIES && (code_view_marks(view, at) & CODE_INSTRUCTION) &&
           code_view_has_jump(view, at, &jump)) {
        targets[count++] = at;
        // The last jump needs no padding, so the next routine may start directly behind it.
        FarAddress behind = code_view_next(view, at, at + jump.size);
        if (spacing > jump.size && starts_something_else(code_view_marks(view, behind))) {
            return count;
        }
        at = spacing > jump.size ? code_view_next(view, at, at + spacing) : behind;
    }
    return count == TABLE_MOST_ENTRIES || starts_something_else(code_view_marks(view, at)) ? count
                                                                                           : 0;
}
