// A netCDF 3 or 4 file, through netCDF's own library.
#pragma once

#include "read/input_file.hpp"
#include "read/shared_library.hpp"

#include <mutex>
#include <vector>

namespace sphermite::toolkit {

class NetcdfFile {
public:
    /// netCDF's own numbers.
    enum Type : int {
        Byte = 1,
        Char,
        Short,
        Int,
        Float,
        Double,
        UnsignedByte,
        UnsignedShort,
        UnsignedInt,
        Int64,
        UnsignedInt64,
        String
    };

    struct Dimension {
        std::string name;
        std::size_t length;

        bool operator==(const Dimension&) const = default;
    };

    struct Variable {
        int group, id;
        std::string name;
        Type type;
        std::vector<Dimension> dimensions;
    };

    explicit NetcdfFile(const InputFile& file);

    /// Those that hold numbers, in all groups.
    std::vector<Variable> variables() const { return variablesIn(*id_); }

    // Attributes. Each is empty if it is missing, or of the other kind.
    std::string text(const Variable& variable, const char* attribute) const;
    std::vector<double> numbers(const Variable& variable, const char* attribute) const;
    std::optional<Type> typeOf(const Variable& variable, const char* attribute) const;

    /// The stored numbers of a block, with a start and a count for each dimension.
    std::vector<double> read(const Variable& variable, std::vector<std::size_t> start,
                             std::vector<std::size_t> count) const;

private:
    template <class... Arguments>
    void call(const char* name, Arguments... arguments) const;
    std::vector<Variable> variablesIn(int group) const;

    Path path_;
    const SharedLibrary& library_;
    /// The library is not thread-safe.
    std::scoped_lock<std::mutex> lock_;
    std::shared_ptr<void> mapping_;
    std::shared_ptr<int> id_;
};

} // namespace sphermite::toolkit
