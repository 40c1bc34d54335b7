// Where the data of netCDF's classic formats end, by "The NetCDF Classic Format Specification" and that of
// CDF-5.
#include "read/raster/netcdf_file.hpp"

namespace sphermite::toolkit {
namespace {

/// Sizes are doubles, which no header can overflow.
class ClassicHeader {
public:
    explicit ClassicHeader(const InputFile& file) : file_(file), version_(file.start(4).back()) {}

    std::uint64_t position() const { return position_; }

    /// Walks the header.
    double endOfData() {
        const double records = count();
        std::vector<double> lengths;
        forEachInList([&] { lengths.push_back(count()); });
        skipAttributes();
        double end = 0, endOfFirstRecord = 0, recordSize = 0, lastSize = 0;
        int recordVariables = 0;
        forEachInList([&] {
            double size = 1;
            bool hasRecords = false;
            for (auto rank = std::uint64_t(std::min(count(), 1e9)); rank > 0; --rank) {
                const double dimension = count();
                require(dimension < double(lengths.size()));
                hasRecords = hasRecords || lengths[std::size_t(dimension)] == 0;
                size *= std::max(lengths[std::size_t(dimension)], 1.0);
            }
            skipAttributes();
            size *= sizeOfType();
            // The size that the header gives cannot tell 4 GiB or more.
            count();
            double& furthest = hasRecords ? endOfFirstRecord : end;
            furthest = std::max(furthest, number(version_ == 1 ? 4 : 8) + size);
            if (hasRecords) {
                ++recordVariables;
                recordSize += padded(lastSize = size);
            }
        });
        // A lone variable's records have no padding.
        return std::max(end, records > 0 ? endOfFirstRecord +
                                               (records - 1) * (recordVariables == 1 ? lastSize : recordSize)
                                         : 0);
    }

private:
    static double padded(double bytes) { return 4 * std::ceil(bytes / 4); }

    void require(bool holds) const {
        if (!holds) {
            throw FileError(file_.path(), "is corrupt: its netCDF header makes no sense at byte " +
                                              std::to_string(position_));
        }
    }

    double number(std::size_t bytes) {
        std::array<char, 8> digits{};
        file_.read(position_, std::span(digits).first(bytes));
        position_ += bytes;
        double value = 0;
        for (const char digit : std::span(digits).first(bytes)) {
            value = 256 * value + static_cast<unsigned char>(digit);
        }
        return value;
    }

    double count() { return number(version_ == 5 ? 8 : 4); }

    double sizeOfType() {
        constexpr std::array sizes{1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
        const double type = number(4);
        require(type >= 1 && type <= double(sizes.size()));
        return sizes[std::size_t(type) - 1];
    }

    void skip(double bytes) {
        require(bytes < 1e12);
        position_ += std::uint64_t(padded(bytes));
    }

    /// Calls `readRest` after each element's name.
    void forEachInList(const std::function<void()>& readRest) {
        number(4);
        for (auto left = std::uint64_t(std::min(count(), 1e9)); left > 0; --left) {
            const double nameLength = count();
            require(nameLength >= 1 && nameLength <= 256);
            skip(nameLength);
            readRest();
        }
    }

    void skipAttributes() {
        forEachInList([&] {
            const double size = sizeOfType();
            skip(size * count());
        });
    }

    const InputFile& file_;
    char version_;
    std::uint64_t position_ = 4;
};

} // namespace

std::uint64_t requireWholeClassic(const InputFile& file) {
    ClassicHeader header(file);
    const double endOfData = header.endOfData();
    const auto end = std::max(std::uint64_t(std::min(endOfData, 1e18)), header.position());
    if (file.endsAt(end - 1)) {
        throw FileError(file.path(), "is cut short: its header promises " + std::to_string(end) + " bytes");
    }
    return header.position();
}

} // namespace sphermite::toolkit
