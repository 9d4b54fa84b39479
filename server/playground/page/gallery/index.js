// Every example, by section.

import { ARTWORK } from "./artwork.js";
import { CURVE_QUERIES } from "./curve-queries.js";
import { CONTROLLED_CURVES } from "./curves.js";
import { DRILLED, MODEL } from "./files.js";
import { INTERPOLATING_CURVES } from "./interpolation.js";
import { MODELLING } from "./modelling.js";
import { REGIONS } from "./regions.js";
import { SOLIDS } from "./solids.js";
import { SURFACES } from "./surfaces.js";
import { TRIMS } from "./trims.js";

export const GALLERY = {
  "Your files": [MODEL, ARTWORK, DRILLED],
  Curves: [...CONTROLLED_CURVES, ...INTERPOLATING_CURVES, ...CURVE_QUERIES],
  Regions: REGIONS,
  Surfaces: SURFACES,
  Trims: TRIMS,
  Solids: [...SOLIDS, ...MODELLING],
};
