// GeoTIFF, SRTM, ESRI grids, PDS and ISIS, with their voids, scale and place.
#include "read/raster/gdal_library.hpp"
#include "read/raster/image_file.hpp"

#include <sphermite/detail/number_text.hpp>

namespace sphermite::toolkit {
namespace {

using Handle = Gdal::Handle;

class GdalRaster {
public:
    explicit GdalRaster(const InputFile& file) : path_(file.path()), gdal_(Gdal::load(path_)) {
        std::error_code missing;
        name_ =
            std::filesystem::absolute(pdsLabelOf(path_).value_or(path_), missing).lexically_normal().string();
        if (path_.extension() == ".gz" || !std::filesystem::is_regular_file(name_, missing)) {
            // The bytes are ours, so a name that GDAL would take for an address never reaches it.
            const std::string_view bytes = file.whole();
            name_ = "/vsimem/" + std::to_string(reinterpret_cast<std::uintptr_t>(this)) + "/" +
                    (path_.extension() == ".gz" ? path_.stem() : path_.filename()).string();
            gdal_.call<int>("VSIFCloseL", gdal_.call<Handle>("VSIFileFromMemBuffer", name_.c_str(),
                                                             bytes.data(), std::uint64_t(bytes.size()), 0));
        }
        gdal_.call("CPLSetThreadLocalConfigOption", "CPL_VSIL_CURL_ALLOWED_FILENAME", "none");
        gdal_.call(
            "CPLPushErrorHandler", +[](int, int, const char*) {});
        constexpr unsigned rasterWithErrors = 0x02 | 0x40;
        dataset_ = gdal_.call<Handle>("GDALOpenEx", name_.c_str(), rasterWithErrors, Gdal::drivers.data(),
                                      Handle(), Handle());
    }
    GdalRaster(const GdalRaster&) = delete;
    GdalRaster& operator=(const GdalRaster&) = delete;

    ~GdalRaster() { close(); }

    ImageFile read(const ReadHints& hints) const {
        if (dataset_ == nullptr) {
            fail();
        }
        const int bands = ask<int>("GDALGetRasterCount", dataset_);
        if (bands == 0) {
            throw FileError(path_, "holds no raster");
        }
        Handle first = band(1), palette = ask<Handle>("GDALGetRasterColorTable", first);
        constexpr int byteType = 1, uint16Type = 2, redBand = 3;
        const int type = ask<int>("GDALGetRasterDataType", first);
        if (gdal_.call<int>("GDALDataTypeIsComplex", type) != 0) {
            throw FileError(path_, "has complex numbers, which cannot be read");
        }
        const bool isColor =
            bands >= 3 && (bands <= 4 || ask<int>("GDALGetRasterColorInterpretation", first) == redBand);
        if (!isColor && bands > 2) {
            warn(path_, "of its " + std::to_string(bands) + " bands, the first is taken");
        }
        ImageFile image{ask<int>("GDALGetRasterXSize", dataset_),
                        ask<int>("GDALGetRasterYSize", dataset_),
                        isColor ? 3U : 1U,
                        type == byteType     ? 255.0F
                        : type == uint16Type ? 65535.0F
                                             : 0,
                        {}};
        requireReadableSize(image.width, image.height, path_);
        readPixels(image, !hints.nodata && !hints.isLight);
        if (palette != nullptr && hints.isLight) {
            expandPalette(image, palette);
        }
        image.encoding = {gdal_.call<double>("GDALGetRasterScale", first, Handle()),
                          gdal_.call<double>("GDALGetRasterOffset", first, Handle())};
        place(image, lowerCase(ask<const char*>("GDALGetRasterUnitType", first)));
        return image;
    }

private:
    template <class Result>
    Result ask(const char* name, Handle about) const {
        return gdal_.call<Result>(name, about);
    }
    Handle band(int number) const { return gdal_.call<Handle>("GDALGetRasterBand", dataset_, number); }

    [[noreturn]] void fail() const {
        throw FileError(path_, std::string("is cut short, corrupt or no raster. GDAL says: ") +
                                   gdal_.call<const char*>("CPLGetLastErrorMsg"));
    }

    /// Each of these functions is in every GDAL, so nothing throws.
    void close() const noexcept {
        if (dataset_ != nullptr) {
            ask<void>("GDALClose", dataset_);
        }
        if (name_.starts_with("/vsimem/")) {
            gdal_.call<int>("VSIUnlink", name_.c_str());
        }
        gdal_.call("CPLPopErrorHandler");
        gdal_.call("CPLSetThreadLocalConfigOption", "CPL_VSIL_CURL_ALLOWED_FILENAME", Handle());
    }

