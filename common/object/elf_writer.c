// The ELF container. A file is its header, its program headers, the bytes of each section in
// order, the section headers and the seal. Counts that outgrow the header's 16 bits go into the
// header of section 0, and section indexes that outgrow a symbol's into .symtab_shndx, as the gABI
// says.
#include "common/object/elf_writer.h"

#include <assert.h>

#include "common/base/files.h"
#include "common/object/seal.h"

enum { TABLE_ALIGNMENT = 4 };

void elf_put16(Buffer *out, uint32_t value) {
    elf_store(buffer_extend(out, 2), value, 2);
}

void elf_put32(Buffer *out, uint32_t value) {
    elf_store(buffer_extend(out, 4), value, 4);
}

// Seven bits go into each byte, the lowest first, and bit 7 says that more follow: 300 is AC 02.
void elf_put_unsigned(Buffer *out, uint64_t value) {
    for (; value >= 0x80; value >>= 7) {
        buffer_char(out, (char)(value | 0x80));
    }
    buffer_char(out, (char)value);
}

// Likewise, and bit 6 of the last byte is the sign: -2 is 7E.
void elf_put_signed(Buffer *out, int64_t value) {
    while (value < -0x40 || value >= 0x40) {
        buffer_char(out, (char)(value | 0x80));
        value = value < 0 ? ~(~value >> 7) : value >> 7;
    }
    buffer_char(out, (char)(value & 0x7F));
}

uint32_t elf_add_string(ElfWriter *writer, Text name) {
    uint32_t offset = (uint32_t)writer->strings.length;
    buffer_add(&writer->strings, name);
    buffer_char(&writer->strings, '\0');
    return offset;
}

uint32_t elf_add_section(ElfWriter *writer, Text name, ElfSection section) {
    section.name = elf_add_string(writer, name);
    VEC_PUSH(writer->arena, &writer->sections, section);
    return writer->sections.count - 1;
}

uint32_t elf_add_contents(ElfWriter *writer, ElfContents contents, Text segment, uint32_t address,
                          uint32_t size, const uint8_t *bytes) {
    // Tests are not allocated, so that other tools neither count nor burn them.
    static const struct {
        const char *name;
        uint32_t type;
        uint32_t flags;
    } forms[] = {
        [CONTENTS_CODE] = {".text", SHT_PROGBITS, SHF_ALLOC | SHF_EXECINSTR},
        [CONTENTS_RESERVED] = {".bss", SHT_NOBITS, SHF_ALLOC | SHF_WRITE},
        [CONTENTS_TEST] = {".test", SHT_PROGBITS, SHF_EXECINSTR},
    };
    // Other tools give a meaning to names that start with a dot.
    bool usable = contents != CONTENTS_TEST && segment.length > 0 && segment.chars[0] != '.';
    return elf_add_section(writer, usable ? segment : text_of(forms[contents].name),
                           (ElfSection){.type = forms[contents].type,
                                        .flags = forms[contents].flags,
                                        .address = address,
                                        .size = size,
                                        .bytes = bytes});
}

ElfWriter elf_start(Arena *parent, ElfKind kind, const Part *part) {
    Arena *arena = arena_child(parent);
    Buffer empty = {.arena = arena};
    ElfWriter writer = {
        .arena = arena, .kind = kind, .strings = empty, .tables = empty, .postfix = empty};
    elf_add_section(&writer, TEXT(""), (ElfSection){0});
    elf_add_section(&writer, TEXT(".7800.tables"), (ElfSection){.type = SHT_PROGBITS});
    elf_add_section(&writer, TEXT(".7800.postfix"), (ElfSection){.type = SHT_PROGBITS});
    elf_add_section(&writer, TEXT(".symtab"),
                    (ElfSection){.type = SHT_SYMTAB, .link = INDEX_STRINGS});
    elf_add_section(&writer, TEXT(".strtab"), (ElfSection){.type = SHT_STRTAB});
    VEC_PUSH(arena, &writer.symbols, (ElfSymbol){0});
    record_put_text(&writer, text_of(part->name));
    return writer;
}

