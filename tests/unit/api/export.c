// The file formats, byte for byte. tests/clients/ opens them with other people's readers.
#include <string.h>

#include "api/export.h"
#include "tests/support/check.h"

typedef struct File {
    const char *bytes; // with a terminator
    size_t size;
} File;

typedef struct Exporter {
    Document document;
    Writer writer;
    Request request;
} Exporter;

static Request *start(Context *ctx, Format format) {
    Exporter *exporter = NEW(ctx, Exporter, 1);
    expect_ok(exporter);
    exporter->document = (Document){ctx};
    exporter->writer = writer_create(ctx);
    exporter->request =
        (Request){ctx, document_root(&exporter->document), format, .reply = &exporter->writer};
    return &exporter->request;
}

static File finish(const Request *request) {
    Context *ctx = request->ctx;
    size_t size = output_size(&request->reply->output);
    char *bytes = NEW_ZEROED(ctx, char, size + 1), *end = bytes;
    expect_ok(bytes);
    for (const Chunk *chunk = request->reply->output.first; chunk; chunk = chunk->next)
        end = mempcpy(end, chunk->bytes, chunk->size);
    return (File){bytes, size};
}

static File mesh_file(Context *ctx, Format format, const Mesh *mesh) {
    Request *request = start(ctx, format);
    expect_ok(export_mesh(request, mesh));
    return finish(request);
}

static const char *polyline_file(Context *ctx, Format format, size_t dimension) {
    static const Vec3 LOOP[] = {{0, 0, 5}, {4, 0, 5}, {4, 2, 5}, {0, 0, 5}}, DOT[] = {{1, 0.5, 6}};
    static const double T[] = {0, 1, 2, 3, 7};
    Request *request = start(ctx, format);
    Stroke strokes[] = {{LOOP, T, 4, true}, {DOT, T + 4, 1}};
    expect_ok(export_polylines(request, strokes, COUNT_OF(strokes), dimension));
    return finish(request).bytes;
}

static void expect_holds(const char *text, const char *part) {
    expect(strstr(text, part), "%s does not hold %s", text, part);
}

static double float_at(File file, size_t offset) {
    float value = 0;
    expect(offset + sizeof value <= file.size, "the file ends before byte %zu", offset);
    memcpy(&value, file.bytes + offset, sizeof value);
    return (double)value;
}

// One triangle, in the second of two groups.
static Mesh triangle_at(Context *ctx, Vec3 corner) {
    static uint32_t indices[] = {0, 1, 2};
    static MeshGroup groups[] = {{0, 0, NO_INDEX}, {0, 1, NO_INDEX}};
    Vec3 corners[] = {corner, vec3_add(corner, xyz(2, 0, 0)), vec3_add(corner, xyz(0, 1, 0))};
    Vec3 *positions = NEW_COPY(ctx, Vec3, corners, 3);
    expect_ok(positions);
    return (Mesh){3, 1, 2, positions, .indices = indices, .groups = groups};
}

TEST(csv_has_a_row_for_each_point) {
    assert_string_equal(
        polyline_file(ctx, FORMAT_CSV, 3),
        "polyline,t,x,y,z\n0,0,0,0,5\n0,1,4,0,5\n0,2,4,2,5\n0,3,0,0,5\n1,7,1,0.5,6\n");

    Request *request = start(ctx, FORMAT_CSV);
    request->reply->precision = 2;
    expect_ok(export_samples(request, (Stroke){&(Vec3){PI}, &(double){1.0 / 3}, 1}, 1));
    assert_string_equal(finish(request).bytes, "t,x\n0.33,3.14\n");
}

TEST(svg_frames_its_path) {
    const char *flat = polyline_file(ctx, FORMAT_SVG, 2);
    expect_holds(flat, "d=\"M0 0L4 0L4 2ZM1 0.5Z\"");
    expect_holds(flat, "viewBox=\"-0.08 -2.08 4.16 2.16\"");
    expect_holds(polyline_file(ctx, FORMAT_SVG, 1), "d=\"M0 0L1 4L2 4L3 0M7 1Z\"");

    Request *request = start(ctx, FORMAT_SVG);
    expect_ok(export_polylines(request, NULL, 0, 3));
    expect_holds(finish(request).bytes, "width=\"32\" height=\"32\"");
}

