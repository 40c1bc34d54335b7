#include "make/shader_subset.hpp"

#include "options/syntax.hpp"

#include <set>

namespace sphermite::toolkit {
namespace {

/// A definition with its comment.
struct ShaderBlock {
    std::string text;
    std::set<std::string> defines, uses;
};

/// WGSL has no overloads, and so has "sampleGrid2d" beside "sampleGrid". Here those are one name.
std::string withoutDimension(std::string_view name) {
    return std::string(name.ends_with("2d") ? name.substr(0, name.size() - 2) : name);
}

void noteNames(std::string_view line, ShaderBlock& block) {
    // That is how WGSL declares a function of the user's.
    line.remove_prefix(line.starts_with("// fn ") ? 3 : 0);
    line = line.substr(0, line.find("//"));
    const auto isLetter = [](char c) { return c == '_' || std::isalnum(static_cast<unsigned char>(c)) != 0; };
    const bool declaresConstants = line.starts_with("const ") || line.starts_with("static const ");
    bool mayDefine = !line.empty() && isLetter(line.front());
    for (std::size_t first = 0, end = 0; first < line.size(); first = end + 1) {
        end = std::size_t(std::find_if_not(line.begin() + first, line.end(), isLetter) - line.begin());
        const std::string word = withoutDimension(line.substr(first, end - first));
        const std::string_view before = line.substr(0, first), after = line.substr(end);
        if (declaresConstants ? word.starts_with("sphermite")
                              : mayDefine && (before == "struct " || after.starts_with('('))) {
            block.defines.insert(word);
            mayDefine = false;
        }
        block.uses.insert(word);
    }
}

std::vector<ShaderBlock> blocksOf(std::string_view flatFile) {
    std::vector<ShaderBlock> blocks(1);
    std::istringstream lines{std::string(flatFile)};
    bool followsBlank = false;
    for (std::string line; std::getline(lines, line); followsBlank = line.empty()) {
        if (followsBlank && !line.empty() && line.front() != ' ') {
            blocks.emplace_back();
        }
        blocks.back().text += line + '\n';
        noteNames(line, blocks.back());
    }
    return blocks;
}

/// The fewest letters to add, drop or change, so that `part` is found somewhere in `whole`.
std::size_t editsToFind(const std::string& part, const std::string& whole) {
    std::vector<std::size_t> above(whole.size() + 1), row(above.size());
    for (const char letter : part) {
        row[0] = above[0] + 1;
        for (std::size_t i = 0; i < whole.size(); ++i) {
            row[i + 1] = std::min({row[i] + 1, above[i + 1] + 1, above[i] + (letter == whole[i] ? 0 : 1)});
        }
        std::swap(above, row);
    }
    return std::ranges::min(above);
}

std::string namesNear(const std::string& name, const std::vector<ShaderBlock>& blocks) {
    std::set<std::tuple<std::size_t, std::size_t, std::string>> byDistance;
    for (const ShaderBlock& block : blocks) {
        for (const std::string& other : block.defines) {
            if (!lowerCase(other).starts_with("sphermite")) {
                byDistance.emplace(editsToFind(lowerCase(name), lowerCase(other)), other.size(), other);
            }
        }
    }
    std::string listed;
    for (int count = 0; const auto& [edits, length, other] : byDistance) {
        if (++count <= 5 && edits <= std::get<0>(*byDistance.begin()) + 1) {
            listed += (count > 1 ? ", " : "") + other;
        }
    }
    return listed;
}

} // namespace

std::string shaderSubset(std::string_view flatFile, const std::vector<std::string>& names) {
    const std::vector<ShaderBlock> blocks = blocksOf(flatFile);
    std::set<std::string> needed;
    std::vector<std::string> unknown;
    for (const std::string& name : names) {
        const std::string plain = *needed.insert(withoutDimension(name)).first;
        if (std::ranges::none_of(blocks,
                                 [&](const ShaderBlock& block) { return block.defines.contains(plain); })) {
            unknown.push_back('"' + name + "\" (nearest: " + namesNear(name, blocks) + ")");
        }
    }
    if (!unknown.empty()) {
        throw UsageError("only",
                         spell("only") + ": there is no shader function " + joinWords(unknown, ", nor "));
    }
    // A definition uses only what stands before it.
    std::string kept;
    for (auto block = blocks.rbegin(); block + 1 != blocks.rend(); ++block) {
        if (std::ranges::any_of(block->defines,
                                [&](const std::string& name) { return needed.contains(name); })) {
            needed.insert(block->uses.begin(), block->uses.end());
            kept.insert(0, block->text);
        }
    }
    return blocks.front().text + kept.substr(0, kept.find_last_not_of('\n') + 2);
}

} // namespace sphermite::toolkit
