// Every example, by section.

import { CURVE_QUERIES } from "./curve-queries.js";
import { CONTROLLED_CURVES } from "./curves.js";
import { INTERPOLATING_CURVES } from "./interpolation.js";
import { SOLIDS } from "./solids.js";
import { SURFACES } from "./surfaces.js";
import { TRIMS } from "./trims.js";

export const GALLERY = {
  Curves: [...CONTROLLED_CURVES, ...INTERPOLATING_CURVES, ...CURVE_QUERIES],
  Surfaces: SURFACES,
  Trims: TRIMS,
  Solids: SOLIDS,
};