    /// In strips, so that neither GDAL's cache nor a false size takes much memory.
    void readPixels(ImageFile& image, bool honoursMask) const {
        constexpr int byteType = 1, floatType = 6, allValid = 1;
        const int rows = std::clamp((1 << 22) / image.width / 256 * 256, 16, 4096),
                  stride = int(image.channels * sizeof(float));
        image.pixels.reserve(image.pixelCount() * image.channels);
        std::vector<std::uint8_t> mask;
        for (int y = 0; y < image.height; y += rows) {
            detail::checkpoint();
            const int count = std::min(rows, image.height - y);
            mask.assign(std::size_t(count) * std::size_t(image.width), 1);
            image.pixels.resize(image.pixels.size() + mask.size() * image.channels);
            const auto fetch = [&](Handle from, void* to, int type, int step) {
                if (gdal_.call<int>("GDALRasterIO", from, 0, 0, y, image.width, count, to, image.width, count,
                                    type, step, step * image.width) != 0) {
                    fail();
                }
                ask<int>("GDALFlushRasterCache", from);
            };
            for (std::size_t channel = 0; channel < image.channels; ++channel) {
                fetch(band(int(channel) + 1), image.at(0, y) + channel, floatType, stride);
            }
            if (honoursMask && (ask<int>("GDALGetMaskFlags", band(1)) & allValid) == 0) {
                fetch(ask<Handle>("GDALGetMaskBand", band(1)), mask.data(), byteType, 1);
                ask<int>("GDALFlushRasterCache", band(1));
                for (std::size_t i = 0; i < mask.size(); ++i) {
                    std::fill_n(image.at(0, y) + i * image.channels, mask[i] == 0 ? image.channels : 0,
                                std::numeric_limits<float>::quiet_NaN());
                }
            }
        }
    }

    void expandPalette(ImageFile& image, Handle palette) const {
        std::vector<std::array<float, 3>> colors(std::size_t(ask<int>("GDALGetColorEntryCount", palette)) +
                                                 1);
        for (std::size_t i = 0; i + 1 < colors.size(); ++i) {
            std::copy_n(gdal_.call<const short*>("GDALGetColorEntry", palette, int(i)), 3, colors[i].begin());
        }
        std::vector<float> expanded;
        for (const float index : image.pixels) {
            std::ranges::copy(colors[std::min(std::size_t(index), colors.size() - 1)],
                              std::back_inserter(expanded));
        }
        image = {image.width, image.height, 3, 255, std::move(expanded)};
    }

