// The routes and the command that take a model's file: assemblies, encodings, and bad files.
#include <string.h>
#include <unistd.h>

#include "api/formats/binary.h"
#include "tests/support/client.h"
#include "tests/support/step.h"

#define CONE_VOLUME (9 * PI)
#define TETRAHEDRON                                                                                \
    "v 0 0 0\nv 6 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1/1 2/1 4/1\nf -4 -1 \\\n -2\nf 2//1 3//1 "    \
    "4//1\n"

static Response send(const char *route, const char *file) {
    return http((HttpRequest){.path = text("/v1/files/%s", route), .body = file});
}

static const char *cones(void) {
    StepText step = {0};
    return text("%s", cone_assembly(&step));
}

static const char *replaced(const char *file, const char *old, const char *new) {
    const char *at = strstr(file, old);
    expect(at, "the file has no %s", old);
    return text("%.*s%s%s", (int)(at - file), file, new, at + strlen(old));
}

static void expect_refusal(const char *file, const char *words) {
    Response reply = send("mesh", file);
    expect_invalid(reply, NULL);
    expect_detail(reply, words);
}

TEST(an_assembly_keeps_its_names_units_and_placements) {
    Response reply = send("measure", cones());
    assert_int_equal(length_at(reply, "/parts"), 1);
    assert_string_equal(string_at(reply, "/instances/1/path/0"), "it'sall");
    assert_string_equal(string_at(reply, "/parts/0/name"), "Kögel Ω");
    expect_near(number_at(reply, "/volume"), 2 * CONE_VOLUME, 1e-8);
    expect_point(point_at(reply, "/centroid"), xyz(26.15 / 2, 0, 26.15 / 2), 1e-8);
    expect_point(point_at(reply, "/bounds/max"), xyz(28.4, 3, 28.4), 1e-7);
    double axial = 2.7 * CONE_VOLUME, across = 1.6875 * CONE_VOLUME,
           apart = 2 * CONE_VOLUME * square(26.15 / 2);
    expect_point(point_at(reply, "/inertia/0"), xyz(axial + across + apart, 0, apart), 1e-5);
    expect_near(number_at(send("measure?units=cm", cones()), "/volume"), 2e-3 * CONE_VOLUME, 1e-11);
}

TEST(a_mapped_item_may_scale_and_turn_its_part) {
    StepText step = {0};
    int shape = representation(&step, 0, NUMBERS(block(&step, xyz(1, 1, 1))));
    int map = entity(&step, "REPRESENTATION_MAP(#%d,#%d)",
                     placement(&step, xyz(0, 0, 0), xyz(0, 0, 1)), shape);
    int x = direction(&step, xyz(1, 1, 0));
    int target = entity(&step, "CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',#%d,$,#%d,2.,$)", x,
                        point(&step, xyz(0, 0, 1)));
    product(
        &step, "whole",
        representation(&step, 0, NUMBERS(entity(&step, "MAPPED_ITEM('',#%d,#%d)", map, target))));
    Response reply = send("measure", step_file(&step));
    expect_near(number_at(reply, "/volume"), 8, 1e-12);
    expect_point(point_at(reply, "/bounds/max"), xyz(sqrt(2), sqrt(8), 3), 1e-8);
    expect_near(number_at(reply, "/inertia/2/2"), 16.0 / 3, 1e-9);
}

TEST(a_mesh_has_colours_and_edges_and_faces_go_back_into_trims) {
    Response reply = send("mesh?edges", cones());
    assert_true(bool_at(reply, "/watertight"));
    assert_string_equal(text_at(reply, "/parts/0/mesh/groups/0/color/1"), "0.5");
    assert_null(json_at(reply, "/parts/0/mesh/groups/1/color"));
    assert_int_equal(length_at(reply, "/parts/0/edges"), 1);
    const char *faces = text_at(send("convert", cones()), "/parts/0/faces");
    expect_near(number_at(post_ok("trims/measure", "{'faces': %s}", faces), "/volume"), CONE_VOLUME,
                1e-8);
}

TEST(a_glb_shares_meshes_and_stands_upright_in_metres) {
    Response glb = send("mesh?format=glb", cones());
    Response scene = {.json = json_loadb(glb.body + 20, get_uint32(glb.body + 12),
                                         JSON_DECODE_INT_AS_REAL, NULL)};
    assert_int_equal(length_at(scene, "/meshes"), 1);
    assert_int_equal(length_at(scene, "/meshes/0/primitives"), 2);
    assert_int_equal(length_at(scene, "/nodes/0/children"), 2);
    expect_near(number_at(scene, "/nodes/%.0f/matrix/9", number_at(scene, "/scenes/0/nodes/0")),
                0.001, 0);
    expect_near(number_at(scene, "/materials/0/pbrMetallicRoughness/baseColorFactor/1"), 0.214041,
                1e-6);
    json_decref(scene.json);
}

