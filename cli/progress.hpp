#pragma once

#include <chrono>
#include <string>

namespace sphermite::cli {

/// Shows the finished share of a long job on stderr, and nothing for a short one. A terminal gets one line
/// that is rewritten, and a log gets a line now and then.
class Progress {
public:
    explicit Progress(std::string job) : job_(std::move(job)) {}
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress();

    /// A share below the last starts another pass.
    void report(double share);

private:
    std::string job_;
    std::chrono::steady_clock::time_point due_ =
        std::chrono::steady_clock::now() + std::chrono::milliseconds(400);
    double last_ = 0;
    int pass_ = 1;
    bool lineOpen_ = false;
};

} // namespace sphermite::cli
