#include "support/catch.hpp"
#include "support/random.hpp"

#include "support/device_bake.hpp"
#include "support/validated_device.hpp"
#include <sphermite/bake/mips.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

class DeviceBakes : public ValidatedDevice {
protected:
    template <class Layout>
    void compare(DeviceBake& baker, int resolution, const std::vector<BakePass>& passes) const {
        CAPTURE(resolution, Layout::name, passes.back());
        baker.run(passes);
        const Map<Layout> baked(Layout(resolution), baker.numbers(), {Encoding{}});
        const auto onHost = bake<Layout>([&](const glm::dvec3& d) { return truth_.value(d); }, resolution);
        CHECK(psnr(baked, truth_) > psnr(onHost, truth_) - 3);

        Extremes valueErrors, gradientErrors, gradients;
        for (const glm::dvec3& d : Random(2).directions(5000)) {
            valueErrors.add(std::abs(baked.value(d) - truth_.value(d)));
            gradientErrors.add(glm::distance(baked.sample(d).gradient, truth_.sample(d).gradient));
        }
        for (const glm::dvec3& d : seamPairs(1.0)) {
            gradients.add(glm::length(baked.sample(d).gradient));
        }
        const glm::dvec2 jumps = seamJumps<double>(baked);
        CHECK(jumps.x < 0.1 * valueErrors.largest());
        CHECK(jumps.y * gradients.largest() < gradientErrors.largest());
    }

    sh::Expansion function_ = Random().expansion(8);
    sh::Evaluator<double> truth_{function_};
};

} // namespace

TEST_CASE_METHOD(DeviceBakes,
                 "a bake on the device is within 3 dB of the CPU's, with seams below its error") {
    for (const int resolution : {16, 32}) {
        DeviceBake baker(device(), function_, resolution);
        compare<Cube>(baker, resolution, {BakePass::Hermite});
        compare<Cube>(baker, resolution, {BakePass::PaddedValues, BakePass::HermiteFromValues});
        compare<Cube>(baker, resolution, {BakePass::Sh});
        compare<NativeCube>(baker, resolution, {BakePass::NativeCube});
        compare<NativeCube>(baker, resolution, {BakePass::PaddedValues, BakePass::NativeCubeFromValues});
    }
}

TEST_CASE_METHOD(DeviceBakes, "a mip level from the device is as good as a bake at its resolution") {
    DeviceBake baker(device(), function_, 33);
    compare<Cube>(baker, 16, {BakePass::Hermite, BakePass::CoarserHermite});
}
