// What stands in for each reader whose library was not found. toolkit/CMakeLists.txt sets the macros.
#include "read/formats.hpp"
#include "read/text/probe_files.hpp"

namespace sphermite::toolkit {
namespace {

[[noreturn, maybe_unused]] void refuseWithout(const Path& path, const std::string& debianPackage) {
    throw FileError(path, "cannot be read: " + leftOutOfBuild(debianPackage));
}

} // namespace

#if defined(SPHERMITE_WITHOUT_ASSIMP)
Mesh readAssimpMesh(const InputFile& file, const ReadHints& /*hints*/) {
    refuseWithout(file.path(), "libassimp-dev");
}
#endif

#if defined(SPHERMITE_WITHOUT_TINYGLTF)
Mesh readGltf(const InputFile& file, const ReadHints& /*hints*/) {
    refuseWithout(file.path(), "libtinygltf-dev");
}
#endif

#if defined(SPHERMITE_WITHOUT_TINYOBJ)
Mesh readObj(const InputFile& file, const ReadHints& /*hints*/) {
    refuseWithout(file.path(), "libtinyobjloader-dev");
}
#endif

#if defined(SPHERMITE_WITHOUT_NIFTI)
VolumeHeader readNifti(const InputFile& file, const ReadHints& /*hints*/) {
    refuseWithout(file.path(), "libnifti-dev");
}
#endif

#if defined(SPHERMITE_WITHOUT_OPENEXR)
ImageFile readExr(const InputFile& file, const ReadHints& /*hints*/) {
    refuseWithout(file.path(), "libopenexr-dev");
}
#endif

#if defined(SPHERMITE_WITHOUT_STB)
ImageFile readPlainImage(const InputFile& file, const ReadHints& /*hints*/) {
    refuseWithout(file.path(), "libstb-dev");
}

ImageFile decodeWithStb(std::string_view /*text*/, const Path& name, bool /*isLight*/) {
    refuseWithout(name, "libstb-dev");
}
#endif

#if defined(SPHERMITE_WITHOUT_JSON)
std::string probeJson(const ProbeFile& /*file*/) {
    throw std::runtime_error("a probe cannot be stored: " + leftOutOfBuild("nlohmann-json3-dev"));
}

ProbeFile readProbe(const InputFile& file) {
    refuseWithout(file.path(), "nlohmann-json3-dev");
}

void declareByJsonSidecar(const Path& path, VolumeHeader& /*header*/) {
    refuseWithout(path, "nlohmann-json3-dev");
}
#endif

} // namespace sphermite::toolkit
