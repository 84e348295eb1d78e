// Makes the sample modules and executables.
#include "tests/support/sample_module.h"

#include "tests/support/random.h"

enum { LINES = 6, SECTIONS = 4, SYMBOLS = 8, TEST_SECTION = SECTION_TEST };

typedef struct {
    Arena *arena;
    Random random;
    Module *module; // NULL for an executable
} Maker;

static uint32_t below(Maker *maker, uint32_t count) {
    return random_below(&maker->random, count);
}

static Text any_text(Maker *maker) {
    static const Text texts[] = {{"", 0}, {"x", 1}, {"a\0b\xFF", 4}, {".symtab", 7}};
    return RANDOM_PICK(&maker->random, texts);
}

static int64_t any_number(Maker *maker) {
    static const int64_t numbers[] = {0,         1,         -1,        63,        64,
                                      -64,       -65,       0xFFFF,    INT32_MAX, INT32_MIN,
                                      INT64_MAX, INT64_MIN, 1LL << 31, 1LL << 32};
    return RANDOM_PICK(&maker->random, numbers);
}

static Span any_span(Maker *maker) {
    Span span = {.line = below(maker, LINES + 1) - 1};
    span.column = (uint16_t)below(maker, 300);
    span.length = (uint16_t)below(maker, 9);
    return span;
}

static Location any_location(Maker *maker) {
    uint32_t section = below(maker, SECTIONS);
    return (Location){section, below(maker, maker->module->sections.items[section].size + 1)};
}

static void fill_leaf(Maker *maker, Expr *expr) {
    if (expr->kind == EXPR_NUMBER) {
        expr->number = any_number(maker);
    } else if (expr->kind == EXPR_FAR) {
        expr->number = far_of(bank_numbered(below(maker, 2) * BANK_MAX_NUMBER), 0xFFFF);
    } else if (expr->kind == EXPR_SYMBOL) {
        expr->symbol = below(maker, SYMBOLS);
    } else if (expr->kind == EXPR_LOCATION) {
        expr->location = any_location(maker);
    } else {
        expr->text = expr->kind == EXPR_MACHINE ? TEXT("HL") : any_text(maker);
    }
}

static const Expr *any_expr(Maker *maker, unsigned depth, bool in_check) {
    static const ExprKind linked[] = {EXPR_SYMBOL, EXPR_NUMBER, EXPR_SYMBOL,    EXPR_LOCATION,
                                      EXPR_LOADOF, EXPR_ADD,    EXPR_JOIN,      EXPR_SUBTRACT,
                                      EXPR_SLOT,   EXPR_NOT_16, EXPR_MAXSTATES, EXPR_TIME,
                                      EXPR_FAR,    EXPR_BANKOF};
    static const ExprKind checked[] = {EXPR_NUMBER, EXPR_TEXT, EXPR_MACHINE, EXPR_PEEKW,
                                       EXPR_EQUAL,  EXPR_PIN,  EXPR_WRITTEN};
    Expr *expr = ARENA_NEW(maker->arena, Expr);
    do {
        expr->kind =
            in_check ? RANDOM_PICK(&maker->random, checked) : RANDOM_PICK(&maker->random, linked);
    } while (depth == 0 && expr_arity(expr->kind) > 0);
    expr->column = (uint16_t)below(maker, 200);
    expr->length = (uint16_t)below(maker, 20);
    if (expr_arity(expr->kind) == 0) {
        fill_leaf(maker, expr);
    } else {
        expr->left = any_expr(maker, depth - 1, in_check);
        expr->right = expr_arity(expr->kind) == 2 ? any_expr(maker, depth - 1, in_check) : NULL;
    }
    return expr;
}

static void make_source(Maker *maker, Source *source) {
    static const SourceFrame frames[] = {{"main.asm", NULL, NO_INDEX, FRAME_FILE},
                                         {"MAIN.asm", NULL, 0, FRAME_FILE},
                                         {"main.asm", "twice", 1, FRAME_MACRO},
                                         {"main.asm", "REPT", 3, FRAME_REPEAT}};
    static const uint32_t frame_of_line[LINES] = {0, 1, 2, 2, 3, 0};
    for (size_t i = 0; i < COUNT_OF(frames); i++) {
        VEC_PUSH(maker->arena, &source->frames, frames[i]);
    }
    for (uint32_t i = 0; i < LINES; i++) {
        Text text = any_text(maker);
        SourceLine line = {text.chars, (uint32_t)text.length, i + 1 + 200 * below(maker, 2),
                           frame_of_line[i]};
        VEC_PUSH(maker->arena, &source->lines, line);
    }
}

