#include "resources.hpp"
#include "support/validated_device.hpp"

#include <chrono>

using namespace sphermite::testing;
using namespace sphermite::vulkan::detail;

TEST_CASE_METHOD(ValidatedDevice,
                 "device timestamps, which GPUs are timed by, lie within the wall clock's interval") {
    const Context& context = *Context::of(device());
    const Buffer buffer(context, 1 << 24, VK_BUFFER_USAGE_TRANSFER_DST_BIT, Memory::Device);
    // The second round reuses the queries.
    for (int round = 0; round < 2; ++round) {
        const auto start = std::chrono::steady_clock::now();
        const double milliseconds = context.submit(
            [&](VkCommandBuffer commands) {
                vkCmdFillBuffer(commands, buffer.handle(), 0, VK_WHOLE_SIZE, 7);
            },
            true);
        CHECK(milliseconds > 0);
        CHECK(milliseconds <=
              std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
    }
}