// A size over the limit is cut so that it fits 32 bits. elf_finish refuses the file all the same.
static void set_bytes(ElfWriter *writer, uint32_t index, const Buffer *bytes) {
    ElfSection *section = &writer->sections.items[index];
    section->bytes = (const uint8_t *)bytes->chars;
    section->size = bytes->length > FILES_MAX_SIZE ? FILES_MAX_SIZE : (uint32_t)bytes->length;
}

static bool is_extended(uint32_t section) {
    return section >= SHN_LORESERVE && section != ELF_NO_SECTION;
}

// What stands for a section in the 16 bits that a symbol has for it.
static uint32_t short_section_index(uint32_t section) {
    if (section == ELF_NO_SECTION) {
        return SHN_ABS;
    }
    return is_extended(section) ? SHN_XINDEX : section;
}

static void put_symbol(Buffer *out, const ElfSymbol *symbol) {
    elf_put32(out, symbol->name);
    elf_put32(out, symbol->value);
    elf_put32(out, 0);            // the size
    elf_put16(out, symbol->info); // and a zero for st_other
    elf_put16(out, short_section_index(symbol->section));
}

static void add_extended_indexes(ElfWriter *writer) {
    Buffer indexes = {.arena = writer->arena};
    for (uint32_t i = 0; i < writer->symbols.count; i++) {
        uint32_t section = writer->symbols.items[i].section;
        elf_put32(&indexes, is_extended(section) ? section : 0);
    }
    ElfSection section = {.type = SHT_SYMTAB_SHNDX, .link = INDEX_SYMBOLS};
    set_bytes(writer, elf_add_section(writer, TEXT(".symtab_shndx"), section), &indexes);
}

static void close_sections(ElfWriter *writer) {
    Buffer symbols = {.arena = writer->arena};
    for (uint32_t i = 0; i < writer->symbols.count; i++) {
        put_symbol(&symbols, &writer->symbols.items[i]);
        // The symbol table's `info` is the number of local symbols, which all come first.
        if (!(writer->symbols.items[i].info & STB_GLOBAL)) {
            assert(writer->sections.items[INDEX_SYMBOLS].info == i);
            writer->sections.items[INDEX_SYMBOLS].info++;
        }
    }
    if (writer->sections.count >= SHN_LORESERVE) {
        add_extended_indexes(writer);
        writer->sections.items[0].size = writer->sections.count;
    }
    if (writer->segments.count >= PN_XNUM) {
        writer->sections.items[0].info = writer->segments.count;
    }
    set_bytes(writer, INDEX_TABLES, &writer->tables);
    set_bytes(writer, INDEX_POSTFIX, &writer->postfix);
    set_bytes(writer, INDEX_SYMBOLS, &symbols);
    set_bytes(writer, INDEX_STRINGS, &writer->strings);
}

static uint32_t entry_size(const ElfSection *section) {
    switch (section->type) {
    case SHT_SYMTAB:
        return ELF_SYMBOL_SIZE;
    case SHT_RELA:
        return ELF_RELA_SIZE;
    case SHT_SYMTAB_SHNDX:
        return sizeof(uint32_t);
    default:
        return 0;
    }
}

static uint32_t alignment(const ElfSection *section) {
    return entry_size(section) ? TABLE_ALIGNMENT : 1;
}

static uint64_t align_up(uint64_t offset, uint32_t unit) {
    return (offset + unit - 1) / unit * unit;
}

static uint32_t stored_size(const ElfSection *section) {
    return section->bytes ? section->size : 0;
}

// Gives each section its offset, and returns that of the section headers.
static uint64_t lay_out(const ElfWriter *writer, uint32_t *offsets) {
    uint64_t offset = ELF_HEADER_SIZE + (uint64_t)writer->segments.count * ELF_PROGRAM_HEADER_SIZE;
    for (uint32_t i = 1; i < writer->sections.count; i++) {
        const ElfSection *section = &writer->sections.items[i];
        offset = align_up(offset, alignment(section));
        offsets[i] = (uint32_t)offset;
        offset += stored_size(section);
    }
    return align_up(offset, TABLE_ALIGNMENT);
}

