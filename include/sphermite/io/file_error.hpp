#pragma once

#include <sphermite/detail/hide_macros.inc>

#include <stdexcept>

namespace sphermite {

/// A file that cannot be read or written, with the cause.
class FileError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
