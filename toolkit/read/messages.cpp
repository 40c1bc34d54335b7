#include "read/messages.hpp"

#include <utility>

namespace sphermite::toolkit {
namespace {

Listener deafListener;
thread_local Listener* threadsListener = &deafListener;

} // namespace

Listening::Listening(Listener& listener) noexcept : outer_(std::exchange(threadsListener, &listener)) {}

Listening::~Listening() {
    threadsListener = outer_;
}

Listener& currentListener() noexcept {
    return *threadsListener;
}

} // namespace sphermite::toolkit
