#include "commands.hpp"

#include <sphermite/detail/huge_pages.hpp>

#include <cstdlib>

#if defined(__GLIBC__)
#include <malloc.h>
#endif

namespace {

/// A picture passes through several buffers of some megabytes on its way to a file. By default glibc maps
/// each anew, and their page faults are a sixth of a short run. This lets them share a heap that starts with
/// huge pages.
void prepareHeap() {
#if defined(__GLIBC__)
    constexpr int largestOnHeap = 32 << 20;
    mallopt(M_MMAP_THRESHOLD, largestOnHeap);
    mallopt(M_TRIM_THRESHOLD, 2 * largestOnHeap);
    constexpr std::size_t size = largestOnHeap - (1 << 20);
    void* room = std::malloc(size);
    if (room != nullptr) {
        sphermite::detail::preferHugePages(room, size);
    }
    std::free(room);
#endif
}

} // namespace

int main(int argc, char** argv) {
    prepareHeap();
    using namespace sphermite::cli;
    return runCommandLine(argc, argv,
                          {glyphsCommand(), bakeCommand(), renderCommand(), viewCommand(), sampleCommand(),
                           infoCommand(), probeCommand(), shadersCommand()});
}
