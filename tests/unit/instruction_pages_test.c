// Generates the manual's instruction tables from common/isa, and checks that the pages in docs/ are
// what it generates. `make test ONLY=instruction_pages UPDATE=1` writes them anew.
#include <stdio.h>
#include <stdlib.h>

#include "common/isa/forms.h"
#include "tests/support/sandbox.h"

typedef struct {
    const char *path;
    const char *title;
    const char *part;    // that has every form
    const char *variant; // whose states differ, or NULL
    const char *remarks;
} Page;

static const Page pages[] = {
    {"docs/instructions-78c05.md", "78C05 and 78C06", "78C05", NULL,
     "The 78C06 takes two more states for each byte of an instruction in its on-chip ROM.\n"
     "NEC gives no time for a skipped instruction. The column follows MAME, and is not confirmed.\n"
     "`PUSH` and the CALT entries from 0C0H up are not in the data sheet, but real ROMs use "
     "them.\n"},
    {"docs/instructions-7801.md", "7800, 7801 and 7802", "7801", NULL,
     "NEC gives no time for a skipped instruction. The column follows three emulators that agree,\n"
     "and is not confirmed.\n"},
    {"docs/instructions-7810.md", "7810, 7811 and 78C1x", "78C10", "7810",
     "Adding an index to a pointer (`H+A`, `D+byte` ...) takes the larger number of states.\n"},
    {"docs/instructions-8085.md", "8085 and 8080", "8085UNDOC", "8080",
     "Of two numbers of states, the second holds when the condition does.\n"},
};

static const char *const value_ranges[FIELD_COUNT] = {
    [FIELD_BYTE] = "-128..255",
    [FIELD_WORD] = "-32768..65535, stored low byte first",
    [FIELD_WORK] = "A working register: an offset in the page that V names, or an address there",
    [FIELD_PORT] = "0..0BFH",
    [FIELD_JR] = "For `JR`, -32..+31 from the next instruction. It adds the distance in 6 bits",
    [FIELD_JRE] = "For `JRE`, -256..+255 from there. It adds the sign, and the low byte follows",
    [FIELD_CALF] = "An address in 0800H-0FFFH. It adds bits 10-8, and the low byte follows",
    [FIELD_CALT] =
        "The address of an entry in the CALT table, from 80H. It adds the entry's number",
    [FIELD_BIT] = "0..7",
    [FIELD_RESTART] = "0..7, which adds 8 times itself to the opcode",
};

static const char *const effect_notes[EFFECT_COUNT] = {
    [EFFECT_SKIP] = "May skip. ",
    [EFFECT_REPEAT] = "The states are for each byte moved. ",
    [EFFECT_SOFTI] = "Never skipped. ",
    [EFFECT_RETURN_SKIP] = "Skips after the return. ",
};

static const char *needs_note(unsigned needs) {
    if (needs & FEATURE_UNDOCUMENTED) {
        return "8085UNDOC only";
    }
    return needs & FEATURE_8085 ? "Not on the 8080" : "78C1x only";
}

static void print_class(Buffer *out, const OperandClass *operand) {
    buffer_format(out, "| `%s` | %s", operand->name,
                  operand->members ? "" : value_ranges[operand->field]);
    for (size_t i = 0; operand->members && i < operand->member_count; i++) {
        const ClassMember *member = &operand->members[i];
        buffer_string(out, i > 0 ? ", `" : "`");
        operand_print(out, member->name, member->step);
        buffer_string(out, member->step == STEP_PLUS_BYTE ? "byte`" : "`");
        if (member->also != REG_NONE && member->step == STEP_NONE) {
            buffer_format(out, " or `%s`", isa_register_name(member->also));
        }
        buffer_format(out, " %02X", member->code);
        if (member->needs) {
            buffer_format(out, " (%s)", needs_note(member->needs));
        }
    }
    buffer_string(out, " |\n");
}

static void print_classes(Buffer *out, const FormTable *table) {
    bool used[OP_COUNT] = {false};
    for (size_t i = 0; i < table->count; i++) {
        used[table->forms[i].operands[0]] = used[table->forms[i].operands[1]] = true;
    }
    buffer_string(out, "\n## Operands\n\nAfter each name is the code that it adds to the opcode."
                       "\n\n| Class | Takes |\n|---|---|\n");
    for (ClassId id = OP_NONE + 1; id < OP_COUNT; id++) {
        const OperandClass *operand = &operand_classes[id];
        if (used[id] && operand->member_count != 1 && operand->shift == 0) {
            print_class(out, operand);
        }
    }
}

