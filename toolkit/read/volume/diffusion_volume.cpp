#include "read/volume/diffusion_volume.hpp"

namespace sphermite::toolkit {
namespace {

const std::string fitAdvice = "Fit SH to it first, for instance with dwi2fod or amp2sh";

sh::Band bandOf(const VolumeHeader& header) {
    if (!header.hasValueAxis) {
        throw FileError(header.path,
                        "is a 3D image, with no fourth axis of SH coefficients. It can serve as " +
                            spell("mask") + " or " + spell("underlay"));
    }
    try {
        return sh::Band::fromCount(header.valuesPerVoxel());
    } catch (const std::invalid_argument& error) {
        throw FileError(header.path,
                        "has " + std::to_string(header.valuesPerVoxel()) + " volumes, and " + error.what() +
                            ". Tensors, peaks and amplitudes need " + spell("kind") + ", and " +
                            spell("frame") +
                            " unless MRtrix wrote them. Or is it a raw diffusion series (DWI)? " + fitAdvice);
    }
}

/// A series may have as many volumes as a band has coefficients. But SH above degree 0 are negative about
/// half of the time, and scanner intensities are positive and large.
bool looksLikeRawSignal(std::span<const float> values, std::size_t perVoxel) {
    std::size_t positive = 0;
    std::size_t negative = 0;
    std::size_t large = 0;
    for (std::size_t first = 0; first < values.size(); first += perVoxel) {
        const auto higher = values.subspan(first + 1, perVoxel - 1);
        const auto positives =
            std::size_t(std::count_if(higher.begin(), higher.end(), [](float value) { return value > 0; }));
        positive += 10 * positives >= 9 * higher.size() ? positives : 0;
        negative +=
            std::size_t(std::count_if(higher.begin(), higher.end(), [](float value) { return value < 0; }));
        large +=
            std::size_t(std::count_if(higher.begin(), higher.end(), [](float value) { return value > 2; }));
    }
    return positive >= 100 && 20 * negative < positive && 2 * large > positive;
}

VolumeHeader openForGlyphs(const Input& input) {
    if (input.empty()) {
        return phantomHeader();
    }
    std::optional<VolumeHeader> fixels = input.data ? std::nullopt : readFixels(input.file);
    return fixels ? std::move(*fixels) : readVolumeHeader(input);
}

/// MRtrix reorders a volume's axes to be nearly the scanner's, and keeps their first order and sense only as
/// the way that it stores them.
glm::dmat3 storedAxes(const VolumeHeader& header) {
    glm::dmat3 axes(1);
    int next = 0;
    for (const std::size_t axis : header.order) {
        if (axis < 3) {
            axes[next++] = glm::dvec3(header.affine[int(axis)]) * (header.reversed[axis] ? -1.0 : 1.0);
        }
    }
    // An axis of one voxel has no place in that order.
    return std::ranges::count(std::span(header.size).first(2), 1) > 0 ? glm::dmat3(header.affine) : axes;
}

/// The signal falls with b, so amplitudes of several shells would give even free water lobes. This leaves
/// directions only to the shell that has the most, or of equal ones to the highest.
void keepOneShell(std::vector<glm::dvec3>& directions, const VolumeHeader& header) {
    // These two are MRtrix's.
    constexpr double highestBZero = 10, shellGap = 80;
    std::vector<double> sorted = header.bValues;
    std::erase_if(sorted, [](double b) { return !(b > highestBZero); });
    std::ranges::sort(sorted);
    std::span<const double> kept;
    for (auto first = sorted.begin(); first != sorted.end();) {
        const auto last = std::adjacent_find(first, sorted.end(),
                                             [](double b, double next) { return next - b > shellGap; });
        const std::span<const double> shell(first, last == sorted.end() ? last : last + 1);
        kept = shell.size() >= kept.size() ? shell : kept;
        first += std::ptrdiff_t(shell.size());
    }
    for (std::size_t i = 0; i < header.bValues.size() && !kept.empty(); ++i) {
        directions[i] *= header.bValues[i] >= kept.front() && header.bValues[i] <= kept.back() ? 1 : 0;
    }
    if (kept.size() < sorted.size()) {
        warn(header.path, "it has several shells, and only the " + std::to_string(kept.size()) +
                              " directions at b = " + std::to_string(std::lround(kept[kept.size() / 2])) +
                              " are drawn. For another shell, use dwiextract first");
    }
}

void supplyDirections(const VolumeHeader& header, std::span<const glm::dvec3> directions) {
    std::vector<float>& table = *header.missingDirections;
    if (3 * directions.size() < table.size()) {
        throw FileError(
            header.path,
            "numbers its directions by a table that DSI Studio has left out of its files since August 2024. "
            "Give that table with " +
                spell("sphere") + ", as rows of \"x y z\" of which it needs at least " +
                std::to_string(table.size() / 3) +
                ": it is the matrix odf_vertices of any older .fib.gz, and odf8_vec in DSI Studio's source");
    }
    for (std::size_t i = 0; i < table.size(); ++i) {
        table[i] = float(glm::normalize(directions[i / 3])[int(i % 3)]);
    }
}

} // namespace

ShFrame VolumeReading::frameOrDefault() const {
    if (!frame && likelyFrame) {
        return *likelyFrame;
    }
    if (kindOrDefault() == VolumeKind::Tensor && orderOrDefault() != TensorOrder::Mrtrix) {
        return frame.value_or(orderOrDefault() == TensorOrder::Fsl ? ShFrame::Fsl : ShFrame::Voxel);
    }
    return frame.value_or(kindOrDefault() != VolumeKind::Sh || basisOrDefault() == sh::Convention::Mrtrix
                              ? ShFrame::Scanner
                              : ShFrame::Voxel);
}

std::string VolumeReading::describeFlips() const {
    return glm::any(flips)
               ? std::string(", flip ") + (flips.x ? "x" : "") + (flips.y ? "y" : "") + (flips.z ? "z" : "")
               : "";
}

std::string VolumeReading::describe() const {
    const auto assumed = [](bool isKnown, const std::string& flag) {
        return isKnown ? "" : " (assumed; see " + flag + ")";
    };
    const std::string numbers = kindOrDefault() == VolumeKind::Sh
                                    ? "basis " + nameOf(basisNames, basisOrDefault()) +
                                          assumed(basis.has_value(), spell("basis")) + ", "
                                : kindOrDefault() == VolumeKind::Tensor
                                    ? nameOf(tensorOrderNames, orderOrDefault()) + " order" +
                                          assumed(tensorOrder.has_value(), spell("tensor-order")) + ", "
                                    : "";
    return numbers + nameOf(frameNames, frameOrDefault()) + " axes" +
           assumed(frame.has_value(), spell("frame")) + describeFlips();
}

DiffusionVolume::DiffusionVolume(const Input& input, VolumeReading given)
    : isPhantom_(input.empty()), header_(openForGlyphs(input)), reading_(std::move(given)) {
    const VolumeMeaning& declared = header_.declared;
    if (!reading_.sphere.empty()) {
        reading_.directions = readDirections(reading_.sphere);
    }
    if (header_.missingDirections) {
        supplyDirections(header_, reading_.directions);
    } else if (!reading_.kind) {
        // These options make sense for one kind only.
        reading_.kind = reading_.assumeSh              ? VolumeKind::Sh
                        : reading_.tensorOrder         ? VolumeKind::Tensor
                        : !reading_.directions.empty() ? VolumeKind::Amplitudes
                                                       : std::optional<VolumeKind>();
    }
    if (!reading_.kind && !header_.otherContent.empty()) {
        throw FileError(header_.path, "holds " + header_.otherContent + ", by " + header_.declaredBy +
                                          ", and no glyphs. " +
                                          (header_.otherContent.ends_with("(DWI)") ? fitAdvice + ". " : "") +
                                          spell("kind") + " overrides what it declares");
    }
    if (reading_.kind && declared.kind && reading_.kind != declared.kind) {
        warn(header_.path, "it is read as " + nameOf(kindNames, kind()) + ", though by " +
                               header_.declaredBy + " it holds " + nameOf(kindNames, *declared.kind));
    }
    const auto fill = [](auto& own, const auto& other) { own = own ? own : other; };
    fill(reading_.kind, declared.kind);
    fill(reading_.tensorOrder, declared.tensorOrder);
    fill(reading_.basis, declared.basis);
    fill(reading_.frame, declared.frame);
    fill(reading_.likelyFrame, declared.likelyFrame);
    fill(reading_.isAntipodal, declared.isAntipodal);
    reading_.directions = reading_.directions.empty() ? declared.directions : reading_.directions;
    if (kind() == VolumeKind::Sh) {
        band_ = bandOf(header_);
        // A count such as 1,225 suits an even band too.
        if (const auto degree = int(std::sqrt(double(band_.count()))) - 1;
            reading_.isAntipodal == false && sh::Band(degree).count() == band_.count()) {
            band_ = sh::Band(degree);
        }
    }
    requireFittingCount();
    if (kind() == VolumeKind::Amplitudes) {
        keepOneShell(reading_.directions, header_);
    }
}

void DiffusionVolume::requireFittingCount() const {
    const std::size_t count = header_.valuesPerVoxel(), directions = reading_.directions.size();
    const std::string has = "has " + std::to_string(count) + " volumes, and ";
    if (header_.groupsByComponent && kind() != VolumeKind::Peaks) {
        throw FileError(header_.path, "has two axes beyond the three of space, which only peaks may have. A "
                                      "tensor needs its six numbers on one");
    }
    if (kind() == VolumeKind::Tensor && count != 6) {
        throw FileError(header_.path, has + "a tensor needs 6");
    }
    if (kind() == VolumeKind::Peaks && count % 3 != 0) {
        throw FileError(header_.path, has + "peaks need three each");
    }
    if (kind() == VolumeKind::Amplitudes && directions != count &&
        (directions != 2 * count || reading_.isAntipodal == false)) {
        throw FileError(header_.path, has + "amplitudes need a direction for each, but there are " +
                                          std::to_string(directions) + ": give them with " + spell("sphere"));
    }
}

void DiffusionVolume::checkUndeclared(std::span<const float> values) const {
    const std::size_t count = header_.valuesPerVoxel();
    if (looksLikeRawSignal(values, count)) {
        throw FileError(
            header_.path,
            "looks like a raw diffusion series (DWI), not SH: nearly all values are large and positive. " +
                fitAdvice + ", or pass " + spell("assume-sh") + ". Amplitudes need " + spell("kind"));
    }
    std::size_t positive = 0, negative = 0, filled = 0, padded = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        positive += values[i] > 0 ? 1U : 0U;
        negative += values[i] < 0 ? 1U : 0U;
        filled += i % count == 0 && values[i] != 0 ? 1U : 0U;
        padded += i % count == 0 && std::isfinite(values[i]) && std::isnan(values[i + count - 1]) ? 1U : 0U;
    }
    // Degree 0 is positive in real SH too, and above it about half of the coefficients are negative.
    const bool mayBeAmplitudes = 2 * positive > count * filled && count > 9 && 50 * negative < positive;
    const std::string other = count == 6                                     ? "a tensor or two peaks"
                              : count == 9 || (padded > 0 && count % 3 == 0) ? "peaks"
                              : count == 15     ? "five peaks or a kurtosis tensor"
                              : count == 4      ? "tissue fractions"
                              : mayBeAmplitudes ? "amplitudes, as nearly none is negative"
                                                : "";
    if (!other.empty() && !std::exchange(hasWarned_, true)) {
        warn(header_.path, "nothing in it says what its " + std::to_string(count) +
                               " volumes are. They are read as SH, but may well be " + other +
                               ": say which with " + spell("kind") + ", and unless MRtrix wrote them, give " +
                               spell("frame") + (count == 6 ? " and " + spell("tensor-order") : "") + " too");
    }
}