// Each statement ends in one field, whose value is made once every section has its size.
static void add_statement(Maker *maker, Section *section) {
    static const Field fields[] = {FIELD_BYTE, FIELD_WORD, FIELD_LONG, FIELD_WORK,
                                   FIELD_JR,   FIELD_JRE,  FIELD_CALF, FIELD_CALT,
                                   FIELD_BIT,  FIELD_JUMP, FIELD_CALL, FIELD_ALIGN};
    bool reserves = section->kind == SECTION_DATA || below(maker, 5) == 0;
    Field field = reserves ? FIELD_ALIGN : RANDOM_PICK(&maker->random, fields);
    uint32_t lead = field_is_relaxable(field) ? 0 : below(maker, 3);
    Statement statement = {section->size, lead + field_size(field), below(maker, LINES),
                           reserves ? STATEMENT_RESERVE : STATEMENT_CODE};
    for (uint32_t i = 0; i < statement.size && section->kind != SECTION_DATA; i++) {
        VEC_PUSH(maker->arena, &section->bytes, (uint8_t)(i < lead ? below(maker, 256) : 0));
    }
    Fixup fixup = {NULL, any_span(maker), section->size + lead, .field = (uint8_t)field};
    fixup.is_gcall = field == FIELD_WORD && below(maker, 2);
    fixup.work_page = (uint8_t)below(maker, 256);
    VEC_PUSH(maker->arena, &section->statements, statement);
    VEC_PUSH(maker->arena, &section->fixups, fixup);
    section->size += statement.size;
}

static void add_section(Maker *maker, SectionKind kind) {
    static const unsigned flags[] = {SECTION_AT, SECTION_CALF | SECTION_KEEP,
                                     SECTION_WORK | SECTION_INPAGE, 0};
    const Text names[] = {TEXT(""), TEXT("boot"), TEXT(".vars"), any_text(maker)};
    Section section = {.name = names[kind], .kind = kind, .flags = flags[kind]};
    section.alignment = 1 + below(maker, 256);
    section.span = any_span(maker);
    section.bank = kind == SECTION_TEST ? NO_BANK : (Bank)below(maker, 3);
    section.address = kind == SECTION_ABSOLUTE ? below(maker, 0xFF00) : 0;
    section.load = kind == SECTION_ABSOLUTE ? below(maker, 0xFF00) : 0;
    for (uint32_t i = below(maker, 5); i > 0; i--) {
        add_statement(maker, &section);
    }
    VEC_PUSH(maker->arena, &maker->module->sections, section);
}

static void add_symbol(Maker *maker, uint32_t index) {
    Symbol symbol = {.kind = (SymbolKind)below(maker, 4)};
    symbol.span = any_span(maker);
    symbol.is_public = symbol.kind != SYMBOL_EXTERNAL && below(maker, 2);
    if (symbol.is_public || symbol.kind == SYMBOL_EXTERNAL || below(maker, 3)) {
        symbol.name = text_of(text_format(maker->arena, "name%u", (unsigned)index));
    }
    if (symbol.kind == SYMBOL_CONSTANT) {
        symbol.number = any_number(maker);
    } else if (symbol.kind == SYMBOL_LABEL) {
        symbol.location = any_location(maker);
        symbol.probe = below(maker, 3);
    } else if (symbol.kind == SYMBOL_EXPRESSION) {
        symbol.value = any_expr(maker, 2, false);
    }
    VEC_PUSH(maker->arena, &maker->module->symbols, symbol);
}

static ProbeAction raise_probe(Span span) {
    return (ProbeAction){.kind = PROBE_RAISE, .text = TEXT("NMI"), .span = span};
}