TEST(an_instance_may_have_its_own_colour_and_still_shares_its_arrays) {
    StepText step = {0};
    int body = block(&step, xyz(1, 1, 1)), origin = placement(&step, xyz(0, 0, 0), xyz(0, 0, 1));
    int map = entity(&step, "REPRESENTATION_MAP(#%d,#%d)", origin,
                     representation(&step, 0, NUMBERS(body)));
    int plain = entity(&step, "MAPPED_ITEM('',#%d,#%d)", map, origin),
        painted = entity(&step, "MAPPED_ITEM('',#%d,#%d)", map, origin);
    int red =
        entity(&step, "SURFACE_STYLE_RENDERING($,#%d)", entity(&step, "COLOUR_RGB('',1.,0.,0.)"));
    entity(&step, "CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM('',(#%d),#%d,$,(#%d))", red, body,
           painted);
    product(&step, "pair", representation(&step, 0, NUMBERS(plain, painted)));
    const char *file = step_file(&step);
    Response reply = send("mesh", file), glb = send("mesh?format=glb", file);
    assert_int_equal(length_at(reply, "/parts"), 1);
    assert_null(json_object_get(json_at(reply, "/instances/0"), "color"));
    expect_near(number_at(reply, "/instances/1/color/0"), 1, 0);
    Response scene = {.json = json_loadb(glb.body + 20, get_uint32(glb.body + 12),
                                         JSON_DECODE_INT_AS_REAL, NULL)};
    expect_near(number_at(scene, "/nodes/2/mesh"), 1, 0);
    expect_near(number_at(scene, "/meshes/1/primitives/0/indices"),
                number_at(scene, "/meshes/0/primitives/0/indices"), 0);
    expect_near(number_at(scene, "/materials/%.0f/pbrMetallicRoughness/baseColorFactor/1",
                          number_at(scene, "/meshes/1/primitives/0/material")),
                0, 0);
    json_decref(scene.json);
}

TEST(stl_and_obj_hold_every_instance_and_are_read_back) {
    for (size_t i = 0; i < 2; i++) {
        Response file = send(
            i ? "mesh?format=stl&tolerance=0.001" : "mesh?format=obj&tolerance=0.001", cones());
        Response reply =
            http((HttpRequest){.path = "/v1/files/measure", .body = file.body, .size = file.size});
        expect_near(number_at(reply, "/volume"), 2 * CONE_VOLUME, 0.1);
        assert_string_equal(string_at(reply, "/parts/0/name"), i ? "" : "Kögel Ω");
        assert_true(json_is_null(json_at(reply, "/units")));
        expect_invalid(http((HttpRequest){.path = "/v1/files/measure",
                                          .body = file.body,
                                          .size = i ? file.size - 60 : 9}),
                       NULL);
    }
}

TEST(meshes_are_read_as_people_save_and_send_them) {
    const char *corners[] = {"0 0 0", "6 0 0", "0 1 0", "0. 0 1E0"},
               *stl = "\xef\xbb\xbf SOLID a part";
    for (const char *at = "021013032123"; *at; at += 3)
        stl = text("%s FACET NORMAL 0 0 0 OUTER LOOPVERTEX %sVERTEX %sVERTEX %sENDLOOPENDFACET",
                   stl, corners[at[0] - '0'], corners[at[1] - '0'], corners[at[2] - '0']);
    const char *files[] = {TETRAHEDRON, text("%sENDSOLID", stl),
                           replaced(TETRAHEDRON, "f 1 3 2", "f 1 2 3"),
                           "--x\r\nContent-Disposition: form-data; "
                           "name=\"units\"\r\n\r\nin\r\n--x\r\nContent-Disposition: form-data; "
                           "name=\"file\"\r\n\r\n" TETRAHEDRON "\r\n--x--\r\n"};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        expect_near(number_at(send("measure", files[i]), "/volume"), 1, 1e-12);
    expect_near(number_at(send("measure", TETRAHEDRON), "/inertia/0/0"), 0.075, 1e-12);
    expect_refusal(stl, "cut short");
    expect_refusal("v 0 0 0\nf 1 2 3\n", "line 2");
}

