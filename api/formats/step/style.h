// The colours that a STEP file's styled items give to its surfaces.
#pragma once

#include "api/formats/step/value.h"

typedef struct Styles {
    IndexMap by_item; // into `colors`
    ARRAY(Color) colors;
} Styles;

// Takes note of the entity if it is a styled item. A style that is broken gives no colour.
MUST_CHECK bool styles_add(Styles *styles, Value entity);

// The entity's own colour, or else the one that it inherits.
Color styles_color(const Styles *styles, Value entity, Color inherited);
