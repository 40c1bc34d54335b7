// A netCDF 3 or 4 file, through netCDF's own library.
#pragma once

#include "read/input_file.hpp"
#include "read/raster/cf_variable.hpp"
#include "read/shared_library.hpp"

#include <mutex>

namespace sphermite::toolkit {

class NetcdfFile {
public:
    explicit NetcdfFile(const InputFile& file);

    /// Of all groups. They can be read while this file lives.
    std::vector<CfVariable> variables() const { return variablesIn(*id_, ""); }

private:
    template <class... Arguments>
    void call(const char* name, Arguments... arguments) const;
    std::vector<CfVariable> variablesIn(int group, const std::string& prefix) const;
    CfVariable variableOf(int group, int id) const;
    CfVariable::Attribute attributeOf(int group, int id, const char* name) const;

    Path path_;
    /// The library is not thread-safe.
    std::scoped_lock<std::mutex> lock_;
    const SharedLibrary& library_;
    std::string unpacked_;
    std::shared_ptr<int> id_;
};

/// Throws unless a file of one of netCDF 3's formats has all that its header promises. The library itself
/// reads zeros beyond the end. Returns the size of the header.
std::uint64_t requireWholeClassic(const InputFile& file);

} // namespace sphermite::toolkit
