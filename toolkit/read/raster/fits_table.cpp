#include "read/raster/fits_table.hpp"

#include <charconv>

namespace sphermite::toolkit {
namespace {

/// CFITSIO's own numbers.
constexpr int fitsReadOnly = 0, fitsImage = 0, fitsBits = 1, fitsLogical = 14, fitsText = 16,
              fitsComplex = 83, fitsDoubleComplex = 163;

std::mutex cfitsioMutex;

const SharedLibrary& loadCfitsio(const Path& path) {
    static const SharedLibrary library({"CFITSIO", "cfitsio", 5, "libcfitsio-dev", nullptr, true}, path);
    return library;
}

constexpr std::size_t cardLength = 80;
/// What must follow the first card of a table's header.
constexpr std::array<std::string_view, 7> tableCards{
    "BITPIX  = ", "NAXIS   = ", "NAXIS1  = ", "NAXIS2  = ", "PCOUNT  = ", "GCOUNT  = ", "TFIELDS = "};
constexpr std::size_t tableStartLength = cardLength * (1 + tableCards.size());

/// Whether a card's value is a whole number from 0 to `most`.
bool holdsCount(std::string_view value, long long most) {
    value.remove_prefix(std::min(value.find_first_not_of(' '), value.size()));
    value.remove_prefix(value.starts_with('+') ? 1 : 0);
    value = value.substr(0, value.find_first_of(" /"));
    long long count = -1;
    const char* end = value.data() + value.size();
    return std::from_chars(value.data(), end, count).ptr == end && count >= 0 && count <= most;
}

/// If these cards are damaged, CFITSIO 4.2 goes on with a number of columns that it never set.
void requireSoundIfTable(std::string_view header, const Path& path) {
    const std::string_view first = header.substr(0, cardLength);
    if (!first.starts_with("XTENSION") ||
        first.substr(0, first.find('/')).find("TABLE") == std::string_view::npos) {
        return;
    }
    for (const std::string_view start : tableCards) {
        header.remove_prefix(std::min(cardLength, header.size()));
        const long long most = start == tableCards.back() ? 999 : std::numeric_limits<long long>::max();
        if (!header.starts_with(start) ||
            !holdsCount(header.substr(0, cardLength).substr(start.size()), most)) {
            throw FileError(path, "is corrupt: a table's header has no valid " +
                                      std::string(start.substr(0, start.find(' '))) + " in its place");
        }
    }
}

} // namespace

template <class... Arguments>
void FitsTable::call(const char* name, Arguments... arguments) const {
    if (int status = 0; library_.call<int>(name, arguments..., &status) != 0) {
        std::array<char, 81> text{};
        library_.call("ffgerr", status, text.data());
        throw FileError(path_,
                        std::string("is cut short, corrupt or no FITS file. CFITSIO says: ") + text.data());
    }
}

FitsTable::FitsTable(const InputFile& file, const std::string& wantedKeyword)
    : path_(file.path()), lock_(cfitsioMutex), library_(loadCfitsio(path_)) {
    requireSoundIfTable(file.start(tableStartLength), path_);
    void* opened = nullptr;
    if (file.isPlainFile()) {
        // This function takes the name as it is, and never for an address or a filter.
        call("ffdkopn", &opened, std::filesystem::absolute(path_).c_str(), fitsReadOnly);
    } else {
        const std::string_view bytes = file.whole(std::numeric_limits<std::size_t>::max() / 2);
        memory_ = bytes.data();
        memorySize_ = bytes.size();
        call("ffomem", &opened, "memory", fitsReadOnly, &memory_, &memorySize_, std::size_t(0), nullptr);
    }
    file_ = {opened, [&library = library_](void* handle) {
                 int status = 0;
                 library.call<int>("ffclos", handle, &status);
             }};
    call("ffmahd", file_.get(), findTable(file, wantedKeyword), nullptr);
}

/// The library takes a header's word for how far the file goes, and would read on beyond its memory.
int FitsTable::findTable(const InputFile& file, const std::string& wantedKeyword) const {
    int firstTable = 0, wanted = 0;
    for (int part = 1, type = 0;; ++part) {
        long long header = 0, start = 0, end = 0;
        call("ffmahd", file_.get(), part, &type);
        call("ffghadll", file_.get(), &header, &start, &end);
        if (end < start || file.endsAt(std::uint64_t(end) - 1)) {
            throw FileError(path_, "is cut short: its header promises " + std::to_string(end) + " bytes");
        }
        if (type != fitsImage) {
            firstTable = firstTable > 0 ? firstTable : part;
            wanted = wanted > 0 || keyword(wantedKeyword).empty() ? wanted : part;
        }
        // The standard lets anything follow that does not start as another part does.
        std::array<char, tableStartLength> next{};
        if (file.endsAt(std::uint64_t(end)) ||
            (file.read(std::uint64_t(end), std::span(next).first(1)), next[0] != 'X')) {
            break;
        }
        file.read(std::uint64_t(end) + 1, std::span(next).subspan(1));
        requireSoundIfTable({next.data(), next.size()}, path_);
    }
    if (firstTable == 0) {
        throw FileError(path_, "is cut short, or is a FITS file with only images. A HEALPix map is a table");
    }
    return wanted > 0 ? wanted : firstTable;
}

std::string FitsTable::keyword(const std::string& name) const {
    std::array<char, 81> value{};
    int status = 0;
    library_.call<int>("ffgkys", file_.get(), name.c_str(), value.data(), nullptr, &status);
    return status == 0 ? value.data() : "";
}

std::vector<std::string> FitsTable::columnNames() const {
    int count = 0;
    call("ffgncl", file_.get(), &count);
    std::vector<std::string> names;
    for (int column = 1; column <= count; ++column) {
        const std::string name = keyword("TTYPE" + std::to_string(column));
        names.push_back(name.empty() ? std::to_string(column) : name);
    }
    return names;
}

FitsTable::Shape FitsTable::shapeOf(std::size_t column) const {
    Shape shape{};
    long long width = 0;
    call("ffgnrwll", file_.get(), &shape.rows);
    call("ffgtclll", file_.get(), int(column) + 1, &shape.type, &shape.perRow, &width);
    if (shape.type < 0 || shape.type == fitsText || shape.type == fitsComplex ||
        shape.type == fitsDoubleComplex) {
        throw FileError(path_, "its column " + columnNames()[column] + " holds " +
                                   (shape.type < 0           ? "arrays of varying length"
                                    : shape.type == fitsText ? "text"
                                                             : "complex numbers") +
                                   ", and a map must be real numbers");
    }
    // Cells of several dimensions are read in their stored order, as healpy reads them. The library fails if
    // those dimensions leave a part of each cell unused.
    if (const std::string declared = keyword("TDIM" + std::to_string(column + 1)); !declared.empty()) {
        std::array<long long, 16> lengths{};
        int dimensions = 0, status = 0;
        library_.call<int>("ffgtdmll", file_.get(), int(column) + 1, int(lengths.size()), &dimensions,
                           lengths.data(), &status);
        if (status != 0) {
            throw FileError(path_, "its column " + columnNames()[column] + " has the dimensions " + declared +
                                       ", which do not fill its cells");
        }
    }
    return shape;
}

double FitsTable::lengthOf(std::size_t column) const {
    const Shape shape = shapeOf(column);
    return double(shape.rows) * double(shape.perRow);
}

std::vector<double> FitsTable::read(std::size_t column) const {
    constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
    const auto [type, rows, perRow] = shapeOf(column);
    requireMemory(lengthOf(column) * sizeof(double), path_, "its values");
    std::vector<double> numbers(std::size_t(lengthOf(column)), 0);
    const auto count = static_cast<long long>(numbers.size());
    const int number = int(column) + 1;
    int hasUndefined = 0;
    if (count > 0 && (type == fitsLogical || type == fitsBits)) {
        std::vector<char> truths(numbers.size()), areUndefined(numbers.size());
        for (long long row = 0; row < rows && type == fitsBits; ++row) {
            call("ffgcx", file_.get(), number, row + 1, 1LL, perRow, &truths[std::size_t(row * perRow)]);
        }
        if (type == fitsLogical) {
            call("ffgcfl", file_.get(), number, 1LL, 1LL, count, truths.data(), areUndefined.data(),
                 &hasUndefined);
        }
        std::ranges::transform(truths, areUndefined, numbers.begin(), [](char truth, char isUndefined) {
            return isUndefined != 0 ? undefined : truth != 0 ? 1 : 0;
        });
    } else if (count > 0) {
        call("ffgcvd", file_.get(), number, 1LL, 1LL, count, undefined, numbers.data(), &hasUndefined);
    }
    return numbers;
}

} // namespace sphermite::toolkit
