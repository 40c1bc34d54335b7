#include "spirv_edits.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <optional>
#include <set>

namespace sphermite::vulkan::detail {
namespace {

constexpr std::size_t headerWords = 5;

/// The numbers are those of the SPIR-V specification.
enum class Op : std::uint16_t {
    Name = 5,
    EntryPoint = 15,
    ExecutionMode = 16,
    TypeBool = 20,
    TypeInt = 21,
    True = 41,
    False = 42,
    Constant = 43,
    Composite = 44,
    SpecTrue = 48,
    SpecFalse = 49,
    SpecConstant = 50,
    SpecComposite = 51,
    SpecOperation = 52,
    Variable = 59,
    Store = 62,
    Decorate = 71,
    Add = 128,
    Subtract = 130,
    Multiply = 132,
    Or = 166,
    And = 167,
    Not = 168,
    Select = 169,
    Equal = 170,
    NotEqual = 171,
    Greater = 173,
    Less = 177
};

constexpr std::uint32_t depthReplacing = 12, depthGreater = 14, depthLess = 15;

constexpr std::uint32_t firstWord(Op op, std::size_t length) {
    return std::uint32_t(length) << 16 | std::uint32_t(op);
}

/// Nothing for an operation that our shaders do not use, which is then left to the driver.
std::optional<std::int32_t> evaluate(Op op, const std::vector<std::int32_t>& in) {
    switch (op) {
    case Op::Add:
        return in[0] + in[1];
    case Op::Subtract:
        return in[0] - in[1];
    case Op::Multiply:
        return in[0] * in[1];
    case Op::Or:
        return in[0] | in[1];
    case Op::And:
        return in[0] & in[1];
    case Op::Not:
        return 1 - in[0];
    case Op::Select:
        return in[0] != 0 ? in[1] : in[2];
    case Op::Equal:
        return in[0] == in[1];
    case Op::NotEqual:
        return in[0] != in[1];
    case Op::Greater:
        return in[0] > in[1];
    case Op::Less:
        return in[0] < in[1];
    default:
        return std::nullopt;
    }
}

class ConstantFolder {
public:
    explicit ConstantFolder(const Constants& constants) : given_(constants) {}

    /// Appends the instruction, or what replaces it.
    void rewrite(Spirv words, std::vector<std::uint32_t>& out) {
        constexpr std::uint32_t specId = 1;
        const auto op = Op(words[0] & 0xFFFF);
        if (op == Op::Decorate && words[2] == specId && words[3] < given_.size()) {
            values_[words[1]] = given_[words[3]];
            return;
        }
        if (op == Op::TypeBool) {
            boolType_ = words[1];
        }
        if (op == Op::TypeInt && words[2] == 32) {
            intTypes_.insert(words[1]);
        }
        const std::optional<std::int32_t> value = valueOf(op, words);
        if (!value) {
            const bool isPlain = op == Op::SpecComposite && knowsAll(words.subspan(3));
            out.push_back(isPlain ? firstWord(Op::Composite, words.size()) : words[0]);
            out.insert(out.end(), words.begin() + 1, words.end());
        } else if (words[1] == boolType_) {
            values_[words[2]] = *value != 0 ? 1 : 0;
            out.insert(out.end(), {firstWord(*value != 0 ? Op::True : Op::False, 3), words[1], words[2]});
        } else {
            values_[words[2]] = *value;
            out.insert(out.end(), {firstWord(Op::Constant, 4), words[1], words[2], std::uint32_t(*value)});
        }
    }

private:
    bool knowsAll(Spirv ids) const {
        return std::ranges::all_of(ids, [&](std::uint32_t id) { return values_.contains(id); });
    }

    /// If the instruction defines a known scalar. Its words are the opcode, the type, the id and the
    /// operands.
    std::optional<std::int32_t> valueOf(Op op, Spirv words) const {
        if (op == Op::True || op == Op::False) {
            return op == Op::True;
        }
        if (op == Op::Constant && intTypes_.contains(words[1])) {
            return std::int32_t(words[3]);
        }
        if ((op == Op::SpecTrue || op == Op::SpecFalse || op == Op::SpecConstant) &&
            values_.contains(words[2])) {
            return values_.at(words[2]);
        }
        if (op != Op::SpecOperation || !knowsAll(words.subspan(4))) {
            return std::nullopt;
        }
        std::vector<std::int32_t> operands;
        for (const std::uint32_t id : words.subspan(4)) {
            operands.push_back(values_.at(id));
        }
        return evaluate(Op(words[3]), operands);
    }

    const Constants& given_;
    std::map<std::uint32_t, std::int32_t> values_;
    std::set<std::uint32_t> intTypes_;
    std::uint32_t boolType_ = 0;
};

/// The id of gl_FragDepth, or 0.
std::uint32_t findDepthOutput(Spirv code) {
    constexpr std::uint32_t builtIn = 11, fragDepth = 22;
    for (std::size_t at = headerWords; at < code.size(); at += code[at] >> 16) {
        if (code[at] == firstWord(Op::Decorate, 4) && code[at + 2] == builtIn && code[at + 3] == fragDepth) {
            return code[at + 1];
        }
    }
    return 0;
}

} // namespace

std::vector<std::uint32_t> withPlainConstants(Spirv code, const Constants& constants) {
    std::vector<std::uint32_t> words(code.begin(), code.begin() + headerWords);
    ConstantFolder folder(constants);
    for (std::size_t at = headerWords; at < code.size(); at += code[at] >> 16) {
        folder.rewrite(code.subspan(at, code[at] >> 16), words);
    }
    return words;
}

std::vector<std::uint32_t> withDepthPromise(Spirv code, bool reversed) {
    std::vector<std::uint32_t> words(code.begin(), code.end());
    for (std::size_t at = headerWords; reversed && at < words.size(); at += words[at] >> 16) {
        if (words[at] == firstWord(Op::ExecutionMode, 3) && words[at + 2] == depthGreater) {
            words[at + 2] = depthLess;
        }
    }
    return words;
}

std::vector<std::uint32_t> withoutDepthOutput(Spirv code) {
    const std::uint32_t depth = findDepthOutput(code);
    std::vector<std::uint32_t> kept(code.begin(), code.begin() + headerWords);
    for (std::size_t at = headerWords; at < code.size(); at += code[at] >> 16) {
        const Spirv words = code.subspan(at, code[at] >> 16);
        const auto op = Op(words[0] & 0xFFFF);
        const bool concernsDepth =
            ((op == Op::Name || op == Op::Decorate || op == Op::Store) && words[1] == depth) ||
            (op == Op::Variable && words[2] == depth) ||
            (op == Op::ExecutionMode && (words[2] == depthReplacing || words[2] == depthGreater));
        if (op == Op::EntryPoint) {
            // The inputs and outputs follow the model, the function's id and the two words of "main".
            constexpr std::size_t fixedWords = 5;
            const std::size_t start = kept.size();
            kept.insert(kept.end(), words.begin(), words.begin() + fixedWords);
            std::ranges::remove_copy(words.subspan(fixedWords), std::back_inserter(kept), depth);
            kept[start] = firstWord(op, kept.size() - start);
        } else if (!concernsDepth) {
            kept.insert(kept.end(), words.begin(), words.end());
        }
    }
    return kept;
}

} // namespace sphermite::vulkan::detail
