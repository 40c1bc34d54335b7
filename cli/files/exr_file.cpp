#include "files/image_file.hpp"

#include <IexBaseExc.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputFile.h>

namespace sphermite::cli {
namespace {

/// R, G and B; else Y; else the first that is not alpha, since height maps come under many names.
std::vector<std::string> chooseChannels(const Imf::ChannelList& list, const Path& path) {
    if (list.findChannel("R") != nullptr && list.findChannel("G") != nullptr &&
        list.findChannel("B") != nullptr) {
        return {"R", "G", "B"};
    }
    if (list.findChannel("Y") != nullptr) {
        return {"Y"};
    }
    for (auto channel = list.begin(); channel != list.end(); ++channel) {
        if (const std::string name = channel.name(); name != "A" && !name.ends_with(".A")) {
            return {name};
        }
    }
    throw FileError(path, "has no channel but alpha");
}

} // namespace

ImageFile readExr(const Path& path) {
    try {
        Imf::InputFile file(path.c_str());
        const auto window = file.header().dataWindow();
        requireReadableSize(std::int64_t(window.max.x) - window.min.x + 1,
                            std::int64_t(window.max.y) - window.min.y + 1, path);
        const std::vector<std::string> names = chooseChannels(file.header().channels(), path);
        ImageFile image{
            window.max.x - window.min.x + 1, window.max.y - window.min.y + 1, names.size(), 0, {}};
        image.pixels.resize(std::size_t(image.width) * std::size_t(image.height) * names.size());
        const std::size_t stride = names.size() * sizeof(float);
        Imf::FrameBuffer buffer;
        for (std::size_t channel = 0; channel < names.size(); ++channel) {
            buffer.insert(names[channel], Imf::Slice::Make(Imf::FLOAT, &image.pixels[channel], window, stride,
                                                           stride * std::size_t(image.width)));
        }
        file.setFrameBuffer(buffer);
        file.readPixels(window.min.y, window.max.y);
        return image;
    } catch (const Iex::BaseExc& error) {
        throw FileError(path, std::string("is cut short or corrupt: ") + error.what());
    }
}

} // namespace sphermite::cli
