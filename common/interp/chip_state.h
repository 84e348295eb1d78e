// The inside of a chip, shared by the interpreter's files and by no one else.
//
// An instruction is decoded once, by common/isa, and translated into an Op: a small function with
// its operands ready. Ops are kept by address until a write changes their bytes.
//
// Peripherals are Devices. They are not ticked: each says how long it will be until it next does
// something that a program could notice, and is brought up to date then, or when it is accessed.
// A Model wires devices, pins and interrupts into one family of chips.
#ifndef COMMON_INTERP_CHIP_STATE_H
#define COMMON_INTERP_CHIP_STATE_H

#include "common/interp/chip.h"

#define NEVER UINT64_MAX

static inline uint64_t sooner(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

// ---- The CPU

// Places in the register file. A pair starts at its low byte.
enum {
    R_A,
    R_V,
    R_C,
    R_B,
    R_E,
    R_D,
    R_L,
    R_H,
    R_EAL,
    R_EAH,
    R_SPL,
    R_SPH,
    R_COUNT,
    R_VA = R_A,
    R_BC = R_C,
    R_DE = R_E,
    R_HL = R_L,
    R_EA = R_EAL,
    R_SP = R_SPL
};

// The 7800 family's program status word.
enum {
    PSW_CY = 0x01,
    PSW_L0 = 0x04,
    PSW_L1 = 0x08,
    PSW_HC = 0x10,
    PSW_SK = 0x20,
    PSW_Z = 0x40,
    PSW_FOR_NEXT = PSW_SK | PSW_L1 | PSW_L0, // these concern only the next instruction
    PSW_ALL = PSW_Z | PSW_HC | PSW_CY | PSW_FOR_NEXT
};

typedef struct Op Op;

// Runs an instruction and goes on to the next; see step.h. The two counts are the chip's own,
// passed along so that they need not be read back from memory.
typedef void Handler(Chip *chip, const Op *op, uint64_t states, uint64_t instructions);

struct Op {
    Handler *run;        // NULL: not translated yet, or at a breakpoint
    const Op *following; // the one at `next`
    uint16_t address;
    uint16_t next;  // the address after it
    uint16_t value; // its address or immediate operand
    uint8_t states;
    uint8_t other_states; // when it is skipped; on the 8085, what a condition that holds adds
    uint8_t cancelled_by; // the bits of PSW_FOR_NEXT that keep it from running
    uint8_t x, y;         // further operands, mostly places in the register file
    uint8_t rule;         // which of its handler's variants it is
};

typedef enum {
    AWAKE,
    SLEEP_HALTED,
    SLEEP_STOPPED, // the oscillator too
    SLEEP_STARTING // released from STOP, and waiting for TIMER1
} Sleep;

// ---- Interrupt requests and test flags, as bits of a set

typedef uint32_t Flags;

enum {
    FLAG_NMI = 1 << 0, // the 8085's TRAP too
    FLAG_T0 = 1 << 1,  // the older cores' only timer too
    FLAG_T1 = 1 << 2,
    FLAG_INT0 = 1 << 3,
    FLAG_INT1 = 1 << 4,
    FLAG_INT2 = 1 << 5,
    FLAG_E0 = 1 << 6,
    FLAG_E1 = 1 << 7,
    FLAG_EIN = 1 << 8,
    FLAG_AD = 1 << 9,
    FLAG_SR = 1 << 10, // the older cores' shift register too
    FLAG_ST = 1 << 11,
    FLAG_ER = 1 << 12,
    FLAG_OV = 1 << 13,
    FLAG_AN4 = 1 << 14, // and the next three bits for AN5-AN7
    FLAG_SB = 1 << 18,
    FLAG_RST55 = 1 << 19,
    FLAG_RST65 = 1 << 20,
    FLAG_RST75 = 1 << 21,
    FLAG_RST1 = 1 << 22, // and the next six bits for RST2-RST7, put on the bus in answer to INTR
    FLAG_RST7 = 1 << 28,
    FLAG_ANY = (1 << 29) - 1
};

typedef struct {
    Flags latched;
    Flags levels; // those that follow a pin
    Flags unmasked;
    bool enabled;
    bool enabled_before_nmi; // with `after_nmi`, for the 8085's RIM
    bool after_nmi;
    bool in_softi;       // the 7801's SIRQ
    uint64_t enabled_at; // the instruction count at the last EI
    uint64_t entered_at; // and at the last entry, or NEVER
} Interrupts;

// ---- Lines: the levels on the pins. For a port it is what the outside drives.

typedef enum {
    LINE_PA,
    LINE_PB,
    LINE_PC,
    LINE_PD,
    LINE_PF,
    LINE_PEH,
    LINE_PEL,
    LINE_NMI,
    LINE_INT0,
    LINE_INT1,
    LINE_INT2,
    LINE_RST55,
    LINE_RST65,
    LINE_RST75,
    LINE_INTR,
    LINE_TO,
    LINE_CI,
    LINE_CO0,
    LINE_CO1,
    LINE_SERIAL_OUT, // TxD, SO or SOD
    LINE_SERIAL_IN,  // RxD, SI or SID
    LINE_SCK_IN,
    LINE_SCK, // the clock that the serial interface uses, from whichever source
    LINE_SAK,
    LINE_AN0,
    LINE_AN4 = LINE_AN0 + 4,
    LINE_AN7 = LINE_AN0 + 7,
    LINE_OUT_PORT, // of the last OUT
    LINE_OUT_DATA,
    LINE_IO_HIGH,  // the upper address lines in the last IN or OUT
    LINE_IN_PORTS, // stands for all that IN can read
    LINE_COUNT
} Line;

// The circuits that look for edges, and ignore a level that does not last. INT2 and TI share a pin.
typedef enum {
    SENSE_NMI,
    SENSE_INT0,
    SENSE_INT1,
    SENSE_INT2,
    SENSE_TI,
    SENSE_CI,
    SENSE_AN4, // and the next three for AN5-AN7
    SENSE_COUNT = SENSE_AN4 + 4
} Sense;

// ---- The devices' states

typedef struct {
    uint8_t count;
    uint8_t phase; // states since the prescaler's last pulse
} IntervalTimer;

typedef struct {
    uint16_t count;
    uint16_t captured;
    uint16_t compare[2];
    bool level[2]; // LV0 and LV1
    uint8_t phase;
} EventCounter;

// A frame on its way out, the next bit lowest.
typedef struct {
    uint16_t bits;
    uint8_t left;
    uint8_t wait; // edges of the serial clock until its next step; 0: idle
} Frame;

typedef struct {
    uint8_t phase;
    Frame frame;
    bool shifting; // the frame's first bit has gone out
    bool buffer_full;
    bool clocks_wanted; // TSK was set, and its clocks have not begun
} Transmitter;

typedef struct {
    uint16_t bits;
    uint8_t count; // of bits sampled
    uint8_t wait;  // as in a Frame
    bool unread;
    Frame peer; // the far end, which sends what the host's `receive` gives
    bool peer_drives;
    bool peer_has_byte; // that the receiver has not had yet
    uint8_t peer_byte;
} Receiver;

typedef struct {
    uint8_t phase; // states into the conversion
    uint8_t slot;  // the result register that it will fill
} Converter;

// The one timer of an older core.
typedef struct {
    bool running;
    uint16_t count;
    uint8_t phase;
} SingleTimer;

typedef struct {
    bool is_held; // SIO has started it, but it waits for SAK
    uint8_t edges_left;
    int incoming; // the host's byte, or below 0 to read the SI pin
} Shifter;

// ---- The whole

enum { PAGE_COUNT = 256, HISTORY_RING = 2 * CHIP_HISTORY, MAX_SIGNALS = 32, MAX_SOURCES = 12 };

typedef struct Model Model;

struct Chip {
    // A reset clears everything down to `setup`.
    uint8_t r[R_COUNT];
    uint16_t pc;
    uint8_t psw;        // 0 on the 8080 and 8085
    uint8_t flags_8085; // with V and K, on the 8080 too
    uint64_t states;
    uint64_t deadline; // instructions run without a look at anything else until then
    uint64_t instructions;
    uint32_t watched_from; // the first address whose reading needs more than its byte
    uint16_t history[HISTORY_RING];
    uint8_t alternate[R_SP];
    Sleep sleep;
    Interrupts interrupts;

    uint64_t device_time; // how far the devices have come
    uint64_t next_event;
    size_t next_input;
    bool starved;     // the host had no byte yet when it was last asked
    bool input_ended; // and will have none
    bool stalled;     // an IN waits for that byte, and is to be run again

    uint8_t special[REG_COUNT]; // as last written
    Register being_written;     // in this very state, if a compare register
    uint8_t lines[LINE_COUNT];
    uint8_t sensed[SENSE_COUNT]; // the last level that lasted
    uint8_t port_c_driven;       // the bits that an input has set so far
    uint8_t in_ports[256];
    uint8_t shown[MAX_SIGNALS];

    IntervalTimer timers[2];
    EventCounter counter;
    Transmitter transmitter;
    Receiver receiver;
    Converter converter;
    SingleTimer timer;
    Shifter shifter;

    ChipSetup setup;
    const Model *model;
    const IsaDecoder *decoder;
    const IsaDecoder *undocumented_decoder; // on the 8085
    uint16_t vectors[MAX_SOURCES];          // of the model's sources
    size_t inputs_end[LINE_COUNT];          // for each line, the index after its last input
    uint8_t port_c_inputs;                  // the bits that any input sets
    uint64_t notices_given;
    Op *ops;
    uint8_t *breakpoints;
    uint8_t pages[PAGE_COUNT];
    uint8_t memory[ADDRESS_SPACE];
    bool is_gap[ADDRESS_SPACE];
};

static inline uint16_t pair_get(const Chip *chip, size_t pair) {
    return (uint16_t)(chip->r[pair] | chip->r[pair + 1] << 8);
}

static inline void pair_set(Chip *chip, size_t pair, unsigned value) {
    chip->r[pair] = (uint8_t)value;
    chip->r[pair + 1] = (uint8_t)(value >> 8);
}

// The address of the instruction that is running, or that ran last.
static inline uint16_t current_instruction(const Chip *chip) {
    return chip->history[(chip->instructions - 1) % HISTORY_RING];
}

// Ends the run of instructions after this one, so that sleep and interrupts get their turn.
static inline void need_attention(Chip *chip) {
    chip->deadline = 0;
}

// ---- What makes a family

typedef struct {
    // Lets time pass, never more than `until_event` gave.
    void (*advance)(Chip *chip, uint64_t states);
    // The states until it next has to be advanced: at least 1, or NEVER.
    uint64_t (*until_event)(const Chip *chip);
    // The flags that it may yet set if neither the program nor a pin changes anything.
    Flags (*may_raise)(const Chip *chip);
} Device;

// A source of interrupts.
typedef struct {
    const char *name;      // of its Vector
    const char *flag_name; // as a signal; NULL if its pin shows all there is to see
    Flags flag;
    Register mask; // REG_NONE if it has no mask bit
    uint8_t mask_bit;
} InterruptSource;

typedef enum { PIN_INPUT = 1, PIN_SHOWN = 2, PIN_WIDE = 4, PIN_PORT = 8 | PIN_WIDE } PinUse;

typedef struct {
    const char *name;
    Line line;
    unsigned uses;   // of PinUse
    uint8_t idle;    // its level until something drives it
    Flags may_raise; // the flags that a change of it can lead to
} Pin;

struct Model {
    const Device *const *devices;   // these three end with a zeroed element
    const InterruptSource *sources; // by falling priority
    const Pin *pins;
    uint8_t entry_states;
    void (*translate)(const Chip *chip, const IsaInstruction *instruction, Op *op);
    void (*enter)(Chip *chip, uint16_t vector); // pushes what an interrupt pushes, and jumps
    void (*reset)(Chip *chip);
    // Special registers, with the devices up to date. The 8085 has neither function.
    uint16_t (*read)(const Chip *chip, Register name);
    void (*write)(Chip *chip, Register name, uint16_t value);
    void (*line_changed)(Chip *chip, Line line);
};

extern const Model model_78c05, model_7801, model_7810, model_8085;

const Model *model_of(const Part *part);

static inline bool is_8080(const Part *part) {
    return part->features & FEATURE_8080;
}

#endif
