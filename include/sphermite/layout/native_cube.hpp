// Value and gradient from one fetch of an ordinary cube map. Twin: shaders/sphermite/layout/native_cube.glsl.
//
// Let p be the direction scaled onto the cube, and F(p) = f(p / |p|). A texel is (grad F, f) at its node.
// Take one axis, with nodes at 0 and h. The linear blend of f errs by f'' x (h - x) / 2. The blend of the two
// tangents, each f + f' (x - node), errs by as much the other way. So their mean, which is the blend of
//
//     f + 1/2 grad F . (p - node)
//
// has no error of second order. F is constant along rays, so grad F . node is 0. What is left is linear in
// the texel, and the hardware can blend first:
//
//     value = t.a + 1/2 t.rgb . p          gradient = |p| (t.rgb without its part along p)
//
// The outer texels lie on the cube's edges, and are equal on both faces. The hardware puts a texel's centre
// half a texel inside, so the lookup draws the two minor components of p inward by that much:
//
//     p                -1       0       1
//     level 0       |   o   |   o   |   o   |       read at p (side - 1) / side
//
// Coarser levels are read with the same direction. Their outer texels then lie inside the edge, and hold from
// there to the edge, whether the hardware clamps or blends with the equal texels of the next face.
#pragma once

#include <sphermite/detail/failure.hpp>
#include <sphermite/filter/plane.hpp>
#include <sphermite/layout/layout.hpp>

#include <optional>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// The hardware's linear blend, and half of the first-order Taylor term. Only a `NativeCube` has it.
struct Taylor {
    static constexpr std::string_view name = "taylor";
    static constexpr int components = 4;
};

namespace detail {

/// The faces are +x, -x, +y, -y, +z and -z, as every graphics API has them. `s` runs along a face's rows and
/// `t` down its columns, both from -depth to depth.
template <class Number>
Vec3<Number> nativeFacePoint(int face, Number s, Number t, Number depth) noexcept {
    const Number sign = face % 2 == 0 ? 1 : -1;
    return face < 2   ? Vec3<Number>(sign * depth, -t, -sign * s)
           : face < 4 ? Vec3<Number>(s, sign * depth, sign * t)
                      : Vec3<Number>(sign * s, -t, sign * depth);
}

/// One level of a native cube.
struct NativeLevel {
    int side, finestSide;

    std::size_t texelCount() const noexcept { return 6 * std::size_t(side) * std::size_t(side); }
    std::size_t index(int face, int x, int y) const noexcept {
        return (std::size_t(face) * std::size_t(side) + std::size_t(y)) * std::size_t(side) + std::size_t(x);
    }

    /// A face's coordinate s lies at the texel position middle() + s * reach().
    double middle() const noexcept { return (side - 1) / 2.0; }
    double reach() const noexcept { return side * (finestSide - 1.0) / (2.0 * finestSide); }

    /// In whole numbers up to side - 1. The texels that must be equal have the same place.
    Vec3<int> place(int face, int x, int y) const noexcept {
        return nativeFacePoint(face, 2 * x + 1 - side, 2 * y + 1 - side, side - 1);
    }

    template <class Stored, class Real>
    SPHERMITE_INLINE Sample<Real> sample(const Stored* texels, const Vec3<Real>& direction) const noexcept {
        using L = Lanes<Real>;
        const auto c = [](double number) SPHERMITE_INLINE_LAMBDA { return splat<Real>(number); };
        const auto isY = L::abs(direction.y) > L::abs(direction.x);
        const auto isZ = L::abs(direction.z) > L::max(L::abs(direction.x), L::abs(direction.y));
        const auto byAxis = [&](const Real& ofX, const Real& ofY, const Real& ofZ) SPHERMITE_INLINE_LAMBDA {
            return L::select(isZ, ofZ, L::select(isY, ofY, ofX));
        };
        const Real major = byAxis(direction.x, direction.y, direction.z), sign = L::copySign(c(1), major);
        const Real shrink = sign / major;
        const Vec3<Real> p{direction.x * shrink, direction.y * shrink, direction.z * shrink};
        const std::array<Real, 4> t = blend(texels, byAxis(c(0.5), c(2.5), c(4.5)) - c(0.5) * sign,
                                            byAxis(-sign * p.z, p.x, sign * p.x) * c(reach()) + c(middle()),
                                            byAxis(-p.y, sign * p.z, -p.y) * c(reach()) + c(middle()));
        const Real along = t[0] * p.x + t[1] * p.y + t[2] * p.z;
        const Real length = L::sqrt(p.x * p.x + p.y * p.y + p.z * p.z), radial = along / length;
        return {t[3] + c(0.5) * along,
                {length * t[0] - radial * p.x, length * t[1] - radial * p.y, length * t[2] - radial * p.z}};
    }

