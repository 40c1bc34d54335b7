#include "read/raster/netcdf_file.hpp"

#include <numeric>

namespace sphermite::toolkit {
namespace {

constexpr int readOnly = 0, outOfMemory = -61;
/// With room for netCDF's longest name.
using Name = std::array<char, 257>;

std::mutex libraryMutex;

const SharedLibrary& loadNetcdf(const Path& path) {
    static const SharedLibrary library({"netCDF", "netcdf", 13, "libnetcdf-dev", nullptr, true}, path);
    return library;
}

} // namespace

template <class... Arguments>
void NetcdfFile::call(const char* name, Arguments... arguments) const {
    const int status = library_.call<int>(name, arguments...);
    if (status == outOfMemory) {
        throw FileError(path_, "does not fit in the memory at hand");
    }
    if (status != 0) {
        throw FileError(path_, std::string("is cut short, corrupt or no netCDF file. netCDF says: ") +
                                   library_.call<const char*>("nc_strerror", status));
    }
}

NetcdfFile::NetcdfFile(const InputFile& file)
    : path_(file.path()), lock_(libraryMutex), library_(loadNetcdf(path_)) {
    // netCDF silences HDF5's reports of its routine failures only on the first thread that calls it.
    if (library_.has("H5Eset_auto2")) {
        library_.call<int>("H5Eset_auto2", std::int64_t(0), nullptr, nullptr);
    }
    if (!file.isPlainFile()) {
        const std::string_view bytes = file.whole();
        requireMemory(double(bytes.size()), path_, "unpacking it");
        unpacked_ = bytes;
    }
    const std::uint64_t headerSize = file.start(3) == "CDF" ? requireWholeClassic(file) : 0;
    int id = 0;
    if (file.isPlainFile()) {
        // The library takes some names for addresses, and never the canonical path of a file.
        std::error_code missing;
        call("nc_open", std::filesystem::canonical(path_, missing).c_str(), readOnly, &id);
    } else {
        // It reads a classic header in blocks, and fails if the last one passes the end of the memory.
        unpacked_.resize(std::max<std::size_t>(unpacked_.size(), headerSize > 0 ? 2 * headerSize + 8192 : 0));
        call("nc_open_mem", "memory", readOnly, unpacked_.size(), unpacked_.data(), &id);
    }
    id_ = {new int(id), [&library = library_](const int* opened) {
               library.call<int>("nc_close", *opened);
               delete opened;
           }};
}

std::vector<CfVariable> NetcdfFile::variablesIn(int group, const std::string& prefix) const {
    std::vector<CfVariable> found;
    int count = 0;
    call("nc_inq_nvars", group, &count);
    for (int id = 0; id < count; ++id) {
        found.push_back(variableOf(group, id));
        found.back().name.insert(0, prefix);
    }
    call("nc_inq_grps", group, &count, nullptr);
    std::vector<int> inner(std::size_t(count), 0);
    call("nc_inq_grps", group, &count, inner.data());
    for (const int child : inner) {
        Name name{};
        call("nc_inq_grpname", child, name.data());
        std::ranges::move(variablesIn(child, prefix + name.data() + "/"), std::back_inserter(found));
    }
    return found;
}

CfVariable NetcdfFile::variableOf(int group, int id) const {
    Name name{};
    int type = 0, rank = 0, attributes = 0, isUnfilled = 0;
    call("nc_inq_varndims", group, id, &rank);
    std::vector<int> dimensions(std::size_t(rank), 0);
    call("nc_inq_var", group, id, name.data(), &type, &rank, dimensions.data(), &attributes);
    CfVariable variable{name.data(), CfType(type), {}, {}};
    for (const int dimension : dimensions) {
        std::size_t length = 0;
        call("nc_inq_dim", group, dimension, name.data(), &length);
        variable.dimensions.push_back({dimension, name.data(), length});
    }
    for (int index = 0; index < attributes; ++index) {
        call("nc_inq_attname", group, id, index, name.data());
        variable.attributes[name.data()] = attributeOf(group, id, name.data());
    }
    // As in Python's netCDF4: bytes have no number to spare for a default, unless the library has written it.
    if (variable.type == CfType::Byte || variable.type == CfType::UnsignedByte) {
        call("nc_inq_var_fill", group, id, &isUnfilled, nullptr);
    }
    variable.hasDefaultFill = isUnfilled == 0;
    variable.read = [=, this](const std::vector<std::size_t>& start, const std::vector<std::size_t>& count) {
        const double size =
            std::accumulate(count.begin(), count.end(), 1.0,
                            [](double product, std::size_t factor) { return product * double(factor); });
        // The library may hold them in their own type too.
        requireMemory(1.5 * size * sizeof(double), path_, "its values");
        std::vector<double> block(std::size_t(size), 0);
        call("nc_get_vara_double", group, id, start.data(), count.data(), block.data());
        return block;
    };
    return variable;
}

CfVariable::Attribute NetcdfFile::attributeOf(int group, int id, const char* name) const {
    int type = 0;
    std::size_t length = 0;
    call("nc_inq_att", group, id, name, &type, &length);
    CfVariable::Attribute attribute{CfType(type), {}, {}};
    std::string& text = attribute.text;
    if (length > 0 && holdsNumbers(attribute.type)) {
        attribute.numbers.resize(length);
        call("nc_get_att_double", group, id, name, attribute.numbers.data());
    } else if (length > 0 && attribute.type == CfType::Char) {
        text.resize(length);
        call("nc_get_att_text", group, id, name, text.data());
    } else if (length > 0 && attribute.type == CfType::String) {
        std::vector<char*> strings(length);
        call("nc_get_att_string", group, id, name, strings.data());
        std::ranges::for_each(
            strings, [&](const char* part) { text.append(part != nullptr ? part : "").append(" "); });
        call("nc_free_string", length, strings.data());
    }
    // Fortran pads with spaces, and C ends with a zero.
    text.resize(text.find_last_not_of(std::string_view(" \0", 2)) + 1);
    return attribute;
}

} // namespace sphermite::toolkit
