#pragma once

#include <sphermite/sh/convention.hpp>

#include <optional>

namespace sphermite::toolkit {

/// What the user says about a file's numbers. It outranks what the file says.
struct ReadHints {
    std::optional<sh::Convention> basis = std::nullopt;
};

} // namespace sphermite::toolkit
