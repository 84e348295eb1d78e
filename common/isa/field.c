// The range, the bits and the error message of each kind of field.
#include "common/isa/field.h"

#include <inttypes.h>

typedef struct {
    int64_t min;
    int64_t max;
} FieldLimits;

typedef struct {
    const char *noun;
    FieldLimits limits; // of the value; for JR and JRE, of the distance from the next instruction
    uint8_t size;
} FieldFacts;

static const FieldFacts fields[FIELD_COUNT] = {
    [FIELD_NONE] = {"nothing", {0, 0}, 0},
    [FIELD_BYTE] = {"a byte", {INT8_MIN, UINT8_MAX}, 1},
    [FIELD_WORD] = {"a word", {INT16_MIN, UINT16_MAX}, 2},
    [FIELD_LONG] = {"a double word", {INT32_MIN, UINT32_MAX}, 4},
    [FIELD_WORK] = {"a working register's address", {INT16_MIN, UINT16_MAX}, 1},
    [FIELD_DISPLACEMENT] = {"a displacement", {INT8_MIN, UINT8_MAX}, 1},
    [FIELD_PORT] = {"a port", {0, PORT_MAX}, 1},
    [FIELD_JR] = {"JR", {-32, 31}, 1},
    [FIELD_JRE] = {"JRE", {-256, 255}, 2},
    [FIELD_CALF] = {"CALF", {CALF_START, CALF_END - 1}, 2},
    [FIELD_CALT] = {"CALT", {CALT_TABLE, CALT_TABLE}, 1}, // the end depends on the part
    [FIELD_BIT] = {"a bit number", {0, 7}, 1},
    [FIELD_RESTART] = {"RST", {0, 7}, 1},
    [FIELD_JUMP] = {"an address", {INT16_MIN, UINT16_MAX}, 1},
    [FIELD_CALL] = {"an address", {INT16_MIN, UINT16_MAX}, 1},
    [FIELD_ALIGN] = {"an alignment", {1, ADDRESS_SPACE}, 1},
};

enum { JR_BITS = 6, JRE_BITS = 9, ADDRESS_BITS = 16 }; // of a distance, with its sign
enum { OPCODE_JR_BITS = 0x3F, OPCODE_CALT_BITS = 0x3F, OPCODE_NUMBER_BITS = 7, RESTART_SHIFT = 3 };

unsigned field_size(Field field) {
    return fields[field].size;
}

static bool within(FieldLimits limits, int64_t value) {
    return value >= limits.min && value <= limits.max;
}

static bool is_address(int64_t value) {
    return within(fields[FIELD_JUMP].limits, value);
}

// The low `bits` bits of a value, read as a signed number.
static int32_t sign_extend(uint64_t value, unsigned bits) {
    uint32_t sign = 1U << (bits - 1);
    return (int32_t)((value & (2 * sign - 1)) ^ sign) - (int32_t)sign;
}

// From the instruction after a relative jump to its target, the shorter way round memory.
static int32_t distance(Field field, int64_t target, uint32_t address) {
    return sign_extend((uint64_t)target - address - fields[field].size, ADDRESS_BITS);
}

// A target past 0FFFFH counts only from just below it, where `$+5` gives such a number.
static bool reaches(Field field, int64_t target, uint32_t address) {
    int32_t away = distance(field, target, address);
    return within(fields[field].limits, away) &&
           (is_address(target) || target == (int64_t)address + fields[field].size + away);
}

static int64_t last_calt_entry(const Part *part) {
    return (int64_t)part_calt_table(part).end - CALT_ENTRY_BYTES;
}

bool field_fits(const Part *part, Field field, int64_t value, uint32_t address) {
    switch (field) {
    case FIELD_JR:
    case FIELD_JRE:
        return reaches(field, value, address);
    case FIELD_CALT:
        return within((FieldLimits){CALT_TABLE, last_calt_entry(part)}, value) &&
               value % CALT_ENTRY_BYTES == 0;
    default:
        return within(fields[field].limits, value);
    }
}

unsigned field_jump_size(const Part *part, int64_t target, uint32_t address) {
    if (field_fits(part, FIELD_JR, target, address)) {
        return field_size(FIELD_JR);
    }
    return field_fits(part, FIELD_JRE, target, address) ? field_size(FIELD_JRE)
                                                        : 1 + field_size(FIELD_WORD);
}

void field_put(Field field, int64_t value, uint32_t address, uint8_t *bytes) {
    uint32_t bits = (uint32_t)value;
    switch (field) {
    case FIELD_JR:
        bytes[0] |= (uint8_t)((uint32_t)distance(field, value, address) & OPCODE_JR_BITS);
        break;
    case FIELD_JRE:
        bits = (uint32_t)distance(field, value, address);
        bytes[0] |= (uint8_t)(bits >> 8 & 1);
        bytes[1] = (uint8_t)bits;
        break;
    case FIELD_CALF:
        bytes[0] |= (uint8_t)(bits >> 8 & OPCODE_NUMBER_BITS);
        bytes[1] = (uint8_t)bits;
        break;
    case FIELD_CALT:
        bytes[0] |= (uint8_t)((bits - CALT_TABLE) / CALT_ENTRY_BYTES);
        break;
    case FIELD_BIT:
        bytes[0] |= (uint8_t)bits;
        break;
    case FIELD_RESTART:
        bytes[0] |= (uint8_t)(bits << RESTART_SHIFT);
        break;
    default:
        for (unsigned i = 0; i < fields[field].size; i++) {
            bytes[i] = (uint8_t)(bits >> 8 * i);
        }
    }
}

static int64_t little_endian(const uint8_t *bytes, unsigned size) {
    int64_t value = 0;
    for (unsigned i = size; i > 0; i--) {
        value = value << 8 | bytes[i - 1];
    }
    return value;
}