static void put_header(const ElfWriter *writer, uint32_t section_headers, Buffer *out) {
    uint32_t segments = writer->segments.count;
    uint32_t sections = writer->sections.count;
    char header[ELF_HEADER_SIZE] = ELF_MAGIC;
    header[E_CLASS] = ELF_CLASS_32;
    header[E_DATA] = ELF_LITTLE_ENDIAN;
    header[E_IDENT_VERSION] = ELF_CURRENT;
    elf_store(header + E_TYPE, writer->kind, 2);
    elf_store(header + E_MACHINE, ELF_MACHINE, 2);
    elf_store(header + E_VERSION, ELF_CURRENT, 4);
    elf_store(header + E_ENTRY, writer->entry, 4);
    elf_store(header + E_PHOFF, segments ? ELF_HEADER_SIZE : 0, 4);
    elf_store(header + E_SHOFF, section_headers, 4);
    elf_store(header + E_FLAGS, ELF_FORMAT_VERSION, 4);
    elf_store(header + E_EHSIZE, ELF_HEADER_SIZE, 2);
    elf_store(header + E_PHENTSIZE, segments ? ELF_PROGRAM_HEADER_SIZE : 0, 2);
    elf_store(header + E_PHNUM, segments < PN_XNUM ? segments : PN_XNUM, 2);
    elf_store(header + E_SHENTSIZE, ELF_SECTION_HEADER_SIZE, 2);
    elf_store(header + E_SHNUM, sections < SHN_LORESERVE ? sections : 0, 2);
    elf_store(header + E_SHSTRNDX, INDEX_STRINGS, 2);
    buffer_bytes(out, header, sizeof header);
}

static void put_words(Buffer *out, const uint32_t *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        elf_put32(out, words[i]);
    }
}

static void put_program_header(const ElfSection *section, uint32_t offset, uint32_t load,
                               Buffer *out) {
    uint32_t access = PF_R | (section->flags & SHF_WRITE ? PF_W : PF_X);
    uint32_t words[] = {
        PT_LOAD, offset, section->address, load, stored_size(section), section->size, access, 1};
    put_words(out, words, COUNT_OF(words));
}

static void put_section_header(const ElfSection *section, uint32_t offset, Buffer *out) {
    uint32_t unit = section->type != 0 ? alignment(section) : 0;
    uint32_t words[] = {section->name, section->type,      section->flags, section->address,
                        offset,        section->size,      section->link,  section->info,
                        unit,          entry_size(section)};
    put_words(out, words, COUNT_OF(words));
}

static void put_file(const ElfWriter *writer, const uint32_t *offsets, uint32_t section_headers,
                     Buffer *out) {
    size_t start = out->length;
    const ElfSection *sections = writer->sections.items;
    put_header(writer, section_headers, out);
    for (uint32_t i = 0; i < writer->segments.count; i++) {
        ElfSegment segment = writer->segments.items[i];
        put_program_header(&sections[segment.section], offsets[segment.section], segment.load, out);
    }
    for (uint32_t i = 1; i < writer->sections.count; i++) {
        buffer_repeat(out, '\0', start + offsets[i] - out->length);
        buffer_bytes(out, sections[i].bytes, stored_size(&sections[i]));
    }
    buffer_repeat(out, '\0', start + section_headers - out->length);
    for (uint32_t i = 0; i < writer->sections.count; i++) {
        put_section_header(&sections[i], offsets[i], out);
    }
    buffer_extend(out, SEAL_SIZE);
    seal_write((uint8_t *)out->chars + start, out->length - start);
}

bool elf_finish(ElfWriter *writer, Buffer *out, Diag *diag) {
    close_sections(writer);
    uint32_t *offsets = ARENA_ARRAY(writer->arena, uint32_t, writer->sections.count);
    uint64_t section_headers = lay_out(writer, offsets);
    uint64_t size =
        section_headers + (uint64_t)writer->sections.count * ELF_SECTION_HEADER_SIZE + SEAL_SIZE;
    if (size <= FILES_MAX_SIZE) {
        put_file(writer, offsets, (uint32_t)section_headers, out);
    } else {
        diag_error(diag, NOWHERE, "the %s would be larger than the limit of %d MB for a file",
                   writer->kind == ELF_OBJECT ? "object" : "executable", FILES_MAX_SIZE >> 20);
        diag_note(diag, "an ELF file holds every symbol and expanded line; split the source, or "
                        "write HEX or binary straight from it");
    }
    arena_reset(writer->arena);
    return size <= FILES_MAX_SIZE;
}
