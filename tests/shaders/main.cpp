// The C++ side of test_twins.py.
//
//     shader-cases                                       prints all groups of cases as JSON
//     shader-cases SHADER.spv NUMBERS COUNT > RESULTS    runs COUNT invocations on Vulkan
#include "cases.hpp"
#include "program.hpp"

#include <fstream>
#include <iostream>

namespace {

using namespace sphermite::testing;

void printCases() {
    nlohmann::json all;
    for (const auto& [name, add] : {std::pair<const char*, void (*)(CaseGroup&)>("cube parts", addCubeParts),
                                    {"cube lookups", addCubeLookups},
                                    {"octahedra", addOctahedra},
                                    {"fibonacci", addFibonacci},
                                    {"splines", addSplines},
                                    {"harmonics", addHarmonics},
                                    {"probes", addProbes},
                                    {"rays", addRays},
                                    {"grids", addGrids},
                                    {"grid rays", addGridRays},
                                    {"bakes", addBakes}}) {
        CaseGroup group;
        add(group);
        all[name] = group.toJson();
    }
    std::cout << all;
}

std::vector<std::uint32_t> readWords(const char* path) {
    std::vector<std::uint32_t> words(std::filesystem::file_size(path) / 4);
    std::ifstream(path, std::ios::binary)
        .read(reinterpret_cast<char*>(words.data()), std::streamsize(4 * words.size()));
    return words;
}

/// The shader has 64 invocations in a group, and writes a vec4 for each.
void printResults(const std::vector<std::uint32_t>& code, const std::vector<std::uint32_t>& numbers,
                  std::uint32_t count) {
    using namespace sphermite::vulkan::detail;
    const sphermite::vulkan::Device device({.onValidationMessage = [](const std::string& message) {
        std::cerr << "validation: " << message << '\n';
    }});
    const Context& context = *Context::of(device);
    const Buffer given =
        Buffer::upload(context, std::as_bytes(std::span(numbers)), VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
    const Buffer results(context, count * sizeof(glm::vec4), VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
                         Memory::Download);
    const ComputeProgram program(context, code, {}, 2);
    const DescriptorSet set = program.makeSet({given, results});
    context.submit([&](VkCommandBuffer commands) { program.dispatch(commands, set, {}, count / 64); });
    std::cout.write(results.mapped<char>().data(), std::streamsize(count * sizeof(glm::vec4)));
}

} // namespace

int main(int argc, char** argv) try {
    if (argc == 4) {
        printResults(readWords(argv[1]), readWords(argv[2]), std::uint32_t(std::stoul(argv[3])));
    } else {
        printCases();
    }
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
