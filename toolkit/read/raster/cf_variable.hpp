// A variable as the CF conventions see it. It comes from a netCDF file, or from xarray.
#pragma once

#include "options/syntax.hpp"

#include <functional>
#include <map>
#include <vector>

namespace sphermite::toolkit {

/// netCDF's own numbers.
enum class CfType : int {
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

inline bool holdsNumbers(CfType type) {
    return type != CfType::Char && type < CfType::String;
}

struct CfVariable {
    struct Dimension {
        /// Groups may each have a dimension of one name.
        int id;
        std::string name;
        std::size_t length;
    };

    /// It has either numbers or text.
    struct Attribute {
        CfType type;
        std::vector<double> numbers;
        std::string text;
    };

    /// With its groups, as in "land/classes".
    std::string name;
    CfType type;
    std::vector<Dimension> dimensions;
    std::map<std::string, Attribute> attributes;
    /// Whether its type's default fill value stands where nothing was written.
    bool hasDefaultFill = false;
    /// The stored numbers of a block, from a start and a count for each dimension.
    std::function<std::vector<double>(const std::vector<std::size_t>&, const std::vector<std::size_t>&)>
        read = nullptr;

    /// Empty if there is none.
    std::string text(const std::string& attribute) const {
        return attributes.contains(attribute) ? attributes.at(attribute).text : "";
    }
    /// With the last "/", or empty.
    std::string group() const { return name.substr(0, name.rfind('/') + 1); }
    std::string ownName() const { return name.substr(name.rfind('/') + 1); }
};

} // namespace sphermite::toolkit
