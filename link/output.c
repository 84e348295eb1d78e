// Chooses each output's format, and writes the image or the executable in it. --range, --fill and
// --prom leave the executable whole, since it describes the program and not one chip, but it says
// what fills the gaps.
#include "link/output.h"

#include "common/object/elf.h"
#include "link/emit/checksum.h"
#include "link/emit/prom.h"

static bool is_device(const char *path) {
    OsFile unused = OS_STDOUT;
    return os_standard_file(path, &unused) || os_path_info(path).kind == OS_DEVICE;
}

ImageFormat output_format(const LinkSettings *settings, const char *path) {
    ImageFormat format = image_format_of_path(path);
    if (format != FORMAT_UNKNOWN) {
        return format;
    }
    if (settings->format != NULL) {
        return image_format_named(settings->format);
    }
    return is_device(path) ? FORMAT_HEX : FORMAT_UNKNOWN;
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
    if (settings->prom != NULL && !prom_is_known(settings->prom)) {
        return options_refuse(command, "unknown PROM '%s'; the types are %s", settings->prom,
                              prom_types(command->arena));
    }
    return check_formats(command, settings);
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

// Only a binary is padded unasked.
static const Image *filled(Arena *arena, const LinkSettings *settings, const Image *image,
                           ImageFormat format) {
    bool pads_range = range_size(settings->range) > 0 && format == FORMAT_BINARY;
    if (settings->prom != NULL || !(settings->fill.given || pads_range)) {
        return image;
    }
    Image *copy = arena_copy(arena, image, sizeof *image);
    image_fill(copy, pads_range ? settings->range : prom_filled_range(settings, image),
               checksum_fill_byte(settings));
    return copy;
}

void output_add_all(Command *command, const LinkSettings *settings, const LinkResult *result) {
    const char *summary = NULL;
    const Image *image =
        prom_shape_image(command->arena, command->diag, settings, result->image, &summary);
    if (image == NULL) {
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
