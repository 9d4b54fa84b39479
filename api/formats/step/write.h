// Writes sewn faces as a STEP file.
#pragma once

#include "api/text/output.h"
#include "geometry/brep/sew/brep.h"

typedef struct StepProduct {
    const Brep *brep; // whose edges have their shapes
    const char *name;
    double unit; // of its lengths, in millimetres
    double uncertainty;
} StepProduct;

// One product in AP214: a solid for each body, and a surface model for any open shells. A failure
// is recorded in the output's context.
void write_step(Output *output, const StepProduct *product);
