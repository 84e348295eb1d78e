// Spells out a module or an executable. On the way it fails the test if an index is invalid or a
// rule of module.h or executable.h is broken, so it also judges what a reader made of a bad file.
#include <inttypes.h>

#include "tests/support/check.h"
#include "tests/support/sample_module.h"

typedef struct {
    Buffer out;
    const Source *source;
    const Module *module;
} Describer;

static void numbers(Describer *d, const char *label, const int64_t *values, size_t count) {
    buffer_string(&d->out, label);
    for (size_t i = 0; i < count; i++) {
        buffer_format(&d->out, " %" PRId64, values[i]);
    }
}

#define NUMBERS(d, label, ...)                                                                     \
    numbers(d, label, (int64_t[]){__VA_ARGS__}, COUNT_OF(((int64_t[]){__VA_ARGS__})))

static void text(Describer *d, Text value) {
    buffer_string(&d->out, " '");
    buffer_printable(&d->out, value);
    buffer_char(&d->out, '\'');
}

static void span(Describer *d, Span value) {
    assert_true(value.line == NO_INDEX || value.line < d->source->lines.count);
    NUMBERS(d, " span", value.line, value.column, value.length);
}

static void location(Describer *d, Location value) {
    assert_non_null(d->module);
    assert_true(value.section < d->module->sections.count);
    assert_true(value.offset <= d->module->sections.items[value.section].size);
    NUMBERS(d, " at", value.section, value.offset);
}

static void expr(Describer *d, const Expr *value) {
    NUMBERS(d, " (", value->kind, value->column, value->length);
    assert_in_range(expr_arity(value->kind), 0, 2);
    if (expr_arity(value->kind) > 0) {
        expr(d, value->left);
        if (expr_arity(value->kind) == 2) {
            expr(d, value->right);
        }
    } else if (expr_has_number(value->kind)) {
        NUMBERS(d, "", value->number);
    } else if (value->kind == EXPR_SYMBOL) {
        assert_true(d->module != NULL && value->symbol < d->module->symbols.count);
        NUMBERS(d, "", value->symbol);
    } else if (value->kind == EXPR_LOCATION) {
        location(d, value->location);
    } else {
        text(d, value->text);
    }
    buffer_char(&d->out, ')');
}

static void source(Describer *d) {
    for (uint32_t i = 0; i < d->source->frames.count; i++) {
        const SourceFrame *frame = &d->source->frames.items[i];
        NUMBERS(d, "\nframe", frame->kind, frame->caller);
        text(d, text_of(frame->file));
        text(d, frame->kind == FRAME_FILE ? TEXT("") : text_of(frame->name));
    }
    for (uint32_t i = 0; i < d->source->lines.count; i++) {
        const SourceLine *line = &d->source->lines.items[i];
        assert_true(line->frame < d->source->frames.count);
        uint32_t caller = d->source->frames.items[line->frame].caller;
        assert_true(caller == NO_INDEX || caller < i);
        NUMBERS(d, "\nline", line->number, line->frame);
        text(d, (Text){line->text, line->length});
    }
}

static void fixup(Describer *d, const Statement *statement, const Fixup *value) {
    assert_in_range(value->field, FIELD_BYTE, FIELD_COUNT - 1);
    assert_true(value->offset + field_size(value->field) <= statement->offset + statement->size);
    assert_true(!field_is_relaxable(value->field) || statement->size == 1);
    assert_true(statement->kind != STATEMENT_RESERVE || value->field == FIELD_ALIGN);
    NUMBERS(d, "\n  fixup", value->offset, value->field, value->work_page, value->is_gcall);
    span(d, value->span);
    expr(d, value->value);
}

static void statements(Describer *d, const Section *section) {
    uint32_t offset = 0;
    uint32_t next = 0;
    for (uint32_t i = 0; i < section->statements.count; i++) {
        const Statement *statement = &section->statements.items[i];
        assert_true(statement->offset == offset && statement->size > 0);
        assert_true(statement->line < d->source->lines.count);
        NUMBERS(d, "\n statement", statement->size, statement->line, statement->kind);
        offset += statement->size;
        for (; next < section->fixups.count && section->fixups.items[next].offset < offset;
             next++) {
            assert_true(section->fixups.items[next].offset >= statement->offset);
            fixup(d, statement, &section->fixups.items[next]);
        }
    }
    assert_true(offset == section->size && next == section->fixups.count);
}

