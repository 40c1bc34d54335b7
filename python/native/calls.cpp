#include "calls.hpp"

#include <pthread.h>

#include <atomic>
#include <chrono>
#include <thread>

namespace sphermite::python {
namespace {

using Clock = std::chrono::steady_clock;

/// Python runs signal handlers on this thread alone.
unsigned long mainThread = 0;
std::atomic<int> callsAtWork = 0;
std::atomic<bool> isExiting = false;
/// Of the innermost call on this thread that has let go of the GIL.
thread_local PyThreadState* releasedState = nullptr;

/// Python ends a daemon thread that wants the GIL after the interpreter has shut down, by unwinding its
/// stack. C++ frames do not survive that, so such a thread sleeps here until the process ends. `step` must
/// not throw.
template <class Step>
[[gnu::noinline]] void orSleepForever(const Step& step) {
    struct Sleeper {
        bool isUnwinding = true;
        ~Sleeper() {
            while (isUnwinding) {
                std::this_thread::sleep_for(std::chrono::hours(1));
            }
        }
    } sleeper;
    step();
    sleeper.isUnwinding = false;
}

void stopIfAsked();

void releaseGil() {
    ++callsAtWork;
    releasedState = PyEval_SaveThread();
    detail::threadsCheckpoint = stopIfAsked;
}

void acquireGil() {
    detail::threadsCheckpoint = nullptr;
    --callsAtWork;
    orSleepForever([] { PyEval_RestoreThread(releasedState); });
}

/// Runs `work` between two steps, and takes the second even if it throws.
void between(void (*before)(), const std::function<void()>& work, void (*after)()) {
    std::exception_ptr failure;
    before();
    try {
        work();
    } catch (...) {
        failure = std::current_exception();
    }
    after();
    if (failure) {
        std::rethrow_exception(failure);
    }
}

void stopIfAsked() {
    if (isExiting) {
        throw std::runtime_error("the interpreter is exiting");
    }
    // Taking the GIL from a busy thread costs 5 ms.
    static Clock::time_point nextLook;
    if (PyThread_get_thread_ident() == mainThread && Clock::now() > nextLook) {
        nextLook = Clock::now() + std::chrono::milliseconds(100);
        runHeld([] {
            if (PyErr_CheckSignals() != 0) {
                throw py::error_already_set();
            }
        });
    }
}

/// Daemon threads must be out of our code, and out of the Vulkan driver's, before static objects are
/// destroyed.
void waitForCalls() {
    isExiting = true;
    for (const auto limit = Clock::now() + std::chrono::seconds(10);
         callsAtWork > 0 && Clock::now() < limit;) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
}

void forgetOtherThreads() {
    mainThread = PyThread_get_thread_ident();
    callsAtWork = 0;
}

class PythonListener final : public Listener {
public:
    void note(const std::string& message) override { keep(false, message); }
    void warn(const std::string& message) override { keep(true, message); }

    /// A long job logs a line now and then.
    void progress(const std::string& job, double share) override {
        if (std::this_thread::get_id() == caller_ && Clock::now() > nextReport_) {
            nextReport_ = Clock::now() + std::chrono::seconds(2);
            runHeld([&] { deliver(false, job + ": " + std::to_string(int(100 * share)) + "%"); });
        }
    }

    void deliverKept() const {
        for (const auto& [isWarning, message] : messages_) {
            deliver(isWarning, message);
        }
    }

private:
    static void deliver(bool isWarning, const std::string& message) {
        callPython(py::module_::import("sphermite._calls").attr("deliver"),
                   py::make_tuple(isWarning, py::bytes(message)));
    }

    void keep(bool isWarning, const std::string& message) {
        const std::scoped_lock lock(mutex_);
        messages_.emplace_back(isWarning, message);
    }

    std::mutex mutex_;
    std::vector<std::pair<bool, std::string>> messages_;
    std::thread::id caller_ = std::this_thread::get_id();
    Clock::time_point nextReport_ = Clock::now() + std::chrono::seconds(2);
};

} // namespace

void prepareCalls() {
    mainThread = py::module_::import("threading").attr("main_thread")().attr("ident").cast<unsigned long>();
    pthread_atfork(nullptr, nullptr, forgetOtherThreads);
    Py_AtExit(waitForCalls);
}

void runReleased(const std::function<void()>& work) {
    PythonListener listener;
    const auto listened = [&] {
        const Listening listening(listener);
        work();
    };
    between(releaseGil, listened, acquireGil);
    listener.deliverKept();
}

void runInPieces(std::size_t count, const std::function<void(std::size_t, std::size_t)>& work) {
    constexpr std::size_t piece = 1 << 16;
    runReleased([&] {
        for (std::size_t first = 0; first < count; first += piece) {
            detail::checkpoint();
            work(first, std::min(piece, count - first));
        }
    });
}

void runHeld(const std::function<void()>& work) {
    between(acquireGil, work, releaseGil);
}

py::object callPython(const py::handle& function, const py::tuple& arguments) {
    PyObject* result = nullptr;
    orSleepForever([&] { result = PyObject_Call(function.ptr(), arguments.ptr(), nullptr); });
    if (result == nullptr) {
        throw py::error_already_set();
    }
    return py::reinterpret_steal<py::object>(result);
}

} // namespace sphermite::python
