// The files that a command writes.
#pragma once

#include "options/errors.hpp"

#include <sphermite/io/file_replacement.hpp>
#include <sphermite/vulkan/offscreen.hpp>

#include <list>

namespace sphermite::toolkit {

/// Fails early, before the work, if an output cannot be written, or is an input or another output. Empty
/// paths are skipped.
void checkOutputs(const std::vector<Path>& outputs, const std::vector<Path>& inputs);

/// With an alpha channel only if some pixel needs it.
std::string encodePng(const vulkan::Picture& picture);

/// Files that appear together on `commit`, or not at all.
class Outputs {
public:
    void addText(const Path& path, const std::string& text);
    void addPng(const Path& path, const vulkan::Picture& picture) { addText(path, encodePng(picture)); }
    /// A NumPy array of float32, height x width x 6.
    void addGeometry(const Path& path, std::span<const vulkan::SurfacePoint> points, int width, int height);
    void commit();

private:
    std::list<detail::FileReplacement> files_;
};

} // namespace sphermite::toolkit
