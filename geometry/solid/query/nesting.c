// Relations between half-spaces rule out rows of the formula's truth table. Variables that make no
// difference on the remaining rows are forgotten, so only the pairs that matter need be related.
#include "geometry/solid/query/nesting.h"

#include "geometry/solid/query/relation.h"

typedef struct Logic {
    size_t count;
    const HalfSpace *half_spaces[MAX_VARIABLES];
    TruthTable inside, outside; // the rows that can occur, by the formula's value
    unsigned needed;            // a bit for each variable that is not forgotten
    // For i < j:
    Relation relations[MAX_VARIABLES][MAX_VARIABLES];
    Plane planes[MAX_VARIABLES][MAX_VARIABLES];
} Logic;

static void relate(Logic *logic, const Cell *cell, size_t i, size_t j) {
    Relation relation =
        relate_in_cell(logic->half_spaces[i], logic->half_spaces[j], cell, &logic->planes[i][j]);
    TruthTable first = truth_of_variable(i), second = truth_of_variable(j);
    TruthTable impossible = relation == RELATION_WITHIN   ? first & ~second
                            : relation == RELATION_AROUND ? second & ~first
                            : relation == RELATION_APART  ? first & second
                                                          : 0;
    logic->relations[i][j] = relation;
    logic->inside &= ~impossible;
    logic->outside &= ~impossible;
}

static void forget_needless(Logic *logic) {
    logic->needed = 0;
    for (size_t i = 0; i < logic->count; i++) {
        TruthTable inside = truth_for_either(logic->inside, i);
        TruthTable outside = truth_for_either(logic->outside, i);
        if (inside & outside) {
            logic->needed |= 1U << i;
        } else {
            logic->inside = inside;
            logic->outside = outside;
        }
    }
}

// Each half-space counts by how the formula changes on entering it, from within all around it.
static void sum_half_spaces(const Logic *logic, Nesting *nesting) {
    TruthTable possible = logic->inside | logic->outside;
    nesting->has_whole_cell = logic->inside & 1;
    nesting->count = 0;
    for (size_t i = 0; i < logic->count; i++) {
        if (!(logic->needed >> i & 1)) continue;
        unsigned row = 0;
        for (size_t j = 0; j < logic->count; j++)
            if (!(possible & truth_of_variable(i) & ~truth_of_variable(j))) row |= 1U << j;
        int change =
            (int)(logic->inside >> row & 1) - (int)(logic->inside >> (row & ~(1U << i)) & 1);
        if (change == 0) continue;
        nesting->half_spaces[nesting->count] = logic->half_spaces[i];
        nesting->signs[nesting->count++] = change;
    }
}

NestingKind cell_nesting(const Implicit *implicit, const Cell *cell, Nesting *nesting) {
    Variables variables;
    Logic logic;
    if (!formula_variables(cell->formula.items, &variables)) return NESTING_NONE;
    logic.count = variables.count;
    logic.inside = formula_truth(cell->formula.items, &variables);
    logic.outside = ~logic.inside;
    for (size_t j = 0; j < logic.count; j++) {
        logic.half_spaces[j] = &implicit->half_spaces.items[variables.terms[j]->half_space];
        for (size_t i = 0; i < j; i++)
            relate(&logic, cell, i, j);
    }
    forget_needless(&logic);

    NestingKind kind = NESTING_FOUND;
    for (size_t j = 0; j < logic.count; j++) {
        for (size_t i = 0; i < j; i++) {
            if (!(logic.needed >> i & logic.needed >> j & 1)) continue;
            if (logic.relations[i][j] == RELATION_UNKNOWN) return NESTING_NONE;
            if (logic.relations[i][j] != RELATION_PENDING || kind == NESTING_PENDING) continue;
            nesting->plane = logic.planes[i][j];
            kind = NESTING_PENDING;
        }
    }
    if (kind == NESTING_FOUND) sum_half_spaces(&logic, nesting);
    return kind;
}
