// Checksums: those that a script stores in the image, and the sum that PROM writers display.
#ifndef LINK_EMIT_CHECKSUM_H
#define LINK_EMIT_CHECKSUM_H

#include "link/model/linker.h"

uint16_t checksum_of(ChecksumKind kind, const uint8_t *bytes, size_t size);

// Fills the range of each of the script's checksums in the linker's image, and stores it.
void checksum_store_all(Linker *linker);

// What --fill says, or the value of an erased byte.
uint8_t checksum_fill_byte(const LinkSettings *settings);

#endif
