// The PDS's SHADR tables. The first line has the radius, GM, its error, the degree, the order, the
// normalisation, and a reference longitude and latitude. NASA Goddard's "sha" files have only GM, the radius,
// the degree and the order.
#include "read/sh/model_terms.hpp"
#include "read/text/text_decoding.hpp"

namespace sphermite::toolkit {

bool declaresShadr(std::string_view start) {
    WordLines lines(start, {});
    const auto isInteger = [&](std::size_t index) {
        return lines.word(index).find_first_not_of("0123456789") == std::string_view::npos;
    };
    if (!lines.next() || !(lines.isNumbers(4, 4) || lines.isNumbers(8, 8))) {
        return false;
    }
    const std::size_t degree = lines.size() == 4 ? 2 : 3;
    const bool isHeader = !isInteger(0) && !isInteger(1) && isInteger(degree) && isInteger(degree + 1) &&
                          lines.number(degree) >= lines.number(degree + 1);
    return isHeader && lines.next() && (lines.isNumbers(4, 4) || lines.isNumbers(6, 6)) && isInteger(0) &&
           isInteger(1) && !isInteger(2);
}

ShText readShadr(const InputFile& file, const ReadHints& hints) {
    const std::string text = decodeText(file.whole(), file.path());
    WordLines lines(text, file.path());
    lines.require("its header");
    const bool isBrief = lines.size() == 4;
    const glm::ivec2 promised = ModelTerms::indicesAt(lines, isBrief ? 2 : 3, sh::Band::maxDegree);
    const std::int64_t state = isBrief ? 1 : lines.whole(5, 0, 2);
    if (state == 2 && !hints.basis) {
        lines.fail("its normalisation state is 2, which only its label explains: say which with " +
                   spell("basis"));
    }
    if (!isBrief && (lines.number(6) != 0 || lines.number(7) != 0)) {
        lines.fail("it has a reference longitude or latitude that is not zero, which cannot be applied");
    }
    std::map<std::string, std::string> attributes{
        {"radius", std::string(lines.word(isBrief ? 1 : 0))},
        {"gravity_constant", std::string(lines.word(isBrief ? 0 : 1))}};
    ModelTerms terms;
    for (std::size_t width = 0; lines.next();) {
        width = std::max(width, lines.size());
        lines.word(width - 1);
        terms.add(lines, ModelTerms::indicesAt(lines, 0, promised.x), {lines.number(2), lines.number(3)});
    }
    return terms.finish(file.path(), promised, state == 0 ? Normalization::None : Normalization::Full, hints,
                        std::move(attributes));
}

} // namespace sphermite::toolkit