    /// What the hardware's linear filter gives, at a position in texels.
    template <class Stored, class Real>
    SPHERMITE_INLINE std::array<Real, 4> blend(const Stored* texels, const Real& face, const Real& x,
                                               const Real& y) const noexcept {
        using L = Lanes<Real>;
        const TexelReader<Stored, 4> reader{texels, side, 6};
        const Real zero = splat<Real>(0), one = splat<Real>(1);
        if (side == 1) {
            const auto [only] = reader.template block<1, 1>(face, zero, zero);
            return {only[0], only[1], only[2], only[3]};
        }
        const Real left = L::floorWithin(x, 0, side - 2), top = L::floorWithin(y, 0, side - 2);
        const Real across = L::min(L::max(x - left, zero), one), down = L::min(L::max(y - top, zero), one);
        const auto [upper, lower] = reader.template block<2, 2>(face, left, top);
        std::array<Real, 4> blended;
        SPHERMITE_UNROLL
        for (std::size_t k = 0; k < 4; ++k) {
            const Real above = upper[k] + across * (upper[k + 4] - upper[k]);
            blended[k] = above + down * (lower[k] + across * (lower[k + 4] - lower[k]) - above);
        }
        return blended;
    }
};

} // namespace detail

/// One lookup on raw texels: the six faces of a `NativeCube`, each `side` texels wide.
template <class Stored, class Real>
SPHERMITE_INLINE Sample<Real> sampleNativeCube(const Stored* texels, int side,
                                               const Vec3<Real>& direction) noexcept {
    assert(texels != nullptr && side >= 2);
    return detail::NativeLevel{side, side}.sample(texels, direction);
}

/// A cube map as engines have it, with N + 1 texels along a face's edge. Value and gradient are continuous,
/// but the gradient is stored apart, and is only close to the derivative of the value.
class NativeCube {
public:
    using DefaultFilter = Taylor;
    static constexpr std::string_view name = "native-cube";
    /// Keeps every offset into its table below 2^31.
    static constexpr int maxResolution = 8192;

    /// An even function has six faces, as any other.
    explicit NativeCube(int resolution, Symmetry /*symmetry*/ = Symmetry::None) : level_{} {
        if (resolution < 1 || resolution > maxResolution) {
            detail::fail("resolution ", resolution, " is not allowed for a native-cube: use 1 to ",
                         maxResolution, " cells along a face's edge");
        }
        level_ = {resolution + 1, resolution + 1};
    }

    /// One less than the side, and so 0 for the last mip level.
    int resolution() const noexcept { return level_.side - 1; }
    Symmetry symmetry() const noexcept { return Symmetry::None; }

    template <std::same_as<Taylor> Filter>
    TableShape shape() const noexcept {
        return {level_.side, level_.side, 6, 4};
    }

    static int resolutionLikeCube(int cells) noexcept { return cells; }

    /// The resolution of a Hermite `Cube` with the same cells.
    template <class Filter>
    int equivalentCubeResolution() const noexcept {
        return std::max(resolution(), 1);
    }

    /// The next mip level, down to one texel. It is read with level 0's direction, so it is no map of its
    /// own.
    template <class Filter>
    std::optional<NativeCube> coarser() const {
        NativeCube next = *this;
        next.level_.side /= 2;
        return next.level_.side >= 1 ? std::optional(next) : std::nullopt;
    }

    template <class Filter, class Stored, class Real>
    SPHERMITE_INLINE Sample<Real> sample(const Stored* texels, const Vec3<Real>& direction) const noexcept {
        return level_.sample(texels, direction);
    }

    bool operator==(const NativeCube& other) const noexcept {
        return level_.side == other.level_.side && level_.finestSide == other.level_.finestSide;
    }

private:
    friend const detail::NativeLevel& nativeLevelOf(const NativeCube& layout) noexcept {
        return layout.level_;
    }

    /// A gradient's rounding would show in the value, and a steep one's far more than the value's own. So the
    /// value takes it up.
    template <class Given>
    friend void absorbRounding(const NativeCube& layout, const Given* exact, double scale, double offset,
                               Half* texels) noexcept {
        const detail::NativeLevel& level = layout.level_;
        for (int row = 0; row < 6 * level.side; ++row) {
            for (int x = 0; x < level.side; ++x, exact += 4, texels += 4) {
                const Vec3<int> place = level.place(row / level.side, x, row % level.side);
                const auto lost = [&](int k) { return double(exact[k]) / scale - double(texels[k]); };
                const double along = lost(0) * place.x + lost(1) * place.y + lost(2) * place.z;
                texels[3] =
                    Half((double(exact[3]) - offset) / scale + along / (2 * std::max(level.side - 1, 1)));
            }
        }
    }

    detail::NativeLevel level_;
};

namespace detail {
template <>
inline constexpr Abilities abilitiesOf<NativeCube, Taylor>{.order = 3, .valueAt = 3, .isPlainTexture = true};
} // namespace detail

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
