// The one way in which tests gather errors. `worst = std::max(worst, error)` drops NaN, so a test that uses
// it passes against code that returns nothing else.
#pragma once

#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <stdexcept>

namespace sphermite::testing {

/// By the bits, which -ffast-math cannot assume away.
inline bool isNan(double number) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &number, sizeof bits);
    const volatile std::uint64_t opaque = bits;
    return opaque << 1 > std::uint64_t(0x7ff) << 53;
}

/// The smallest and the largest of some numbers. NaN throws, and so does asking before any number has come.
class Extremes {
public:
    void add(double number) {
        if (isNan(number)) {
            throw std::domain_error("a result is NaN");
        }
        smallest_ = isEmpty_ || number < smallest_ ? number : smallest_;
        largest_ = isEmpty_ || number > largest_ ? number : largest_;
        isEmpty_ = false;
    }

    void add(std::initializer_list<double> numbers) {
        for (const double number : numbers) {
            add(number);
        }
    }

    double smallest() const { return checked(smallest_); }
    double largest() const { return checked(largest_); }
    double range() const { return largest() - smallest(); }

private:
    double checked(double extreme) const {
        if (isEmpty_) {
            throw std::domain_error("nothing was measured");
        }
        return extreme;
    }

    bool isEmpty_ = true;
    double smallest_ = 0;
    double largest_ = 0;
};

template <class Numbers>
Extremes extremesOf(const Numbers& numbers) {
    Extremes extremes;
    for (const auto number : numbers) {
        extremes.add(double(number));
    }
    return extremes;
}

inline double largestOf(std::initializer_list<double> numbers) {
    return extremesOf(numbers).largest();
}

/// The largest difference between two lists of one length.
template <class A, class B = A>
double largestDifference(const A& a, const B& b) {
    if (a.size() != b.size()) {
        throw std::domain_error("the lists differ in length");
    }
    Extremes differences;
    for (std::size_t i = 0; i < a.size(); ++i) {
        differences.add({double(a[i]) - double(b[i]), double(b[i]) - double(a[i])});
    }
    return differences.largest();
}

} // namespace sphermite::testing
