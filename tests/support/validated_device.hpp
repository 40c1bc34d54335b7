#pragma once

#include "support/catch.hpp"

#include <sphermite/vulkan/device.hpp>

#include <optional>

namespace sphermite::testing {

/// A Catch2 fixture. The test fails on any message of the validation layer, up to the device's destruction.
class ValidatedDevice {
public:
    ValidatedDevice() = default;
    ValidatedDevice(const ValidatedDevice&) = delete;
    ValidatedDevice& operator=(const ValidatedDevice&) = delete;

    // NOLINTNEXTLINE(bugprone-exception-escape): CHECK reports, and does not throw.
    ~ValidatedDevice() {
        device_.reset();
        INFO(messages_);
        CHECK(messages_.empty());
    }

    const vulkan::Device& device() const { return *device_; }

protected:
    std::string messages_;

private:
    std::unique_ptr<vulkan::Device> device_ = std::make_unique<vulkan::Device>(vulkan::DeviceOptions{
        .onValidationMessage = [this](const std::string& message) { messages_ += message + '\n'; }});
};

} // namespace sphermite::testing