static void section(Describer *d, const Section *value) {
    assert_true(value->size <= ADDRESS_SPACE && value->alignment > 0);
    assert_int_equal(value->bytes.count, value->kind == SECTION_DATA ? 0 : value->size);
    NUMBERS(d, "\nsection", value->kind, value->flags, value->address, value->load, value->bank,
            value->alignment, value->size);
    text(d, value->name);
    text(d, (Text){(const char *)value->bytes.items, value->bytes.count});
    span(d, value->span);
    statements(d, value);
}

static void symbol(Describer *d, const Symbol *value) {
    NUMBERS(d, "\nsymbol", value->kind, value->is_public);
    text(d, value->name);
    span(d, value->span);
    if (value->kind == SYMBOL_CONSTANT) {
        NUMBERS(d, "", value->number);
    } else if (value->kind == SYMBOL_LABEL) {
        assert_true(value->probe <= d->module->probes.count);
        NUMBERS(d, "", value->probe);
        location(d, value->location);
    } else if (value->kind == SYMBOL_EXPRESSION) {
        expr(d, value->value);
    }
}

static void condition(Describer *d, Text message, Span place, const Expr *value) {
    text(d, message);
    span(d, place);
    if (value != NULL) {
        expr(d, value);
    }
}

static void action(Describer *d, const ProbeAction *probe) {
    NUMBERS(d, " kind", probe->kind);
    for (size_t i = 0; i < PROBE_MAX_OPERANDS; i++) {
        condition(d, probe->text, probe->span, probe->operands[i]);
    }
}

static void lists(Describer *d, const Module *module) {
    for (uint32_t i = 0; i < module->vectors.count; i++) {
        const VectorEntry *vector = &module->vectors.items[i];
        buffer_string(&d->out, "\nvector");
        condition(d, vector->name, vector->span, vector->handler);
    }
    for (uint32_t i = 0; i < module->assertions.count; i++) {
        const Assertion *assertion = &module->assertions.items[i];
        assert_true(assertion->section == NO_INDEX || assertion->section < module->sections.count);
        NUMBERS(d, "\nassertion", assertion->section);
        condition(d, assertion->message, assertion->span, assertion->condition);
    }
    for (uint32_t i = 0; i < module->probes.count; i++) {
        const Probe *probe = &module->probes.items[i];
        buffer_string(&d->out, "\nprobe");
        location(d, probe->location);
        action(d, &probe->action);
    }
    for (uint32_t i = 0; i < module->uses.count; i++) {
        SymbolUse use = module->uses.items[i];
        assert_true(use.symbol < module->symbols.count && use.line < d->source->lines.count);
        NUMBERS(d, "\nuse", use.symbol, use.line);
    }
    for (uint32_t i = 0; i < module->listing_toggles.count; i++) {
        NUMBERS(d, "\nunlisted", module->listing_toggles.items[i]);
    }
}

static void annotation(Describer *d, const Annotation *value) {
    assert_true(value->section == NO_INDEX || value->section < d->module->sections.count);
    NUMBERS(d, "\nannotation", value->kind, value->section);
    for (uint32_t i = 0; i < value->operands.count; i++) {
        condition(d, TEXT(""), value->span, value->operands.items[i]);
    }
}

static Text finish(Describer *d) {
    buffer_terminate(&d->out);
    return buffer_text(&d->out);
}

Text describe_module(Arena *arena, const Module *module) {
    Describer d = {{.arena = arena}, &module->source, module};
    buffer_string(&d.out, module->part->name);
    condition(&d, module->title, module->entry ? module->entry_span : (Span){.line = NO_INDEX},
              module->entry);
    source(&d);
    for (uint32_t i = 0; i < module->sections.count; i++) {
        section(&d, &module->sections.items[i]);
    }
    for (uint32_t i = 0; i < module->symbols.count; i++) {
        symbol(&d, &module->symbols.items[i]);
    }
    lists(&d, module);
    for (uint32_t i = 0; i < module->annotations.count; i++) {
        annotation(&d, &module->annotations.items[i]);
    }
    NUMBERS(&d, "\nclock", module->hertz);
    return finish(&d);
}

