// Why an analysis gives no number. It refuses whatever it does not understand, since a bound that
// is too small would pass a budget in silence. link/model/labels.h puts an obstacle into words.
#ifndef LINK_ANALYSIS_OBSTACLE_H
#define LINK_ANALYSIS_OBSTACLE_H

#include "common/base/banks.h"

typedef enum {
    OBSTACLE_NONE,
    OBSTACLE_AT,        // there is `what` at `address`
    OBSTACLE_LED_TO,    // likewise, and the instruction at `end` leads there
    OBSTACLE_NO_RETURN, // no path from `address` returns
    OBSTACLE_NO_PATH,   // no path leads from `address` to `end`
    OBSTACLE_GENERAL    // `what` says it all
} ObstacleKind;

// The annotation that would remove an obstacle. Its first operand is the obstacle's address, or
// that of the instruction which leads there.
typedef enum {
    REMEDY_NONE,
    REMEDY_LOOPS,
    REMEDY_TARGETS,
    REMEDY_NESTS,
    REMEDY_ROM // no annotation, but a word on the memory
} ObstacleRemedy;

typedef struct {
    ObstacleKind kind;
    ObstacleRemedy remedy;
    const char *what;     // such as "a computed jump"
    const char *mnemonic; // of the instruction, if it helps to name it; else NULL
    FarAddress address;
    FarAddress end;
} Obstacle;

#define NO_OBSTACLE ((Obstacle){.kind = OBSTACLE_NONE})

static inline Obstacle obstacle_at(const char *what, FarAddress address) {
    return (Obstacle){.kind = OBSTACLE_AT, .what = what, .address = address};
}

static inline Obstacle obstacle_with(Obstacle obstacle, ObstacleRemedy remedy) {
    obstacle.remedy = remedy;
    return obstacle;
}

#endif