static ProbeAction any_probe(Maker *maker, Span span) {
    static const ProbeKind kinds[] = {PROBE_CHECK, PROBE_DRIVE, PROBE_RECEIVE,
                                      PROBE_REPLY, PROBE_RUN,   PROBE_MARK};
    ProbeAction probe = {RANDOM_PICK(&maker->random, kinds), TEXT("why"), .span = span};
    for (size_t i = 0; i < PROBE_MAX_OPERANDS; i++) {
        bool is_there = probe.kind == PROBE_RUN ? below(maker, 2) == 0
                                                : i == 0 && module_probe_needs_operand(probe.kind);
        probe.operands[i] = is_there ? any_expr(maker, 3, true) : NULL;
    }
    return probe;
}

static void add_annotations(Maker *maker) {
    for (unsigned kind = 0; kind < ANNOTATION_KIND_COUNT; kind++) {
        Annotation annotation = {.kind = (AnnotationKind)kind, .span = {1, 8, 5}};
        annotation.section = below(maker, SECTIONS + 1) - 1;
        for (uint32_t left = kind == ANNOTATION_NESTS ? 2 : 2 + below(maker, 2); left > 0; left--) {
            const Expr *operand = any_expr(maker, 1, false);
            VEC_PUSH(maker->arena, &annotation.operands, operand);
        }
        VEC_PUSH(maker->arena, &maker->module->annotations, annotation);
    }
}

static void add_lists(Maker *maker) {
    Module *module = maker->module;
    Arena *arena = maker->arena;
    Span span = any_span(maker);
    Location end = {TEST_SECTION, module->sections.items[TEST_SECTION].size};
    VEC_PUSH(arena, &module->vectors,
             (VectorEntry){TEXT("INTT0"), any_expr(maker, 1, false), span});
    Assertion assertion = {any_expr(maker, 3, false), TEXT("too big"), NO_INDEX, span};
    assertion.section = below(maker, SECTIONS + 1) - 1;
    VEC_PUSH(arena, &module->assertions, assertion);
    VEC_PUSH(arena, &module->probes, (Probe){{end.section, 0}, raise_probe(span)});
    VEC_PUSH(arena, &module->probes, (Probe){end, any_probe(maker, span)});
    module->hertz = below(maker, 2) ? 12000000 : 0;
    for (uint32_t line = 1; line < LINES; line += 2) {
        VEC_PUSH(arena, &module->uses, (SymbolUse){below(maker, SYMBOLS), line});
        VEC_PUSH(arena, &module->listing_toggles, line);
    }
    module->title = any_text(maker);
    if (below(maker, 2)) {
        module->entry = any_expr(maker, 1, false);
        module->entry_span = span;
    }
}

Module *sample_module(Arena *arena, uint64_t seed) {
    Module *module = ARENA_NEW(arena, Module);
    Maker maker = {arena, {seed}, module};
    module->part = part_find(seed % 2 ? TEXT("78C10") : TEXT("7811"));
    make_source(&maker, &module->source);
    for (unsigned kind = 0; kind < SECTIONS; kind++) {
        add_section(&maker, (SectionKind)kind);
    }
    for (uint32_t i = 0; i < SYMBOLS; i++) {
        add_symbol(&maker, i);
    }
    for (uint32_t i = 0; i < SECTIONS; i++) {
        for (uint32_t k = 0; k < module->sections.items[i].fixups.count; k++) {
            module->sections.items[i].fixups.items[k].value = any_expr(&maker, 1, false);
        }
    }
    add_lists(&maker);
    add_annotations(&maker);
    return module;
}

static void add_chunks(Maker *maker, Executable *executable) {
    static const uint8_t bytes[] = "The bytes of a chunk";
    FarAddress banked = far_of(bank_numbered(5), 0x4000);
    const Chunk chunks[] = {
        {TEXT("boot"), CHUNK_CODE, 0x100, 0x100, 0x100, 20, .bytes = bytes},
        {TEXT(""), CHUNK_CODE, 0xFFFC, 0x200, 0x200, 4, .bytes = bytes, .is_fill = true},
        {TEXT(""), CHUNK_CODE, 0x400, 0x400, 0x400, 7, .bytes = bytes, .is_base = true},
        {TEXT("vars"), CHUNK_RESERVED, 0x8000, 0x8000, 0x8000, 300, .bytes = NULL},
        {TEXT("song"), CHUNK_CODE, banked, banked, 0x14000, 6, .bytes = bytes},
        {any_text(maker), CHUNK_TEST, 0x300, 0x300, 0x300, 9, .bytes = bytes}};
    for (size_t i = 0; i < COUNT_OF(chunks); i++) {
        const Chunk *chunk = &chunks[i];
        const char *name = text_format(maker->arena, "start%u", (unsigned)i);
        VEC_PUSH(maker->arena, &executable->chunks, *chunk);
        VEC_PUSH(maker->arena, &executable->symbols,
                 (ExecutableSymbol){text_of(name), far_near(chunk->address), true, i % 2 == 0,
                                    chunk->kind == CHUNK_TEST, far_bank(chunk->address)});
    }
    VEC_PUSH(maker->arena, &executable->symbols,
             (ExecutableSymbol){TEXT("constant"), .value = any_number(maker)});
}

