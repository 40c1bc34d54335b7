// MRtrix's .mif and .mih headers: lines of "key: value" up to "END".
#include "read/volume/volume.hpp"

#include <sphermite/detail/number_text.hpp>

#include <algorithm>
#include <map>
#include <numeric>

namespace sphermite::toolkit {
namespace {

std::string_view trimBlanks(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \t\r");
    return first == std::string_view::npos ? std::string_view()
                                           : text.substr(first, text.find_last_not_of(" \t\r") + 1 - first);
}

class Fields {
public:
    Fields(std::string_view bytes, Path path) : path_(std::move(path)) {
        while (true) {
            const std::size_t end = bytes.find('\n');
            const std::string_view line = trimBlanks(bytes.substr(0, std::min(end, bytes.find('#'))));
            if (line == "END") {
                return;
            }
            if (const std::size_t colon = line.find(':'); colon != std::string_view::npos) {
                // A repeated key continues its list, as the rows of the transform do.
                std::string& value = values_[std::string(trimBlanks(line.substr(0, colon)))];
                lines_[std::string(trimBlanks(line.substr(0, colon)))].emplace_back(
                    trimBlanks(line.substr(colon + 1)));
                value += (value.empty() ? "" : ",") + std::string(trimBlanks(line.substr(colon + 1)));
            }
            if (end == std::string_view::npos) {
                // Only a header that is a file of its own may lack the END.
                if (!has("file") || text("file").starts_with(". ")) {
                    throw FileError(path_, "is cut short: its header has no END");
                }
                return;
            }
            bytes.remove_prefix(end + 1);
        }
    }

    bool has(const std::string& key) const { return values_.contains(key); }

    std::vector<std::string> lines(const std::string& key) const {
        return has(key) ? lines_.at(key) : std::vector<std::string>();
    }

    const std::string& text(const std::string& key) const {
        if (!has(key)) {
            throw FileError(path_, "is corrupt: its header lacks \"" + key + "\"");
        }
        return values_.at(key);
    }

    /// At least `fewest` of them. "-0" keeps its sign, and "nan" is a number.
    std::vector<double> numbers(const std::string& key, std::size_t fewest) const {
        std::vector<double> result;
        const std::string_view list = text(key);
        for (std::size_t start = 0; start <= list.size();) {
            const std::size_t end = std::min(list.find(',', start), list.size());
            result.push_back(number(key, trimBlanks(list.substr(start, end - start))));
            start = end + 1;
        }
        if (result.size() < fewest) {
            fail(key);
        }
        return result;
    }

    double number(const std::string& key, std::string_view word) const {
        word.remove_prefix(word.starts_with('+') ? 1 : 0);
        double value = 0;
        const auto [end, error] = detail::fromChars(word.data(), word.data() + word.size(), value);
        if (error != std::errc() || end != word.data() + word.size()) {
            fail(key);
        }
        return value;
    }

    std::int64_t whole(const std::string& key, double value) const {
        if (!(value >= 0 && value < 1e18 && value == std::floor(value))) {
            fail(key);
        }
        return std::int64_t(value);
    }

