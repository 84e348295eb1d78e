// Writes an executable as an ELF file: a section for each chunk, a program header for each chunk
// of the firmware, the symbols and DWARF lines. The private tables add the tests and what else
// ELF has no room for, in the order in which executable_read.c wants it.
#include <assert.h>

#include "common/object/elf.h"
#include "common/object/elf_writer.h"

static void put_chunk(ElfWriter *elf, const Chunk *chunk) {
    static const ElfContents contents[] = {[CHUNK_CODE] = CONTENTS_CODE,
                                           [CHUNK_RESERVED] = CONTENTS_RESERVED,
                                           [CHUNK_TEST] = CONTENTS_TEST};
    uint32_t address = far_for_elf(chunk->address);
    uint32_t index = elf_add_contents(elf, contents[chunk->kind], chunk->name, address, chunk->size,
                                      chunk->bytes);
    if (chunk->kind != CHUNK_TEST && chunk->size > 0) {
        VEC_PUSH(elf->arena, &elf->segments, (ElfSegment){index, address, chunk->offset});
    }
    if (chunk->is_fill || chunk->is_base) {
        record_put(elf, chunk->is_fill ? KIND_FILL : KIND_BASE);
    } else {
        record_put(elf, chunk->kind);
    }
    record_put_text(elf, chunk->name);
    record_put(elf, far_bank(chunk->address));
    record_put(elf, far_near(chunk->load));
    record_put(elf, far_bank(chunk->load));
    record_put(elf, chunk->offset);
}

static int compare_segments(const void *a, const void *b) {
    return COMPARE(((const ElfSegment *)a)->address, ((const ElfSegment *)b)->address);
}

static void put_chunks(ElfWriter *elf, const Executable *executable) {
    record_put(elf, executable->chunks.count);
    for (uint32_t i = 0; i < executable->chunks.count; i++) {
        put_chunk(elf, &executable->chunks.items[i]);
    }
    VEC_SORT(elf->arena, &elf->segments, compare_segments);
}

// For each address, the ELF section of the first chunk that runs there, or 0. A page gets its part
// of the table only if a chunk lies there, since the banks may be many and mostly empty.
enum { SECTION_PAGE = 1024 };

typedef struct {
    uint32_t **pages;
    uint32_t page_count;
} SectionMap;

static SectionMap map_sections(Arena *arena, const Executable *executable) {
    SectionMap map = {0};
    for (uint32_t i = 0; i < executable->chunks.count; i++) {
        const Chunk *chunk = &executable->chunks.items[i];
        uint32_t pages = (chunk->address + chunk->size) / SECTION_PAGE + 1;
        map.page_count = pages > map.page_count ? pages : map.page_count;
    }
    map.pages = ARENA_ARRAY(arena, uint32_t *, map.page_count);
    for (uint32_t i = executable->chunks.count; i-- > 0;) {
        const Chunk *chunk = &executable->chunks.items[i];
        for (FarAddress at = chunk->address; at < chunk->address + chunk->size; at++) {
            uint32_t **page = &map.pages[at / SECTION_PAGE];
            *page = *page != NULL ? *page : ARENA_ARRAY(arena, uint32_t, SECTION_PAGE);
            (*page)[at % SECTION_PAGE] = INDEX_CONTENTS + i;
        }
    }
    return map;
}

static uint32_t section_of(const SectionMap *map, const ExecutableSymbol *symbol) {
    FarAddress at = executable_address(symbol);
    const uint32_t *page = symbol->is_label && at / SECTION_PAGE < map->page_count
                               ? map->pages[at / SECTION_PAGE]
                               : NULL;
    return page != NULL && page[at % SECTION_PAGE] != 0 ? page[at % SECTION_PAGE] : ELF_NO_SECTION;
}

static void add_symbol(ElfWriter *elf, const ExecutableSymbol *symbol, const SectionMap *sections) {
    ElfSymbol entry = {.name = elf_add_string(elf, symbol->name),
                       .value = far_for_elf(far_of(symbol->bank, 0)) + (uint32_t)symbol->value,
                       .section = section_of(sections, symbol),
                       .info = symbol->is_public ? STB_GLOBAL : 0};
    VEC_PUSH(elf->arena, &elf->symbols, entry);
}

