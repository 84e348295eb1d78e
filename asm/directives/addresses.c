// The directives that say where things go, and those whose bytes the linker chooses.
#include "asm/directives/table.h"
#include "asm/source/arguments.h"

static bool check_absolute(Assembler *as, const Directive *directive, const ParsedLine *line) {
    const Section *section = as->emitter.section;
    if (section->kind != SECTION_ABSOLUTE) {
        report_error(as, line_operation_span(as, line),
                     "%s belongs to absolute code, but this is the segment '%.*s'", directive->name,
                     TEXT_ARG(section->name));
        diag_note(as->diag, "write ASEG before it, or fix the segment's address with %s AT",
                  section->kind == SECTION_CODE ? "CSEG" : "DSEG");
    }
    return section->kind == SECTION_ABSOLUTE;
}

static Phase current_phase(const Assembler *as) {
    const Section *section = as->emitter.section;
    return (Phase){(int32_t)section->address - (int32_t)section->load,
                   (section->flags & SECTION_FOLLOWS) && (section->flags & SECTION_AT)};
}

static bool check_known(Assembler *as, const Directive *directive, const ParsedLine *line,
                        Phase phase) {
    if (phase.is_open) {
        report_error(
            as, line_operation_span(as, line),
            "%s keeps the offset of a PHASE, but only the linker knows where that is loaded",
            directive->name);
        diag_note(as->diag, "it follows a GCALL, or a J out of the module; write an ORG before it");
    }
    return !phase.is_open;
}

static void move_to(Assembler *as, int64_t load, int64_t offset, unsigned flags) {
    if (load + offset < 0 || load + offset > ADDRESS_SPACE) {
        report_error(as, span_of_line(as),
                     "with its PHASE, this code would run at %s, outside 0000H-0FFFFH",
                     ADDRESS_ARG(load + offset));
        return;
    }
    emit_move_to(as, (uint32_t)(load + offset), (uint32_t)load, flags, span_of_line(as));
}

void directive_org(Assembler *as, const Directive *directive, ParsedLine *line) {
    int64_t address = 0;
    if (check_absolute(as, directive, line) &&
        check_known(as, directive, line, current_phase(as)) &&
        values_need(as, line->operands.first, directive->name, 0, ADDRESS_SPACE, &address)) {
        move_to(as, address, current_phase(as).offset, SECTION_AT);
    }
}

// PHASE and DEPHASE go on from where the last byte was loaded.
static int64_t next_load(const Assembler *as) {
    return as->emitter.section->load + as->emitter.section->size;
}

static bool next_load_is_open(const Assembler *as) {
    return (as->emitter.section->flags & SECTION_FOLLOWS) || !values_is_plain(emit_here(as));
}

void directive_phase(Assembler *as, const Directive *directive, ParsedLine *line) {
    int64_t address = 0;
    if (as->emitter.phases.count == LIMIT_PHASE_DEPTH) {
        report_fatal(as, line_operation_span(as, line),
                     "PHASE is nested more than %d deep; is a DEPHASE missing?", LIMIT_PHASE_DEPTH);
        return;
    }
    VEC_PUSH(as->arena, &as->emitter.phases, current_phase(as));
    if (check_absolute(as, directive, line) &&
        values_need(as, line->operands.first, directive->name, 0, ADDRESS_MAX, &address)) {
        move_to(as, next_load(as), address - next_load(as),
                next_load_is_open(as) ? SECTION_AT | SECTION_FOLLOWS : SECTION_AT);
    }
}

void directive_dephase(Assembler *as, const Directive *directive, ParsedLine *line) {
    if (as->emitter.phases.count == 0) {
        report_error(as, line_operation_span(as, line), "DEPHASE has no PHASE before it");
        return;
    }
    Phase outer = as->emitter.phases.items[--as->emitter.phases.count];
    if (check_absolute(as, directive, line)) {
        check_known(as, directive, line, outer);
        move_to(as, next_load(as), outer.offset,
                next_load_is_open(as) ? SECTION_FOLLOWS : SECTION_AT);
    }
}

static uint32_t common_divisor(uint32_t a, uint32_t b) {
    return b == 0 ? a : common_divisor(b, a % b);
}

static void raise_alignment(Assembler *as, Section *section, uint32_t alignment, Span span) {
    uint64_t both =
        (uint64_t)(section->alignment / common_divisor(section->alignment, alignment)) * alignment;
    if (both > ADDRESS_SPACE) {
        report_error(
            as, span,
            "no address but 0 is a multiple of both %u and %u, the alignment that the segment has",
            (unsigned)alignment, (unsigned)section->alignment);
    } else {
        section->alignment = (uint32_t)both;
    }
}