TEST(obj_names_only_the_attributes_that_it_has) {
    Mesh mesh = triangle_at(ctx, xyz(0, 0, 0));
    assert_string_equal(mesh_file(ctx, FORMAT_OBJ, &mesh).bytes,
                        "# splined\nv 0 0 0\nv 2 0 0\nv 0 1 0\ng face_1\nf 1 2 3\n");
    mesh.normals = (Vec3[]){{0, 0, 1}, {0, 0, 1}, {0, 0, 1}};
    expect_holds(mesh_file(ctx, FORMAT_OBJ, &mesh).bytes, "vn 0 0 1\ng face_1\nf 1//1 2//2 3//3\n");
    mesh.uvs = (Vec2[]){{0, 0}, {1, 0}, {0, 1}};
    expect_holds(mesh_file(ctx, FORMAT_OBJ, &mesh).bytes, "f 1/1/1 2/2/2 3/3/3\n");
}

TEST(stl_has_a_normal_and_three_corners) {
    static const double WANTED[] = {0, 0, 1, 1, 2, 3, 3, 2, 3, 1, 3, 3};
    Mesh mesh = triangle_at(ctx, xyz(1, 2, 3));
    File file = mesh_file(ctx, FORMAT_STL, &mesh);
    assert_int_equal(file.size, 84 + 50);
    assert_memory_equal(file.bytes + 80, "\1\0\0\0", 4);
    for (size_t i = 0; i < COUNT_OF(WANTED); i++)
        expect_near(float_at(file, 84 + 4 * i), WANTED[i], 0);
    assert_int_equal(mesh_file(ctx, FORMAT_STL, &(Mesh){0}).size, 84);
}

TEST(far_from_the_origin_glb_moves_its_node_and_stl_refuses) {
    Mesh mesh = triangle_at(ctx, xyz(1e8 + 0.25, 0, 0));
    File file = mesh_file(ctx, FORMAT_GLB, &mesh);
    size_t positions = file.size - 3 * sizeof(uint32_t) - 9 * sizeof(float);
    expect_holds(file.bytes + 20, "\"translation\":[100000001.25,0.5,0]");
    expect_near(float_at(file, positions), -1, 0);
    expect_failure(export_mesh(start(ctx, FORMAT_STL), &mesh), STATUS_NOT_CONVERGED);
}

TEST(glb_has_a_matte_material_and_finite_uvs) {
    Mesh mesh = triangle_at(ctx, xyz(0, 0, 0));
    mesh.uvs = (Vec2[]){{0, 0}, {1e40, 0}, {0, 1e40}};
    File file = mesh_file(ctx, FORMAT_GLB, &mesh);
    expect_holds(file.bytes + 20, "\"metallicFactor\":0");
    size_t indices = file.size - 3 * sizeof(uint32_t);
    for (size_t i = 1; i <= 6; i++)
        assert_true(isfinite(float_at(file, indices - i * sizeof(float))));
}

TEST(coordinates_beyond_floats_are_refused) {
    Mesh mesh = triangle_at(ctx, xyz(0, 0, 0));
    mesh.positions[1].x = 1e45;
    expect_failure(export_mesh(start(ctx, FORMAT_GLB), &mesh), STATUS_NOT_CONVERGED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(csv_has_a_row_for_each_point),
        CASE(svg_frames_its_path),
        CASE(obj_names_only_the_attributes_that_it_has),
        CASE(stl_has_a_normal_and_three_corners),
        CASE(far_from_the_origin_glb_moves_its_node_and_stl_refuses),
        CASE(glb_has_a_matte_material_and_finite_uvs),
        CASE(coordinates_beyond_floats_are_refused),
    };
    number_format_prepare();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
