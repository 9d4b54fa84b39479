// What a model's file holds: parts, each given once, and a tree of nodes that places them.
#pragma once

#include "api/text/unicode.h"
#include "geometry/brep/face.h"
#include "geometry/mesh/mesh.h"

// In sRGB, from 0 to 1.
typedef struct Color {
    double rgba[4];
    bool is_given;
    bool is_own; // given to the face itself, which keeps it in an instance of another colour
} Color;

// Where something stands in a STEP file.
typedef struct FilePlace {
    uint64_t entity;
    size_t line;
} FilePlace;

// One solid or one open shell, in its own space: faces, or else a mesh.
typedef struct ScenePart {
    const char *name;
    FaceList faces;
    FilePlace *places; // of each face
    Mesh mesh;         // if there are no faces; it has at least one group
    Color *colors;     // of each face, or of each of the mesh's groups
    bool is_solid;     // the file says that it is closed
    double max_gap;    // between an edge of the file and a face that it bounds
} ScenePart;

// A node with a part is an instance of it.
typedef struct SceneNode {
    const char *name;
    uint32_t parent, part; // either may be NO_INDEX; a parent comes before its children
    Affine to_parent, to_world;
    Color color; // in place of the part's
} SceneNode;

// Something that was left out because it cannot be built.
typedef struct Omission {
    FilePlace place;
    const char *part, *reason;
} Omission;

typedef ARRAY(Omission) Omissions;

typedef struct Scene {
    ARRAY(ScenePart) parts;
    ARRAY(SceneNode) nodes;
    Omissions skipped;
    bool has_units;     // as STEP has; other files' numbers pass as they are
    bool holds_floats;  // its coordinates were rounded to 32 bits, or as coarsely
    double uncertainty; // the largest that the file states, or 0
} Scene;

typedef struct SceneOptions {
    double unit;      // of the scene and of `tolerance`, in millimetres
    double tolerance; // that will be asked of the faces, or 0 if they are to be as exact as may be
    bool partial;     // what cannot be built is skipped, instead of being an error
} SceneOptions;

// Fails, naming what cannot be built and why.
bool refuse_omission(Context *ctx, Status status, Omission omission);

// Lists an omission if the scene may be partial, and otherwise fails with it.
MUST_CHECK bool scene_omit(Context *ctx, Scene *scene, bool partial, Omission omission);

// Adds a part with one instance, where it stands. A mesh without groups gets one.
MUST_CHECK bool scene_add_mesh(Context *ctx, Scene *scene, const char *name, Mesh mesh);

// A welded mesh in place of three corners for each triangle.
MUST_CHECK bool mesh_from_corners(Context *ctx, Vec3Array corners, Mesh *mesh);

// A name as UTF-8 with a terminator. Bytes that are not UTF-8 are taken as Latin-1.
MUST_CHECK const char *scene_name(Context *ctx, Text name);

// Whether the bytes are a whole binary STL file, by their count of triangles.
bool is_binary_stl(Text bytes);
MUST_CHECK bool read_binary_stl(Context *ctx, Text bytes, Scene *scene);
MUST_CHECK bool read_text_stl(Context *ctx, Text text, Scene *scene);
MUST_CHECK bool read_obj(Context *ctx, Text text, Scene *scene);
