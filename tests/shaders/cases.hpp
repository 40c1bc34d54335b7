// A case is an expression in GLSL, and what its C++ twins give. test_twins.py runs each in every language.
#pragma once

#include "support/random.hpp"

#include <nlohmann/json.hpp>
#include <sphermite/sphermite.hpp>

namespace sphermite::testing {

/// An expression may use these names. `d` and `e` are unit vectors, and `t` and `u` lie between 0 and 1.
struct Query {
    glm::vec3 d;
    float t;
    glm::vec3 e;
    float u;
};

inline glm::vec4 ofSample(const Sample<float>& sample) {
    return {sample.value, sample.gradient};
}

/// Replaces each "{}" in turn with a number, as GLSL writes it.
template <class... Numbers>
std::string glsl(std::string text, const Numbers&... numbers) {
    (text.replace(text.find("{}"), 2, nlohmann::json(numbers).dump()), ...);
    return text;
}

/// Cases that share a shader, its queries and its buffer.
class CaseGroup {
public:
    CaseGroup() {
        Random random;
        for (Query& query : queries) {
            query = {random.direction(), float(random.uniform()), random.direction(),
                     float(random.uniform())};
        }
    }

    /// Returns the table's `map`, as fetches.glsl reads it.
    int store(const TableShape& shape, const float* numbers) {
        const int map = int(numbers_.size());
        numbers_.insert(numbers_.end(), {float(shape.width), float(shape.height), float(shape.layers),
                                         float(shape.components)});
        numbers_.insert(numbers_.end(), numbers, numbers + shape.numberCount());
        return map;
    }

    template <class AnyMap>
    int store(const AnyMap& map) {
        return store(map.shape(), map.numbers().data());
    }

    /// `expression` gives a vec4. Each component must agree to `tolerance` of its range, with 0 taken in, and
    /// be NaN where the twin's is.
    void add(const std::string& expression, const std::function<glm::vec4(const Query&)>& twin,
             double tolerance = 1e-5) {
        std::vector<float> expected;
        for (const Query& query : queries) {
            const glm::vec4 result = twin(query);
            expected.insert(expected.end(), {result.x, result.y, result.z, result.w});
        }
        cases_.push_back({{"expression", expression}, {"expected", expected}, {"tolerance", tolerance}});
    }

    /// Every component must be NaN.
    void refuse(const std::string& expression) { cases_.push_back({{"expression", expression}}); }

    /// Every component must be NaN where "BAD" stands for a direction that is zero, or has a NaN.
    void refuseBadDirections(std::string expression) {
        refuse(expression.replace(expression.find("BAD"), 3, "badDirection(d, t)"));
    }

    /// `call` gives a sample, and ends with the direction `d`. Its length must not matter, and a bad one must
    /// give NaN. One call tests all of that, since each takes long to compile.
    void addLookup(const std::string& call, const std::function<glm::vec4(const Query&)>& twin) {
        // Powers of two, so that no digit of the direction changes.
        add("ofSample(" + call.substr(0, call.size() - 2) +
                "u > 0.95 ? badDirection(d, t) : d * (u < 0.1 ? 1.2676506e30 : u < 0.2 ? 7.8886091e-31 : "
                "1.0)))",
            [&](const Query& q) { return q.u > 0.95F ? glm::vec4(std::nanf("")) : twin(q); });
    }

    nlohmann::json toJson() const {
        const float* first = &queries.front().d.x;
        return {{"numbers", numbers_},
                {"queries", std::vector(first, first + 8 * queries.size())},
                {"cases", cases_}};
    }

    /// Change them only before the first case.
    std::vector<Query> queries = std::vector<Query>(512);

private:
    std::vector<float> numbers_;
    nlohmann::json cases_;
};

void addCubeParts(CaseGroup& group);
void addCubeLookups(CaseGroup& group);
void addOctahedra(CaseGroup& group);
void addFibonacci(CaseGroup& group);
void addSplines(CaseGroup& group);
void addHarmonics(CaseGroup& group);
void addProbes(CaseGroup& group);
void addRays(CaseGroup& group);
void addGrids(CaseGroup& group);
void addGridRays(CaseGroup& group);
void addBakes(CaseGroup& group);

} // namespace sphermite::testing