std::vector<std::vector<float>> DiffusionVolume::read(std::span<const VoxelRequest> requests) const {
    std::vector<std::vector<float>> values = readVoxels(header_, requests);
    for (std::size_t i = 0; i < values.size() && !reading_.kind; ++i) {
        checkUndeclared(values[i]);
    }
    const std::size_t count = header_.valuesPerVoxel();
    std::vector<float> stored(count);
    for (std::vector<float>& numbers : values) {
        for (std::size_t first = 0; first < numbers.size() && header_.groupsByComponent; first += count) {
            std::copy_n(&numbers[first], count, stored.begin());
            for (std::size_t i = 0; i < count; ++i) {
                numbers[first + i] = stored[i % 3 * (count / 3) + i / 3];
            }
        }
    }
    return values;
}

glm::dmat3 DiffusionVolume::frame(const VolumeReading& reading) const {
    glm::dmat3 axes(1);
    if (reading.frameOrDefault() != ShFrame::Scanner) {
        // Voxel sizes must not stretch a glyph, nor a shear bend it. This iteration finds the nearest
        // orthogonal matrix.
        axes = header_.formatName == "MRtrix" ? storedAxes(header_) : glm::dmat3(header_.affine);
        axes = {glm::normalize(axes[0]), glm::normalize(axes[1]), glm::normalize(axes[2])};
        for (int round = 0; round < 20; ++round) {
            axes = (axes + glm::transpose(glm::inverse(axes))) / 2.0;
        }
        axes[0] *= reading.frameOrDefault() == ShFrame::Fsl && glm::determinant(axes) > 0 ? -1 : 1;
    }
    for (int axis = 0; axis < 3; ++axis) {
        axes[axis] *= reading.flips[axis] ? -1 : 1;
    }
    return axes;
}

