// Making places for messages, and keeping track of them in plain files.
#include "common/base/source.h"

#include <assert.h>

Place source_place(const Source *source, Span span) {
    if (span.line == NO_INDEX) {
        return NOWHERE;
    }
    assert(span.line < source->lines.count);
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

PlainFile plain_open(Arena *arena, const char *path, Text contents) {
    return (PlainFile){.path = path, .rest = text_decode(arena, contents)};
}

bool plain_next_line(PlainFile *file) {
    if (!text_next_line(&file->rest, &file->text)) {
        return false;
    }
    file->number++;
    return true;
}

Place plain_place(const PlainFile *file, Text part) {
    return (Place){.file = file->path,
                   .line = file->number,
                   .column = part.length == 0 ? 0 : (uint32_t)(part.chars - file->text.chars),
                   .length = (uint32_t)part.length,
                   .text = file->text};
}

uint32_t source_outer_line(const Source *source, uint32_t line) {
    for (;;) {
        const SourceFrame *frame = source_frame(source, line);
        if (frame->kind == FRAME_FILE || frame->caller == NO_INDEX) {
            return line;
        }
        line = frame->caller;
    }
}
