#include "read/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <fstream>
#include <iomanip>

namespace sphermite::toolkit {
namespace {

/// The number after `key` in a file of words, or its first number if the key is empty.
std::optional<double> numberIn(const Path& file, const std::string& key = "") {
    std::ifstream words(file);
    for (std::string word; word != key && words >> word;) {
    }
    double number = 0;
    return words >> number ? std::optional(number) : std::nullopt;
}

/// The names of a version of control groups.
struct GroupFiles {
    const char *mount, *limit, *usage, *statPrefix;
};

/// Every group up to the root may have a limit. A container sees its own group as the root.
double roomInGroups(const Path& root, const GroupFiles& files, const Path& own) {
    double room = HUGE_VAL;
    for (Path group = own.relative_path();; group = group.parent_path()) {
        const Path folder = root / files.mount / group;
        if (const auto limit = numberIn(folder / files.limit)) {
            // Cached files count as used, and give way.
            double used = numberIn(folder / files.usage).value_or(0);
            for (const std::string kind : {"active_file", "inactive_file"}) {
                used -= numberIn(folder / "memory.stat", files.statPrefix + kind).value_or(0);
            }
            room = std::min(room, *limit - std::max(used, 0.0));
        }
        if (group.empty()) {
            return room;
        }
    }
}

std::string gigabytes(double bytes) {
    std::ostringstream text;
    text << std::fixed << std::setprecision(bytes < 1e10 ? 2 : 0) << bytes / 1e9 << " GB";
    return text.str();
}

} // namespace

double availableMemory(const Path& root) {
    const auto kilobytes = numberIn(root / "proc/meminfo", "MemAvailable:");
    double room =
        kilobytes ? 1024 * *kilobytes : double(sysconf(_SC_PHYS_PAGES)) * double(sysconf(_SC_PAGESIZE));
    // Each line is "number:controllers:group". Version 2 names no controller.
    std::ifstream groups(root / "proc/self/cgroup");
    for (std::string number, controllers, group; std::getline(groups, number, ':') &&
                                                 std::getline(groups, controllers, ':') &&
                                                 std::getline(groups, group);) {
        if (controllers.empty()) {
            room = std::min(room,
                            roomInGroups(root, {"sys/fs/cgroup", "memory.max", "memory.current", ""}, group));
        } else if (("," + controllers + ",").find(",memory,") != std::string::npos) {
            room = std::min(room, roomInGroups(root,
                                               {"sys/fs/cgroup/memory", "memory.limit_in_bytes",
                                                "memory.usage_in_bytes", "total_"},
                                               group));
        }
    }
    for (const auto& [resource, used] : {std::pair(RLIMIT_AS, "VmSize:"), {RLIMIT_DATA, "VmData:"}}) {
        if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
            room = std::min(room, double(limit.rlim_cur) -
                                      1024 * numberIn(root / "proc/self/status", used).value_or(0));
        }
    }
    return std::max(room, 0.0);
}

void requireMemory(double bytes, const Path& path, const std::string& what, const std::string& advice) {
    // Asking takes longer than small work does.
    constexpr double small = 1 << 24;
    if (const double room = bytes > small ? availableMemory() : small; bytes > room) {
        throw FileError(path, what + " would take " + gigabytes(bytes) + " of memory, and " +
                                  gigabytes(room) + " are free" + (advice.empty() ? "" : ". " + advice));
    }
}

} // namespace sphermite::toolkit
