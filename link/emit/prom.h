// --range, --prom and --fill, which shape the image that goes to a PROM writer.
#ifndef LINK_EMIT_PROM_H
#define LINK_EMIT_PROM_H

#include "common/image/image.h"
#include "link/model/settings.h"

// Whether a chip's marking, such as M27C256B-12F1, names a type that --prom takes.
bool prom_is_known(const char *marking);

// Those types, for a message.
const char *prom_types(Arena *arena);

// The addresses whose gaps --fill or --prom fill, in a program with this image; empty without them.
Range prom_filled_range(const LinkSettings *settings, const Image *image);

// Applies --range and --prom. With --prom, `summary` gets the line that states the PROM's sum.
// Returns NULL after reporting an image that does not fit.
const Image *prom_shape_image(Arena *arena, Diag *diag, const LinkSettings *settings,
                              const Image *image, const char **summary);

#endif
