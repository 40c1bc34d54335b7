#include "read/table_file.hpp"
#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/io/grid_ktx2.hpp>
#include <sphermite/io/ktx2.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

MapFile fixtureMap() {
    return readKtx2(sourceFile("tests/fixtures/v1-cube-f16-mips-rgb.ktx2"));
}

} // namespace

TEST_CASE("compressed files of format version 1 open whole, and name the codec that they need") {
    const std::string codec = GENERATE("zstd", "zlib");
    const auto path = sourceFile("tests/fixtures/v1-cube-" + codec + ".ktx2");
    CHECK(readKtx2(path, toolkit::withAllCodecs()).levels == fixtureMap().levels);
    CHECK_THROWS_WITH(readKtx2(path), mentions(codec + "Codec()"));
}

TEST_CASE("a level of many megabytes comes back from each codec") {
    const WriteOptions options = toolkit::compressedWith(GENERATE("zstd", "zlib"));
    std::vector<std::byte> plain(5 << 20);
    Random random;
    for (std::size_t i = 0; i < plain.size(); i += 97) {
        plain[i] = std::byte(random.index(256));
    }
    const std::vector<std::byte> packed = options.codec->compress(plain, 1);
    CHECK((options.codec->expand(packed, plain.size()) == plain));
    CHECK(options.codec->expand(packed, plain.size() - 2).empty());
    CHECK(options.codec->expand(std::span(packed).first(packed.size() - 1), plain.size()).empty());
    // A header that claims a terabyte costs no more than the data.
    CHECK(options.codec->expand(packed, std::size_t(1) << 40).size() == plain.size());
}

TEST_CASE("damage to a compressed level is refused or harmless") {
    const MapFile file = fixtureMap();
    const std::vector<std::byte> good = encodeKtx2(file, toolkit::compressedWith(GENERATE("zstd", "zlib")));
    int refused = 0;
    for (std::size_t offset = good.size() / 2; offset < good.size(); offset += 13) {
        std::vector<std::byte> bytes = good;
        bytes[offset] ^= std::byte(0x10);
        try {
            const MapFile read = decodeKtx2(bytes, toolkit::withAllCodecs());
            REQUIRE((read.levels == file.levels));
        } catch (const FileError&) {
            ++refused;
        }
    }
    CHECK(refused > 10);
}
