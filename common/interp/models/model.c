// The one place in the interpreter that asks which core a part has.
#include "common/interp/models/model.h"

const ChipModel *model_of(const Part *part) {
    static const ChipModel *const models[CORE_COUNT] = {[CORE_78C05] = &model_78c05,
                                                        [CORE_7801] = &model_7801,
                                                        [CORE_7810] = &model_7810,
                                                        [CORE_8085] = &model_8085};
    // The 8080 has the 8085's instructions, but few of its pins.
    return part->features & FEATURE_8080 ? &model_8080 : models[part->core];
}
