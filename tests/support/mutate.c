#include "tests/support/mutate.h"

#include <string.h>

// A value in its container, where it has a key or else an index.
typedef struct Place {
    json_t *container, *value;
    const char *key;
    size_t index;
} Place;

// Picks evenly among the places seen, by reservoir sampling.
typedef struct Picker {
    Random *random;
    const char *key; // if not NULL, only places with this key count
    size_t seen;
    Place picked;
} Picker;

static void visit_inside(Picker *picker, json_t *container);

static void visit(Picker *picker, Place place) {
    bool counts = !picker->key || (place.key && strcmp(place.key, picker->key) == 0);
    if (counts && random_below(picker->random, ++picker->seen) == 0) picker->picked = place;
    visit_inside(picker, place.value);
}

static void visit_inside(Picker *picker, json_t *container) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (container, key, value)
        visit(picker, (Place){container, value, key});
    for (size_t i = 0; i < json_array_size(container); i++)
        visit(picker, (Place){container, json_array_get(container, i), .index = i});
}

static Place pick(json_t *json, const char *key, Random *random) {
    Picker picker = {random, key};
    visit_inside(&picker, json);
    return picker.picked;
}

// Takes over the value. NULL changes nothing.
static void put(Place place, json_t *value) {
    if (place.key)
        json_object_set_new(place.container, place.key, value);
    else
        json_array_set_new(place.container, place.index, value);
}

// Degenerate geometry comes from equal numbers, nearly equal ones, and extremes.
static double awkward_number(double old, Random *random) {
    const double choices[] = {0,     1,          -old,
                              2,     old + 1,    old - 1,
                              0.5,   old * 2,    old / 2,
                              64,    old + 1e-9, nextafter(old, HUGE_VAL),
                              90,    old * 1e6,  old * 1e-6,
                              360,   1e50,       -1e50,
                              1e-50, 5e-324,     random_between(random, -4, 4)};
    return choices[random_below(random, COUNT_OF(choices))];
}

static void resize_container(Place place, bool grows) {
    if (place.key)
        json_object_del(place.container, place.key);
    else if (grows)
        json_array_insert_new(place.container, place.index, json_deep_copy(place.value));
    else
        json_array_remove(place.container, place.index);
}

// A field goes where one of its name is, if there is such a place.
static void graft(json_t *json, Place place, Place gift, Random *random) {
    Place namesake = gift.key ? pick(json, gift.key, random) : (Place){0};
    if (namesake.value)
        place = namesake;
    else if (gift.key && place.key)
        place.key = gift.key;
    put(place, json_deep_copy(gift.value));
}

void json_mutate(json_t *json, json_t *donor, Random *random) {
    Place place = pick(json, NULL, random);
    if (!place.value) return;
    size_t way = random_below(random, 8);
    if (way < 6 && json_is_number(place.value))
        put(place, json_real(awkward_number(json_number_value(place.value), random)));
    else if (way < 3)
        resize_container(place, way > 0);
    else
        graft(json, place, pick(donor, NULL, random), random);
}
