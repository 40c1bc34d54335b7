#include "progress.hpp"

#include <unistd.h>

#include <iostream>

namespace sphermite::cli {

Progress::~Progress() {
    if (lineOpen_) {
        std::cerr << "\r\x1b[K";
    }
}

void Progress::report(double share) {
    pass_ += share < last_ ? 1 : 0;
    last_ = share;
    const auto now = std::chrono::steady_clock::now();
    if (now >= due_) {
        lineOpen_ = isatty(STDERR_FILENO) != 0;
        due_ = now + std::chrono::milliseconds(lineOpen_ ? 100 : 1500);
        std::cerr << (lineOpen_ ? "\r\x1b[K" : "") << "sphermite: " << job_
                  << (pass_ > 1 ? ", pass " + std::to_string(pass_) : "") << ": " << int(100 * share) << '%'
                  << (lineOpen_ ? "" : "\n");
    }
}

} // namespace sphermite::cli
