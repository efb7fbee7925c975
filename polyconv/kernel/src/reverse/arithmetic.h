// Exact arithmetics for a dictionary of minors, from the quickest to the widest.
//
// Each is made for one pivot, from a positive divisor and a bound on the size of the entries.
// `combine` sets out = (s a + t b) / divisor, where the division is exact, or says that the results
// may be out of range. `bound` then covers them all, and the divisor. `sign` has the sign of its
// one argument, or of a b - c d. The wide ones have `ratio`, which is within a relative 2^-49.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>

#include "linear/matrix.h"
#include "reverse/ratio_filter.h"

namespace polyconv {

// Integers up to about kLimit in size, held as floats or doubles so that they vectorise.
template <class Real, class Path>
struct FloatArithmetic {
  using Number = Real;
  using Filter = FloatRatioFilter<Real, Path>;
  using V = Simd<Real, sizeof(typename Path::Vector)>;
  static constexpr long kBits = std::numeric_limits<Real>::digits - 4;
  static constexpr Real kLimit = Word{1} << kBits;

  static std::size_t padded(std::size_t count) { return V::padded(count); }
  static bool holds(const Integer& x) { return x.bit_length() <= kBits; }
  static Real from(const Integer& x) { return x.small(); }
  static Integer exact(Real x) { return static_cast<std::int64_t>(x); }
  static Real sign(Real x) { return x; }
  // Products of floats are exact as doubles. Otherwise rounding keeps their order, and if it makes
  // them equal they differ by under 2^48, so that the difference modulo 2^64 tells.
  static double sign(double a, double b, double c, double d) {
    if (sizeof(Real) == 4) return a * b - c * d;
    if (a * b != c * d) return a * b < c * d ? -1 : 1;
    const auto word = [](double x) { return Word(static_cast<std::int64_t>(x)); };
    return static_cast<std::int64_t>(word(a) * word(b) - word(c) * word(d));
  }

  FloatArithmetic(Real divisor, double bound)
      : reciprocal(1 / divisor), room(kLimit / bound), least(typename V::Vector{} - divisor) {}

  // Let u be the unit roundoff, so that kLimit is 1 / 16 u. Then s and t are divided by the divisor
  // first, and `room` keeps the result in range. Each of the two terms passes through at most four
  // roundings, fused or not, and their sizes sum to hardly over kLimit. So the error is hardly over
  // 1/4, and the nearest integer is the quotient.
  bool combine(Real* out, Real s, const Real* a, Real t, const Real* b, std::size_t count) {
    constexpr Real kShift = 12 * kLimit;  // adding it rounds to an integer
    s *= reciprocal, t *= reciprocal;
    if (std::abs(s) + std::abs(t) > room) return false;
    typename V::Vector seen{};
    for (std::size_t i = 0; i < count; i += V::kCount) {
      V::at(out + i) = (s * V::at(a + i) + t * V::at(b + i) + kShift) - kShift;
      seen = V::min(seen, V::minus_size(V::at(out + i)));
    }
    least = V::min(least, seen);
    return true;
  }
  double bound() const { return -V::least(least); }

  Real reciprocal, room;
  typename V::Vector least;
};

// Integers up to 2^124 in size, with products in 256 bits.
struct Int128Arithmetic {
  using Number = Int128;
  using Filter = RoundingRatioFilter<Int128>;
  static constexpr long kBits = 124;

  static std::size_t padded(std::size_t count) { return count; }
  static bool holds(const Integer& x) { return x.bit_length() <= kBits; }
  static Int128 from(const Integer& x) {
    if (x.is_small()) return x.small();
    const Integer::View view(x);
    return x.sign() * Int128(UInt128{mpz_getlimbn(view, 1)} << 64 | mpz_getlimbn(view, 0));
  }
  static Integer exact(Int128 x) { return x; }
  static double ratio(Int128 a, Int128 b) { return Filter::round(a) / Filter::round(b); }
  static int sign(Int128 x) { return (x > 0) - (x < 0); }
  static int sign(Int128 a, Int128 b, Int128 c, Int128 d) {
    if (are_words(a, b, c, d)) return sign(word(a) * word(b) - word(c) * word(d));
    const auto [high, low] = sum_of_products(a, b, -c, d);
    return high ? sign(high) : low != 0;
  }