bool DiffusionVolume::turnsAlike(const VolumeReading& first, const VolumeReading& second) const {
    const glm::dmat3 between = glm::transpose(frame(first)) * frame(second);
    const double trace = between[0][0] + between[1][1] + between[2][2];
    const bool isAntipodal = kind() == VolumeKind::Sh ? band_.even() : reading_.isAntipodal.value_or(true);
    return (isAntipodal ? std::abs(trace) : trace) > 2.9999;
}

void DiffusionVolume::warnOfAssumedFrame() const {
    const ShFrame taken = reading_.frameOrDefault();
    const bool isVector = kind() == VolumeKind::Peaks && header_.valuesPerVoxel() == 3;
    // Either program may have masked or converted the other's vectors, so the name must agree too, or the
    // command history where the format keeps one.
    const bool isOwn = header_.formatName == "MRtrix" ? header_.declared.kind.has_value()
                                                      : header_.hasVectorsName == (taken == ShFrame::Fsl);
    const bool isWriters = header_.writersFrame == taken && (!isVector || isOwn);
    if (reading_.frame || isWriters || !header_.oriented) {
        return;
    }
    std::vector<std::string> others;
    for (const auto& [name, frame] : frameNames) {
        VolumeReading other = reading_;
        other.frame = frame;
        // FSL's axes differ from one of the others on every grid, so they count only where FSL is likely.
        const bool isLikely = frame != ShFrame::Fsl || isVector || header_.writersFrame == ShFrame::Fsl;
        if (isLikely && !turnsAlike(reading_, other)) {
            others.push_back(name);
        }
    }
    if (!others.empty()) {
        warn(header_.path, "its header does not settle the axes of its numbers. They are taken as " +
                               nameOf(frameNames, taken) + " axes, and on this grid " +
                               joinWords(others, " or ") + " axes would turn its glyphs: say which with " +
                               spell("frame"));
    }
}

