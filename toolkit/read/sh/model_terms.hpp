// What the readers of published SH models share.
#pragma once

#include "read/sh/sh_text.hpp"
#include "read/text/word_lines.hpp"

namespace sphermite::toolkit {

enum class Normalization { Full, Schmidt, None };

/// Gathers a model's terms. Its memory follows the terms that come, and not the degree that a header claims.
class ModelTerms {
public:
    /// Reads the degree and the order from a line, at this word and the next, and checks them.
    static glm::ivec2 indicesAt(const WordLines& lines, std::size_t index, int highestDegree,
                                bool allowsNegativeOrder = false);

    /// Terms with the same indices add up. Of those that are `once`, a second is an error.
    void add(const WordLines& lines, const glm::ivec2& indices, const glm::dvec2& cosineAndSine,
             bool once = true);

    /// Throws unless the terms reach the degree and the order that the header promised. A negative one
    /// promises nothing.
    ShText finish(const Path& path, const glm::ivec2& promised, Normalization normalization,
                  const ReadHints& hints, std::map<std::string, std::string> attributes);

private:
    std::vector<double> coefficients_;
    std::vector<bool> isGiven_;
    int degree_ = -1;
};

} // namespace sphermite::toolkit