  // Whether all are at most 2^61 in size, so that a sum of two products is in range.
  static bool are_words(auto... x) { return !(((x + (Int128{1} << 61)) | ...) >> 62); }
  static Int128 word(Int128 x) { return static_cast<std::int64_t>(x); }

  // a b + c d, as high 2^128 + low. Even if d is twice the limit, the middle sum is below 2^127.
  static std::pair<Int128, UInt128> sum_of_products(Int128 a, Int128 b, Int128 c, Int128 d) {
    const auto top = [](Int128 x) { return word(x >> 64); };
    const UInt128 ab = UInt128{Word(a)} * Word(b), cd = UInt128{Word(c)} * Word(d) + Word(ab);
    const Int128 middle = top(a) * Word(b) + top(b) * Word(a) + top(c) * Word(d) +
                          top(d) * Word(c) + Word(ab >> 64) + Word(cd >> 64);
    return {top(a) * top(b) + top(c) * top(d) + top(middle), UInt128(middle) << 64 | Word(cd)};
  }

  static int trailing_zeros(Int128 x) {
    return Word(x) ? std::countr_zero(Word(x)) : 64 + std::countr_zero(Word(x >> 64));
  }

  Int128Arithmetic(Int128 by, double bound)
      : divisor(by),
        twos(trailing_zeros(by)),
        tops(by >> 64),
        room(0x1p123 / bound * Filter::round(by)) {
    const UInt128 odd = by >> twos;
    inverse = word_inverse(odd);
    inverse *= 2 - odd * inverse;
  }
  bool combine(Int128* out, Int128 s, const Int128* a, Int128 t, const Int128* b,
               std::size_t count) {
    // Arithmetic modulo 2^128 gives the quotient times 2^shift. That is enough if it is below
    // 2^124, which is twice what the test allows and so covers the test's own rounding.
    const int shared = std::min(twos, trailing_zeros(s | t)), shift = twos - shared;
    const double factors = std::abs(Filter::round(s)) + std::abs(Filter::round(t));
    if (shift < 63 && factors * (std::int64_t{1} << shift) <= room) {
      const UInt128 p = (s >> shared) * inverse, q = (t >> shared) * inverse;
      for (std::size_t i = 0; i < count; ++i)
        out[i] = noted(Int128(p * a[i] + q * b[i]) >> (shift & 63));
      return true;
    }
    for (std::size_t i = 0; i < count; ++i) {
      const auto [high, low] = sum_of_products(s, a[i], t, b[i]);
      const Int128 excess = high << (128 - kBits) | Int128(low >> kBits);
      if (excess < -divisor || excess >= divisor) return false;
      out[i] = noted((low >> twos | UInt128(high) << 1 << (127 - twos)) * inverse);
    }
    return true;
  }
  Int128 noted(Int128 x) {
    const std::int64_t top = x >> 64;
    tops |= top ^ top >> 63;
    return x;
  }
  double bound() const { return (tops + 1) * 0x1p64; }

  Int128 divisor;
  int twos;
  std::int64_t tops;  // no result's upper word is larger
  double room;
  UInt128 inverse;  // of the divisor's odd part, modulo 2^128
};

// Integers up to 2^250 in size.
struct Int256Arithmetic {
  using Number = Wide<4>;
  using Filter = RoundingRatioFilter<Number>;
  static constexpr long kBits = 250;

