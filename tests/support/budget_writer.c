// A scope says which registers hold the counters of the loops outside. An idiom that needs one of
// those pushes its pair first, and so the same few registers serve at any depth:
//
//             MVI     C,4             "down to a skip"
//     l_1:    PUSH    B
//             LXI     B,9             "a pair in two halves"
//     l_2:    ...
//             POP     B
//             DCR     C
//             J       l_1
#include "tests/support/budget_writer.h"

#include <stdarg.h>
#include <string.h>

#include "tests/support/check.h"

enum { MOST_DEPTH = 4, PAIR_COUNT = 4, PAIR_BITS = 3 };

// In a set of registers, each pair has two bits that lie side by side.
static const char register_letters[] = "BCDEHLX";
static const char *const pair_names[PAIR_COUNT] = {"B", "D", "H", "EA"};

// One use of an idiom.
typedef struct {
    uint32_t number;
    char chosen;
    BudgetScope block;
    BudgetScope free;
} BudgetUse;

static void write_block(BudgetWriter *writer, BudgetScope scope);

// ---- Lines

static bool is_intel(const BudgetWriter *writer) {
    return writer->part->core == CORE_8085;
}

static void add_lines(Buffer *out, const char *lines) {
    while (*lines != '\0') {
        size_t length = strcspn(lines, "|");
        buffer_string(out, lines[length - 1] == ':' ? "" : "        ");
        buffer_bytes(out, lines, length);
        buffer_char(out, '\n');
        lines += length + (lines[length] == '|' ? 1 : 0);
    }
}

void budget_write(BudgetWriter *writer, const char *format, ...) {
    Buffer lines = {.arena = writer->code.arena};
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(&lines, format, arguments);
    va_end(arguments);
    add_lines(&writer->code, buffer_terminate(&lines));
}

void budget_write_vector(BudgetWriter *writer, const char *name, const char *label) {
    Arena *arena = writer->code.arena;
    const Vector *vector = part_core(writer->part)->vectors;
    while (strcmp(vector->name, name) != 0) {
        vector++;
    }
    const char *const ways[] = {
        text_format(arena, "VECTOR %s,%s", name, label),
        text_format(arena, "ORG %u|JMP %s", vector->address, label),
        text_format(arena, "ORG %u|DB %s|DW %s", vector->address, is_intel(writer) ? "0C3H" : "54H",
                    label),
    };
    add_lines(&writer->vectors, RANDOM_PICK(&writer->random, ways));
}

// ---- Inputs

static void write_input(BudgetWriter *writer) {
    uint32_t offset = random_below(&writer->random, BUDGET_INPUT_COUNT);
    if (random_chance(&writer->random, 70)) {
        budget_write(writer, is_intel(writer) ? "LDA INPUTS+%u" : "MOV A,INPUTS+%u", offset);
    } else if (is_intel(writer)) {
        budget_write(writer, "IN %d", BUDGET_PORT);
    } else {
        budget_write(writer, "MOV A,PB");
    }
}

static void write_test(BudgetWriter *writer) {
    static const char *const skips[] = {"ONI A,", "OFFI A,", "GTI A,", "LTI A,"};
    write_input(writer);
    const char *test = is_intel(writer) ? "ANI " : RANDOM_PICK(&writer->random, skips);
    budget_write(writer, "%s%u", test, 1U << random_below(&writer->random, 8));
}

static void write_maybe(BudgetWriter *writer, Text label) {
    static const char *const jumps[] = {"JZ", "JNZ"};
    write_test(writer);
    budget_write(writer, "%s %.*s", is_intel(writer) ? RANDOM_PICK(&writer->random, jumps) : "J",
                 TEXT_ARG(label));
}

// ---- Templates

static void write_line(BudgetWriter *writer, const BudgetUse *use, Text line) {
    Arena *arena = writer->code.arena;
    if (text_take_prefix(&line, "!block")) {
        write_block(writer, use->block);
    } else if (text_take_prefix(&line, "!free")) {
        write_block(writer, use->free);
    } else if (text_take_prefix(&line, "!round")) {
        write_block(writer, use->block);
        if (!writer->is_exact && random_chance(&writer->random, 40)) {
            write_maybe(writer, text_of(text_format(arena, "x_%u", use->number)));
        }
    } else if (text_take_prefix(&line, "!input")) {
        write_input(writer);
    } else if (text_take_prefix(&line, "!test")) {
        write_test(writer);
    } else if (text_take_prefix(&line, "!maybe ")) {
        write_maybe(writer, line);
    } else if (text_take_prefix(&line, "!vector ")) {
        budget_write_vector(writer, text_string(arena, line),
                            text_format(arena, "r_%u", use->number));
    } else {
        budget_write(writer, "%.*s", TEXT_ARG(line));
    }
}

static void write_template(BudgetWriter *writer, const BudgetUse *use, const char *template) {
    Buffer filled = {.arena = writer->code.arena};
    for (const char *next = template; *next != '\0'; next++) {
        if (*next == '@') {
            buffer_format(&filled, "_%u", use->number);
        } else if (*next == '~') {
            buffer_char(&filled, use->chosen);
        } else {
            buffer_add(&filled, *next == '|' ? TEXT("\n") : (Text){next, 1});
        }
    }
    Text rest = buffer_text(&filled);
    for (Text line; text_next_line(&rest, &line);) {
        write_line(writer, use, line);
    }
}

static void write_routines(BudgetWriter *writer, const BudgetUse *use, const char *template) {
    Buffer outer = writer->code;
    writer->code = (Buffer){.arena = outer.arena};
    write_template(writer, use, template);
    buffer_add(&writer->routines, buffer_text(&writer->code));
    writer->code = outer;
}

// ---- Idioms

