// OpenEXR: any part, layer and kind of channel, in its display window.
#include "read/raster/environment_image.hpp"
#include "read/raster/image_file.hpp"

#include <IexBaseExc.h>
#include <ImfChannelList.h>
#include <ImfEnvmap.h>
#include <ImfFrameBuffer.h>
#include <ImfIO.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfPartType.h>
#include <ImfRgbaFile.h>
#include <ImfStandardAttributes.h>

namespace sphermite::toolkit {
namespace {

class ExrStream final : public Imf::IStream {
public:
    explicit ExrStream(const InputFile& file)
        : Imf::IStream(file.path().c_str()), bytes_(file.whole(std::size_t(1) << 36)) {}

    bool read(char* out, int count) override {
        if (position_ > bytes_.size() || std::size_t(count) > bytes_.size() - position_) {
            throw Iex::InputExc("it ends early");
        }
        position_ += bytes_.copy(out, std::size_t(count), position_);
        return position_ < bytes_.size();
    }
    std::uint64_t tellg() override { return position_; }
    void seekg(std::uint64_t position) override { position_ = position; }

private:
    std::string_view bytes_;
    std::size_t position_ = 0;
};

/// One picture of the many that a file may hold.
struct ExrLayer {
    int part;
    std::string name;
    std::vector<std::string> channels;
    /// The lowest is taken.
    int rank;
};

/// Colour comes before grey, and the finished picture before a renderer's other passes.
std::vector<ExrLayer> listLayers(const Imf::MultiPartInputFile& file) {
    std::vector<ExrLayer> layers;
    for (int part = 0; part < file.parts(); ++part) {
        const Imf::Header& header = file.header(part);
        const Imf::ChannelList& list = header.channels();
        for (auto channel = list.begin(); channel != list.end(); ++channel) {
            const std::string full = channel.name(), prefix = full.substr(0, full.rfind('.') + 1),
                              last = full.substr(prefix.size());
            const std::string name =
                prefix.empty() && header.hasName() ? header.name() : prefix.substr(0, prefix.size() - 1);
            for (const auto& [red, green, blue] :
                 {std::array{"R", "G", "B"}, std::array{"r", "g", "b"}, std::array{"red", "green", "blue"}}) {
                if (last == red && list.findChannel(prefix + green) != nullptr &&
                    list.findChannel(prefix + blue) != nullptr) {
                    const std::string pass = lowerCase(name.substr(name.rfind('.') + 1));
                    const bool isFinished = pass.empty() || pass == "combined" || pass == "rgba" ||
                                            pass == "rgb" || pass == "beauty" || pass == "c" ||
                                            pass == "left";
                    layers.push_back({part,
                                      name,
                                      {full, prefix + green, prefix + blue},
                                      pass == "composite" || lowerCase(name) == "composite.combined" ? 0
                                      : isFinished                                                   ? 1
                                                                                                     : 2});
                }
            }
            // In a layer, these are a renderer's positions or normals.
            if (full == "X" && list.findChannel("Y") != nullptr && list.findChannel("Z") != nullptr) {
                layers.push_back({part, name, {"X", "Y", "Z"}, 2});
            }
            layers.push_back({part, full, {full}, last == "Y" ? 3 : last == "A" ? 5 : 4});
        }
    }
    return layers;
}

ExrLayer chooseLayer(const Imf::MultiPartInputFile& file, const std::string& wanted, const Path& path) {
    std::vector<ExrLayer> layers = listLayers(file);
    std::ranges::stable_sort(layers, {}, &ExrLayer::rank);
    const auto namesUpTo = [&](int rank) {
        std::string names;
        for (const ExrLayer& layer : layers) {
            names += layer.rank <= rank && !layer.name.empty() && names.size() < 400 ? " " + layer.name : "";
        }
        return names;
    };
    if (!wanted.empty()) {
        const auto found = std::ranges::find(layers, wanted, &ExrLayer::name);
        if (found == layers.end()) {
            throw FileError(path, "has no layer " + wanted + "; it has:" + namesUpTo(5));
        }
        return *found;
    }
    if (layers.empty() || layers[0].rank == 5) {
        throw FileError(path, "has no channel but alpha");
    }
    if (layers.size() > 1 && layers[1].rank == layers[0].rank && !layers[0].name.empty()) {
        warn(path, "of its layers, " + layers[0].name + " is taken. Choose with " + spell("layer") + ":" +
                       namesUpTo(layers[0].rank));
    }
    return layers[0];
}

ImageFile blankWindow(const Imath::Box2i& window, std::size_t channels, float value, const Path& path) {
    requireReadableSize(std::int64_t(window.max.x) - window.min.x + 1,
                        std::int64_t(window.max.y) - window.min.y + 1, path, channels * sizeof(float));
    ImageFile image{window.max.x - window.min.x + 1, window.max.y - window.min.y + 1, channels, 0, {}};
    image.pixels.assign(image.pixelCount() * channels, value);
    return image;
}

ImageFile readChannels(Imf::MultiPartInputFile& file, const ExrLayer& layer, const Path& path) {
    const Imath::Box2i window = file.header(layer.part).dataWindow();
    ImageFile image = blankWindow(window, layer.channels.size(), 0, path);
    const std::size_t stride = image.channels * sizeof(float);
    Imf::FrameBuffer buffer;
    for (std::size_t i = 0; i < image.channels; ++i) {
        if (const Imf::Channel& channel = file.header(layer.part).channels()[layer.channels[i]];
            channel.xSampling != 1 || channel.ySampling != 1) {
            throw FileError(path,
                            "has the subsampled channel " + layer.channels[i] + ", which cannot be read");
        }
        buffer.insert(layer.channels[i], Imf::Slice::Make(Imf::FLOAT, &image.pixels[i], window, stride,
                                                          stride * std::size_t(image.width)));
    }
    Imf::InputPart part(file, layer.part);
    part.setFrameBuffer(buffer);
    part.readPixels(window.min.y, window.max.y);
    return image;
}

/// Luminance, with chroma at half the resolution.
ImageFile readLuminanceChroma(const InputFile& input, const ExrLayer& layer) {
    if (layer.part != 0) {
        throw FileError(input.path(), "has luminance and chroma in a later part, which cannot be read");
    }
    ExrStream stream(input);
    Imf::RgbaInputFile file(stream, layer.name.substr(0, std::max<std::size_t>(layer.name.size(), 2) - 2));
    const Imath::Box2i window = file.dataWindow();
    ImageFile image = blankWindow(window, 3, 0, input.path());
    std::vector<Imf::Rgba> pixels(image.pixelCount());
    file.setFrameBuffer(pixels.data() - window.min.x - std::ptrdiff_t(window.min.y) * image.width, 1,
                        std::size_t(image.width));
    file.readPixels(window.min.y, window.max.y);
    for (std::size_t i = 0; i < pixels.size(); ++i) {
        std::ranges::copy(std::array<float, 3>{pixels[i].r, pixels[i].g, pixels[i].b}, &image.pixels[3 * i]);
    }
    return image;
}

/// The display window is the picture. What the data window lacks of it is black, or a void among heights.
ImageFile inDisplayWindow(ImageFile data, const Imf::Header& header, bool isLight, const Path& path) {
    const Imath::Box2i &shown = header.displayWindow(), &stored = header.dataWindow();
    if (shown == stored) {
        return data;
    }
    ImageFile image =
        blankWindow(shown, data.channels,
                    isLight || data.channels == 3 ? 0 : std::numeric_limits<float>::quiet_NaN(), path);
    for (int y = std::max(shown.min.y, stored.min.y); y <= std::min(shown.max.y, stored.max.y); ++y) {
        for (int x = std::max(shown.min.x, stored.min.x); x <= std::min(shown.max.x, stored.max.x); ++x) {
            std::copy_n(data.at(x - stored.min.x, y - stored.min.y), data.channels,
                        image.at(x - shown.min.x, y - shown.min.y));
        }
    }
    return image;
}

/// OpenEXR's own cube maps turn their faces otherwise than a GPU's. The cube is also turned by a quarter,
/// so that its +z is where a lat-long file of the same scene has it: in the middle of the picture.
ImageFile inGpuOrder(const ImageFile& image, const Path& path) {
    if (image.height != 6 * image.width) {
        throw FileError(path, "says that it is a cube map, and is not six times as high as wide");
    }
    ImageFile turned = image;
    const Imath::Box2i window({0, 0}, {image.width - 1, image.height - 1});
    for (int y = 0; y < image.height; ++y) {
        for (int x = 0; x < image.width; ++x) {
            const glm::vec3 d = gpuCubeDirection(
                y / image.width, (2.0 * glm::dvec2(x, y % image.width) + 1.0) / double(image.width) - 1.0);
            Imf::CubeMapFace face{};
            Imath::V2f place;
            Imf::CubeMap::faceAndPixelPosition({-d.z, d.y, d.x}, window, face, place);
            const Imath::V2f pixel = Imf::CubeMap::pixelPosition(face, window, place);
            std::copy_n(image.at(int(std::lround(pixel.x)), int(std::lround(pixel.y))), image.channels,
                        turned.at(x, y));
        }
    }
    return turned;
}

} // namespace

ImageFile readExr(const InputFile& file, const ReadHints& hints) try {
    const Path& path = file.path();
    ExrStream stream(file);
    Imf::MultiPartInputFile parts(stream);
    const ExrLayer layer = chooseLayer(parts, hints.layer, path);
    const Imf::Header& header = parts.header(layer.part);
    if (header.hasType() && Imf::isDeepData(header.type())) {
        throw FileError(path, "holds deep data, which cannot be read: flatten it");
    }
    if (!parts.partComplete(layer.part)) {
        throw FileError(path, "is cut short: some of its rows are missing");
    }
    const bool hasChroma =
        layer.rank == 3 &&
        header.channels().findChannel(layer.name.substr(0, layer.name.size() - 1) + "RY") != nullptr;
    ImageFile image =
        inDisplayWindow(hasChroma ? readLuminanceChroma(file, layer) : readChannels(parts, layer, path),
                        header, hints.isLight, path);
    if (Imf::hasEnvmap(header) && Imf::envmap(header) == Imf::ENVMAP_CUBE) {
        image = inGpuOrder(image, path);
    }
    if (layer.channels.back() == "Z" && layer.channels.size() == 3) {
        convertPrimaries(image, {{{1, 0}, {0, 1}, {0, 0}, glm::dvec2(1.0 / 3)}}, path);
    } else if (Imf::hasChromaticities(header)) {
        const Imf::Chromaticities& c = Imf::chromaticities(header);
        convertPrimaries(
            image,
            {{{c.red.x, c.red.y}, {c.green.x, c.green.y}, {c.blue.x, c.blue.y}, {c.white.x, c.white.y}}},
            path);
    }
    return tidied(std::move(image), hints, path);
} catch (const Iex::BaseExc& error) {
    throw FileError(file.path(), std::string("is cut short or corrupt: ") + error.what());
}

} // namespace sphermite::toolkit
