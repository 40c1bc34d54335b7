#include "console.hpp"

#include <unistd.h>

#include <iostream>

namespace sphermite::cli {

void Console::note(const std::string& message) {
    std::cerr << (lineOpen_ ? "\r\x1b[K" : "") + ("sphermite: " + message + '\n');
}

void Console::finish() noexcept {
    std::cerr << (lineOpen_ ? "\r\x1b[K" : "");
    *this = {};
}

void Console::progress(const std::string& job, double share) {
    pass_ += share < last_ ? 1 : 0;
    last_ = share;
    const auto now = std::chrono::steady_clock::now();
    due_ = due_.value_or(now + std::chrono::milliseconds(400));
    if (now >= *due_) {
        lineOpen_ = isatty(STDERR_FILENO) != 0;
        due_ = now + std::chrono::milliseconds(lineOpen_ ? 100 : 1500);
        std::cerr << (lineOpen_ ? "\r\x1b[K" : "") << "sphermite: " << job
                  << (pass_ > 1 ? ", pass " + std::to_string(pass_) : "") << ": " << int(100 * share) << '%'
                  << (lineOpen_ ? "" : "\n");
    }
}

} // namespace sphermite::cli