static bool mentions(const BudgetIdiom *idiom, const char *name) {
    return strstr(idiom->code, name) != NULL ||
           (idiom->routines != NULL && strstr(idiom->routines, name) != NULL);
}

static void define(BudgetWriter *writer, const BudgetIdiom *idiom, const BudgetUse *use,
                   const char *name, uint32_t value) {
    if (mentions(idiom, text_format(writer->code.arena, "%s@", name))) {
        buffer_format(&writer->code, "%s_%u EQU %u\n", name, use->number, value);
    }
}

// Both ends of the range are likely, since that is where a count goes wrong.
static uint32_t choose_count(Random *random, uint32_t most) {
    uint32_t few = most < 6 ? most : 6;
    uint32_t small = 1 + random_below(random, few);
    uint32_t any = 1 + random_below(random, most);
    const uint32_t counts[] = {1, small, small, any, most};
    return RANDOM_PICK(random, counts);
}

// Defines the idiom's constants, and returns how often it may repeat its blocks.
static uint32_t write_constants(BudgetWriter *writer, const BudgetIdiom *idiom,
                                const BudgetUse *use, BudgetScope scope) {
    uint32_t most = idiom->most < scope.rounds ? idiom->most : scope.rounds;
    uint32_t n = choose_count(&writer->random, most > 0 ? most : 5);
    uint32_t m = mentions(idiom, "m@") ? choose_count(&writer->random, most) : 1;
    define(writer, idiom, use, "n", n);
    define(writer, idiom, use, "m", m);
    define(writer, idiom, use, "bits", scope.mask_bits);
    define(writer, idiom, use, "v", BUDGET_VARIABLES + 2 * writer->variables);
    writer->variables += mentions(idiom, "v@") ? 1 : 0;
    assert_true(BUDGET_VARIABLES + 2 * writer->variables <= ADDRESS_SPACE);
    if (idiom->most == 0) {
        return 1;
    }
    return n > m ? n : m;
}

// Returns the set of those that the idiom changes.
static unsigned choose_registers(Random *random, const BudgetIdiom *idiom, char *chosen) {
    Text letters = text_of(idiom->registers);
    if (text_take_prefix(&letters, "~")) {
        letters = (Text){letters.chars + random_below(random, (uint32_t)letters.length), 1};
        *chosen = letters.chars[0];
    }
    unsigned set = 0;
    for (size_t i = 0; i < letters.length; i++) {
        set |= 1U << (strchr(register_letters, letters.chars[i]) - register_letters);
    }
    return set;
}

static void write_idiom(BudgetWriter *writer, const BudgetIdiom *idiom, BudgetScope scope) {
    BudgetUse use = {.number = ++writer->names, .free = scope};
    unsigned changed = choose_registers(&writer->random, idiom, &use.chosen);
    unsigned saved = changed & scope.kept;
    budget_write(writer, "; %s", idiom->name);
    use.free.rounds /= write_constants(writer, idiom, &use, scope);
    use.free.depth++;
    use.free.place = scope.place & IN_ANY ? scope.place : IN_HANDLER;
    for (unsigned pair = 0; pair < PAIR_COUNT; pair++) {
        if (saved >> 2 * pair & PAIR_BITS) {
            budget_write(writer, "PUSH %s", pair_names[pair]);
            use.free.kept &= ~((unsigned)PAIR_BITS << 2 * pair);
        }
    }
    use.block = use.free;
    use.block.kept |= changed;
    write_template(writer, &use, idiom->code);
    for (unsigned pair = PAIR_COUNT; pair-- > 0;) {
        if (saved >> 2 * pair & PAIR_BITS) {
            budget_write(writer, "POP %s", pair_names[pair]);
        }
    }
    if (idiom->routines != NULL) {
        write_routines(writer, &use, idiom->routines);
    }
}

// ---- Choices

// Every list has something for each core, in each of the places that it is asked about.
static void write_one_of(BudgetWriter *writer, const BudgetIdioms *idioms, BudgetScope scope) {
    const BudgetIdiom *idiom = NULL;
    do {
        idiom = &idioms->items[random_below(&writer->random, idioms->count)];
    } while (!(idiom->cores & 1U << writer->part->core) || !(idiom->places & scope.place) ||
             idiom->places & ONLY_ONCE);
    write_idiom(writer, idiom, scope);
}

// Returns false if it is written already, or does not belong there. It goes between `from` and `to`
// if it can, since both kinds of bound cover that part.
static bool write_subject(BudgetWriter *writer, BudgetScope scope) {
    const BudgetIdiom *subject = writer->subject;
    if (subject == NULL || !(subject->places & scope.place) || scope.place == IN_HANDLER) {
        return false;
    }
    writer->subject = NULL;
    write_idiom(writer, subject, scope);
    return true;
}

static void write_block(BudgetWriter *writer, BudgetScope scope) {
    Random *random = &writer->random;
    for (uint32_t left = 1 + random_below(random, 2); left > 0; left--) {
        if (random_chance(random, 25) && write_subject(writer, scope)) {
            continue;
        }
        if (writer->spare == 0 || scope.depth >= MOST_DEPTH || random_chance(random, 25)) {
            write_one_of(writer, &budget_plain_idioms, scope);
            continue;
        }
        writer->spare--;
        bool is_counted = writer->is_exact || random_chance(random, 40);
        write_one_of(writer, is_counted ? &budget_counted_idioms : &budget_useful_idioms, scope);
    }
}

void budget_write_part(BudgetWriter *writer, BudgetScope scope) {
    write_block(writer, scope);
    write_subject(writer, scope);
}

void budget_write_handler(BudgetWriter *writer, BudgetScope scope) {
    if (!write_subject(writer, scope)) {
        write_one_of(writer, &budget_useful_idioms, scope);
    }
}
