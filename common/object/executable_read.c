// Reads an executable from the private tables of an ELF file, with ELF's own sections and symbols
// as they come. The program headers and DWARF are for other tools, and are not read.
#include "common/object/elf.h"
#include "common/object/elf_reader.h"

static Range read_range(ElfReader *elf, uint32_t end) {
    uint32_t start = record_get(elf, end);
    return (Range){start, start + record_get(elf, end + 1 - start)};
}

static void read_ranges(ElfReader *elf, Ranges *ranges) {
    RECORD_LIST(elf, ranges);
    for (uint32_t i = 0; i < ranges->count; i++) {
        ranges->items[i] = read_range(elf, ADDRESS_SPACE);
    }
}

static void read_board(ElfReader *elf, Executable *executable) {
    uint32_t entry = elf_get32((const uint8_t *)elf->file.chars + E_ENTRY);
    elf_require(elf, entry <= ADDRESS_MAX, "its entry lies outside 64K");
    executable->entry = (uint16_t)entry;
    executable->has_entry = record_flag(elf);
    executable->stack_top = record_get16(elf);
    executable->work_page = (uint8_t)record_get(elf, UINT8_MAX + 1);
    read_ranges(elf, &executable->rom);
    // Version 1 of the format has neither these nor KIND_FILL and KIND_BASE.
    if (elf->version >= 2) {
        read_ranges(elf, &executable->ram);
        executable->filled = read_range(elf, IMAGE_MAX_SIZE);
        executable->fill = (uint8_t)record_get(elf, UINT8_MAX + 1);
        executable->hertz = record_get(elf, CLOCK_MAX_HERTZ + 1);
        if (record_flag(elf)) {
            executable->script_path = record_string(elf);
            executable->script = record_text(elf);
        }
    }
}

static void read_chunk(ElfReader *elf, uint32_t index, Chunk *chunk) {
    uint32_t kind = record_get(elf, (elf->version >= 2 ? KIND_BASE : CHUNK_TEST) + 1);
    chunk->is_fill = kind == KIND_FILL;
    chunk->is_base = kind == KIND_BASE;
    chunk->kind = chunk->is_fill || chunk->is_base ? CHUNK_CODE : (ChunkKind)kind;
    chunk->name = record_text(elf);
    Bank bank = record_bank(elf);
    ElfSection contents = elf_contents(elf, index, chunk->kind != CHUNK_RESERVED, bank);
    uint32_t load = record_get(elf, ADDRESS_SPACE + 1 - contents.size);
    chunk->load = far_of(record_bank(elf), load);
    chunk->offset = elf->version >= 2 ? record_get(elf, UINT32_MAX) : load;
    chunk->address = far_of(bank, contents.address);
    chunk->size = contents.size;
    chunk->bytes = contents.bytes;
    elf_require(elf, contents.address + chunk->size <= ADDRESS_SPACE, "a section lies outside 64K");
}

// Version 1 of the format does not mark the labels of tests.
static bool lies_in_test(const Executable *executable, const ExecutableSymbol *symbol) {
    for (uint32_t i = 0; symbol->is_label && i < executable->chunks.count; i++) {
        const Chunk *chunk = &executable->chunks.items[i];
        if (chunk->kind == CHUNK_TEST &&
            range_holds((Range){chunk->address, chunk->address + chunk->size},
                        (uint32_t)symbol->value)) {
            return true;
        }
    }
    return false;
}

static void read_symbol(ElfReader *elf, const Executable *executable, ExecutableSymbol *symbol) {
    uint32_t marks = record_get(elf, MARK_MAX + 1);
    symbol->is_label = marks & MARK_LABEL;
    symbol->is_public = marks & MARK_PUBLIC;
    symbol->bank = record_bank(elf);
    symbol->value = record_signed(elf, &elf->tables);
    symbol->in_test = elf->version >= 2 ? marks & MARK_IN_TEST : lies_in_test(executable, symbol);
    symbol->name = elf_next_symbol(elf, symbol->is_public,
                                   far_for_elf(far_of(symbol->bank, 0)) + (uint32_t)symbol->value);
    bool is_address = symbol->is_label || symbol->bank != NO_BANK;
    elf_require(elf, !is_address || (symbol->value >= 0 && symbol->value <= ADDRESS_SPACE),
                "a label lies outside 64K");
}

static void read_lines(ElfReader *elf, Executable *executable) {
    RECORD_LIST(elf, &executable->files);
    for (uint32_t i = 0; i < executable->files.count; i++) {
        executable->files.items[i] = record_string(elf);
    }
    FarAddress end =
        far_of(elf->version >= 2 ? bank_numbered(BANK_MAX_NUMBER) : NO_BANK, ADDRESS_SPACE);
    FarAddress address = 0;
    RECORD_LIST(elf, &executable->lines);
    for (uint32_t i = 0; i < executable->lines.count; i++) {
        LineEntry *line = &executable->lines.items[i];
        uint32_t marks = record_get(elf, (MARK_LINE_CODE | MARK_LINE_TEST) + 1);
        address += record_get(elf, end - address);
        elf_require(elf, far_near(address) <= ADDRESS_MAX, "a line lies outside 64K");
        line->is_code = marks & MARK_LINE_CODE;
        line->in_test = marks & MARK_LINE_TEST;
        line->address = address;
        line->last = address + record_get(elf, ADDRESS_SPACE - far_near(address));
        line->file = record_get(elf, executable->files.count);
        line->number = record_get(elf, UINT32_MAX);
    }
}

