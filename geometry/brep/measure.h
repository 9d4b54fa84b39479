// Areas, volumes, centroids and moments of inertia, integrated on the exact surfaces.
#pragma once

#include "geometry/brep/smooth_face.h"

typedef struct FaceMeasures {
    double area;
    double *areas; // of each face
    // These mean something only if the faces close: see smooth_faces_are_closed.
    double volume;   // negative if they face inward
    Vec3 centroid;   // NaN if the volume is 0
    Vec3 inertia[3]; // the tensor's rows, about the centroid at density 1; signed as the volume is
} FaceMeasures;

MUST_CHECK bool smooth_faces_measure(Context *ctx, const SmoothFaceList *smooth_faces,
                                     FaceMeasures *measures);

// Only the areas, which is quicker.
MUST_CHECK bool smooth_faces_measure_areas(Context *ctx, const SmoothFaceList *smooth_faces,
                                           FaceMeasures *measures);

// The areas from faces. A failure's place starts with the index of the face at fault.
MUST_CHECK bool faces_measure(Context *ctx, const FaceList *faces, FaceMeasures *measures);
