// Rotation by exact quadrature. Unlike the recurrences for Wigner matrices, it is stable at any degree.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/finite.hpp>
#include <sphermite/sh/evaluator.hpp>
#include <sphermite/sh/projection.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::sh {

/// The function g with g(rotation * d) = f(d). `rotation` is orthogonal, and may mirror. The time grows with
/// the fourth power of the degree, so for many expansions of one band rotate the directions instead.
SPHERMITE_HEAVY Expansion rotate(const Expansion& expansion, const glm::dmat3& rotation);

} // namespace sphermite::sh

#if defined(SPHERMITE_DEFINE_HEAVY)

namespace sphermite::sh {

SPHERMITE_HEAVY Expansion rotate(const Expansion& expansion, const glm::dmat3& rotation) {
    for (int column = 0; column < 3; ++column) {
        if (!detail::isWithin(glm::distance(rotation[column] * rotation, glm::dmat3(1)[column]), 1e-5)) {
            detail::fail("SH can be rotated only by an orthogonal matrix");
        }
    }
    const Evaluator<double> evaluator(expansion);
    return project([&](const glm::dvec3& direction) { return evaluator.value(direction * rotation); },
                   expansion.band(), expansion.band().degree());
}

} // namespace sphermite::sh
#endif

#include <sphermite/detail/restore_macros.inc>
