#include "read/memory.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"

#include <fstream>

namespace {

/// What `availableMemory` makes of a system with these files, and 1,024,000 bytes free.
double memoryWith(std::initializer_list<std::pair<std::string, std::string>> files) {
    const sphermite::testing::Scratch scratch;
    const std::filesystem::path root = scratch.write("root", "").parent_path();
    const auto write = [&](const std::string& name, const std::string& text) {
        std::filesystem::create_directories((root / name).parent_path());
        std::ofstream(root / name) << text;
    };
    write("proc/meminfo", "MemTotal: 9000 kB\nMemAvailable: 1000 kB\n");
    for (const auto& [name, text] : files) {
        write(name, text);
    }
    return sphermite::toolkit::availableMemory(root);
}

} // namespace

TEST_CASE("the memory at hand is the least that the system and any control group above us leave") {
    CHECK(memoryWith({}) == 1024000);
    CHECK(memoryWith({{"proc/self/cgroup", "0::/job/step\n"},
                      {"sys/fs/cgroup/job/step/memory.max", "max\n"},
                      {"sys/fs/cgroup/job/memory.max", "5000\n"},
                      {"sys/fs/cgroup/job/memory.current", "3000\n"},
                      {"sys/fs/cgroup/job/memory.stat", "inactive_file 700\nactive_file 300\n"}}) == 3000);
    CHECK(memoryWith({{"proc/self/cgroup", "5:cpu:/other\n4:memory:/docker/1\n"},
                      {"sys/fs/cgroup/memory/memory.limit_in_bytes", "8000\n"},
                      {"sys/fs/cgroup/memory/memory.usage_in_bytes", "1000\n"}}) == 7000);
}
