#include "read/raster/netcdf_file.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <numeric>

namespace sphermite::toolkit {
namespace {

constexpr int readOnly = 0;
/// With room for netCDF's longest name.
using Name = std::array<char, 257>;

std::mutex libraryMutex;

const SharedLibrary& loadNetcdf(const Path& path) {
    static const SharedLibrary library({"netCDF", "netcdf", 13, "libnetcdf-dev"}, path);
    return library;
}

/// Null if that fails.
std::shared_ptr<void> mapFile(const Path& path, std::size_t size) {
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    void* start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    close(descriptor);
    return start == MAP_FAILED ? nullptr
                               : std::shared_ptr<void>(start, [size](void* mapped) { munmap(mapped, size); });
}

} // namespace

template <class... Arguments>
void NetcdfFile::call(const char* name, Arguments... arguments) const {
    if (const int status = library_.call<int>(name, arguments...); status != 0) {
        throw FileError(path_, std::string("is cut short, corrupt or no netCDF file. netCDF says: ") +
                                   library_.call<const char*>("nc_strerror", status));
    }
}

NetcdfFile::NetcdfFile(const InputFile& file)
    : path_(file.path()), library_(loadNetcdf(path_)), lock_(libraryMutex) {
    // The library takes some names for addresses, and never the canonical path of a file.
    std::error_code missing;
    const Path local = std::filesystem::canonical(path_, missing);
    int id = 0;
    if (!file.isPlainFile()) {
        const std::string_view bytes = file.whole();
        call("nc_open_mem", "memory", readOnly, bytes.size(), bytes.data(), &id);
    } else {
        // From a netCDF 3 file that is cut short the library reads zeros, but from memory it fails.
        const std::size_t size = std::filesystem::file_size(local, missing);
        mapping_ = file.start(3) == "CDF" ? mapFile(local, size) : nullptr;
        if (!mapping_ ||
            library_.call<int>("nc_open_mem", "memory", readOnly, size, mapping_.get(), &id) != 0) {
            call("nc_open", local.c_str(), readOnly, &id);
        }
    }
    id_ = {new int(id), [&library = library_](const int* opened) {
               library.call<int>("nc_close", *opened);
               delete opened;
           }};
}

std::vector<NetcdfFile::Variable> NetcdfFile::variablesIn(int group) const {
    std::vector<Variable> found;
    int count = 0;
    call("nc_inq_nvars", group, &count);
    for (int id = 0; id < count; ++id) {
        Name name{};
        int type = 0, rank = 0;
        call("nc_inq_varndims", group, id, &rank);
        std::vector<int> dimensions(std::size_t(rank), 0);
        call("nc_inq_var", group, id, name.data(), &type, &rank, dimensions.data(), nullptr);
        Variable variable{group, id, name.data(), Type(type), {}};
        for (const int dimension : dimensions) {
            std::size_t length = 0;
            call("nc_inq_dim", group, dimension, name.data(), &length);
            variable.dimensions.push_back({name.data(), length});
        }
        if (type != Char && type < String) {
            found.push_back(std::move(variable));
        }
    }
    call("nc_inq_grps", group, &count, nullptr);
    std::vector<int> inner(std::size_t(count), 0);
    call("nc_inq_grps", group, &count, inner.data());
    for (const int child : inner) {
        Name name{};
        call("nc_inq_grpname", child, name.data());
        for (Variable& variable : variablesIn(child)) {
            variable.name = name.data() + ("/" + variable.name);
            found.push_back(std::move(variable));
        }
    }
    return found;
}

std::optional<NetcdfFile::Type> NetcdfFile::typeOf(const Variable& variable, const char* attribute) const {
    int type = 0;
    return library_.call<int>("nc_inq_atttype", variable.group, variable.id, attribute, &type) == 0
               ? std::optional(Type(type))
               : std::nullopt;
}

std::string NetcdfFile::text(const Variable& variable, const char* attribute) const {
    const std::optional<Type> type = typeOf(variable, attribute);
    if (type != Char && type != String) {
        return {};
    }
    std::size_t length = 0;
    call("nc_inq_attlen", variable.group, variable.id, attribute, &length);
    std::string found;
    if (type == Char) {
        found.resize(length);
        call("nc_get_att_text", variable.group, variable.id, attribute, found.data());
    } else if (length > 0) {
        std::vector<char*> strings(length);
        call("nc_get_att_string", variable.group, variable.id, attribute, strings.data());
        found = strings.front() != nullptr ? strings.front() : "";
        call("nc_free_string", length, strings.data());
    }
    // Fortran pads with spaces, and C ends with a zero.
    return found.substr(0, found.find_last_not_of(std::string_view(" \0", 2)) + 1);
}

std::vector<double> NetcdfFile::numbers(const Variable& variable, const char* attribute) const {
    const Type type = typeOf(variable, attribute).value_or(Char);
    if (type == Char || type >= String) {
        return {};
    }
    std::size_t length = 0;
    call("nc_inq_attlen", variable.group, variable.id, attribute, &length);
    std::vector<double> found(length);
    call("nc_get_att_double", variable.group, variable.id, attribute, found.data());
    return found;
}

std::vector<double> NetcdfFile::read(const Variable& variable, std::vector<std::size_t> start,
                                     std::vector<std::size_t> count) const {
    std::vector<double> block(std::accumulate(count.begin(), count.end(), std::size_t(1), std::multiplies()));
    call("nc_get_vara_double", variable.group, variable.id, start.data(), count.data(), block.data());
    return block;
}

} // namespace sphermite::toolkit
