// Three exact arithmetics for a dictionary of minors, from the quickest to the widest.
//
// Each is made from a positive divisor. `combine` sets out = (s a + t b) / divisor, where the
// division is exact, and says whether all results are in range. `sign` is that of a b - c d.
#pragma once

#include <algorithm>
#include <bit>

#include "matrix.h"
#include "vector_path.h"

namespace polyconv {

// Integers up to 2^25 in size, held as doubles so that they vectorise. A sum of two products is
// at most 2^51, and exact. A quotient in range is off by under 2^-26 before it is rounded.
struct NarrowNumbers {
  using Number = double;
  static constexpr long kBits = 25;

  static bool holds(const Integer& x) { return x.bit_length() <= kBits; }
  static double from(const Integer& x) { return x.small(); }
  static Integer exact(double x) { return static_cast<std::int64_t>(x); }
  static int sign(double x) { return (x > 0) - (x < 0); }
  static int sign(double a, double b, double c, double d) { return sign(a * b - c * d); }

  // A range that holds every place where slack / -slope is least, among the negative slopes.
  // Rounding and then cutting off the low bits keep the order, and leave room for the place.
  static std::pair<Index, Index> shortlist(const double* slack, const double* slope, Index count) {
    constexpr std::int64_t kPlace = 0xffffffff;
    std::pair<Index, Index> range;
    vectorised([=, &range](auto) {
      std::int64_t first = INT64_MAX, last = INT64_MAX;
      for (std::int64_t r = 0; r < count; ++r) {
        const auto ratio = std::bit_cast<std::int64_t>(slack[r] / slope[r]);
        const std::int64_t key = (ratio | -std::int64_t{slope[r] >= 0}) & INT64_MAX & ~kPlace;
        first = std::min(first, key | r);
        last = std::min(last, key | (kPlace - r));
      }
      range = {first & kPlace, kPlace - (last & kPlace) + 1};
    });
    return range;
  }

  explicit NarrowNumbers(double divisor) : reciprocal(1 / divisor) {}
  bool combine(double* out, double s, const double* a, double t, const double* b,
               std::size_t count) const {
    constexpr double kShift = 0x1.8p52;  // adding it rounds, and leaves the integer in the low bits
    constexpr Word kLeast = std::bit_cast<Word>(kShift - (1 << kBits));
    Word offsets = 0;
    vectorised([=, &offsets, factor = reciprocal](auto) {
      Word seen = 0;
      for (std::size_t i = 0; i < count; ++i) {
        const double shifted = (s * a[i] + t * b[i]) * factor + kShift;
        seen |= std::bit_cast<Word>(shifted) - kLeast;
        out[i] = shifted - kShift;
      }
      offsets = seen;
    });
    return !(offsets >> (kBits + 1));
  }

  double reciprocal;
};

// Integers up to 2^124 in size, with products in 256 bits.
struct WideNumbers {
  using Number = Int128;
  using Bits = unsigned __int128;
  static constexpr long kBits = 124;

  static bool holds(const Integer& x) { return x.bit_length() <= kBits; }
  static Int128 from(const Integer& x) {
    if (x.is_small()) return x.small();
    const Integer::View view(x);
    return x.sign() * Int128(Bits{mpz_getlimbn(view, 1)} << 64 | mpz_getlimbn(view, 0));
  }
  static Integer exact(Int128 x) { return x; }
  static int sign(Int128 x) { return (x > 0) - (x < 0); }
  static int sign(Int128 a, Int128 b, Int128 c, Int128 d) {
    if (are_words(a, b, c, d)) return sign(word(a) * word(b) - word(c) * word(d));
    const auto [high, low] = sum_of_products(a, b, -c, d);
    return high ? sign(high) : low != 0;
  }

  // Whether all are at most 2^61 in size, so that a sum of two products is in range.
  static bool are_words(auto... x) { return !(((x + (Int128{1} << 61)) | ...) >> 62); }
  static Int128 word(Int128 x) { return static_cast<std::int64_t>(x); }

  // a b + c d, as high 2^128 + low. The four middle terms are at most 2^124 each.
  static std::pair<Int128, Bits> sum_of_products(Int128 a, Int128 b, Int128 c, Int128 d) {
    const auto top = [](Int128 x) { return word(x >> 64); };
    const Bits ab = Bits{Word(a)} * Word(b), cd = Bits{Word(c)} * Word(d) + Word(ab);
    const Int128 middle = top(a) * Word(b) + top(b) * Word(a) + top(c) * Word(d) +
                          top(d) * Word(c) + Word(ab >> 64) + Word(cd >> 64);
    return {top(a) * top(b) + top(c) * top(d) + top(middle), Bits(middle) << 64 | Word(cd)};
  }

  explicit WideNumbers(Int128 by)
      : divisor(by),
        twos(Word(by) ? std::countr_zero(Word(by)) : 64 + std::countr_zero(Word(by >> 64))) {
    const Bits odd = by >> twos;
    inverse = (3 * odd) ^ 2;  // right to 5 bits; each Newton step doubles that
    for (int step = 0; step < 5; ++step) inverse *= 2 - odd * inverse;
  }
  bool combine(Int128* out, Int128 s, const Int128* a, Int128 t, const Int128* b,
               std::size_t count) const {
    for (std::size_t i = 0; i < count; ++i) {
      if (are_words(s, a[i], t, b[i])) {
        out[i] = ((word(s) * word(a[i]) + word(t) * word(b[i])) >> twos) * inverse;
        continue;
      }
      const auto [high, low] = sum_of_products(s, a[i], t, b[i]);
      const Int128 excess = high << (128 - kBits) | Int128(low >> kBits);
      if (excess < -divisor || excess >= divisor) return false;
      out[i] = (low >> twos | Bits(high) << 1 << (127 - twos)) * inverse;
    }
    return true;
  }

  Int128 divisor;
  int twos;
  Bits inverse;  // of the divisor's odd part, modulo 2^128
};

struct AnyNumbers {
  using Number = Integer;

  static bool holds(const Integer&) { return true; }
  static Integer from(const Integer& x) { return x; }
  static Integer exact(const Integer& x) { return x; }
  static int sign(const Integer& x) { return x.sign(); }
  static int sign(const Integer& a, const Integer& b, const Integer& c, const Integer& d) {
    return compare_products(a, b, c, d);
  }

  bool combine(Integer* out, const Integer& s, const Integer* a, const Integer& t, const Integer* b,
               std::size_t count) const {
    polyconv::combine({out, count}, s, {a, count}, t, {b, count}, divisor);
    return true;
  }

  Integer divisor;
};

}  // namespace polyconv