    [[noreturn]] void fail(const std::string& key) const {
        throw FileError(path_,
                        "cannot be read: its header says \"" + key + ": " + text(key).substr(0, 60) + "\"");
    }

private:
    Path path_;
    std::map<std::string, std::string> values_;
    std::map<std::string, std::vector<std::string>> lines_;
};

NumberFormat numberFormat(const Fields& fields) {
    std::string name = fields.text("datatype");
    std::transform(name.begin(), name.end(), name.begin(),
                   [](unsigned char c) { return char(std::tolower(c)); });
    const bool bigEndian = name.ends_with("be");
    name = bigEndian || name.ends_with("le") ? name.substr(0, name.size() - 2) : name;
    for (const int bits : {8, 16, 32, 64}) {
        const std::string width = std::to_string(bits);
        if (name == "uint" + width || name == "int" + width || (name == "float" + width && bits >= 32)) {
            return {name[0] == 'u'   ? NumberKind::Unsigned
                    : name[0] == 'i' ? NumberKind::Signed
                                     : NumberKind::Float,
                    bits, bigEndian};
        }
    }
    if (name != "bit") {
        fields.fail("datatype");
    }
    return {NumberKind::Unsigned, 1};
}

void readAxes(const Fields& fields, VolumeHeader& header) {
    const std::vector<double> sizes = fields.numbers("dim", 1);
    const std::vector<double> layout = fields.numbers("layout", sizes.size());
    header.hasValueAxis = sizes.size() > 3;
    std::array<std::int64_t, 4> ranks{-1, -1, -1, -1};
    for (std::size_t axis = 0; axis < sizes.size(); ++axis) {
        if (sizes[axis] == 1) {
            continue;
        }
        const std::size_t slot = std::min<std::size_t>(axis, 3);
        const std::int64_t rank = fields.whole("layout", std::abs(layout[axis]));
        if (header.size[slot] != 1) {
            throw FileError(header.path, "has more than one axis beyond the three of space");
        }
        if (std::count(ranks.begin(), ranks.end(), rank) != 0) {
            fields.fail("layout");
        }
        header.size[slot] = fields.whole("dim", sizes[axis]);
        header.reversed[slot] = std::signbit(layout[axis]);
        ranks[slot] = rank;
    }
    // As unsigned, the axes of size one sort last.
    std::sort(header.order.begin(), header.order.end(), [&](std::size_t a, std::size_t b) {
        return std::uint64_t(ranks[a]) < std::uint64_t(ranks[b]);
    });
}

void readAffine(const Fields& fields, VolumeHeader& header) {
    const std::vector<double> spacing = fields.numbers("vox", 1);
    header.oriented = fields.has("transform");
    if (header.oriented) {
        const std::vector<double> rows = fields.numbers("transform", 12);
        for (std::size_t i = 0; i < 12; ++i) {
            header.affine[int(i % 4)][int(i / 4)] = rows[i];
        }
    }
    for (std::size_t axis = 0; axis < std::min<std::size_t>(3, spacing.size()); ++axis) {
        header.affine[int(axis)] *= std::isnan(spacing[axis]) ? 1 : spacing[axis];
    }
}

/// Rows of azimuth and polar angle in radians, of "x y z", or of "x y z b".
std::vector<glm::dvec3> directionsOf(const Fields& fields, const std::string& key) {
    const std::vector<double> numbers = fields.numbers(key, 2);
    const std::size_t width = numbers.size() / fields.lines(key).size();
    if (width < 2 || numbers.size() % width != 0) {
        fields.fail(key);
    }
    std::vector<glm::dvec3> directions;
    for (std::size_t i = 0; i < numbers.size(); i += width) {
        const double* n = &numbers[i];
        constexpr double highestBZero = 10;
        directions.push_back(width == 2                          ? glm::dvec3(std::sin(n[1]) * std::cos(n[0]),
                                                                              std::sin(n[1]) * std::sin(n[0]), std::cos(n[1]))
                             : width > 3 && n[3] <= highestBZero ? glm::dvec3(0)
                                                                 : glm::dvec3(n[0], n[1], n[2]));
    }
    return directions;
}

void readMeaning(const Fields& fields, VolumeHeader& header) {
    declareByHistory(fields.lines("command_history"), header);
    if (const std::size_t rows = fields.lines("dw_scheme").size(); rows == header.valuesPerVoxel()) {
        const std::vector<double> scheme = fields.numbers("dw_scheme", 2);
        for (std::size_t row = 0; row < rows && scheme.size() >= 4 * rows; ++row) {
            header.bValues.push_back(scheme[row * (scheme.size() / rows) + 3]);
        }
    }
    if (header.declared.kind.value_or(VolumeKind::Amplitudes) != VolumeKind::Amplitudes) {
        return;
    }
    if (fields.lines("directions").size() == header.valuesPerVoxel()) {
        header.declared = {.kind = VolumeKind::Amplitudes, .directions = directionsOf(fields, "directions")};
        header.declaredBy = "its list of directions";
    } else if (fields.lines("dw_scheme").size() == header.valuesPerVoxel()) {
        header.declared.directions = directionsOf(fields, "dw_scheme");
        if (!header.declared.kind) {
            header.otherContent = "a raw diffusion series (DWI)";
            header.declaredBy = "its gradient scheme";
        }
    }
}

} // namespace

bool declaresMrtrix(std::string_view start) {
    return start.starts_with("mrtrix image");
}

VolumeHeader readMrtrix(const InputFile& input, const ReadHints& /*hints*/) {
    const Path& path = input.path();
    constexpr std::size_t longestHeader = std::size_t(1) << 22;
    if (!declaresMrtrix(input.start(16))) {
        throw FileError(path, input.start(1).empty() ? "is empty" : "is not a NIfTI or MRtrix image");
    }
    const Fields fields(input.start(longestHeader), path);
    VolumeHeader header;
    header.path = path;
    header.formatName = "MRtrix";
    header.writersFrame = ShFrame::Scanner;
    header.number = numberFormat(fields);
    readAxes(fields, header);
    readAffine(fields, header);
    if (fields.has("scaling")) {
        const std::vector<double> scaling = fields.numbers("scaling", 2);
        header.intercept = scaling[0];
        header.slope = scaling[1];
    }
    const std::string_view file = fields.text("file");
    const std::size_t space = std::min(file.rfind(' '), file.size());
    const std::string_view name = trimBlanks(file.substr(0, space));
    header.data = name == "." ? input : InputFile(path.parent_path() / name);
    header.dataOffset =
        space == file.size()
            ? 0
            : std::uint64_t(fields.whole("file", fields.number("file", file.substr(space + 1))));
    if (name == "." && header.dataOffset == 0) {
        fields.fail("file");
    }
    validate(header);
    readMeaning(fields, header);
    declareBySidecars(header);
    return header;
}

} // namespace sphermite::toolkit
