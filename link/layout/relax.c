// A target is nearly always a fixed distance from a site, so a round needs no expression. Jumps
// within a piece are settled before anything is placed, which leaves few rounds for the rest.
#include "link/layout/relax.h"

#include "link/layout/calt_reserve.h"
#include "link/resolve/eval.h"

static uint32_t count_sites(const Section *section) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < section->fixups.count; i++) {
        count += field_is_elastic(section->fixups.items[i].field);
    }
    return count;
}

static void add_sites(Linker *linker, Piece *piece) {
    const Section *section = piece->section;
    linker->sites.items[linker->sites.count++] = (Site){.piece = piece};
    for (uint32_t i = 0; i < section->fixups.count; i++) {
        const Fixup *fixup = &section->fixups.items[i];
        if (field_is_elastic(fixup->field)) {
            linker->sites.items[linker->sites.count++] = (Site){.fixup = fixup,
                                                                .piece = piece,
                                                                .offset = fixup->offset,
                                                                .callee = NO_INDEX,
                                                                .field = fixup->field};
        }
    }
}

void sites_create(Linker *linker, const Batch *batch) {
    size_t count = 1;
    for (uint32_t i = 0; i < batch->pieces.count; i++) {
        Piece *piece = batch->pieces.items[i];
        piece->site_count = count_sites(piece->section);
        count += piece->site_count + 1;
    }
    VEC_RESERVE(linker->arena, &linker->sites, count);
    if (linker->sites.count == 0) {
        linker->sites.items[linker->sites.count++] =
            (Site){.piece = ARENA_NEW(linker->arena, Piece)};
    }
    for (uint32_t i = 0; i < batch->pieces.count; i++) {
        add_sites(linker, batch->pieces.items[i]);
    }
    // The sites of an earlier batch may have moved.
    for (uint32_t i = 0; i < linker->sites.count;
         i += linker->sites.items[i].piece->site_count + 1) {
        linker->sites.items[i].piece->sites = &linker->sites.items[i];
    }
}

// ---- Targets

// A piece that may move starts at a multiple of the alignment, so its padding is the same anywhere.
static void check_alignment(const Linker *linker, Site *site) {
    const Piece *piece = site->piece;
    int32_t alignment = site->target.base == 0 ? site->target.addend : 0;
    if (alignment < 1 || alignment > ADDRESS_SPACE ||
        (!piece_is_pinned(piece) && piece->section->alignment % (uint32_t)alignment != 0)) {
        diag_error(linker->diag, place_of_file(piece->unit->module->path),
                   "the object is corrupt: an ALIGN does not agree with its segment");
        site->target.addend = 1;
    }
}

// TABLE reads from a fixed distance, so a call after it keeps the size of a plain CALL.
static void aim_piece(Linker *linker, const Piece *piece, const IsaEncoding *table) {
    const Module *module = piece->unit->module;
    uint32_t section = (uint32_t)(piece->section - module->sections.items);
    bool shortens = piece->role == ROLE_FIRMWARE && part_core(linker->part)->calt_entries > 0;
    for (Site *site = piece->sites + 1; site <= piece->sites + piece->site_count; site++) {
        site->target = value_anchor(linker, site_reference(site));
        if (site->field == FIELD_ALIGN) {
            check_alignment(linker, site);
            continue;
        }
        site->follows_table =
            module_follows_table(module, table, (Location){section, site->offset});
        if (site->field == FIELD_CALL && shortens && !site->follows_table) {
            site->callee = table_callee(linker, site->target, site_reference(site));
            linker->callees.items[site->callee].calls++;
            linker->has_calls = true;
        }
    }
}

void sites_aim(Linker *linker, const Batch *batch) {
    IsaEncoding table = module_table_opcode(linker->part);
    for (uint32_t i = 0; i < batch->pieces.count; i++) {
        aim_piece(linker, batch->pieces.items[i], &table);
    }
}

// ---- Sizes

static void measure(Piece *piece) {
    uint32_t origin = piece_is_pinned(piece) ? piece->address : 0;
    int32_t shift = 0;
    for (Site *site = piece->sites + 1; site <= piece->sites + piece->site_count; site++) {
        if (site->field == FIELD_ALIGN) {
            uint32_t alignment = (uint32_t)site->target.addend;
            uint32_t past = (origin + site->offset + (uint32_t)shift) % alignment;
            // Far beyond 64K nothing fits anyway, and the sum must not overflow.
            site->size = (uint16_t)(past == 0 || shift > 16 * ADDRESS_SPACE ? 0 : alignment - past);
        }
        shift += site->size - 1;
        site->shift = shift;
    }
    piece->size = piece->section->size + (uint32_t)shift;
}

