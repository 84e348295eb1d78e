// The image in memory. Runs of written bytes are found with memchr over the flags.
#include "common/image/image.h"

#include <assert.h>
#include <string.h>

_Static_assert(sizeof(bool) == 1, "the flags are searched as bytes");

void image_put(Image *image, uint32_t address, const uint8_t *bytes, size_t size) {
    assert(address + size <= ADDRESS_SPACE);
    if (size > 0) {
        memcpy(image->bytes + address, bytes, size);
        memset(image->written + address, true, size);
    }
}

bool image_merge(Image *image, uint32_t address, const uint8_t *bytes, size_t size, Diag *diag,
                 Place place) {
    assert(address + size <= ADDRESS_SPACE);
    bool overlaps = memchr(image->written + address, true, size) != NULL;
    for (uint32_t i = 0; overlaps && i < size; i++) {
        if (image->written[address + i] && image->bytes[address + i] != bytes[i]) {
            diag_error(diag, place, "address %s is given %s, but already holds %s",
                       ADDRESS_ARG(address + i), number_hex(bytes[i], 2).chars,
                       number_hex(image->bytes[address + i], 2).chars);
            return false;
        }
    }
    image_put(image, address, bytes, size);
    return true;
}

// The first address in the range whose flag is `written`, or the range's end.
static uint32_t find(const Image *image, Range range, bool written) {
    if (range.start >= range.end) {
        return range.end;
    }
    const bool *found = memchr(image->written + range.start, written, range_size(range));
    return found ? (uint32_t)(found - image->written) : range.end;
}

void image_fill(Image *image, Range range, uint8_t fill) {
    while ((range.start = find(image, range, false)) < range.end) {
        size_t size = find(image, range, true) - range.start;
        memset(image->bytes + range.start, fill, size);
        memset(image->written + range.start, true, size);
    }
}

Range image_next_run(const Image *image, uint32_t from) {
    uint32_t start = find(image, (Range){from, ADDRESS_SPACE}, true);
    return (Range){start, find(image, (Range){start, ADDRESS_SPACE}, false)};
}

Range image_extent(const Image *image) {
    Range extent = image_next_run(image, 0);
    for (Range run = extent; range_size(run) > 0; run = image_next_run(image, run.end)) {
        extent.end = run.end;
    }
    return range_size(extent) > 0 ? extent : (Range){0, 0};
}