static void add_lines(Maker *maker, Executable *executable) {
    FarAddress banked = far_of(bank_numbered(5), 0x4000);
    const FarAddress spans[][2] = {{0x100, 0x100},      {0x101, 0x103}, {0x104, 0x104},
                                   {0x110, 0x113},      {0x300, 0x308}, {0xFFFC, 0xFFFF},
                                   {banked, banked + 5}};
    VEC_PUSH(maker->arena, &executable->files, "main.asm");
    VEC_PUSH(maker->arena, &executable->files, "lib/with space.inc");
    for (size_t i = 0; i < COUNT_OF(spans); i++) {
        LineEntry line = {spans[i][0], spans[i][1], .in_test = spans[i][0] == 0x300};
        line.file = below(maker, 2);
        line.number = 1 + below(maker, 40);
        line.is_code = below(maker, 2);
        VEC_PUSH(maker->arena, &executable->lines, line);
    }
}

static void add_test(Maker *maker, Executable *executable) {
    Span span = any_span(maker);
    FirmwareTest test = {.name = any_text(maker), .span = span, .start = 0x300, .end = 0x308};
    VEC_PUSH(maker->arena, &test.probes, (TestProbe){0x300, raise_probe(span)});
    VEC_PUSH(maker->arena, &test.probes, (TestProbe){0x308, any_probe(maker, span)});
    VEC_PUSH(maker->arena, &test.entries, (TestEntry){0x308, 2, true, 0x301});
    VEC_PUSH(maker->arena, &test.entries, (TestEntry){0x308, 1, false, 0});
    VEC_PUSH(maker->arena, &executable->tests, test);
}

static void add_facts(Arena *arena, Executable *executable) {
    FarAddress banked = far_of(bank_numbered(5), 0x4000);
    ExecutableFact assumed = {.kind = ANNOTATION_TARGETS, .address = 0x104};
    VEC_PUSH(arena, &assumed.targets, 0x110);
    VEC_PUSH(arena, &assumed.targets, banked);
    VEC_PUSH(arena, &executable->facts, assumed);
    VEC_PUSH(arena, &executable->facts,
             (ExecutableFact){ANNOTATION_LOOPS, banked, 2, UINT32_MAX, .in_test = true,
                              .file = "notes.asm", .line = 7});
}

Executable *sample_executable(Arena *arena, uint64_t seed) {
    Executable *executable = ARENA_NEW(arena, Executable);
    Maker maker = {arena, {seed}, NULL};
    *executable =
        (Executable){.part = part_find(TEXT("78C14")),
                     .has_entry = seed % 2,
                     .entry = seed % 2 ? 0x104 : 0,
                     .hertz = seed % 3 ? 11059200 : 0,
                     .script_path = seed % 2 ? "my board.ld" : NULL,
                     .script = seed % 2 ? TEXT("DEVICE pio 8255 AT 0A000H\r\n") : TEXT(""),
                     .stack_top = 0x8800,
                     .work_page = 0x80};
    VEC_PUSH(arena, &executable->rom, (Range){0xC000, ADDRESS_SPACE});
    VEC_PUSH(arena, &executable->ram, (Range){0x8000, 0x8800});
    executable->filled = (Range){0x100, 0x20000};
    executable->fill = 0x76;
    make_source(&maker, &executable->source);
    add_chunks(&maker, executable);
    add_lines(&maker, executable);
    add_test(&maker, executable);
    add_facts(arena, executable);
    return executable;
}
