// Runs the real program, as a user would.
#pragma once

#include "support/catch.hpp"
#include "support/extremes.hpp"
#include "support/scratch.hpp"

#include <glm/glm.hpp>
#include <sys/wait.h>

#include <cstring>
#include <iterator>

namespace sphermite::testing {

struct Outcome {
    int status;
    std::string out;
    std::string err;

    std::vector<double> numbers() const {
        std::istringstream stream(out);
        return {std::istream_iterator<double>(stream), {}};
    }
};

struct Pixels {
    int width = 0;
    int height = 0;
    std::vector<std::uint8_t> rgba;

    glm::ivec4 at(int x, int y) const {
        const std::uint8_t* pixel = &rgba.at(4 * std::size_t(y * width + x));
        return {pixel[0], pixel[1], pixel[2], pixel[3]};
    }
};

/// A Catch2 fixture: a scratch folder, which is the working folder of each command.
class Tool {
protected:
    Outcome shell(const std::string& command) const {
        const std::string line = "cd '" + (scratch_ / "").string() +
                                 "' && DATA='" SPHERMITE_DATA_DIR "' && export SPHERMITE_VALIDATE=1 && { " +
                                 command + "; } >'" + (streams_ / "out").string() + "' 2>'" +
                                 (streams_ / "err").string() + "'";
        const int status = std::system(line.c_str());
        Outcome outcome{WIFEXITED(status) ? WEXITSTATUS(status) : -1, readFile(streams_ / "out"),
                        readFile(streams_ / "err")};
        CHECK_THAT(outcome.err, !mentions("validation:"));
        return outcome;
    }

    /// Any command, which must succeed.
    Outcome must(const std::string& command) const {
        Outcome outcome = shell(command);
        INFO(command << '\n' << outcome.err);
        REQUIRE(outcome.status == 0);
        return outcome;
    }

    Outcome run(const std::string& arguments) const { return must("'" SPHERMITE_TOOL "' " + arguments); }

    /// It must exit with `status`, mention each of `words`, print no result and leave no file.
    void refuse(const std::string& arguments, int status, const std::vector<std::string>& words) const {
        const std::size_t files = scratch_.fileCount();
        const Outcome outcome = shell("'" SPHERMITE_TOOL "' " + arguments);
        INFO(arguments << '\n' << outcome.err);
        CHECK(outcome.status == status);
        CHECK((outcome.out.empty() && scratch_.fileCount() == files));
        for (const std::string& word : words) {
            CHECK_THAT(outcome.err, mentions(word));
        }
    }

    /// Position and normal of each pixel that hit something.
    std::vector<std::array<glm::vec3, 2>> hitsIn(const std::string& name) const {
        const std::string bytes = readFile(scratch_ / name).substr(128);
        std::vector<std::array<glm::vec3, 2>> hits(bytes.size() / 24);
        std::memcpy(static_cast<void*>(hits.data()), bytes.data(), bytes.size());
        std::erase_if(hits, [](const auto& hit) { return std::isnan(hit[0].x); });
        return hits;
    }

    Pixels picture(const std::string& name) const;
    /// The mean over pixels and channels, from 0 to 255.
    double pictureDifference(const std::string& first, const std::string& second) const;

    Scratch scratch_;

private:
    Scratch streams_;
};

} // namespace sphermite::testing
