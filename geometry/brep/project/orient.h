// Makes the faces of a shell agree on which side is outside.
#pragma once

#include "geometry/brep/face.h"

// A face runs along an edge, one way or the other, with itself on the left as seen from outside.
typedef struct EdgeRun {
    uint32_t face, edge;
    bool is_forward;
} EdgeRun;

// Says which faces to turn over, so that the two at each edge run along it in opposite ways. In
// each connected set they are the minority. Edges with more than two faces are no guide.
MUST_CHECK bool faces_to_turn(Context *ctx, const EdgeRun *runs, size_t run_count,
                              size_t face_count, bool *turned);

// Turns a closed shell over unless it faces outward, or for a void inward.
MUST_CHECK bool shell_orient(Context *ctx, FaceList shell, bool is_void, bool *is_turned);
