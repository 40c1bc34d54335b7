#include "make/shader_files.hpp"

#include <sphermite/io/file_replacement.hpp>

namespace sphermite::embedded {
extern const std::string_view flat_glsl, hlsl, wgsl;
}

namespace sphermite::toolkit {

std::vector<Path> writeShaders(const Path& folder) {
    std::error_code fault;
    std::filesystem::create_directories(folder, fault);
    if (fault) {
        throw FileError(folder, "cannot be made a folder: " + fault.message());
    }
    std::vector<Path> written;
    for (const auto& [name, text] : {std::pair("sphermite-flat.glsl", embedded::flat_glsl),
                                     {"sphermite.hlsl", embedded::hlsl},
                                     {"sphermite.wgsl", embedded::wgsl}}) {
        detail::FileReplacement file(written.emplace_back(folder / name));
        file.write(std::as_bytes(std::span(text)));
        file.commit();
    }
    return written;
}

} // namespace sphermite::toolkit