  static std::size_t padded(std::size_t count) { return count; }
  static bool holds(const Integer& x) { return x.bit_length() <= kBits; }
  static Number from(const Integer& x) {
    Number result;
    result.add_product(Number{{1}}, x);
    return result;
  }
  static Integer exact(const Number& x) { return x.to_integer(); }
  static double ratio(const Number& a, const Number& b) { return a.to_double() / b.to_double(); }
  static int sign(const Number& x) { return x.sign(); }
  // Each product is within a relative 2^-50 as a double, and is zero only if it is truly so.
  static int sign(const Number& a, const Number& b, const Number& c, const Number& d) {
    const double ab = a.to_double() * b.to_double(), cd = c.to_double() * d.to_double();
    if (std::abs(ab - cd) >= 0x1p-48 * (std::abs(ab) + std::abs(cd))) return (ab > cd) - (ab < cd);
    const auto doubled = [](const Number& x) { return Wide<8>::load(x.limbs, 4); };
    return (doubled(a) * doubled(b) + doubled(-c) * doubled(d)).sign();
  }

  Int256Arithmetic(const Number& by, double bound)
      : divisor(by),
        twos(by.trailing_zeros()),
        room(0x1p249 / bound * by.to_double()),
        inverse((by >> twos).inverse()),
        sizes(by) {}
  bool combine(Number* out, const Number& s, const Number* a, const Number& t, const Number* b,
               std::size_t count) {
    // Arithmetic modulo 2^256 gives the quotient times 2^shift. That is enough if it is below
    // 2^250, which is twice what the test allows and so covers the test's own rounding.
    const int shared = std::min({twos, s.trailing_zeros(), t.trailing_zeros()});
    const int shift = twos - shared;
    if (std::ldexp(std::abs(s.to_double()) + std::abs(t.to_double()), shift) > room)
      return combine_exactly(out, exact(s), a, exact(t), b, count);
    const Number p = (s >> shared) * inverse, q = (t >> shared) * inverse;
    Number seen = sizes;  // a copy stays in registers
    for (std::size_t i = 0; i < count; ++i) {
      Number sum = p * a[i];
      sum.add_product(q, b[i]);
      note(out[i] = sum >> shift, seen);
    }
    sizes = seen;
    return true;
  }
  // Where the terms may cancel by more than there is room for.
  [[gnu::noinline]] bool combine_exactly(Number* out, const Integer& s, const Number* a,
                                         const Integer& t, const Number* b, std::size_t count) {
    const Integer by = exact(divisor);
    for (std::size_t i = 0; i < count; ++i) {
      const Integer x = exact_quotient(s * exact(a[i]) + t * exact(b[i]), by);
      if (!holds(x)) return false;
      note(out[i] = from(x), sizes);
    }
    return true;
  }
  static void note(const Number& x, Number& seen) {
    for (int i = 0; i < 4; ++i) seen.limbs[i] |= x.limbs[i] ^ -Limb{x.is_negative()};
  }
  // A negative number was noted as its size less 1. The factor covers the rounding.
  double bound() const { return (sizes.to_double() + 1) * (1 + 0x1p-48); }

  Number divisor;
  int twos;
  double room;
  Number inverse;  // of the divisor's odd part, modulo 2^256
  Number sizes;    // has every bit that a result's size has
};

struct IntegerArithmetic {
  using Number = Integer;
  using Filter = IntegerRatioFilter;

  static std::size_t padded(std::size_t count) { return count; }
  static bool holds(const Integer&) { return true; }
  static Integer from(const Integer& x) { return x; }
  static Integer exact(const Integer& x) { return x; }
  static double ratio(const Integer& a, const Integer& b) {
    return a.scaled(b.bit_length()) / b.scaled(b.bit_length());
  }
  static int sign(const Integer& x) { return x.sign(); }
  static int sign(const Integer& a, const Integer& b, const Integer& c, const Integer& d) {
    return compare_products(a, b, c, d);
  }

  IntegerArithmetic(const Integer& by, double) : divisor(by) {}
  bool combine(Integer* out, const Integer& s, const Integer* a, const Integer& t, const Integer* b,
               std::size_t count) const {
    if (t || s != divisor)
      polyconv::combine({out, count}, s, {a, count}, t, {b, count}, divisor);
    else if (out != a)
      std::copy_n(a, count, out);
    return true;
  }
  double bound() const { return 0; }  // it needs no bound

  Integer divisor;
};

}  // namespace polyconv
