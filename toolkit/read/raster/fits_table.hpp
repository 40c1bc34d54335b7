// A table in a FITS file, through CFITSIO.
#pragma once

#include "read/input_file.hpp"
#include "read/shared_library.hpp"

#include <mutex>
#include <vector>

namespace sphermite::toolkit {

class FitsTable {
public:
    /// Opens the first table that has the keyword, or else the first table. Throws if the file ends early.
    FitsTable(const InputFile& file, const std::string& wantedKeyword);

    /// Empty if it is missing.
    std::string keyword(const std::string& name) const;
    std::vector<std::string> columnNames() const;
    /// A row may hold many numbers of a column. Throws for a column of anything but real numbers or truth
    /// values.
    double lengthOf(std::size_t column) const;
    /// All of it, scaled as the table says, with NaN for what it calls undefined.
    std::vector<double> read(std::size_t column) const;

private:
    struct Shape {
        int type;
        long long rows, perRow;
    };

    template <class... Arguments>
    void call(const char* name, Arguments... arguments) const;
    Shape shapeOf(std::size_t column) const;
    int findTable(const InputFile& file, const std::string& wantedKeyword) const;

    Path path_;
    /// Not every build of the library is thread-safe.
    std::scoped_lock<std::mutex> lock_;
    const SharedLibrary& library_;
    const void* memory_ = nullptr;
    std::size_t memorySize_ = 0;
    std::shared_ptr<void> file_;
};

} // namespace sphermite::toolkit
