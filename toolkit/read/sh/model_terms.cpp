#include "read/sh/model_terms.hpp"

#include "options/names.hpp"

namespace sphermite::toolkit {

glm::ivec2 ModelTerms::indicesAt(const WordLines& lines, std::size_t index, int highestDegree,
                                 bool allowsNegativeOrder) {
    const std::int64_t degree = lines.whole(index, 0, std::min(highestDegree, sh::Band::maxDegree));
    return {degree, lines.whole(index + 1, allowsNegativeOrder ? -degree : 0, degree)};
}

void ModelTerms::add(const WordLines& lines, const glm::ivec2& indices, const glm::dvec2& cosineAndSine,
                     bool once) {
    degree_ = std::max(degree_, indices.x);
    const sh::Band band(degree_);
    // A few lines of a high degree must not fill the memory.
    if (band.count() > 4000000 + 8 * (lines.lineNumber() + lines.rest().size())) {
        lines.fail("has the degree " + std::to_string(degree_) + ", and far too few terms for it");
    }
    if (band.count() > coefficients_.capacity()) {
        requireMemory(2 * sizeof(double) * double(band.count()), lines.path(), "its coefficients");
    }
    coefficients_.resize(band.count());
    isGiven_.resize(band.count());
    const std::size_t cosine = band.index(indices.x, indices.y);
    if (once && isGiven_[cosine]) {
        lines.fail("repeats a degree and an order");
    }
    isGiven_[cosine] = true;
    coefficients_[cosine] += cosineAndSine.x;
    coefficients_[band.index(indices.x, -indices.y)] += indices.y == 0 ? 0 : cosineAndSine.y;
}

ShText ModelTerms::finish(const Path& path, const glm::ivec2& promised, Normalization normalization,
                          const ReadHints& hints, std::map<std::string, std::string> attributes) {
    if (degree_ < std::max(promised.x, 0) ||
        (promised.y >= 0 && !isGiven_[sh::Band(degree_).index(promised.x, promised.y)])) {
        throw FileError(path, degree_ < 0 ? "holds no coefficients"
                                          : "is cut short: its header promises terms up to degree " +
                                                std::to_string(promised.x));
    }
    sh::Expansion expansion(sh::Band(degree_), std::move(coefficients_));
    for (int l = 0; l <= degree_ && normalization == Normalization::None && !hints.basis; ++l) {
        for (int m = -l; m <= l; ++m) {
            // A fully normalised function is sqrt((2 - [m = 0]) (2l + 1) (l - m)! / (l + m)!) times the plain
            // one.
            const double logSquare = std::log((m == 0 ? 1.0 : 2.0) * (2 * l + 1)) +
                                     std::lgamma(l - std::abs(m) + 1) - std::lgamma(l + std::abs(m) + 1);
            expansion(l, m) =
                std::copysign(std::exp(std::log(std::abs(expansion(l, m))) - logSquare / 2), expansion(l, m));
        }
    }
    const sh::Convention declared = normalization == Normalization::Schmidt ? sh::Convention::Schmidt
                                                                            : sh::Convention::Geodesy,
                         basis = hints.basis.value_or(declared);
    if (hints.basis && (basis != declared || normalization == Normalization::None)) {
        warn(path, "it is read in the " + nameOf(basisNames, basis) +
                       " basis, though it declares another normalisation");
    }
    ShText text{{}, basis, std::move(attributes)};
    text.channels.push_back(sh::convert(std::move(expansion), basis));
    return text;
}

} // namespace sphermite::toolkit
