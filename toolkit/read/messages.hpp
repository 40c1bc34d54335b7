// The toolkit prints nothing. What it has to say goes to a listener that its caller installs.
#pragma once

#include "options/errors.hpp"

#include <sphermite/detail/parallel.hpp>

namespace sphermite::toolkit {

/// This base ignores everything. Any of its functions may throw, to cancel the work.
class Listener {
public:
    virtual ~Listener() = default;

    /// What was assumed or done.
    virtual void note(const std::string& /*message*/) {}
    /// Something that may make the result wrong.
    virtual void warn(const std::string& /*message*/) {}
    /// The finished share of a long job. A share below the last starts another pass.
    virtual void progress(const std::string& /*job*/, double /*share*/) {}
    virtual void finish() noexcept {}
};

/// While it lives, this thread's messages go to a listener.
class Listening {
public:
    explicit Listening(Listener& listener) noexcept;
    Listening(const Listening&) = delete;
    Listening& operator=(const Listening&) = delete;
    ~Listening();

private:
    Listener* outer_;
};

Listener& currentListener() noexcept;

inline void note(const std::string& message) {
    currentListener().note(message);
}

inline void warn(const Path& file, const std::string& message) {
    currentListener().warn(file.string() + ": " + message);
}

/// One long job.
class Progress {
public:
    explicit Progress(std::string job) : job_(std::move(job)) {}
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress() { listener_->finish(); }

    void report(double share) const {
        detail::checkpoint();
        listener_->progress(job_, share);
    }

private:
    std::string job_;
    Listener* listener_ = &currentListener();
};

} // namespace sphermite::toolkit
