// The directives that read another file, and END.
#include <string.h>

#include "asm/directives/handlers.h"
#include "asm/source/arguments.h"
#include "asm/source/include.h"
#include "asm/source/reader.h"
#include "asm/state/assembler.h"
#include "asm/state/line.h"
#include "asm/state/report.h"
#include "asm/syntax/lexer.h"
#include "asm/values/emit.h"
#include "asm/values/values.h"

void directive_include(Assembler *as, const Directive *directive, ParsedLine *line) {
    // A path's backslashes are not escapes.
    Text operand = lexer_code(line->rest, QUOTING_PLAIN);
    if (operand.length == 0) {
        report_error(as, line_operation_span(as, line), "%s needs the name of a file",
                     directive->name);
        return;
    }
    IncludedFile *file = include_find(as, operand);
    if (file == NULL) {
        as->lines_lost = true;
        return;
    }
    if (file->lines.chars == NULL) {
        file->lines = reader_prepare(as->includes->arena, file->bytes);
    }
    reader_push_file(as, file->name, file->lines, span_of_text(as, operand));
}

// Reads BINCLUDE's offset or length, or leaves the number as it is if the line has none.
static bool read_bound(Assembler *as, const Texts *parts, uint32_t index, const char *needed_by,
                       int64_t most, int64_t *number) {
    return index >= parts->count ||
           values_need_part(as, parts->items[index], needed_by, 0, most, number);
}

void directive_binclude(Assembler *as, const Directive *directive, ParsedLine *line) {
    // A path's backslashes are not escapes.
    const ListRules rules = {QUOTING_PLAIN, .angle_brackets = true};
    Texts parts = {0};
    if (!arguments_split(as, lexer_code(line->rest, rules.quoting), rules, &parts)) {
        return;
    }
    if (parts.count < directive->fewest || parts.count > directive->most) {
        report_error(as, line_operation_span(as, line),
                     "%s takes a file, and then perhaps an offset and a length", directive->name);
        return;
    }
    const IncludedFile *file = include_find(as, parts.items[0]);
    int64_t offset = 0;
    if (file == NULL || !read_bound(as, &parts, 1, "an offset in this file",
                                    (int64_t)file->bytes.length, &offset)) {
        return;
    }
    int64_t length = (int64_t)file->bytes.length - offset;
    if (read_bound(as, &parts, 2, "a length in this file", length, &length) && length > 0) {
        uint8_t *bytes = emit_bytes(as, STATEMENT_DATA, (uint32_t)length);
        if (bytes != NULL) {
            memcpy(bytes, file->bytes.chars + offset, (size_t)length);
        }
    }
}

void directive_end(Assembler *as, const Directive *directive, ParsedLine *line) {
    (void)directive;
    if (line->operands.count > 0) {
        OperandValue entry = values_read(as, line->operands.first);
        as->module->entry = values_keep(as, entry.expr);
        as->module->entry_span = entry.span;
    }
    as->ended = true;
}
