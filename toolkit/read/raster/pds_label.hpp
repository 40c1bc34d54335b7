// What a PDS 3 or ISIS label says of itself. It counts for more than GDAL's transform, which follows the
// label's pixel offsets: missions count those in different ways.
#pragma once

#include "read/raster/image_file.hpp"

namespace sphermite::toolkit {

class PdsLabel {
public:
    /// Of a file that is no label, it is empty.
    explicit PdsLabel(std::string_view start);

    /// Of the image's values, or empty.
    std::string unit() const { return text("unit"); }
    /// Applies the stated bounds and direction of longitude to a cylindrical map.
    void place(ImageFile& image, const Path& path) const;

private:
    /// Keys are in lower case and have no underscores, so that both kinds of label have the same.
    std::string text(const std::string& key) const;
    std::optional<double> number(const std::string& key) const;

    std::map<std::string, std::string> values_;
};

} // namespace sphermite::toolkit
