// Making places for messages.
#include "common/base/source.h"

Place source_place(const Source *source, Span span) {
    if (span.line == NO_INDEX) {
        return NOWHERE;
    }
    const SourceLine *line = &source->lines.items[span.line];
    return (Place){.file = source->frames.items[line->frame].file,
                   .line = line->number,
                   .column = span.column,
                   .length = span.length,
                   .text = {line->text, line->length},
                   .source = source,
                   .index = span.line};
}

Place source_line_place(const Source *source, uint32_t line) {
    return source_place(source, (Span){.line = line});
}

Place place_of_file(const char *file) {
    return (Place){.file = file};
}

Place place_in_line(const char *file, uint32_t line, Text text, Text part) {
    return (Place){.file = file,
                   .line = line,
                   .column = part.length == 0 ? 0 : (uint32_t)(part.chars - text.chars),
                   .length = (uint32_t)part.length,
                   .text = text};
}

uint32_t source_outer_line(const Source *source, uint32_t line) {
    for (;;) {
        const SourceFrame *frame = &source->frames.items[source->lines.items[line].frame];
        if (frame->kind == FRAME_FILE || frame->caller == NO_INDEX) {
            return line;
        }
        line = frame->caller;
    }
}
