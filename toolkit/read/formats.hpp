// What a file holds. formats.cpp has the table of formats.
#pragma once

#include "read/mesh/mesh.hpp"
#include "read/raster/gridded_data.hpp"
#include "read/sh/sh_text.hpp"
#include "read/table_file.hpp"
#include "read/volume/volume.hpp"

namespace sphermite::toolkit {

/// In the order of `Data`.
enum class Content { Sh, Image, Mesh, Volume, Table, Gridded };
/// A volume's voxels stay in their file until they are wanted.
using Data = std::variant<ShText, ImageFile, Mesh, VolumeHeader, TableFile, GriddedData>;

/// By what the file declares first, and by its name second. All else counts as SH in plain text.
Content contentOf(const InputFile& file);
Data readData(const InputFile& file, const ReadHints& hints = {});

/// A file, or what a file would hold. With `data`, the file only lends its name to messages.
struct Input {
    InputFile file = {};
    std::shared_ptr<const Data> data = nullptr;

    bool empty() const { return file.empty() && !data; }
    const Path& path() const { return file.path(); }
    Content content() const { return data ? Content(data->index()) : contentOf(file); }

    /// `Kind` must be that of `content()`.
    template <class Kind>
    std::shared_ptr<const Kind> read(const ReadHints& hints = {}) const {
        const std::shared_ptr<const Data> held =
            data ? data : std::make_shared<const Data>(readData(file, hints));
        return {held, &std::get<Kind>(*held)};
    }
};

/// Each throws if the input holds something else.
VolumeHeader readVolumeHeader(const Input& input);
std::shared_ptr<const TableFile> readTable(const Input& input);

} // namespace sphermite::toolkit