int64_t field_get(Field field, const uint8_t *bytes, uint32_t address) {
    int64_t next = (int64_t)address + fields[field].size;
    switch (field) {
    case FIELD_JR:
        return (uint16_t)(next + sign_extend(bytes[0], JR_BITS));
    case FIELD_JRE:
        return (uint16_t)(next + sign_extend((unsigned)bytes[0] << 8 | bytes[1], JRE_BITS));
    case FIELD_CALF:
        return CALF_START + ((bytes[0] & OPCODE_NUMBER_BITS) << 8 | bytes[1]);
    case FIELD_CALT:
        return CALT_TABLE + CALT_ENTRY_BYTES * (bytes[0] & OPCODE_CALT_BITS);
    case FIELD_BIT:
        return bytes[0] & OPCODE_NUMBER_BITS;
    case FIELD_RESTART:
        return bytes[0] >> RESTART_SHIFT & OPCODE_NUMBER_BITS;
    default:
        return little_endian(bytes, fields[field].size);
    }
}

// A value that does not fit, and where to say so.
typedef struct {
    Field field;
    int64_t value;
    const char *subject; // the operand in quotes, or "the value"
    Diag *diag;
    Place place;
} BadValue;

static void explain_range(const BadValue *bad, Field field) {
    const FieldFacts *facts = &fields[field];
    diag_error(bad->diag, bad->place,
               "%s takes %" PRId64 "..%" PRId64 ", but %s is %" PRId64 " (%s)", facts->noun,
               facts->limits.min, facts->limits.max, bad->subject, bad->value,
               number_hex(bad->value, 1).chars);
}

static void explain_jump(const BadValue *bad, uint32_t address) {
    if (!is_address(bad->value)) {
        explain_range(bad, FIELD_JUMP);
        return;
    }
    const FieldFacts *facts = &fields[bad->field];
    diag_error(bad->diag, bad->place,
               "%s reaches %" PRId64 "..+%" PRId64 " bytes, but %s is %" PRId32 " away",
               facts->noun, facts->limits.min, facts->limits.max, bad->subject,
               distance(bad->field, bad->value, address));
    if (bad->field == FIELD_JRE) {
        diag_note(bad->diag, "use JMP, or J to let the linker choose");
    } else if (reaches(FIELD_JRE, bad->value, address)) {
        diag_note(bad->diag, "use JRE, or J to let the linker choose");
    } else {
        diag_note(bad->diag, "JRE falls short too: use JMP, or J to let the linker choose");
    }
}

static void explain_calf(const BadValue *bad) {
    diag_error(bad->diag, bad->place, "CALF reaches %s-%s, but %s is %s", ADDRESS_ARG(CALF_START),
               ADDRESS_ARG(CALF_END - 1), bad->subject, ADDRESS_ARG(bad->value));
    if (within((FieldLimits){0, CALF_END - CALF_START - 1}, bad->value)) {
        diag_note(bad->diag, "the operand is the target, not an offset: for that offset write %s",
                  ADDRESS_ARG(bad->value + CALF_START));
    }
    diag_note(bad->diag, "for a routine elsewhere use CALL, or GCALL to let the linker choose");
}

static void explain_calt(const BadValue *bad, const Part *part) {
    diag_error(bad->diag, bad->place, "CALT takes an even address in %s-%s on the %s, but %s is %s",
               number_hex(CALT_TABLE, 2).chars, number_hex(last_calt_entry(part), 2).chars,
               part->name, bad->subject, number_hex(bad->value, 2).chars);
    diag_note(bad->diag, "the operand is the address of the table entry; "
                         "CALT SLOT(routine) lets the linker make one");
}

static void explain_port(const BadValue *bad) {
    diag_error(bad->diag, bad->place, "IN and OUT take a port in 00H-%s, but %s is %s",
               number_hex(PORT_MAX, 2).chars, bad->subject, number_hex(bad->value, 2).chars);
    diag_note(bad->diag, "the codes above are those of MOV with a special register");
}

static void note_remedy(const BadValue *bad) {
    int64_t value = bad->value;
    if (bad->field == FIELD_BYTE) {
        diag_note(bad->diag, "to keep only one byte of a value, write LOW(...) or HIGH(...)");
    } else if (bad->field == FIELD_WORD) {
        diag_note(bad->diag, "to keep only the low 16 bits, write (...) & 0FFFFH");
    } else if (bad->field == FIELD_DISPLACEMENT) {
        diag_note(bad->diag, "for a larger offset, load it into EA and use H+EA");
    } else if (bad->field == FIELD_RESTART && value % RESTART_SIZE == 0 &&
               within(fields[FIELD_RESTART].limits, value / RESTART_SIZE)) {
        diag_note(bad->diag, "RST %" PRId64 " calls %s", value / RESTART_SIZE, ADDRESS_ARG(value));
    }
}

void field_explain(const Part *part, Field field, int64_t value, uint32_t address, Text written,
                   Diag *diag, Place place) {
    BadValue bad = {field, value, field_in_opcode(field) ? "the operand" : "the value", diag,
                    place};
    int64_t literal = 0;
    if (written.length > 0 && number_parse(written, false, &literal) == NUMBER_MALFORMED) {
        bad.subject = text_format(diag->arena, "'%.*s'", TEXT_ARG(written));
    }
    if (field == FIELD_JR || field == FIELD_JRE) {
        explain_jump(&bad, address);
    } else if (field == FIELD_CALF) {
        explain_calf(&bad);
    } else if (field == FIELD_CALT) {
        explain_calt(&bad, part);
    } else if (field == FIELD_PORT) {
        explain_port(&bad);
    } else {
        explain_range(&bad, field);
        note_remedy(&bad);
    }
}