static void print_code(Buffer *out, const Form *form) {
    if (form_opcode_size(form) == 2) {
        buffer_format(out, "%02X ", form->opcode >> 8);
    }
    buffer_hex(out, form->opcode, 2);
    for (size_t i = 0; i < form_operand_count(form); i++) {
        const OperandClass *operand = form_operand(form, i);
        if (operand->member_count > 1 || field_in_opcode(operand->field)) {
            buffer_format(out, "+%s%s", operand->shift ? "8*" : "", operand->name);
        }
    }
    for (size_t i = 0; i < form_operand_count(form); i++) {
        const OperandClass *operand = form_operand(form, i);
        if (operand->kind == CLASS_VALUE && !field_in_opcode(operand->field)) {
            buffer_format(out, " %s", operand->name);
        }
    }
}

typedef struct {
    unsigned size;
    FormTiming timing;
    unsigned skipped;
} Cost;

// With the first or the last member of each class, which are the cheapest and the dearest.
static Cost cost_of(const Form *form, const Part *part, bool last) {
    FormChoice choice = {.form = form};
    for (size_t i = 0; i < ISA_MAX_OPERANDS; i++) {
        const OperandClass *operand = form_operand(form, i);
        if (operand->members) {
            choice.members[i] = &operand->members[last ? operand->member_count - 1 : 0];
        }
    }
    IsaEncoding encoding;
    form_encode(&choice, &encoding);
    FormTiming timing = form_timing(&choice, part);
    return (Cost){encoding.size, timing,
                  form_skipped_states(form, part, encoding.size, timing.states)};
}

static void print_figures(Buffer *out, unsigned first, const char *between, unsigned second) {
    buffer_format(out, "%u", first);
    if (second != first) {
        buffer_format(out, "%s%u", between, second);
    }
}

static void print_notes(Buffer *out, const Page *page, const Form *form, FormTiming timing) {
    buffer_string(out, effect_notes[form->effect] ? effect_notes[form->effect] : "");
    buffer_string(out, form->is_alias ? "Another spelling. " : "");
    buffer_string(out, form->is_long ? "For A, write `>A`. " : "");
    if (form->needs) {
        buffer_format(out, "%s. ", needs_note(form->needs));
    }
    FormTiming other =
        page->variant ? cost_of(form, part_find(text_of(page->variant)), false).timing : timing;
    if (other.states != timing.states || other.taken != timing.taken) {
        print_figures(out, other.states, "/", other.taken);
        buffer_format(out, " states on the %s. ", page->variant);
    }
}

static void print_form(Buffer *out, const Page *page, const Part *part, const Form *form) {
    Cost least = cost_of(form, part, false);
    Cost most = cost_of(form, part, true);
    buffer_string(out, "| `");
    form_print(out, form);
    buffer_string(out, "` | `");
    print_code(out, form);
    buffer_string(out, "` | ");
    print_figures(out, least.size, " or ", most.size);
    buffer_string(out, " | ");
    bool conditional = least.timing.taken != least.timing.states;
    print_figures(out, least.timing.states, conditional ? "/" : " or ", most.timing.taken);
    buffer_string(out, " | ");
    if (form_table(part)->skipping != SKIPPING_NEVER) {
        print_figures(out, least.skipped, " or ", most.skipped);
        buffer_string(out, " | ");
    }
    print_notes(out, page, form, least.timing);
    buffer_string(out, "|\n");
}

static const char *generate(Arena *arena, const Page *page) {
    const Part *part = part_find(text_of(page->part));
    const FormTable *table = form_table(part);
    bool skips = table->skipping != SKIPPING_NEVER;
    Buffer out = {.arena = arena};
    buffer_format(&out,
                  "# Instructions of the %s\n\n"
                  "<!-- Generated by: make test ONLY=instruction_pages UPDATE=1 -->\n\n"
                  "Codes are in hex. An opcode that is not here is illegal.\n%s",
                  page->title, page->remarks);
    print_classes(&out, table);
    buffer_format(&out, "\n## Forms\n\n| Form | Code | Bytes | States |%s Notes |\n%s|---|\n",
                  skips ? " Skipped |" : "", skips ? "|---|---|---|---|---" : "|---|---|---|---");
    for (Mnemonic mnemonic = 0; mnemonic < MN_COUNT; mnemonic++) {
        for (size_t i = 0; i < table->count; i++) {
            if (table->forms[i].mnemonic == mnemonic) {
                print_form(&out, page, part, &table->forms[i]);
            }
        }
    }
    return buffer_terminate(&out);
}

static void the_pages_are_current(void **state) {
    Sandbox *box = *state;
    const char *update = getenv("UPDATE");
    for (size_t i = 0; i < COUNT_OF(pages); i++) {
        const char *text = generate(box->arena, &pages[i]);
        if (update && *update) {
            FILE *file = fopen(pages[i].path, "wb");
            assert_non_null(file);
            assert_true(fputs(text, file) >= 0);
            assert_int_equal(fclose(file), 0);
        }
        assert_that(text_equal(read_whole_file(box->arena, pages[i].path), text_of(text)),
                    "%s is out of date: run make test ONLY=instruction_pages UPDATE=1",
                    pages[i].path);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {SANDBOX_TEST(the_pages_are_current)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