static void pad(Assembler *as, uint32_t size, const Node *fill, uint8_t byte) {
    if (fill == NULL || size == 0) {
        emit_reserve(as, size);
        return;
    }
    uint8_t *bytes = emit_bytes(as, STATEMENT_DATA, size);
    for (uint32_t i = 0; bytes != NULL && i < size; i++) {
        bytes[i] = byte;
    }
}

// A piece is placed at a multiple of every alignment in it, so its offsets can be aligned as if
// they were addresses, unless something before them may still change in size.
void directive_align(Assembler *as, const Directive *directive, ParsedLine *line) {
    const Node *fill = line->operands.first->next;
    Span span = span_of(as, line->operands.first->at);
    int64_t alignment = 0;
    int64_t byte = 0;
    if (!values_need(as, line->operands.first, directive->name, 1, ADDRESS_SPACE, &alignment) ||
        (fill != NULL && !values_need(as, fill, "a fill byte", INT8_MIN, UINT8_MAX, &byte))) {
        return;
    }
    Value here = emit_here(as);
    bool is_absolute = as->emitter.section->kind == SECTION_ABSOLUTE;
    if (here.kind == VALUE_RELATIVE && !is_absolute && !(as->emitter.section->flags & SECTION_AT)) {
        raise_alignment(as, as->emitter.section, (uint32_t)alignment, span);
    }
    if (here.kind == VALUE_RELATIVE && (is_absolute || as->emitter.state->fragments.count > 0)) {
        OperandValue operand =
            values_of_expr(as, (Expr){.kind = EXPR_NUMBER, .number = alignment}, span);
        emit_elastic(as, FIELD_ALIGN, fill != NULL ? STATEMENT_DATA : STATEMENT_RESERVE, operand,
                     (uint8_t)byte);
        return;
    }
    pad(as, (uint32_t)((alignment - here.number % alignment) % alignment), fill, (uint8_t)byte);
    if (is_absolute) {
        emit_start_jump_run(as);
    }
}

void directive_aseg(Assembler *as, const Directive *directive, ParsedLine *line) {
    (void)directive;
    (void)line;
    emit_return_to(as, as->emitter.absolute);
}

// ---- Segments

typedef struct {
    const char *word;
    SectionFlag flag;    // 0 for ALIGN
    SectionKind only_in; // SECTION_ABSOLUTE: both kinds take it
} SegmentAttribute;

static const SegmentAttribute attributes[] = {
    {"AT", SECTION_AT, SECTION_ABSOLUTE},         {"ALIGN", 0, SECTION_ABSOLUTE},
    {"INPAGE", SECTION_INPAGE, SECTION_ABSOLUTE}, {"CALF", SECTION_CALF, SECTION_CODE},
    {"WORK", SECTION_WORK, SECTION_DATA},         {"KEEP", SECTION_KEEP, SECTION_ABSOLUTE},
};

static const SegmentAttribute *find_attribute(Assembler *as, Text word, Span span) {
    Suggestion suggestion = {.wanted = word};
    for (size_t i = 0; i < COUNT_OF(attributes); i++) {
        if (text_equal_nocase(word, text_of(attributes[i].word))) {
            return &attributes[i];
        }
        suggest_offer(&suggestion, text_of(attributes[i].word));
    }
    report_error(as, span, "'%.*s' is not an attribute of a segment",
                 TEXT_ARG(report_text(as, span)));
    diag_suggest(as->diag, &suggestion);
    diag_note(as->diag, "they are AT addr, ALIGN n, INPAGE, CALF, WORK and KEEP; a segment's name "
                        "goes before the directive");
    return NULL;
}

static void fix_address(Assembler *as, Section *section, uint32_t address, bool is_new, Span span) {
    if (is_new && !(section->flags & SECTION_AT)) {
        section->flags |= SECTION_AT;
        section->address = section->load = address;
    } else if (!(section->flags & SECTION_AT) || section->address != address) {
        report_error(as, span, "'%.*s' has begun %s, and naming it again continues it",
                     TEXT_ARG(section->name),
                     section->flags & SECTION_AT
                         ? text_format(as->scratch, "at %s", ADDRESS_ARG(section->address))
                         : "with no fixed address");
        diag_note_at(as->diag, report_place(as, section->span),
                     "it begins here; give the new piece a name of its own");
    }
}

