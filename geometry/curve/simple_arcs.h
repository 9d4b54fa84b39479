// A curve cut into sections that are each easy to work on: a section keeps within 30 degrees of its
// chord's direction, so it has no cusp inside and cannot cross itself, and its weights are alike.
#pragma once

#include "geometry/curve/curve.h"

typedef struct Section {
    size_t span;
    Interval share; // of the span
    size_t run;
} Section;

// Consecutive sections with no gap between them.
typedef struct SectionRun {
    size_t first, count;
    bool closed;
} SectionRun;

typedef struct Sections {
    Curve curve;
    Section *items;
    size_t count;
    SectionRun *runs;
    size_t run_count;
} Sections;

// Stretches no larger than rounding are left out, unless a run would have nothing else.
MUST_CHECK bool curve_sections(Context *ctx, const Curve *curve, Sections *sections);

// A section measured from `origin`, with [0, 1] for its range.
void section_piece(const Sections *sections, size_t index, Vec3 origin, Bezier *piece);

// The same from an origin close by, for when only its shape matters.
static inline void section_local_piece(const Sections *sections, size_t index, Bezier *piece) {
    Vec3 origin = curve_span_origin(&sections->curve, sections->items[index].span);
    section_piece(sections, index, origin, piece);
}

// The curve's parameter at a share of a section.
double section_parameter(const Sections *sections, size_t index, double share);

// Whether every run ends where it starts.
bool sections_are_closed(const Sections *sections);