std::string DiffusionVolume::describeContent() const {
    const std::size_t count = header_.valuesPerVoxel();
    const std::string content = kind() == VolumeKind::Sh       ? describe(band_)
                                : kind() == VolumeKind::Tensor ? "tensors"
                                : kind() == VolumeKind::Peaks
                                    ? "peaks, up to " + std::to_string(count / 3) + " each"
                                    : "amplitudes in " + std::to_string(count) + " directions";
    return content + (header_.declared.kind == kind() && !header_.declaredBy.empty()
                          ? " by " + header_.declaredBy
                          : "");
}

void DiffusionVolume::announce(bool showsEveryReading) const {
    note(header_.path.string() + ": " + header_.describeSize() + " voxels, " + describeContent() +
         (isPhantom_
              ? ""
              : ", " + (showsEveryReading ? "in every candidate basis and frame" : reading_.describe())));
    warnAboutGeometry(header_);
    if (!isPhantom_ && !showsEveryReading) {
        warnOfAssumedFrame();
        if (reading_.warnsOfAssumedBasis && band_.degree() > 0 && !reading_.basis &&
            header_.writersFrame != ShFrame::Scanner) {
            warn(header_.path, "its SH are taken to be in MRtrix's basis: say which with " + spell("basis") +
                                   ". DIPY's default is " + spell("basis", "descoteaux07-legacy"));
        }
    }
    if (header_.formatName == "MRtrix" && reading_.frameOrDefault() != ShFrame::Scanner) {
        warn(header_.path, "voxel axes are ambiguous in MRtrix's format. They are taken in the order of "
                           "storage, which is right unless its strides were changed: see " +
                               spell("basis", "all"));
    }
}

} // namespace sphermite::toolkit
