#include "support/catch.hpp"
#include "support/random.hpp"

#include "support/scratch.hpp"
#include <sphermite/bake/mips.hpp>
#include <sphermite/filter/bicubic.hpp>
#include <sphermite/io/ktx2.hpp>
#include <sphermite/layout/padded_cube.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

/// What the stored fixtures hold.
glm::dvec3 colors(const glm::dvec3& d) {
    return {1737 + 10 * d.x, d.y * d.z, 0.5};
}

std::vector<std::byte> smallFile() {
    return encodeKtx2(toFile(buildMips(bake<Cube, Hermite, Half>(colors, 3))));
}

void overwrite(std::vector<std::byte>& bytes, std::size_t offset, std::uint32_t number) {
    std::memcpy(&bytes[offset], &number, sizeof number);
}

void replaceValue(std::vector<std::byte>& bytes, std::string_view key, char first) {
    const std::string_view text(reinterpret_cast<const char*>(bytes.data()), bytes.size());
    bytes.at(text.find(key) + key.size() + 1) = std::byte(first);
}

} // namespace

TEST_CASE("a file keeps every bit, level, channel and attribute") {
    const Scratch scratch;
    const auto chain = buildMips(bake<Cube, Hermite, Half>(colors, 9));
    MapFile file = toFile(chain);
    file.attributes = {
        {"title", "Mond \xc3\xbc \"q\"\n<b>"}, {"empty", ""}, {"zero", std::string("a\0b", 3)}};
    writeKtx2(scratch / "map.ktx2", file);
    CHECK(scratch.fileCount() == 1);
    const MapFile read = readKtx2(scratch / "map.ktx2");
    CHECK((read.levels == file.levels && read.attributes == file.attributes &&
           read.encodings == file.encodings));
    const glm::vec3 d(3, -1, 2);
    CHECK(difference(toMipChain<Cube, Hermite, Half>(read).sample(d, 1.5F, 1), chain.sample(d, 1.5F, 1)) ==
          0);
    CHECK(difference(toMap<Cube>(read).sample(d), chain.sample(d, 0)) == 0);
    CHECK_THROWS_WITH(toMap<PaddedCube>(read), mentions("holds a hermite cube"));

    const auto plain = bake<PaddedCube, Bicubic>(Random().expansion(2, Symmetry::Even), 5);
    CHECK(difference(toMap<PaddedCube, Bicubic>(decodeKtx2(encodeKtx2(toFile(plain)))).sample(d),
                     plain.sample(d)) == 0);
}

TEST_CASE("files of format version 1 open whole") {
    const MapFile file = readKtx2(sourceFile("tests/fixtures/v1-cube-f16-mips-rgb.ktx2"));
    const auto chain = toMipChain<Cube, Hermite, Half>(file);
    CHECK((chain.levels().size() == 2 && file.attributes.at("title") == "fixture"));
    const auto even = toMap<PaddedCube>(readKtx2(sourceFile("tests/fixtures/v1-padded-cube-f32-even.ktx2")));
    for (const glm::dvec3& d : Random().directions(100)) {
        const auto [red, green, blue] = chain.levels()[0].sampleChannels<3>(d);
        CHECK(glm::length((glm::dvec3(red.value, green.value, blue.value) - colors(d)) /
                          glm::dvec3(10, 1, 1)) < 5e-3);
        CHECK(std::abs(chain.sample(d, 1).value - colors(d).x) < 1);
        CHECK(std::abs(even.value(d) - d.y * d.z) < 5e-3);
    }
}

TEST_CASE("a cut, corrupt, newer or oversized file gets its cause") {
    std::vector<std::byte> bytes = smallFile();
    SECTION("cut anywhere") {
        for (std::size_t size = 1; size < bytes.size(); size += 7) {
            REQUIRE_THROWS_WITH(decodeKtx2(std::span(bytes).first(size)), mentions("cut short"));
        }
    }
    SECTION("a flipped texel") {
        bytes[bytes.size() - 40] ^= std::byte(1);
        CHECK_THROWS_WITH(decodeKtx2(bytes), mentions("checksum"));
    }
    SECTION("newer") {
        replaceValue(bytes, "sphermite.version", '2');
        CHECK_THROWS_WITH(decodeKtx2(bytes), mentions("newer"));
    }
    SECTION("a resolution that the texture does not have") {
        replaceValue(bytes, "sphermite.resolution", '9');
        CHECK_THROWS_WITH(toMap<Cube>(decodeKtx2(bytes)), mentions("does not fit"));
    }
    SECTION("oversized") {
        CHECK_THROWS_WITH(decodeKtx2(bytes, 100), mentions("too large"));
        overwrite(bytes, 20, GENERATE(60000U, 0xffffffffU));
        overwrite(bytes, 24, 60000);
        CHECK_THROWS_WITH(decodeKtx2(bytes), mentions("too large"));
    }
    SECTION("someone else's texture") {
        overwrite(bytes, 60, 0);
        CHECK_THROWS_WITH(decodeKtx2(bytes), mentions("no Sphermite map"));
    }
    SECTION("missing") {
        CHECK_THROWS_WITH(readKtx2("absent.ktx2"), mentions("absent.ktx2: cannot be opened"));
    }
}

TEST_CASE("damage to any header byte is refused or harmless") {
    const std::vector<std::byte> good = smallFile();
    const auto expected = toMap<Cube>(decodeKtx2(good)).sample(glm::vec3(1, 2, 3));
    Random random;
    for (std::size_t offset = 0; offset < 640; ++offset) {
        std::vector<std::byte> bytes = good;
        bytes[offset] = std::byte(random.index(256));
        try {
            const auto chain = toMipChain<Cube>(decodeKtx2(bytes));
            REQUIRE(difference(chain.sample(glm::vec3(1, 2, 3), 0), expected) == 0);
        } catch (const FileError& error) {
            REQUIRE(std::string_view(error.what()).size() > 5);
        }
    }
}

TEST_CASE("a failed write leaves the old file") {
    const Scratch scratch;
    const auto path = scratch.write("map.ktx2", "old");
    MapFile broken = decodeKtx2(smallFile());
    broken.levels[0].pop_back();
    CHECK_THROWS_AS(writeKtx2(path, broken), std::invalid_argument);
    CHECK((readFile(path) == "old" && scratch.fileCount() == 1));
    CHECK_THROWS_WITH(writeKtx2(scratch / "no/map.ktx2", decodeKtx2(smallFile())),
                      mentions("no/map.ktx2: cannot be written"));
}
