#include "read/image_file.hpp"

#include <IexBaseExc.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>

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

bool declaresExr(std::string_view start) {
    return start.starts_with("\x76\x2f\x31\x01");
}

ImageFile readExr(const InputFile& input, const ReadHints& /*hints*/) {
    const Path& path = input.path();
    try {
        ExrStream stream(input);
        Imf::InputFile file(stream);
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
        return tidied(std::move(image), path);
    } catch (const Iex::BaseExc& error) {
        throw FileError(path, std::string("is cut short or corrupt: ") + error.what());
    }
}

} // namespace sphermite::toolkit