static bool suits(Assembler *as, const SegmentAttribute *attribute, Span span) {
    if (attribute->only_in == SECTION_ABSOLUTE) {
        return true;
    }
    if (attribute->only_in != as->emitter.section->kind) {
        report_error(as, span, "%s is for a %s", attribute->word,
                     attribute->only_in == SECTION_CODE ? "CSEG" : "DSEG");
        return false;
    }
    if (!report_require_part(as, span)) {
        return false;
    }
    const CoreFacts *core = part_core(as->module->part);
    bool has_it = attribute->flag == SECTION_CALF ? core->calt_entries > 0 : core->has_work_page;
    if (!has_it) {
        report_error(as, span, "the %s has no %s", as->module->part->name,
                     attribute->flag == SECTION_CALF ? "CALF" : "working registers");
    }
    return has_it;
}

static void apply_attribute(Assembler *as, Text part, bool is_new) {
    Span span = span_of_text(as, part);
    const char *word_end = part.length > 0 ? lexer_name_end(part.chars) : part.chars;
    Text rest = text_trim(text_between(word_end, part.chars + part.length));
    const SegmentAttribute *attribute =
        find_attribute(as, text_between(part.chars, word_end), span);
    if (attribute == NULL || !suits(as, attribute, span)) {
        return;
    }
    if (attribute->flag != SECTION_AT && attribute->flag != 0) {
        as->emitter.section->flags |= attribute->flag;
        if (rest.length > 0) {
            report_error(as, span_of_text(as, rest),
                         "%s takes no value; attributes are separated by commas", attribute->word);
        }
        return;
    }
    const Node *node = line_parse_part(as, rest);
    int64_t number = 0;
    if (node != NULL && attribute->flag == SECTION_AT &&
        values_need(as, node, "AT", 0, ADDRESS_MAX, &number)) {
        fix_address(as, as->emitter.section, (uint32_t)number, is_new, span);
    } else if (node != NULL && attribute->flag == 0 &&
               values_need(as, node, "ALIGN", 1, ADDRESS_SPACE, &number)) {
        raise_alignment(as, as->emitter.section, (uint32_t)number, span);
    }
}

void directive_segment(Assembler *as, const Directive *directive, ParsedLine *line) {
    SectionKind kind = (SectionKind)directive->variant;
    bool named = line->label.kind == WORD_NAME;
    Text name = named ? line->label.text : kind == SECTION_CODE ? TEXT("code") : TEXT("data");
    Span span = span_of_text(as, named ? name : line->operation.text);
    MapEntry *entry = map_enter(&as->emitter.segments, name);
    const uint32_t *index = entry->value;
    const Section *old = index != NULL ? &as->module->sections.items[*index] : NULL;
    bool is_new = old == NULL || old->kind != kind;
    if (old != NULL && is_new) {
        report_error(as, span, "'%.*s' is already a %s", TEXT_ARG(name),
                     kind == SECTION_CODE ? "DSEG" : "CSEG");
        diag_note_at(as->diag, report_place(as, old->span), "it begins here");
    }
    if (is_new) {
        emit_open_section(as, (Section){.name = name, .kind = kind, .alignment = 1, .span = span});
        entry->value = arena_copy(as->arena, &as->emitter.current, sizeof as->emitter.current);
    } else {
        emit_return_to(as, *index);
    }
    Texts parts = {0};
    arguments_split_names(as, line_operand_text(as, line), &parts);
    for (uint32_t i = 0; i < parts.count; i++) {
        apply_attribute(as, parts.items[i], is_new);
    }
}

// ---- What the linker fills in

void directive_vector(Assembler *as, const Directive *directive, ParsedLine *line) {
    (void)directive;
    Span span = span_of(as, line->operands.first->at);
    if (!report_require_part(as, span)) {
        return;
    }
    const Vector *vector = part_require_vector(as->module->part, report_text(as, span), as->diag,
                                               report_place(as, span));
    OperandValue handler = values_read(as, line->operands.last);
    if (vector != NULL) {
        VectorEntry entry = {text_of(vector->name), values_keep(as, handler.expr), span};
        VEC_PUSH(as->arena, &as->module->vectors, entry);
    }
}

void directive_jump(Assembler *as, const Directive *directive, ParsedLine *line) {
    (void)directive;
    if (report_require_part(as, line_operation_span(as, line))) {
        jumps_emit_jump(as, values_read(as, line->operands.first));
    }
}

void directive_gcall(Assembler *as, const Directive *directive, ParsedLine *line) {
    (void)directive;
    if (report_require_part(as, line_operation_span(as, line))) {
        jumps_emit_call(as, values_read(as, line->operands.first));
    }
}
