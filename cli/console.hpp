#pragma once

#include "read/messages.hpp"

#include <chrono>

namespace sphermite::cli {

/// Writes the toolkit's messages to stderr. A short job shows no progress. For a long one a terminal gets one
/// line that is rewritten, and a log gets a line now and then.
class Console final : public toolkit::Listener {
public:
    void note(const std::string& message) override;
    void warn(const std::string& message) override { note("warning: " + message); }
    void progress(const std::string& job, double share) override;
    void finish() noexcept override;

private:
    std::optional<std::chrono::steady_clock::time_point> due_;
    double last_ = 0;
    int pass_ = 1;
    bool lineOpen_ = false;
};

} // namespace sphermite::cli
