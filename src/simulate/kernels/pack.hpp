// A vector that is written like a number, so that a model's equations become a kernel.
//
// The headers of this folder are compiled once for each instruction set. All their code lies in that set's own
// namespace, or the linker could hand one set's copy of a function to another.
#pragma once

#include <hwy/highway.h>

#include <cstddef>

namespace stochres::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// A vector whose length is known only at run time cannot be a member.
#if HWY_HAVE_SCALABLE
#error "compile for a target with vectors of a fixed length"
#endif

template <class Real>
using Tag = hn::ScalableTag<Real>;

template <class Real>
inline constexpr std::size_t lanes = hn::MaxLanes(Tag<Real>{});

template <class Real>
struct Product;

template <class Real>
struct Pack {
  using Vector = hn::Vec<Tag<Real>>;
  Vector v;

  Pack() = default;
  HWY_INLINE Pack(Vector vector) : v(vector) {}                                 // NOLINT(*-explicit-*)
  HWY_INLINE Pack(double x) : v(hn::Set(Tag<Real>{}, static_cast<Real>(x))) {}  // NOLINT(*-explicit-*)

  static HWY_INLINE Pack load(const Real* from) { return hn::Load(Tag<Real>{}, from); }
  HWY_INLINE void store(Real* to) const { hn::Store(v, Tag<Real>{}, to); }

  friend HWY_INLINE Pack operator-(Pack a) { return hn::Neg(a.v); }
  friend HWY_INLINE Pack operator+(Pack a, Pack b) { return hn::Add(a.v, b.v); }
  friend HWY_INLINE Pack operator-(Pack a, Pack b) { return hn::Sub(a.v, b.v); }
  friend HWY_INLINE Pack operator/(Pack a, Pack b) { return hn::Div(a.v, b.v); }
  friend HWY_INLINE Product<Real> operator*(Pack a, Pack b) { return {{hn::Mul(a.v, b.v)}, a.v, b.v}; }
  friend HWY_INLINE auto operator<(Pack a, Pack b) { return hn::Lt(a.v, b.v); }
  friend HWY_INLINE auto operator>(Pack a, Pack b) { return hn::Gt(a.v, b.v); }
};

/// A product that remembers its factors, and fuses with a sum that follows. The text of an expression thus decides
/// where it is rounded, and the bits are the same in every loop and for every width of vector.
template <class Real>
struct Product : Pack<Real> {
  using Base = Pack<Real>;
  typename Base::Vector left;
  typename Base::Vector right;

  friend HWY_INLINE Base operator+(Product p, Base c) { return hn::MulAdd(p.left, p.right, c.v); }
  friend HWY_INLINE Base operator+(Base c, Product p) { return hn::MulAdd(p.left, p.right, c.v); }
  friend HWY_INLINE Base operator+(Product p, Product q) { return hn::MulAdd(q.left, q.right, p.v); }
  friend HWY_INLINE Base operator-(Product p, Base c) { return hn::MulSub(p.left, p.right, c.v); }
  friend HWY_INLINE Base operator-(Base c, Product p) { return hn::NegMulAdd(p.left, p.right, c.v); }
  friend HWY_INLINE Base operator-(Product p, Product q) { return hn::NegMulAdd(q.left, q.right, p.v); }
};

template <class Real>
using Mask = hn::Mask<Tag<Real>>;

template <class Real>
HWY_INLINE Pack<Real> select(Mask<Real> where, Pack<Real> yes, Pack<Real> no) {
  return hn::IfThenElse(where, yes.v, no.v);
}

}  // namespace stochres::HWY_NAMESPACE