static void read_probes(ElfReader *elf, FirmwareTest *test) {
    RECORD_LIST(elf, &test->probes);
    for (uint32_t i = 0; i < test->probes.count; i++) {
        uint16_t address = record_get16(elf);
        elf_require(elf, address >= (i > 0 ? test->probes.items[i - 1].address : test->start),
                    "a test's CHECKs are out of order");
        test->probes.items[i] = (TestProbe){address, record_probe(elf)};
    }
}

static void read_entries(ElfReader *elf, FirmwareTest *test) {
    RECORD_LIST(elf, &test->entries);
    for (uint32_t i = 0; i < test->entries.count; i++) {
        TestEntry *entry = &test->entries.items[i];
        entry->address = record_get16(elf);
        entry->first_probe = record_get(elf, test->probes.count + 1);
        uint32_t origin = record_optional(elf, ADDRESS_SPACE);
        entry->has_origin = origin != NO_INDEX;
        entry->origin = entry->has_origin ? (uint16_t)origin : 0;
    }
}

static void read_test(ElfReader *elf, FirmwareTest *test) {
    test->name = record_text(elf);
    test->span = record_span(elf);
    test->start = record_get16(elf);
    test->end = record_get16(elf);
    elf_require(elf, test->start <= test->end, "a test ends before it starts");
    read_probes(elf, test);
    read_entries(elf, test);
}

static FarAddress read_far_address(ElfReader *elf) {
    FarAddress address = record_get(elf, far_of(bank_numbered(BANK_MAX_NUMBER), ADDRESS_SPACE));
    elf_require(elf, far_near(address) <= ADDRESS_MAX, "an annotation lies outside 64K");
    return address;
}

static void read_fact(ElfReader *elf, ExecutableFact *fact) {
    *fact = (ExecutableFact){.kind = (AnnotationKind)record_get(elf, ANNOTATION_KIND_COUNT)};
    fact->in_test = record_flag(elf);
    fact->address = read_far_address(elf);
    fact->least = record_get(elf, (uint64_t)UINT32_MAX + 1);
    fact->most = record_get(elf, (uint64_t)UINT32_MAX + 1);
    RECORD_LIST(elf, &fact->targets);
    for (uint32_t i = 0; i < fact->targets.count; i++) {
        fact->targets.items[i] = read_far_address(elf);
    }
    if (record_flag(elf)) {
        fact->file = record_string(elf);
        fact->line = record_get(elf, UINT32_MAX);
    }
    elf_require(elf,
                fact->least <= fact->most && (fact->kind == ANNOTATION_TARGETS ||
                                              (fact->file != NULL && fact->targets.count == 0)),
                "an annotation contradicts itself");
}

static void read_facts(ElfReader *elf, ExecutableFacts *facts) {
    RECORD_LIST(elf, facts);
    for (uint32_t i = 0; i < facts->count; i++) {
        read_fact(elf, &facts->items[i]);
    }
}

static void read_executable(ElfReader *elf, void *result) {
    Executable *executable = result;
    executable->part = elf->part;
    record_source(elf, &executable->source);
    read_board(elf, executable);
    RECORD_LIST(elf, &executable->chunks);
    for (uint32_t i = 0; i < executable->chunks.count; i++) {
        read_chunk(elf, i, &executable->chunks.items[i]);
    }
    RECORD_LIST(elf, &executable->symbols);
    for (uint32_t i = 0; i < executable->symbols.count; i++) {
        read_symbol(elf, executable, &executable->symbols.items[i]);
    }
    elf_end_symbols(elf);
    read_lines(elf, executable);
    RECORD_LIST(elf, &executable->tests);
    for (uint32_t i = 0; i < executable->tests.count; i++) {
        read_test(elf, &executable->tests.items[i]);
    }
    if (elf->version >= 2) {
        read_facts(elf, &executable->facts);
    }
}

Executable *elf_read_executable(Arena *arena, Text contents, const char *path, Diag *diag) {
    ElfReader reader = {
        .arena = arena, .diag = diag, .path = path, .file = contents, .kind = ELF_EXECUTABLE};
    Executable *executable = ARENA_NEW(arena, Executable);
    return elf_read(&reader, read_executable, executable) ? executable : NULL;
}

static bool check_bank(const BankWindows *windows, FarAddress start, uint32_t size,
                       const char *path, Diag *diag) {
    if (banks_hold(windows, (Range){start, start + size})) {
        return true;
    }
    diag_error(diag, place_of_file(path), "this file has bytes at %s, in a bank that %s",
               FAR_ARG(start), windows->count > 0 ? "the board lacks" : "is not known here");
    return false;
}

bool elf_load_chunks(Image *memory, const BankWindows *windows, const Executable *executable,
                     ChunkKind kind, const char *path, Diag *diag) {
    if (kind == CHUNK_CODE && executable->has_entry && !memory->has_entry) {
        memory->has_entry = true;
        memory->entry = executable->entry;
    }
    for (uint32_t i = 0; i < executable->chunks.count; i++) {
        const Chunk *chunk = &executable->chunks.items[i];
        if (chunk->kind == kind && chunk->size > 0 &&
            !(check_bank(windows, chunk->address, chunk->size, path, diag) &&
              check_bank(windows, chunk->load, chunk->size, path, diag) &&
              image_merge(memory, banks_index(windows, chunk->load), chunk->bytes, chunk->size,
                          diag, place_of_file(path)))) {
            return false;
        }
    }
    return true;
}

bool elf_load_image(Image *image, ImageFormat format, Text contents, uint32_t load,
                    const char *path, Diag *diag, const Executable **executable) {
    *executable = NULL;
    if (format != FORMAT_ELF) {
        return image_read(image, format, contents, load, path, diag);
    }
    *executable = elf_read_executable(diag->arena, contents, path, diag);
    return *executable &&
           elf_load_chunks(image, &(BankWindows){0}, *executable, CHUNK_CODE, path, diag);
}
