// GeoTIFF, SRTM, ESRI grids, PDS and ISIS, with their voids, scale and place.
#include "read/raster/gdal_library.hpp"
#include "read/raster/pds_label.hpp"
#include "read/text/text_decoding.hpp"

namespace sphermite::toolkit {
namespace {

using Handle = Gdal::Handle;

class GdalRaster {
public:
    explicit GdalRaster(const InputFile& file) : path_(file.path()), gdal_(Gdal::load(path_)) {
        std::error_code missing;
        name_ =
            std::filesystem::absolute(pdsLabelOf(path_).value_or(path_), missing).lexically_normal().string();
        // GDAL knows an ESRI grid only as plain ASCII.
        const bool needsDecoding =
            file.extension() == ".asc" && !lowerCase(file.start(5)).starts_with("ncols");
        if (needsDecoding || path_.extension() == ".gz" ||
            !std::filesystem::is_regular_file(name_, missing)) {
            // The bytes are ours, so a name that GDAL would take for an address never reaches it.
            const Path plain = path_.extension() == ".gz" ? Path(path_).replace_extension() : path_;
            decoded_ = needsDecoding ? decodeText(file.whole(), path_) : "";
            name_ = lend(plain, needsDecoding ? decoded_ : file.whole());
            if (const Path system = Path(plain).replace_extension(".prj");
                std::filesystem::is_regular_file(system, missing)) {
                system_ = decodeText(InputFile(system).whole(), system);
                lend(system, system_);
            }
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

    ImageFile read(const ReadHints& hints, const PdsLabel& label) const {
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
        requireReadableSize(image.width, image.height, path_, image.channels * sizeof(float));
        readPixels(image, !hints.nodata && !hints.isLight);
        if (palette != nullptr && hints.isLight) {
            expandPalette(image, palette);
        }
        readMeaning(image, label);
        return image;
    }

    /// For pixels that were decoded elsewhere, and whose alpha has counted already.
    void describe(ImageFile& image, const ReadHints& hints) const {
        if (dataset_ == nullptr) {
            fail();
        }
        constexpr int byNodata = 8;
        if (!hints.nodata && !hints.isLight && (ask<int>("GDALGetMaskFlags", band(1)) & byNodata) != 0) {
            voidMasked(image, 0, image.height);
        }
        readMeaning(image, PdsLabel(""));
    }

private:
    void readMeaning(ImageFile& image, const PdsLabel& label) const {
        const Encoding encoding{gdal_.call<double>("GDALGetRasterScale", band(1), Handle()),
                                gdal_.call<double>("GDALGetRasterOffset", band(1), Handle())};
        image.encoding = encoding.scale != 1 || encoding.offset != 0 ? encoding : image.encoding;
        const std::string unit = lowerCase(ask<const char*>("GDALGetRasterUnitType", band(1)));
        if (!unit.empty() || !label.unit().empty()) {
            image.attributes["unit"] = unit.empty() ? label.unit() : unit;
        }
        placeRaster(gdal_, dataset_, image, path_);
        label.place(image, path_);
    }

    void fetchRows(Handle from, const ImageFile& image, int first, int count, void* to, int type,
                   int step) const {
        if (gdal_.call<int>("GDALRasterIO", from, 0, 0, first, image.width, count, to, image.width, count,
                            type, step, step * image.width) != 0) {
            fail();
        }
        ask<int>("GDALFlushRasterCache", from);
    }

    void voidMasked(ImageFile& image, int firstRow, int rows) const {
        constexpr int byteType = 1;
        std::vector<std::uint8_t> mask(std::size_t(rows) * std::size_t(image.width));
        fetchRows(ask<Handle>("GDALGetMaskBand", band(1)), image, firstRow, rows, mask.data(), byteType, 1);
        ask<int>("GDALFlushRasterCache", band(1));
        for (std::size_t i = 0; i < mask.size(); ++i) {
            std::fill_n(image.at(0, firstRow) + i * image.channels, mask[i] == 0 ? image.channels : 0,
                        std::numeric_limits<float>::quiet_NaN());
        }
    }

    template <class Result>
    Result ask(const char* name, Handle about) const {
        return gdal_.call<Result>(name, about);
    }
    /// Gives GDAL bytes in memory under a file's name, and returns the name by which it knows them.
    std::string lend(const Path& path, std::string_view bytes) {
        lent_.push_back("/vsimem/" + std::to_string(reinterpret_cast<std::uintptr_t>(this)) + "/" +
                        path.filename().string());
        gdal_.call<int>("VSIFCloseL", gdal_.call<Handle>("VSIFileFromMemBuffer", lent_.back().c_str(),
                                                         bytes.data(), std::uint64_t(bytes.size()), 0));
        return lent_.back();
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
        for (const std::string& name : lent_) {
            gdal_.call<int>("VSIUnlink", name.c_str());
        }
        gdal_.call("CPLPopErrorHandler");
        gdal_.call("CPLSetThreadLocalConfigOption", "CPL_VSIL_CURL_ALLOWED_FILENAME", Handle());
    }

    /// In strips, so that neither GDAL's cache nor a false size takes much memory.
    void readPixels(ImageFile& image, bool honoursMask) const {
        constexpr int floatType = 6, doubleType = 7, allValid = 1;
        const int stored = ask<int>("GDALGetRasterDataType", band(1));
        const bool isWide = image.channels == 1 && stored != floatType &&
                            gdal_.call<int>("GDALGetDataTypeSizeBytes", stored) >= 4;
        const int rows = std::clamp((1 << 22) / image.width / 256 * 256, 16, 4096),
                  stride = int(image.channels * sizeof(float));
        image.pixels.reserve(image.pixelCount() * image.channels);
        for (int y = 0; y < image.height; y += rows) {
            detail::checkpoint();
            const int count = std::min(rows, image.height - y);
            const std::size_t pixels = std::size_t(count) * std::size_t(image.width);
            if (isWide) {
                std::vector<double> numbers(pixels);
                fetchRows(band(1), image, y, count, numbers.data(), doubleType, sizeof(double));
                image.append(numbers);
            } else {
                image.pixels.resize(image.pixels.size() + pixels * image.channels);
                for (std::size_t channel = 0; channel < image.channels; ++channel) {
                    fetchRows(band(int(channel) + 1), image, y, count, image.at(0, y) + channel, floatType,
                              stride);
                }
            }
            if (honoursMask && (ask<int>("GDALGetMaskFlags", band(1)) & allValid) == 0) {
                voidMasked(image, y, count);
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

    Path path_;
    const Gdal& gdal_;
    Gdal::Drivers drivers_{gdal_};
    std::string name_, decoded_, system_;
    std::vector<std::string> lent_;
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

std::optional<Path> gdalSidecarOf(const Path& path) {
    std::error_code missing;
    const std::string own = lowerCase(path.extension().string());
    if (own.size() < 4 || !std::filesystem::is_regular_file(path, missing)) {
        return std::nullopt;
    }
    // GDAL finds these in any case, and "pgw" for "png".
    for (std::string extension :
         {std::string{'.', own[1], own.back(), 'w'}, own + 'w', std::string(".jpw"), std::string(".wld")}) {
        for (int round = 0; round < 2; ++round) {
            if (const Path world = Path(path).replace_extension(extension);
                std::filesystem::is_regular_file(world, missing)) {
                return world;
            }
            std::ranges::transform(extension, extension.begin(),
                                   [](unsigned char c) { return char(std::toupper(c)); });
        }
    }
    // Most hold only statistics, and those must not make a picture need GDAL.
    const Path notes = path.string() + ".aux.xml";
    const std::string text =
        std::filesystem::is_regular_file(notes, missing) ? std::string(InputFile(notes).whole(1 << 26)) : "";
    const auto has = [&](const char* tag) { return text.find(tag) != std::string::npos; };
    return std::ranges::any_of(
               std::array{"<GeoTransform", "<GeodataXform", "<NoDataValue", "<Scale", "<Offset", "<UnitType"},
               has)
               ? std::optional(notes)
               : std::nullopt;
}

void applyGdalSidecars(const InputFile& file, const ReadHints& hints, ImageFile& image) {
    const Path sidecar = gdalSidecarOf(file.path()).value();
    GdalRaster(file).describe(image, hints);
    if (!image.placement && sidecar.extension() != ".xml") {
        warn(sidecar, "GDAL finds no place in this world file, so it is left out. It needs six numbers, each "
                      "on a line");
    } else {
        note(file.path().string() + ": it is read with " + sidecar.filename().string());
    }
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
    const std::optional<Path> detached = pdsLabelOf(file.path());
    const PdsLabel label((detached ? InputFile(*detached) : file).start(1 << 16));
    ImageFile image = GdalRaster(file).read(hints, label);
    return tidied(std::move(image), hints, file.path());
}

} // namespace sphermite::toolkit
