// An executable: what the linker writes as ELF, and the interpreter and disassembler read.
#ifndef COMMON_OBJECT_EXECUTABLE_H
#define COMMON_OBJECT_EXECUTABLE_H

#include "common/object/module.h"

typedef enum { CHUNK_CODE, CHUNK_RESERVED, CHUNK_TEST } ChunkKind;

// A run of bytes, or of reserved space.
typedef struct {
    Text name; // of its segment; empty for absolute code
    ChunkKind kind;
    FarAddress address; // where it runs
    FarAddress load;    // where its bytes are
    uint32_t offset;    // and where that is in the image for the PROMs
    uint32_t size;
    bool is_base;         // these bytes are what a patch has left of the image that it is made over
    bool is_fill;         // the linker made these bytes, to fill a gap in the range of a checksum
    const uint8_t *bytes; // NULL for reserved space
} Chunk;

typedef struct {
    Text name;
    int64_t value;
    bool is_label; // an address, not a constant
    bool is_public;
    bool in_test; // it lies in what only tests use
    Bank bank;    // if it has one, `value` is an address
} ExecutableSymbol;

// Of a label, or of any other symbol whose value is an address.
static inline FarAddress executable_address(const ExecutableSymbol *symbol) {
    return far_of(symbol->bank, (uint32_t)symbol->value);
}

// The source line of one statement that has bytes.
typedef struct {
    FarAddress address; // where it runs
    FarAddress last;    // the address of its last byte
    uint32_t file;      // an index into `files`
    uint32_t number;    // for a macro's expansion, the line of the outermost call
    bool is_code;
    bool in_test; // its bytes are in a CHUNK_TEST
} LineEntry;

typedef struct {
    uint16_t address;
    // Its operands have numbers in place of all that the linker knows, and its span is in the
    // executable's `source`.
    ProbeAction action;
} TestProbe;

// A label at a probe's address: reaching the address through it runs the probes from `first_probe`.
typedef struct {
    uint16_t address;
    uint32_t first_probe; // an index into the test's probes
    bool has_origin;      // false: the first label at the address, for computed jumps
    uint16_t origin;      // the jump or call that names the label
} TestEntry;

typedef struct {
    Text name;
    Span span;
    uint16_t start;
    uint16_t end;          // reaching it ends the test; no other code lies there
    VEC(TestProbe) probes; // in source order, and so by rising address
    VEC(TestEntry) entries;
} FirmwareTest;

// What the linker's bounds rely on, for the simulator to check: all the annotations of one kind
// about one address, or else the assumption that a jump stays within its table.
typedef struct {
    AnnotationKind kind;
    FarAddress address;
    uint32_t least;
    uint32_t most;
    Indexes targets;  // far addresses
    bool in_test;     // it holds only while tests run
    const char *file; // of the first annotation; NULL for an assumption
    uint32_t line;
} ExecutableFact;

typedef VEC(ExecutableFact) ExecutableFacts;

typedef struct {
    const Part *part;
    bool has_entry;
    uint16_t entry;
    VEC(Chunk) chunks;
    VEC(ExecutableSymbol) symbols;
    Strings files;
    VEC(LineEntry) lines; // by rising address
    Ranges rom;           // the areas that a script or --rom named
    Ranges ram;           // and those of a script or --ram
    Range filled;         // where the images for a PROM have `fill` in their gaps; may be empty
    uint8_t fill;
    uint32_t hertz;          // the clock of the build, or 0
    const char *script_path; // of the link script, which describes the board; NULL if it had none
    Text script;
    uint16_t stack_top;
    uint8_t work_page;
    Source source; // just the lines of tests and probes, and those of their chains
    VEC(FirmwareTest) tests;
    ExecutableFacts facts;
} Executable;

#endif