TEST(a_broken_face_is_named_or_skipped) {
    const char *broken = replaced(cones(), "CONICAL_SURFACE('',#", "CONICAL_SURFACE('',#999");
    expect_refusal(broken, "#18 on line 22, in the part \"Kögel Ω\"");
    Response reply = send("mesh?partial=true", broken);
    assert_string_equal(string_at(reply, "/skipped/0/entity"), "#18");
    assert_false(bool_at(reply, "/watertight"));
    assert_string_equal(header(send("mesh?partial=true&format=glb", broken), "Splined-Skipped"),
                        "1");
}

TEST(bad_files_say_what_is_wrong) {
    expect_refusal("", "empty");
    expect_refusal(text("%.900s", cones()), "cut short");
    expect_refusal("                        S      1\n", "IGES");
    expect_refusal(replaced(cones(), "#2 =", "#1 ="), "twice");
    expect_refusal(replaced(cones(), "CIRCLE('',#5,", "TRIMMED_CURVE('',#6,(),(),.T.,"),
                   "circle of references");
    expect_detail(send("mesh?tolerence=1", cones()), "\"tolerance\"");
    StepText step = {0};
    int whole =
        product(&step, "whole", representation(&step, 0, NUMBERS(point(&step, xyz(0, 0, 0)))));
    expect_refusal(step_file(&step), "no solids");
    entity(&step, "APPLIED_DOCUMENT_REFERENCE(#%d,'',(#%d))",
           entity(&step, "DOCUMENT_FILE('other.stp','','',$,'','')"), whole);
    expect_refusal(step_file(&step), "another file, other.stp");
    entity(&step, "NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#%d,#%d,$)", whole, whole);
    expect_refusal(step_file(&step), "contains itself");
}

TEST(an_assembly_that_multiplies_is_refused_before_it_is_built) {
    StepText step = {0};
    int child =
        product(&step, "block", representation(&step, 0, NUMBERS(block(&step, xyz(1, 1, 1)))));
    int empty = representation(&step, 0, (int[]){0});
    for (int level = 0; level < 40; level++) {
        int parent = product(&step, "pair", empty);
        for (int i = 0; i < 2; i++)
            entity(&step, "NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#%d,#%d,$)", parent, child);
        child = parent;
    }
    expect_problem(send("mesh", step_file(&step)), 422, "limit_exceeded", NULL);
}

TEST(max_file_bounds_a_file_and_max_body_does_not) {
    Process server = server_start(LIST("--max-file", "100", "--max-body", "10"));
    assert_int_equal(
        http((HttpRequest){&server, .path = "/v1/files/measure", .body = TETRAHEDRON}).status, 200);
    expect_detail(http((HttpRequest){&server, .path = "/v1/files/measure",
                                     .body = "# a comment that makes it too long\n" TETRAHEDRON}),
                  "--max-file");
    server_stop(&server);
}

static Process run(int status, const char *const *arguments, const char *input) {
    Process process = process_start(arguments, input);
    expect(process_wait(&process) == status, "%s", process_text(process.errors));
    return process;
}

TEST(convert_goes_by_the_extension_and_leaves_nothing_after_a_failure) {
    const char *path = text("/tmp/splined-test-%d.GLB", getpid());
    expect_contains(process_text(run(1, LIST("convert", "-", path), "ISO-10303-21;").errors),
                    "cut short");
    assert_int_not_equal(access(path, F_OK), 0);
    expect_contains(
        process_text(
            run(0, LIST("convert", "-", path, "--partial", "--tolerance", "0.1"), cones()).errors),
        "1 part, 2 instances");
    assert_int_equal(unlink(path), 0);
    const char *request = quoted("{'solid': {'type': 'sphere', 'radius': 1}}");
    expect_contains(process_text(run(0, LIST("convert", "-", "-", "--format=obj"), request).output),
                    "\nf ");
    run(1, LIST("convert", "-", path, "--tolerence=1"), request);
    run(2, LIST("convert", "-"), "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(an_assembly_keeps_its_names_units_and_placements),
        CASE(a_mapped_item_may_scale_and_turn_its_part),
        CASE(a_mesh_has_colours_and_edges_and_faces_go_back_into_trims),
        CASE(a_glb_shares_meshes_and_stands_upright_in_metres),
        CASE(an_instance_may_have_its_own_colour_and_still_shares_its_arrays),
        CASE(stl_and_obj_hold_every_instance_and_are_read_back),
        CASE(meshes_are_read_as_people_save_and_send_them),
        CASE(a_broken_face_is_named_or_skipped),
        CASE(bad_files_say_what_is_wrong),
        CASE(an_assembly_that_multiplies_is_refused_before_it_is_built),
        CASE(max_file_bounds_a_file_and_max_body_does_not),
        CASE(convert_goes_by_the_extension_and_leaves_nothing_after_a_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