static void test(Describer *d, const FirmwareTest *value) {
    NUMBERS(d, "\ntest", value->start, value->end);
    condition(d, value->name, value->span, NULL);
    for (uint32_t i = 0; i < value->probes.count; i++) {
        const TestProbe *probe = &value->probes.items[i];
        NUMBERS(d, "\n probe", probe->address);
        action(d, &probe->action);
    }
    for (uint32_t i = 0; i < value->entries.count; i++) {
        const TestEntry *entry = &value->entries.items[i];
        assert_true(entry->first_probe <= value->probes.count);
        NUMBERS(d, "\n entry", entry->address, entry->first_probe, entry->has_origin,
                entry->origin);
    }
}

static void image(Describer *d, const Executable *executable) {
    NUMBERS(d, "\nclock", executable->hertz);
    if (executable->script_path != NULL) {
        buffer_format(&d->out, "\nscript %s: ", executable->script_path);
        buffer_printable(&d->out, executable->script);
    }
    for (uint32_t i = 0; i < executable->rom.count; i++) {
        assert_true(executable->rom.items[i].end <= ADDRESS_SPACE);
        NUMBERS(d, "\nrom", executable->rom.items[i].start, executable->rom.items[i].end);
    }
    for (uint32_t i = 0; i < executable->ram.count; i++) {
        assert_true(executable->ram.items[i].end <= ADDRESS_SPACE);
        NUMBERS(d, "\nram", executable->ram.items[i].start, executable->ram.items[i].end);
    }
    assert_true(executable->filled.end <= IMAGE_MAX_SIZE);
    NUMBERS(d, "\nfill", executable->filled.start, executable->filled.end, executable->fill);
    for (uint32_t i = 0; i < executable->chunks.count; i++) {
        const Chunk *chunk = &executable->chunks.items[i];
        assert_true(far_near(chunk->address) + chunk->size <= ADDRESS_SPACE);
        assert_true(far_near(chunk->load) + chunk->size <= ADDRESS_SPACE);
        NUMBERS(d, "\nchunk", chunk->kind, chunk->is_fill, chunk->is_base, chunk->address,
                chunk->load, chunk->offset, chunk->size);
        text(d, chunk->name);
        text(d,
             (Text){(const char *)chunk->bytes, chunk->kind == CHUNK_RESERVED ? 0 : chunk->size});
    }
}

static void fact(Describer *d, const ExecutableFact *value) {
    NUMBERS(d, "\nfact", value->kind, value->address, value->least, value->most, value->in_test,
            value->line);
    text(d, text_of(value->file != NULL ? value->file : "assumed"));
    for (uint32_t i = 0; i < value->targets.count; i++) {
        NUMBERS(d, "\n target", value->targets.items[i]);
    }
}

Text describe_executable(Arena *arena, const Executable *executable) {
    Describer d = {{.arena = arena}, &executable->source, NULL};
    NUMBERS(&d, executable->part->name, executable->has_entry, executable->entry,
            executable->stack_top, executable->work_page);
    source(&d);
    image(&d, executable);
    for (uint32_t i = 0; i < executable->symbols.count; i++) {
        const ExecutableSymbol *value = &executable->symbols.items[i];
        NUMBERS(&d, "\nsymbol", value->value, value->is_label, value->is_public, value->in_test,
                value->bank);
        text(&d, value->name);
    }
    for (uint32_t i = 0; i < executable->lines.count; i++) {
        const LineEntry *line = &executable->lines.items[i];
        assert_true(line->file < executable->files.count && line->last >= line->address);
        assert_true(i == 0 || line->address >= line[-1].address);
        NUMBERS(&d, "\ncode", line->address, line->last, line->number, line->is_code,
                line->in_test);
        text(&d, text_of(executable->files.items[line->file]));
    }
    for (uint32_t i = 0; i < executable->tests.count; i++) {
        test(&d, &executable->tests.items[i]);
    }
    for (uint32_t i = 0; i < executable->facts.count; i++) {
        fact(&d, &executable->facts.items[i]);
    }
    return finish(&d);
}