    void place(ImageFile& image, const std::string& heightUnit) const {
        std::array<double, 6> t{};
        if (!heightUnit.empty()) {
            image.attributes["unit"] = heightUnit;
        }
        if (gdal_.call<int>("GDALGetGeoTransform", dataset_, t.data()) != 0 ||
            t == std::array<double, 6>{0, 1, 0, 0, 0, 1}) {
            return;
        }
        if (t[2] != 0 || t[4] != 0 || !std::isnormal(t[1] * t[5])) {
            throw FileError(
                path_, "has a rotated or sheared geotransform, which cannot be applied: use gdalwarp first");
        }
        image.reorient(false, t[1]<0, t[5]> 0);
        const glm::dvec2 step(std::abs(t[1]), std::abs(t[5])),
            size = step * glm::dvec2(image.width - 1, image.height - 1);
        const glm::dvec2 middle(t[0] + t[1] * image.width / 2, t[3] + t[5] * image.height / 2),
            first = middle + glm::dvec2(-size.x, size.y) / 2.0;
        Handle system = ask<Handle>("GDALGetSpatialRef", dataset_);
        const auto radius = [&](const char* which, double earths) {
            return system != nullptr ? gdal_.call<double>(which, system, Handle()) : earths;
        };
        const double equatorial = radius("OSRGetSemiMajor", 6378137),
                     polar = radius("OSRGetSemiMinor", 6356752.3);
        const bool fitsDegrees = std::abs(middle.y) + size.y / 2 <= 90.001 && std::abs(middle.x) <= 360 &&
                                 (step.x < 0.01 || std::abs(size.x + step.x / 2 - 360) <= step.x);
        Placement placement{step};
        double metresPerUnit = 1;
        if (system != nullptr ? ask<int>("OSRIsGeographic", system) != 0 : fitsDegrees) {
            if (system == nullptr) {
                warn(path_, "it names no coordinate system, and its pixels are taken to be in degrees on the "
                            "Earth: see " +
                                spell("pixel-size"));
            }
            placement.firstCenter = first;
            placement.degreeStep = step;
        } else if (system != nullptr) {
            metresPerUnit = gdal_.call<double>("OSRGetLinearUnits", system, Handle());
            const char* projection = gdal_.call<const char*>("OSRGetAttrValue", system, "PROJECTION", 0);
            placement.projection = projection != nullptr ? projection : "";
            const auto parameter = [&](const char* name) {
                return gdal_.call<double>("OSRGetNormProjParm", system, name, 0.0, Handle());
            };
            if (placement.projection == "Equirectangular") {
                const glm::dvec2 degreesPerUnit =
                    glm::degrees(metresPerUnit / equatorial) /
                    glm::dvec2(std::cos(glm::radians(parameter("standard_parallel_1"))), 1);
                placement.firstCenter =
                    glm::dvec2(parameter("central_meridian"), parameter("latitude_of_origin")) +
                    (first -
                     glm::dvec2(parameter("false_easting"), parameter("false_northing")) / metresPerUnit) *
                        degreesPerUnit;
                placement.degreeStep = step * degreesPerUnit;
            } else if (placement.projection == "Mercator_1SP" ||
                       placement.projection.starts_with("Popular_Vis")) {
                // Web maps stretch the ground by one over the latitude's cosine.
                placement.groundStep /= std::cosh(middle.y * metresPerUnit / equatorial);
            }
        }
        if (placement.firstCenter) {
            // The ellipsoid's radii of curvature along the parallel and the meridian, at the middle latitude.
            const double latitude = glm::radians(placement.firstCenter->y -
                                                 placement.degreeStep.y * (image.height - 1) / 2),
                         squash = polar * polar / (equatorial * equatorial);
            const double bulge = 1 - (1 - squash) * std::sin(latitude) * std::sin(latitude);
            placement.groundStep = glm::radians(placement.degreeStep) * equatorial / std::sqrt(bulge) *
                                   glm::dvec2(std::cos(latitude), squash / bulge);
            metresPerUnit = 1;
        }
        // Slopes need heights and steps in one unit. Heights that name none are taken to have that of the
        // steps.
        const double metresPerHeight = heightUnit.starts_with('k')    ? 1000
                                       : heightUnit.starts_with("us") ? 1200.0 / 3937
                                       : heightUnit.starts_with('f')  ? 0.3048
                                       : heightUnit == "cm"           ? 0.01
                                       : heightUnit == "mm"           ? 0.001
                                       : heightUnit.starts_with('m')  ? 1
                                                                      : metresPerUnit;
        placement.groundStep *= metresPerUnit / metresPerHeight;
        image.placement = placement;
    }

    Path path_;
    const Gdal& gdal_;
    Gdal::Drivers drivers_{gdal_};
    std::string name_;
    Handle dataset_ = nullptr;
};

} // namespace

std::optional<Path> pdsLabelOf(const Path& path) {
    for (const char* extension : {".lbl", ".LBL"}) {
        if (std::error_code missing;
            lowerCase(path.extension().string()) == ".img" &&
            std::filesystem::exists(Path(path).replace_extension(extension), missing)) {
            return Path(path).replace_extension(extension);
        }
    }
    return std::nullopt;
}

bool declaresGdalRaster(std::string_view start) {
    using namespace std::string_view_literals;
    const std::string_view front = start.substr(0, 100);
    return std::ranges::any_of(std::array{"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv, "LBLSIZE="sv},
                               [&](std::string_view magic) { return start.starts_with(magic); }) ||
           lowerCase(front).starts_with("ncols") ||
           std::ranges::any_of(
               std::array{"PDS_VERSION_ID"sv, "ODL_VERSION_ID"sv, "IsisCube"sv},
               [&](std::string_view word) { return front.find(word) != std::string_view::npos; });
}

ImageFile readGdalRaster(const InputFile& file, const ReadHints& hints) {
    if (file.start(1).empty()) {
        throw FileError(file.path(), "is empty");
    }
    ImageFile image = GdalRaster(file).read(hints);
    return tidied(std::move(image), hints, file.path());
}

} // namespace sphermite::toolkit
