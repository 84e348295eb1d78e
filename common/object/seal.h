// The checksum that ends each of our ELF files, so that a damaged one never reaches a PROM.
#ifndef COMMON_OBJECT_SEAL_H
#define COMMON_OBJECT_SEAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SEAL_SIZE = 4 };

// In both, `length` counts the seal, which is the last SEAL_SIZE bytes. Our files are whole words.
void seal_write(uint8_t *file, size_t length);
bool seal_holds(const uint8_t *file, size_t length);

#endif
