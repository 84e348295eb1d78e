// A PROM's first byte is at its own address 0, wherever the board maps it. So the image moves down
// to there: a program at 8100H-9FFFH starts at 0100H in a 2764, whose 8K the board has at 8000H.
#include "link/emit/prom.h"

#include <assert.h>
#include <string.h>

#include "link/emit/checksum.h"

enum { KILOBYTE = 1024 };

typedef struct {
    const char *name;
    const char *cmos_name;
    uint32_t kilobytes;
    bool is_on_chip; // so that its first byte is at address 0, whatever the board
} Prom;

static const Prom proms[] = {
    {"2716", "27C16", 2, false},    {"2732", "27C32", 4, false},    {"2764", "27C64", 8, false},
    {"27128", "27C128", 16, false}, {"27256", "27C256", 32, false}, {"27512", "27C512", 64, false},
    {"78CP14", "78CP14", 16, true}, {"78CP18", "78CP18", 32, true},
};

// A further digit would make another type of it, as in 27C160.
static bool starts_with_type(const char *marking, const char *type) {
    return text_starts_with_nocase(text_of(marking), type) &&
           number_digit(marking[strlen(type)]) >= 10;
}

// A marking has the maker's letters before the type, and the revision, package and speed after
// it: M27C256B-12F1.
static const Prom *find_prom(const char *marking) {
    marking += strcspn(marking, "0123456789");
    for (size_t i = 0; i < COUNT_OF(proms); i++) {
        if (starts_with_type(marking, proms[i].name) ||
            starts_with_type(marking, proms[i].cmos_name)) {
            return &proms[i];
        }
    }
    return NULL;
}

bool prom_is_known(const char *marking) {
    return find_prom(marking) != NULL;
}

const char *prom_types(Arena *arena) {
    Buffer list = {.arena = arena};
    for (size_t i = 0; i < COUNT_OF(proms); i++) {
        buffer_format(&list, "%s%s", i > 0 ? ", " : "", proms[i].name);
    }
    return buffer_terminate(&list);
}

// The board's addresses that the PROM holds. Unless --range says where it starts, it is taken to
// be mapped at a multiple of its size.
static Range mapped_range(const Prom *prom, const LinkSettings *settings, Range used) {
    assert(prom != NULL); // the settings have been checked
    uint32_t size = prom->kilobytes * KILOBYTE;
    if (prom->is_on_chip) {
        return (Range){0, size};
    }
    uint32_t base =
        range_size(settings->range) > 0 ? settings->range.start : used.start / size * size;
    return (Range){base, base + size};
}

Range prom_filled_range(const LinkSettings *settings, const Image *image) {
    if (settings->prom != NULL) {
        Range held = mapped_range(find_prom(settings->prom), settings, image_extent(image));
        return range_common(held, EVERYWHERE);
    }
    if (!settings->fill.given) {
        return (Range){0, 0};
    }
    return range_size(settings->range) > 0 ? settings->range : image_extent(image);
}

// The bytes of a range, moved down by `base`.
static Image *cut(Arena *arena, const Image *image, Range range, uint32_t base) {
    assert(base <= range.start);
    Image *part = ARENA_NEW(arena, Image);
    memcpy(part->bytes + range.start - base, image->bytes + range.start, range_size(range));
    memcpy(part->written + range.start - base, image->written + range.start, range_size(range));
    part->has_entry = image->has_entry && base == 0;
    part->entry = part->has_entry ? image->entry : 0;
    return part;
}

static void report_too_large(Diag *diag, const Prom *prom, const Image *image, Range held) {
    uint32_t end = image_extent(image).end;
    if (prom->is_on_chip) {
        diag_error(diag, NOWHERE,
                   "the image does not fit in a %s: it has a byte at %s, and the PROM on that chip "
                   "lies at 0000H-%s",
                   prom->name, ADDRESS_ARG(image_next_run(image, held.end).start),
                   ADDRESS_ARG(held.end - 1));
        diag_note(diag,
                  "the rest belongs in an external PROM: make one image for each with --range");
        return;
    }
    diag_error(diag, NOWHERE,
               "the image does not fit in a %s: from %s to %s it has %u bytes, and the PROM "
               "holds %u",
               prom->name, ADDRESS_ARG(held.start), ADDRESS_ARG(end - 1), end - held.start,
               range_size(held));
    diag_note(diag, "take a larger PROM, or make one image for each with --range");
}

const Image *prom_shape_image(Arena *arena, Diag *diag, const LinkSettings *settings,
                              const Image *image, const char **summary) {
    if (range_size(settings->range) > 0) {
        image = cut(arena, image, settings->range, 0);
    }
    if (settings->prom == NULL) {
        return image;
    }
    const Prom *prom = find_prom(settings->prom);
    Range used = image_extent(image);
    Range held = mapped_range(prom, settings, used);
    if (used.end > held.end) {
        report_too_large(diag, prom, image, held);
        return NULL;
    }
    Range copied = range_size(used) > 0 ? used : (Range){held.start, held.start};
    Image *burned = cut(arena, image, copied, held.start);
    image_fill(burned, (Range){0, range_size(held)}, checksum_fill_byte(settings));
    uint16_t sum = checksum_of(CHECKSUM_SUM16, burned->bytes, range_size(held));
    *summary = text_format(arena, "%s from %s: sum %s", prom->name, ADDRESS_ARG(held.start),
                           ADDRESS_ARG(sum));
    return burned;
}
