// A HEALPix map in a FITS table, through CFITSIO.
#include "read/raster/gridded_data.hpp"
#include "read/shared_library.hpp"
#include "read/text/word_lines.hpp"

#include <mutex>

namespace sphermite::toolkit {
namespace {

class FitsTable {
public:
    /// Opens the first table that has an NSIDE.
    explicit FitsTable(const InputFile& file) : path_(file.path()), library_(load(path_)) {
        constexpr int readOnly = 0, binaryTable = 2;
        void* opened = nullptr;
        if (file.isPlainFile()) {
            // This function takes the name as it is, and never for an address or a filter.
            call("ffdkopn", &opened, std::filesystem::absolute(path_).c_str(), readOnly);
        } else {
            const std::string_view bytes = file.whole();
            memory_ = bytes.data();
            memorySize_ = bytes.size();
            call("ffomem", &opened, "memory", readOnly, &memory_, &memorySize_, std::size_t(0), nullptr);
        }
        file_ = {opened, [&library = library_](void* handle) {
                     int status = 0;
                     library.call<int>("ffclos", handle, &status);
                 }};
        for (int part = 2, type = 0, status = 0; type != binaryTable || keyword("NSIDE").empty(); ++part) {
            if (library_.call<int>("ffmahd", file_.get(), part, &type, &status) != 0) {
                throw FileError(
                    path_,
                    "is cut short, or is a FITS file with no HEALPix map: no table in it has an NSIDE");
            }
        }
    }

    /// Empty if it is missing.
    std::string keyword(const std::string& name) const {
        std::array<char, 81> value{};
        int status = 0;
        library_.call<int>("ffgkys", file_.get(), name.c_str(), value.data(), nullptr, &status);
        return status == 0 ? value.data() : "";
    }

    std::vector<std::string> columnNames() const {
        int count = 0;
        call("ffgncl", file_.get(), &count);
        std::vector<std::string> names;
        for (int column = 1; column <= count; ++column) {
            const std::string name = keyword("TTYPE" + std::to_string(column));
            names.push_back(name.empty() ? std::to_string(column) : name);
        }
        return names;
    }

    /// A row may hold many numbers of a column.
    double lengthOf(std::size_t column) const {
        long long rows = 0, perRow = 0, width = 0;
        int type = 0;
        call("ffgnrwll", file_.get(), &rows);
        call("ffgtclll", file_.get(), int(column) + 1, &type, &perRow, &width);
        return double(rows) * double(perRow);
    }

    /// Scaled as the table says, with NaN for what it calls undefined.
    std::vector<double> read(std::size_t column, std::size_t count) const {
        constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
        std::vector<double> numbers(count);
        int hasUndefined = 0;
        call("ffgcvd", file_.get(), int(column) + 1, 1LL, 1LL, static_cast<long long>(count), undefined,
             numbers.data(), &hasUndefined);
        return numbers;
    }

private:
    static const SharedLibrary& load(const Path& path) {
        static const SharedLibrary library({"CFITSIO", "cfitsio", 5, "libcfitsio-dev"}, path);
        return library;
    }

    template <class... Arguments>
    void call(const char* name, Arguments... arguments) const {
        if (int status = 0; library_.call<int>(name, arguments..., &status) != 0) {
            std::array<char, 81> text{};
            library_.call("ffgerr", status, text.data());
            throw FileError(path_, std::string("is cut short, corrupt or no FITS file. CFITSIO says: ") +
                                       text.data());
        }
    }

    /// Not every build of the library is thread-safe.
    static inline std::mutex libraryMutex;

    Path path_;
    const SharedLibrary& library_;
    std::scoped_lock<std::mutex> lock_{libraryMutex};
    const void* memory_ = nullptr;
    std::size_t memorySize_ = 0;
    std::shared_ptr<void> file_;
};

/// A partial map lists its pixels' numbers in its first column. All others are voids.
std::vector<double> scatter(std::span<const double> indices, std::span<const double> values,
                            std::size_t pixels, const Path& path) {
    std::vector<double> all(pixels, std::numeric_limits<double>::quiet_NaN());
    for (std::size_t i = 0; i < indices.size(); ++i) {
        if (!(indices[i] >= 0 && indices[i] < double(pixels))) {
            throw FileError(path, "lists a pixel that its NSIDE does not have");
        }
        all[std::size_t(indices[i])] = values[i];
    }
    return all;
}

} // namespace

bool declaresFits(std::string_view start) {
    return start.starts_with("SIMPLE  =");
}

GriddedData readHealpixFits(const InputFile& file, const ReadHints& hints) {
    const Path& path = file.path();
    const FitsTable table(file);
    const double side = finiteNumber(table.keyword("NSIDE")).value_or(0), pixels = 12 * side * side;
    const std::string ordering = lowerCase(table.keyword("ORDERING"));
    if (side < 1 || side > 4096 || side != std::floor(side)) {
        throw FileError(path, "has the NSIDE " + table.keyword("NSIDE") + ", and the limit is 4096");
    }
    if (!ordering.starts_with("ring") && !ordering.starts_with("nest")) {
        throw FileError(path, "has the ORDERING \"" + table.keyword("ORDERING") +
                                  "\", and only RING and NESTED can be read");
    }
    const std::size_t firstMap = table.keyword("INDXSCHM") == "EXPLICIT" ? 1 : 0;
    std::vector<std::string> names = table.columnNames();
    if (names.size() <= firstMap) {
        throw FileError(path, "has no column of values");
    }
    names.erase(names.begin(), names.begin() + std::ptrdiff_t(firstMap));
    // By HEALPix's convention the first column is the map, and others are its polarisation or its weights.
    const std::size_t chosen = hints.variable.empty() ? 0 : chooseVariable(names, hints, path),
                      column = firstMap + chosen;
    if (hints.variable.empty() && names.size() > 1) {
        note(path.string() + ": of its columns " + joinWords(names, ", ") + ", the first is taken (see " +
             spell("variable") + ")");
    }
    const double length = table.lengthOf(column);
    if (length > pixels || (firstMap == 0 && length < pixels)) {
        throw FileError(path, "has " + std::to_string(std::llround(length)) +
                                  " values, and its NSIDE needs " + std::to_string(std::llround(pixels)));
    }
    file.requireRoomFor(std::uint64_t(length));
    GriddedData data{.values = table.read(column, std::size_t(length)),
                     .isNested = ordering.starts_with("nest")};
    if (firstMap > 0) {
        data.values = scatter(table.read(0, data.values.size()), data.values, std::size_t(pixels), path);
    }
    if (const auto marker = finiteNumber(table.keyword("BAD_DATA"))) {
        std::ranges::replace_if(
            data.values, [&](double value) { return isMarker(value, *marker); },
            std::numeric_limits<double>::quiet_NaN());
    }
    data.attributes = {{"variable", names[chosen]},
                       {"unit", table.keyword("TUNIT" + std::to_string(column + 1))},
                       {"coordinates", table.keyword("COORDSYS")}};
    std::erase_if(data.attributes, [](const auto& attribute) { return attribute.second.empty(); });
    if (data.attributes.contains("coordinates")) {
        note(path.string() + ": latitudes and longitudes are in its own system, \"" +
             data.attributes["coordinates"] + '"');
    }
    return data;
}

} // namespace sphermite::toolkit
