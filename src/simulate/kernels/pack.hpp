// Vectors that are written like a number, so that a model's equations become a kernel.
//
// The headers of this folder are compiled once for each instruction set. All their code lies in that set's own
// namespace, or the linker could hand one set's copy of a function to another.
#pragma once

#include <hwy/highway.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

// A vector whose length is known only at run time cannot be a member.
#if HWY_HAVE_SCALABLE
#error "compile for a target with vectors of a fixed length"
#endif

namespace stochres::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class Real>
using Tag = hn::ScalableTag<Real>;

template <class Real>
inline constexpr std::size_t vector_lanes = hn::MaxLanes(Tag<Real>{});

/// Calls body(0) to body(n - 1), unrolled, so that arrays of vectors stay in registers.
template <std::size_t n, class Body>
HWY_INLINE void unrolled(Body body) {
  if constexpr (n > 12) {
    for (std::size_t i = 0; i < n; ++i) body(i);  // they would not fit, and would take minutes to compile
  } else {
    [&]<std::size_t... i>(std::index_sequence<i...>) { (body(i), ...); }
    (std::make_index_sequence<n>{});
  }
}

template <class Real, std::size_t... i>
struct Flags {
  std::array<hn::Mask<Tag<Real>>, sizeof...(i)> m;

  friend HWY_INLINE Flags operator|(Flags a, Flags b) { return {{hn::Or(a.m[i], b.m[i])...}}; }
  friend HWY_INLINE Flags operator&(Flags a, Flags b) { return {{hn::And(a.m[i], b.m[i])...}}; }

  [[nodiscard]] HWY_INLINE bool none() const {
    auto any = m[0];
    ((any = i == 0 ? any : hn::Or(any, m[i])), ...);
    return hn::AllFalse(Tag<Real>{}, any);
  }
  /// One for each lane.
  [[nodiscard]] HWY_INLINE std::uint64_t bits() const {
    std::array<std::array<std::uint8_t, 8>, sizeof...(i)> bytes{};
    (hn::StoreMaskBits(Tag<Real>{}, m[i], bytes[i].data()), ...);
    return (((bytes[i][0] | std::uint64_t{bytes[i][1]} << 8U) << i * vector_lanes<Real>) | ...);
  }
};

template <class Real, std::size_t... i>
struct Product;

/// One vector for each of the indices 0, 1, ... Several make a long chain of operations overlap with its copies.
template <class Real, std::size_t... i>
struct Pack {
  using Vector = hn::Vec<Tag<Real>>;
  using Vectors = std::array<Vector, sizeof...(i)>;
  using Mask = Flags<Real, i...>;
  static constexpr Tag<Real> tag{};
  static constexpr std::size_t lanes = sizeof...(i) * vector_lanes<Real>;

  Vectors v;

  Pack() = default;
  // Copies go vector by vector. GCC would move the whole in 16-byte pieces through memory, and stall on reading it.
  HWY_INLINE explicit Pack(const Vectors& vectors) : v{Vector{vectors[i].raw}...} {}
  HWY_INLINE Pack(const Pack& other) : Pack(other.v) {}
  HWY_INLINE Pack& operator=(const Pack& other) {
    ((v[i].raw = other.v[i].raw), ...);
    return *this;
  }
  HWY_INLINE Pack(double x) : Pack(all(static_cast<Real>(x))) {}  // NOLINT(*-explicit-*)

  static HWY_INLINE Pack all(Real x) { return Pack(Vectors{(void(i), hn::Set(tag, x))...}); }
  static HWY_INLINE Pack load(const Real* from) {
    return Pack(Vectors{hn::Load(tag, from + i * vector_lanes<Real>)...});
  }
  static HWY_INLINE Pack load_floats(const float* from) {
    if constexpr (sizeof(Real) == sizeof(float)) {
      return load(from);
    } else {
      return Pack(
          Vectors{hn::PromoteTo(tag, hn::Load(hn::Rebind<float, Tag<Real>>{}, from + i * vector_lanes<Real>))...});
    }
  }
  HWY_INLINE void store(Real* to) const { (hn::Store(v[i], tag, to + i * vector_lanes<Real>), ...); }

