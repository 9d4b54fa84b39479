#include "geometry/solid/implicit/formula.h"

#include <string.h>

typedef struct Pruning {
    Judge *judge;
    void *region;
    Term *terms;
    uint32_t count;
} Pruning;

// Merges nested parities into the one at `start`, and cancels neighbours that are the same
// half-space. A chain of profile pieces that passes a region by thus leaves only its two ends.
// Returns how many operands remain.
static size_t cancel_pairs(Pruning *pruning, uint32_t start) {
    Term *terms = pruning->terms;
    uint32_t kept = start + 1;
    size_t operands = 0, trailing_half_spaces = 0;
    for (uint32_t i = start + 1; i < pruning->count;) {
        Term term = terms[i];
        bool is_half_space = term.kind == TERM_HALF_SPACE;
        bool cancels = is_half_space && trailing_half_spaces > 0 &&
                       terms[kept - 1].half_space == term.half_space;
        if (term.kind == TERM_ODD || cancels) {
            bool flips = term.is_negated != (cancels && terms[kept - 1].is_negated);
            terms[start].is_negated ^= flips;
            terms[start].is_bounded &= !flips;
            kept -= cancels;
            operands -= cancels;
            trailing_half_spaces -= cancels;
            i++;
            continue;
        }
        memmove(terms + kept, terms + i, term.size * sizeof *terms);
        kept += term.size;
        i += term.size;
        operands++;
        trailing_half_spaces = is_half_space ? trailing_half_spaces + 1 : 0;
    }
    pruning->count = kept;
    return operands;
}

// Ends the operator at `start`, or replaces it by its one operand or by a constant.
static Side close_operator(Pruning *pruning, uint32_t start, size_t operands) {
    Term *first = &pruning->terms[start], head = *first;
    if (operands == 0) {
        pruning->count = start;
        return side_if_inside((head.kind == TERM_ALL) != head.is_negated);
    }
    if (operands == 1) {
        memmove(first, first + 1, (--pruning->count - start) * sizeof *first);
        first->is_negated ^= head.is_negated;
    }
    first->size = pruning->count - start;
    return SIDE_BOUNDARY;
}

static bool is_same_half_space(const Term *a, const Term *b) {
    return a->kind == TERM_HALF_SPACE && b->kind == TERM_HALF_SPACE &&
           a->half_space == b->half_space && a->is_negated == b->is_negated;
}

static Side prune_term(Pruning *pruning, const Term *source) {
    Term head = *source;
    Side side = pruning->judge(pruning->region, &head);
    if (side != SIDE_BOUNDARY) return side_if_inside((side == SIDE_INSIDE) != head.is_negated);
    uint32_t start = pruning->count++;
    pruning->terms[start] = head;
    if (head.kind == TERM_HALF_SPACE) return SIDE_BOUNDARY;

    size_t operands = 0;
    for (const Term *next = source + 1; next < source + head.size;) {
        const Term *operand = next;
        next += operand->size;
        const Term *newest = pruning->terms + pruning->count;
        side = prune_term(pruning, operand);
        if (side == SIDE_BOUNDARY && head.kind != TERM_ODD && operands > 0 &&
            is_same_half_space(pruning->terms + start + 1, newest)) {
            pruning->count--;
        } else if (side == SIDE_BOUNDARY) {
            operands++;
        } else if (head.kind == TERM_ODD) {
            pruning->terms[start].is_negated ^= side == SIDE_INSIDE;
            pruning->terms[start].is_bounded &= side == SIDE_OUTSIDE;
        } else if ((side == SIDE_INSIDE) == (head.kind == TERM_ANY)) {
            pruning->count = start;
            return side_if_inside((side == SIDE_INSIDE) != head.is_negated);
        }
    }
    if (head.kind == TERM_ODD) operands = cancel_pairs(pruning, start);
    return close_operator(pruning, start, operands);
}

Side formula_prune(const Term *formula, Judge *judge, void *region, Term *pruned) {
    return prune_term(&(Pruning){judge, region, pruned}, formula);
}

static Side judge_without(void *region, Term *term) {
    const uint32_t *half_space = region;
    term->is_bounded = false; // the terms no longer mean what their boxes were drawn around
    return term->kind == TERM_HALF_SPACE && term->half_space == *half_space ? SIDE_OUTSIDE
                                                                            : SIDE_BOUNDARY;
}

Side formula_without(Term *formula, uint32_t half_space) {
    return formula_prune(formula, judge_without, &half_space, formula);
}

// Gives the count if the half-space is not among the variables.
static size_t find_variable(const Variables *variables, uint32_t half_space) {
    size_t index = 0;
    while (index < variables->count && variables->terms[index]->half_space != half_space)
        index++;
    return index;
}

bool formula_variables(const Term *formula, Variables *variables) {
    *variables = (Variables){0};
    for (const Term *term = formula; term < formula + formula->size; term++) {
        if (term->kind != TERM_HALF_SPACE) continue;
        if (find_variable(variables, term->half_space) < variables->count)
            variables->has_repeats = true;
        else if (variables->count < MAX_VARIABLES)
            variables->terms[variables->count++] = term;
        else
            return false;
    }
    return true;
}

TruthTable formula_truth(const Term *formula, const Variables *variables) {
    TruthTable table = formula->kind == TERM_ALL ? UINT64_MAX : 0;
    if (formula->kind == TERM_HALF_SPACE)
        table = truth_of_variable(find_variable(variables, formula->half_space) % MAX_VARIABLES);
    for (const Term *term = formula + 1; term < formula + formula->size; term += term->size) {
        TruthTable operand = formula_truth(term, variables);
        table = formula->kind == TERM_ALL   ? table & operand
                : formula->kind == TERM_ANY ? table | operand
                                            : table ^ operand;
    }
    return formula->is_negated ? ~table : table;
}
