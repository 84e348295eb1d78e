// The checks on --input-format and --load.
#include "common/image/input.h"

Status input_check(Command *command, const InputSettings *settings) {
    if (settings->format != NULL && image_format_named(settings->format) == FORMAT_UNKNOWN) {
        return options_refuse(command, "--input-format takes hex, srec, bin or elf, not '%s'",
                              settings->format);
    }
    return STATUS_OK;
}

ImageFormat input_format(const InputSettings *settings, const char *path, bool has_address,
                         Text contents, Diag *diag) {
    if (settings->format != NULL) {
        return image_format_named(settings->format);
    }
    // An address hints at a binary as .bin does. CP/M's programs often end in leftover records.
    ImageFormat named = image_format_of_path(path);
    if (named == FORMAT_UNKNOWN && (has_address || settings->load.given)) {
        named = FORMAT_BINARY;
    }
    return image_format_of_file(path, named, contents, diag);
}

void input_check_load_unused(const InputSettings *settings, Diag *diag) {
    if (settings->load.value != 0) {
        diag_warning(diag, WARNING_OPTION, NOWHERE,
                     "--load places a raw binary, but no image is one, so it does nothing");
    }
}