static bool is_local(const Linker *linker, const Site *site) {
    return site->field == FIELD_JUMP && site->target.base != NO_INDEX &&
           linker->sites.items[site->target.base].piece == site->piece;
}

static bool may_grow(const Site *site) {
    return site->field == FIELD_JUMP ? site->size < LONGEST_FORM
                                     : site->field == FIELD_CALL && site->size == 2;
}

// A forward target has not yet made way for the growth, so this never overshoots.
static bool grow(Linker *linker, Site *site) {
    int64_t target = value_address(linker, site->target, site_reference(site));
    uint32_t address = site_address(site);
    unsigned needed = LONGEST_FORM;
    if (site->field == FIELD_JUMP) {
        needed = field_jump_size(linker->part, target, address);
    } else if (field_fits(linker->part, FIELD_CALF, target, address)) {
        needed = field_size(FIELD_CALF);
    }
    bool grows = needed > site->size;
    site->size = grows ? (uint16_t)needed : site->size;
    return grows;
}

static bool grow_piece(Linker *linker, Piece *piece, bool local) {
    bool grew = false;
    for (Site *site = piece->sites + 1; site <= piece->sites + piece->site_count; site++) {
        if (may_grow(site) && is_local(linker, site) == local) {
            grew |= grow(linker, site);
        }
    }
    return grew;
}

static void settle(Linker *linker, Piece *piece) {
    do {
        measure(piece);
    } while (grow_piece(linker, piece, true));
}

static uint32_t within_memory(int64_t address) {
    return address < 0 || address > ADDRESS_SPACE ? ADDRESS_SPACE + 1 : (uint32_t)address;
}

// Puts a piece where the source says, or else at 0. `last` is the absolute piece before it.
static void pin(Piece *piece, const Piece **last) {
    const Section *section = piece->section;
    piece->address = piece->load = piece_is_pinned(piece) ? section->address : 0;
    if (section->kind != SECTION_ABSOLUTE) {
        return;
    }
    bool follows = (section->flags & SECTION_FOLLOWS) && *last != NULL;
    piece->load = follows ? within_memory((int64_t)(*last)->load + (*last)->size) : section->load;
    if (!piece_is_fixed(piece)) {
        piece->address = within_memory((int64_t)section->address + piece->load - section->load);
    }
    *last = piece;
}

// Absolute code that follows a piece which has grown moves, and its padding may change.
static void settle_grown(Linker *linker, const Batch *batch) {
    const Piece *last = NULL;
    for (uint32_t i = 0; i < batch->pieces.count; i++) {
        Piece *piece = batch->pieces.items[i];
        if (piece->section->kind == SECTION_ABSOLUTE) {
            pin(piece, &last);
        }
        if (piece->has_grown || (piece->section->flags & SECTION_FOLLOWS)) {
            settle(linker, piece);
        }
    }
}

static uint16_t first_size(const Linker *linker, const Site *site, unsigned outward) {
    if (site->field == FIELD_CALL) {
        return site->callee == NO_INDEX ? LONGEST_FORM
                                        : linker->callees.items[site->callee].call_size;
    }
    return (uint16_t)(!part_core(linker->part)->has_relative_jumps ? LONGEST_FORM
                      : is_local(linker, site)                     ? 1
                                                                   : outward);
}

void sites_restart(Linker *linker, const Batch *batch, unsigned outward) {
    const Piece *last = NULL;
    for (uint32_t i = 0; i < batch->pieces.count; i++) {
        Piece *piece = batch->pieces.items[i];
        for (uint32_t k = 1; k <= piece->site_count; k++) {
            piece->sites[k].size = first_size(linker, &piece->sites[k], outward);
        }
        pin(piece, &last);
        settle(linker, piece);
    }
}

// Every site is judged by the same addresses, so the pieces are measured only afterwards.
bool sites_grow(Linker *linker, const Batch *batch) {
    bool grew = false;
    for (uint32_t i = 0; i < batch->pieces.count; i++) {
        Piece *piece = batch->pieces.items[i];
        piece->has_grown = grow_piece(linker, piece, false);
        grew |= piece->has_grown;
    }
    settle_grown(linker, batch);
    return grew;
}

void sites_grow_fully(Linker *linker, const Batch *batch) {
    for (uint32_t i = 0; i < batch->pieces.count; i++) {
        Piece *piece = batch->pieces.items[i];
        for (Site *site = piece->sites + 1; site <= piece->sites + piece->site_count; site++) {
            site->size = may_grow(site) && !is_local(linker, site) ? LONGEST_FORM : site->size;
        }
        piece->has_grown = true;
    }
    settle_grown(linker, batch);
}
