#include "read/table_file.hpp"
#include "support/random.hpp"
#include "support/tool.hpp"

#include <sphermite/io/grid_ktx2.hpp>
#include <sphermite/io/ktx2.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

/// Khronos's own tool, of which npm has a build for x86-64.
const std::string ktxFolder = SPHERMITE_PEERS_DIR "/node_modules/ktx2tools/bin/linux";
const std::string ktx = "LD_LIBRARY_PATH='" + ktxFolder + "' '" + ktxFolder + "/ktx' ";

MapFile fixtureMap() {
    return readKtx2(sourceFile("tests/fixtures/v1-cube-f16-mips-rgb.ktx2"));
}

} // namespace

#if defined(__x86_64__)
TEST_CASE_METHOD(Tool, "we read what ktx deflate writes, and ktx validates and reads what we write") {
    const std::string codec = GENERATE("zstd", "zlib");
    const auto [bake, sample] = GENERATE(table<std::string, std::string>(
        {{"--terrain asteroid --resolution 10 --mips", "--level 1.5 --directions"},
         {"box.obj --layout sdf --resolution 6", "--points"}}));
    scratch_.write("box.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n");
    scratch_.write("at.txt", "0.1 0.2 0.3\n-1 0.5 0\n");
    run("bake " + bake + " -o plain.ktx2");
    run("bake " + bake + " --compress " + codec + " -o ours.ktx2");
    must(ktx + "deflate --" + codec + " 5 plain.ktx2 theirs.ktx2");
    const std::string expected = run("sample plain.ktx2 " + sample + " at.txt").out;
    CHECK(run("sample theirs.ktx2 " + sample + " at.txt").out == expected);
    CHECK(run("sample ours.ktx2 " + sample + " at.txt").out == expected);
    CHECK(readFile(scratch_ / "ours.ktx2").size() < readFile(scratch_ / "plain.ktx2").size());
    must(ktx + "validate ours.ktx2");
    must(ktx + "extract --raw ours.ktx2 ours.raw && " + ktx +
         "extract --raw plain.ktx2 plain.raw && cmp ours.raw plain.raw");
}
#endif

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
