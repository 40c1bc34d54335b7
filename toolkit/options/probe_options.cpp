// The options of the commands for reflection probes.
#include "options/shared_rows.hpp"

#include <sphermite/probe/probe.hpp>

namespace sphermite::toolkit {

const OptionTable& probeFitOptions() {
    using namespace rows;
    using namespace type;
    static const OptionTable groups{
        {"Options",
         {
             output(file("PROBE.json"), "The probe; for several environments, a folder"),
             {"preset", word({"default", "large", "paper"}),
              "33 coefficients and 2 lobes (default); 64 and 6; or the paper's method", "default"},
             {"orders", integer("P,Q", 0, ProbeLayout::maxOrder).times(2),
              "Of the two SH sums, in place of the preset's"},
             {"lobes", integer("N", 0, ProbeLayout::maxLobes),
              "Lights to take out, in place of the preset's"},
             layer(),
             {"up", word(wordsOf(upNames)), "The axis at the image's top; default {}", "z"},
         }}};
    return groups;
}

const OptionTable& probeEvalOptions() {
    static const OptionTable groups{
        {"Options",
         {{.name = "queries",
           .type = type::file("FILE"),
           .help =
               "One \"nx ny nz vx vy vz alpha\" per line, with v toward the eye; alpha is clamped to 0.2..1",
           .isRequired = true}}}};
    return groups;
}

const OptionTable& probeRenderOptions() {
    using namespace rows;
    using namespace type;
    static const OptionTable groups{
        {"Options",
         {pictureOutput(),
          {"environment", file("ENV"), "For the comparison; default: the image that it was fitted to"},
          {"exposure", number("STOPS", -30, 30), "Above the automatic one", "0"}}},
        {"View", canvas(4096)}};
    return groups;
}

} // namespace sphermite::toolkit
