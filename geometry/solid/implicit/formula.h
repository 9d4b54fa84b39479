// Boolean formulas over half-spaces, and their pruning to a region: Tilove, "A null-object
// detection algorithm for constructive solid geometry" (1984).
//
// A formula is an array of terms in prefix order, and is named by its first.
#pragma once

#include "geometry/base/array.h"
#include "geometry/math/plane.h"
#include "geometry/math/side.h"

typedef enum TermKind {
    TERM_HALF_SPACE,
    TERM_ALL,
    TERM_ANY,
    TERM_ODD, // true if an odd number of its operands are
} TermKind;

typedef struct Term {
    uint8_t kind;
    bool is_negated;
    bool is_bounded; // before negation, the term is false outside its box
    uint32_t size;   // in terms: itself, and its operands, which follow it
    uint32_t box;    // for a half-space, holds the part of its surface that matters; or NO_INDEX
    uint32_t half_space;
    uint32_t note; // for a judge to leave on a half-space that it keeps
} Term;

typedef ARRAY(Term) Formula;

// Says where the region lies for a term, before negation. For an operator, SIDE_BOUNDARY leaves the
// verdict to its operands.
typedef Side Judge(void *region, Term *term);

// Writes the formula without the terms that are constant over a region, and gives the region's
// side; `pruned` means something only if that is SIDE_BOUNDARY. It needs room for the formula, and
// may be the same array.
Side formula_prune(const Term *formula, Judge *judge, void *region, Term *pruned);

// Prunes in place, with one half-space taken as false everywhere.
Side formula_without(Term *formula, uint32_t half_space);

// Bit b is a formula's value when variable i has the value of bit i of b.
typedef uint64_t TruthTable;

#define MAX_VARIABLES 6 // whose truth table fits 64 bits

typedef struct Variables {
    size_t count;
    const Term *terms[MAX_VARIABLES]; // the first use of each half-space
    bool has_repeats;
} Variables;

// False if the formula has more than MAX_VARIABLES different half-spaces.
bool formula_variables(const Term *formula, Variables *variables);

TruthTable formula_truth(const Term *formula, const Variables *variables);

// The table of a variable itself.
static inline TruthTable truth_of_variable(size_t variable) {
    static const TruthTable TABLES[MAX_VARIABLES] = {0xaaaaaaaaaaaaaaaaU, 0xccccccccccccccccU,
                                                     0xf0f0f0f0f0f0f0f0U, 0xff00ff00ff00ff00U,
                                                     0xffff0000ffff0000U, 0xffffffff00000000U};
    return TABLES[variable];
}

// True wherever the table is for either value of the variable.
static inline TruthTable truth_for_either(TruthTable table, size_t variable) {
    TruthTable ones = truth_of_variable(variable);
    size_t shift = (size_t)1 << variable;
    return table | (table & ones) >> shift | (table & ~ones) << shift;
}
