// Extruded and revolved profiles as formulas.
#pragma once

#include "geometry/solid/implicit/builder.h"

FormulaNode *node_extrusion(FormulaBuilder *builder, const Profile *profile, double height);
FormulaNode *node_revolution(FormulaBuilder *builder, const Profile *profile, double degrees);

// The rod or cone that a segment sweeps, from `low` up to `high`: the points nearer to the axis.
FormulaNode *node_turned_segment(FormulaBuilder *builder, Vec2 low, Vec2 high, uint32_t box);
