// --range, --fill and --prom shape the images that go to a PROM writer. They leave the executable
// whole, since it describes the program and not one chip, but it says what fills the gaps.
#include "link/output.h"

#include <string.h>

#include "common/object/elf.h"
#include "link/checksum.h"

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

static bool is_device(const char *path) {
    OsFile unused = OS_STDOUT;
    return os_standard_file(path, &unused) || os_path_info(path).kind == OS_DEVICE;
}

ImageFormat output_format(const LinkSettings *settings, const char *path) {
    ImageFormat format = image_format_of_path(path);
    if (format != FORMAT_UNKNOWN) {
        return format;
    }
    return settings->format != NULL ? image_format_named(settings->format)
           : is_device(path)        ? FORMAT_HEX
                                    : FORMAT_UNKNOWN;
}

static Status check_formats(Command *command, const LinkSettings *settings) {
    ImageFormat named = settings->format ? image_format_named(settings->format) : FORMAT_UNKNOWN;
    bool is_used = settings->format == NULL;
    if (!is_used && named == FORMAT_UNKNOWN) {
        return options_refuse(command, "--format takes hex, srec, bin or elf, not '%s'",
                              settings->format);
    }
    for (uint32_t i = 0; i < settings->outputs.count; i++) {
        ImageFormat format = output_format(settings, settings->outputs.items[i]);
        is_used |= format == named;
        if (format == FORMAT_UNKNOWN) {
            return options_refuse(command,
                                  "the name '%s' does not tell the format: end it in .hex, .s19, "
                                  ".bin or .elf, or give --format hex|srec|bin|elf",
                                  settings->outputs.items[i]);
        }
    }
    return is_used ? STATUS_OK
                   : options_refuse(command,
                                    "--format %s contradicts the extension of '%s', which chooses "
                                    "the format",
                                    settings->format, settings->outputs.items[0]);
}

Status output_check(Command *command, const LinkSettings *settings) {
    if (settings->prom != NULL && find_prom(settings->prom) == NULL) {
        Buffer list = {.arena = command->arena};
        for (size_t i = 0; i < COUNT_OF(proms); i++) {
            buffer_format(&list, "%s%s", i > 0 ? ", " : "", proms[i].name);
        }
        return options_refuse(command, "unknown PROM '%s'; the types are %s", settings->prom,
                              buffer_terminate(&list));
    }
    return check_formats(command, settings);
}

// The bytes of a range, moved down by `base`.
static Image *cut(Arena *arena, const Image *image, Range range, uint32_t base) {
    Image *part = ARENA_NEW(arena, Image);
    memcpy(part->bytes + range.start - base, image->bytes + range.start, range_size(range));
    memcpy(part->written + range.start - base, image->written + range.start, range_size(range));
    part->has_entry = image->has_entry && base == 0;
    part->entry = part->has_entry ? image->entry : 0;
    return part;
}

// The sum goes to standard output, unless an image does.
static void announce(Command *command, const char *line) {
    for (uint32_t i = 0; i < command->files->outputs.count; i++) {
        if (files_is_standard_output(command->files->outputs.items[i].path)) {
            diag_inform(command->diag, NOWHERE, "%s", line);
            return;
        }
    }
    files_add_output(command->files, "-", OUTPUT_PRODUCT,
                     text_of(text_format(command->arena, "%s\n", line)));
}

// The address that becomes the PROM's first byte.
static uint32_t base_of(const Prom *prom, const LinkSettings *settings, Range used) {
    uint32_t size = prom->kilobytes * 1024;
    if (prom->is_on_chip) {
        return 0;
    }
    return range_size(settings->range) > 0 ? settings->range.start : used.start / size * size;
}

static void report_misfit(Diag *diag, const Prom *prom, const Image *image, Range held) {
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

static const Image *for_prom(Command *command, const LinkSettings *settings, const Image *image,
                             const char **summary) {
    const Prom *prom = find_prom(settings->prom);
    uint32_t size = prom->kilobytes * 1024;
    Range used = image_extent(image);
    uint32_t base = base_of(prom, settings, used);
    if (used.end > base + size) {
        report_misfit(command->diag, prom, image, (Range){base, base + size});
        return NULL;
    }
    Image *burned =
        cut(command->arena, image, range_size(used) > 0 ? used : (Range){base, base}, base);
    image_fill(burned, (Range){0, size}, checksum_fill_byte(settings));
    *summary = text_format(command->arena, "%s from %s: sum %s", prom->name, ADDRESS_ARG(base),
                           ADDRESS_ARG(checksum_of(CHECKSUM_SUM16, burned->bytes, size)));
    return burned;
}

Range output_filled_range(const LinkSettings *settings, const Image *image) {
    bool has_range = range_size(settings->range) > 0;
    if (settings->prom != NULL) {
        const Prom *prom = find_prom(settings->prom);
        uint32_t base = base_of(prom, settings, image_extent(image));
        return range_common((Range){base, base + prom->kilobytes * 1024}, EVERYWHERE);
    }
    if (!settings->fill.given) {
        return (Range){0, 0};
    }
    return has_range ? settings->range : image_extent(image);
}

// Only a binary is padded unasked.
static const Image *filled(Arena *arena, const LinkSettings *settings, const Image *image,
                           ImageFormat format) {
    bool pads_range = range_size(settings->range) > 0 && format == FORMAT_BINARY;
    if (settings->prom != NULL || !(settings->fill.given || pads_range)) {
        return image;
    }
    Image *copy = arena_copy(arena, image, sizeof *image);
    image_fill(copy, pads_range ? settings->range : output_filled_range(settings, image),
               checksum_fill_byte(settings));
    return copy;
}

void output_add_all(Command *command, const LinkSettings *settings, const LinkResult *result) {
    const Image *image = result->image;
    const char *summary = NULL;
    if (range_size(settings->range) > 0) {
        image = cut(command->arena, image, settings->range, 0);
    }
    if (settings->prom != NULL && (image = for_prom(command, settings, image, &summary)) == NULL) {
        return;
    }
    for (uint32_t i = 0; i < settings->outputs.count; i++) {
        const char *path = settings->outputs.items[i];
        ImageFormat format = output_format(settings, path);
        Buffer out = {.arena = command->arena};
        if (format == FORMAT_ELF) {
            elf_write_executable(result->executable, &out, command->diag);
        } else {
            image_write(filled(command->arena, settings, image, format), format, &out);
        }
        files_add_output(command->files, path, OUTPUT_PRODUCT, buffer_text(&out));
    }
    if (summary != NULL) {
        announce(command, summary);
    }
}