// The records keep the symbols' order, while ELF's table must have the local ones first.
static void put_symbols(ElfWriter *elf, const Executable *executable) {
    const ExecutableSymbol *symbols = executable->symbols.items;
    SectionMap sections = map_sections(elf->arena, executable);
    record_put(elf, executable->symbols.count);
    for (uint32_t i = 0; i < executable->symbols.count; i++) {
        record_put(elf, (symbols[i].is_label ? MARK_LABEL : 0U) |
                            (symbols[i].in_test ? MARK_IN_TEST : 0U) |
                            (symbols[i].is_public ? MARK_PUBLIC : 0U));
        record_put(elf, symbols[i].bank);
        elf_put_signed(&elf->tables, symbols[i].value);
        if (!symbols[i].is_public) {
            add_symbol(elf, &symbols[i], &sections);
        }
    }
    for (uint32_t i = 0; i < executable->symbols.count; i++) {
        if (symbols[i].is_public) {
            add_symbol(elf, &symbols[i], &sections);
        }
    }
}

static void put_lines(ElfWriter *elf, const Executable *executable) {
    record_put(elf, executable->files.count);
    for (uint32_t i = 0; i < executable->files.count; i++) {
        record_put(elf, elf_add_string(elf, text_of(executable->files.items[i])));
    }
    uint32_t address = 0;
    record_put(elf, executable->lines.count);
    for (uint32_t i = 0; i < executable->lines.count; i++) {
        const LineEntry *line = &executable->lines.items[i];
        assert(line->address >= address); // the record holds the distance from the last
        record_put(elf,
                   (line->is_code ? MARK_LINE_CODE : 0U) | (line->in_test ? MARK_LINE_TEST : 0U));
        record_put(elf, line->address - address);
        record_put(elf, line->last - line->address);
        record_put(elf, line->file);
        record_put(elf, line->number);
        address = line->address;
    }
}

static void put_range(ElfWriter *elf, Range range) {
    record_put(elf, range.start);
    record_put(elf, range_size(range));
}

static void put_ranges(ElfWriter *elf, const Ranges *ranges) {
    record_put(elf, ranges->count);
    for (uint32_t i = 0; i < ranges->count; i++) {
        put_range(elf, ranges->items[i]);
    }
}

static void put_board(ElfWriter *elf, const Executable *executable) {
    elf->entry = executable->entry;
    record_put(elf, executable->has_entry);
    record_put(elf, executable->stack_top);
    record_put(elf, executable->work_page);
    put_ranges(elf, &executable->rom);
    put_ranges(elf, &executable->ram);
    put_range(elf, executable->filled);
    record_put(elf, executable->fill);
    record_put(elf, executable->hertz);
    record_put(elf, executable->script_path != NULL);
    if (executable->script_path != NULL) {
        record_put(elf, elf_add_string(elf, text_of(executable->script_path)));
        record_put_text(elf, executable->script);
    }
}

static void put_test(ElfWriter *elf, const FirmwareTest *test) {
    record_put_text(elf, test->name);
    record_put_span(elf, test->span);
    record_put(elf, test->start);
    record_put(elf, test->end);
    record_put(elf, test->probes.count);
    for (uint32_t i = 0; i < test->probes.count; i++) {
        const TestProbe *probe = &test->probes.items[i];
        record_put(elf, probe->address);
        record_put_probe(elf, &probe->action);
    }
    record_put(elf, test->entries.count);
    for (uint32_t i = 0; i < test->entries.count; i++) {
        const TestEntry *entry = &test->entries.items[i];
        record_put(elf, entry->address);
        record_put(elf, entry->first_probe);
        record_put_optional(elf, entry->has_origin ? entry->origin : NO_INDEX);
    }
}

static void put_fact(ElfWriter *elf, const ExecutableFact *fact) {
    record_put(elf, fact->kind);
    record_put(elf, fact->in_test);
    record_put(elf, fact->address);
    record_put(elf, fact->least);
    record_put(elf, fact->most);
    record_put(elf, fact->targets.count);
    for (uint32_t i = 0; i < fact->targets.count; i++) {
        record_put(elf, fact->targets.items[i]);
    }
    record_put(elf, fact->file != NULL);
    if (fact->file != NULL) {
        record_put(elf, elf_add_string(elf, text_of(fact->file)));
        record_put(elf, fact->line);
    }
}

bool elf_write_executable(const Executable *executable, Buffer *out, Diag *diag) {
    ElfWriter elf = elf_start(out->arena, ELF_EXECUTABLE, executable->part);
    record_put_source(&elf, &executable->source);
    put_board(&elf, executable);
    put_chunks(&elf, executable);
    put_symbols(&elf, executable);
    put_lines(&elf, executable);
    record_put(&elf, executable->tests.count);
    for (uint32_t i = 0; i < executable->tests.count; i++) {
        put_test(&elf, &executable->tests.items[i]);
    }
    record_put(&elf, executable->facts.count);
    for (uint32_t i = 0; i < executable->facts.count; i++) {
        put_fact(&elf, &executable->facts.items[i]);
    }
    dwarf_add_lines(&elf, executable);
    return elf_finish(&elf, out, diag);
}
