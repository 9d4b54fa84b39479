#include "geometry/solid/implicit/implicit.h"

static bool is_true_at(const Implicit *implicit, const Term *term, Vec3 point) {
    if (term->is_bounded && !box_overlaps(implicit->boxes.items[term->box], (Box){point, point}))
        return false;
    if (term->kind == TERM_HALF_SPACE)
        return half_space_contains(&implicit->half_spaces.items[term->half_space], point);
    bool value = term->kind == TERM_ALL;
    for (const Term *operand = term + 1; operand < term + term->size; operand += operand->size) {
        bool is_true = implicit_contains(implicit, operand, point);
        if (term->kind == TERM_ODD)
            value ^= is_true;
        else if (is_true != value)
            return is_true;
    }
    return value;
}

bool implicit_contains(const Implicit *implicit, const Term *formula, Vec3 point) {
    return is_true_at(implicit, formula, point) != formula->is_negated;
}
