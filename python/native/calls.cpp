#include "calls.hpp"

#include <chrono>

namespace sphermite::python {
namespace {

class PythonListener final : public Listener {
public:
    void note(const std::string& message) override { keep(false, message); }
    void warn(const std::string& message) override { keep(true, message); }

    void progress(const std::string& /*job*/, double /*share*/) override {
        // Taking the GIL from a busy thread costs 5 ms.
        if (const auto now = std::chrono::steady_clock::now();
            now > lastLook_ + std::chrono::milliseconds(100)) {
            lastLook_ = now;
            const py::gil_scoped_acquire held;
            if (PyErr_CheckSignals() != 0) {
                throw py::error_already_set();
            }
        }
    }

    void deliver() const {
        for (const auto& [isWarning, message] : messages_) {
            py::module_::import("sphermite._calls").attr("deliver")(isWarning, py::bytes(message));
        }
    }

private:
    void keep(bool isWarning, const std::string& message) {
        const std::scoped_lock lock(mutex_);
        messages_.emplace_back(isWarning, message);
    }

    std::mutex mutex_;
    std::vector<std::pair<bool, std::string>> messages_;
    std::chrono::steady_clock::time_point lastLook_ = std::chrono::steady_clock::now();
};

} // namespace

void runReleased(const std::function<void()>& work) {
    PythonListener listener;
    {
        const Listening listening(listener);
        const py::gil_scoped_release released;
        work();
    }
    listener.deliver();
}

} // namespace sphermite::python
