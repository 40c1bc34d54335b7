#include "support/catch.hpp"
#include "support/scratch.hpp"

#include "make/map_bake.hpp"

#include <sys/stat.h>

#include <future>

using namespace sphermite;
using namespace sphermite::testing;
using toolkit::Content;

namespace {

struct Recorder : toolkit::Listener {
    std::string heard;
    void note(const std::string& message) override { heard += message; }
};

} // namespace

TEST_CASE("a file holds what it declares, and else what its name says") {
    CHECK(toolkit::contentOf({"a.txt", "mrtrix image\n"}) == Content::Volume);
    CHECK(toolkit::contentOf({"a.hdr", "#?RADIANCE\n"}) == Content::Image);
    CHECK(toolkit::contentOf({"a.hdr", "\x5c\x01"}) == Content::Volume);
    CHECK(toolkit::contentOf({"a.png", "\xabKTX 20"}) == Content::Table);
    CHECK(toolkit::contentOf({"A.OBJ", "v 0 0 0"}) == Content::Mesh);
    CHECK(toolkit::contentOf({"a", "1"}) == Content::Sh);
}

TEST_CASE("a bake opens its input once, so a pipe serves, and its notes go to the caller") {
    const Scratch scratch;
    REQUIRE(mkfifo((scratch / "pipe").c_str(), 0600) == 0);
    const auto writer = std::async(std::launch::async, [&] { scratch.write("pipe", "0 0 5 0\n1 0 0 0\n"); });
    Recorder recorder;
    const toolkit::Listening listening(recorder);
    toolkit::TableRequest request;
    request.input.from.file = scratch / "pipe";
    const auto map = toolkit::openAnyMap(std::get<MapFile>(toolkit::bakeTable(request).file), "map");
    CHECK(std::abs(map->sampleAtLevel({1, 2, 3}, 0, 0).value - 5) < 1e-5);
    CHECK_THAT(recorder.heard, mentions("geodesy"));
}

TEST_CASE("data in memory bakes as a file does") {
    toolkit::ImageFile image{8, 4, 1, 0, std::vector<float>(32, 7)};
    toolkit::TableRequest request;
    request.input.from = {"an array", std::make_shared<const toolkit::Data>(std::move(image))};
    const auto map = toolkit::openAnyMap(std::get<MapFile>(toolkit::bakeTable(request).file), "map");
    CHECK(std::abs(map->sampleAtLevel({1, 2, 3}, 0, 0).value - 7) < 1e-5);
}