  /// Applies a function of Highway's vectors.
  template <class Function>
  [[nodiscard]] HWY_INLINE Pack map(Function function) const {
    return Pack(Vectors{function(v[i])...});
  }

  friend HWY_INLINE Pack operator-(Pack a) { return Pack(Vectors{hn::Neg(a.v[i])...}); }
  friend HWY_INLINE Pack operator+(Pack a, Pack b) { return Pack(Vectors{hn::Add(a.v[i], b.v[i])...}); }
  friend HWY_INLINE Pack operator-(Pack a, Pack b) { return Pack(Vectors{hn::Sub(a.v[i], b.v[i])...}); }
  friend HWY_INLINE Pack operator/(Pack a, Pack b) { return Pack(Vectors{hn::Div(a.v[i], b.v[i])...}); }
  friend HWY_INLINE Product<Real, i...> operator*(Pack a, Pack b) {
    return {Pack(Vectors{hn::Mul(a.v[i], b.v[i])...}), a, b};
  }
  friend HWY_INLINE Mask operator<(Pack a, Pack b) { return {{hn::Lt(a.v[i], b.v[i])...}}; }
  friend HWY_INLINE Mask operator>(Pack a, Pack b) { return {{hn::Gt(a.v[i], b.v[i])...}}; }

  friend HWY_INLINE Pack abs(Pack x) { return Pack(Vectors{hn::Abs(x.v[i])...}); }
  friend HWY_INLINE Pack sqrt(Pack x) { return Pack(Vectors{hn::Sqrt(x.v[i])...}); }
  friend HWY_INLINE Pack min(Pack a, Pack b) { return Pack(Vectors{hn::Min(a.v[i], b.v[i])...}); }
  friend HWY_INLINE Pack max(Pack a, Pack b) { return Pack(Vectors{hn::Max(a.v[i], b.v[i])...}); }
  friend HWY_INLINE Pack copysign(Pack size, Pack sign) { return Pack(Vectors{hn::CopySign(size.v[i], sign.v[i])...}); }
  friend HWY_INLINE Pack either_bits(Pack a, Pack b) { return Pack(Vectors{hn::Or(a.v[i], b.v[i])...}); }
  /// Whether any lane has its sign bit set.
  friend HWY_INLINE bool has_sign(Pack x) {
    constexpr hn::RebindToSigned<Tag<Real>> whole;
    return !Mask{{hn::RebindMask(tag, hn::Lt(hn::BitCast(whole, x.v[i]), hn::Zero(whole)))...}}.none();
  }
  friend HWY_INLINE Pack select(Mask where, Pack yes, Pack no) {
    return Pack(Vectors{hn::IfThenElse(where.m[i], yes.v[i], no.v[i])...});
  }
};

/// A product that remembers its factors, and fuses with a sum that follows. The text of an expression thus decides
/// where it is rounded, and the bits are the same in every loop and for every width of vector.
template <class Real, std::size_t... i>
struct Product : Pack<Real, i...> {
  using Base = Pack<Real, i...>;
  using Vectors = typename Base::Vectors;
  Base a;
  Base b;

  friend HWY_INLINE Base operator+(Product p, Base c) {
    return Base(Vectors{hn::MulAdd(p.a.v[i], p.b.v[i], c.v[i])...});
  }
  friend HWY_INLINE Base operator-(Product p, Base c) {
    return Base(Vectors{hn::MulSub(p.a.v[i], p.b.v[i], c.v[i])...});
  }
  friend HWY_INLINE Base operator-(Base c, Product p) {
    return Base(Vectors{hn::NegMulAdd(p.a.v[i], p.b.v[i], c.v[i])...});
  }
  friend HWY_INLINE Base operator+(Base c, Product p) { return p + c; }
  friend HWY_INLINE Base operator+(Product p, Product q) { return Base(p.v) + q; }
  friend HWY_INLINE Base operator-(Product p, Product q) { return Base(p.v) - q; }
};

template <class Real, std::size_t... i>
Pack<Real, i...> pack_of(std::index_sequence<i...> indices);

template <class Real, std::size_t vectors>
using PackOf = decltype(pack_of<Real>(std::make_index_sequence<vectors>{}));

}  // namespace stochres::HWY_NAMESPACE
