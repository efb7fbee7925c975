#include "text/printing.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstring>

#include "support/interrupt.h"

namespace polyconv {
namespace {

using View = Integer::View;

// Calls `visit(i, row, denominator)` for each row.
template <class Visit>
void for_each_row(const Matrix& numerators, const Matrix* denominators, Visit visit) {
  require(!denominators ||
              (denominators->width() == 1 && denominators->height() == numerators.height()),
          "one denominator a row is needed");
  const Integer one = 1;
  for (std::size_t i = 0; i < numerators.height(); ++i) {
    const Integer& denominator = denominators ? (*denominators)[i][0] : one;
    require(denominator.sign() > 0, "a denominator is not positive");
    visit(i, numerators[i], denominator);
    spend(16 * numerators.width());
  }
}

void put(std::string& out, const Integer& value) {
  if (value.is_small()) {
    const std::int64_t x = value.small();
    if (-10 < x && x < 10) {
      if (x < 0) out += '-';
      out += static_cast<char>('0' + std::abs(x));
      return;
    }
    char text[20];
    out.append(text, std::to_chars(text, text + sizeof text, x).ptr - text);
    return;
  }
  const std::size_t start = out.size();
  out.resize(start + 20 * value.limbs() + 2);
  mpz_get_str(&out[start], 10, View(value));
  out.resize(start + std::strlen(&out[start]));
  spend(value.limbs() * value.limbs());
}

void put(std::string& out, const Integer& numerator, const Integer& denominator) {
  if (denominator.is_one() || !numerator) return put(out, numerator);
  if (numerator == denominator) return void(out += '1');
  Integer top = numerator, bottom = denominator;
  cancel(top, bottom);
  put(out, top);
  if (!bottom.is_one()) put(out += '/', bottom);
}

// The text of the short fractions met lately. A large result mostly repeats a few, and copying one
// is far quicker than cancelling it or even than testing it for zero.
class FractionCache {
 public:
  explicit FractionCache(std::size_t entries)
      : slots_(std::bit_ceil(std::clamp<std::size_t>(entries / 16, 1, kMostSlots))) {}

  // False, with nothing written, if a number is too long.
  bool put(std::string& out, Row row, const Integer& denominator, const std::string& separator) {
    const auto is_long = [](const Integer& x) {
      return !x.is_small() | (std::abs(x.small()) >> kBits != 0);
    };
    int count = is_long(denominator);
    for (const Integer& x : row) count += is_long(x);
    if (count || row.empty()) return false;
    line_.resize(row.size() * (sizeof(Text) + separator.size()));
    char* end = line_.data();
    for (const Integer& x : row) {
      const Text& text = find(x, denominator);
      std::memcpy(end, &text, sizeof text);
      end += text.size;
      for (const char c : separator) *end++ = c;
    }
    out.append(line_.data(), end - separator.size());
    return true;
  }

 private:
  static constexpr int kBits = 19;  // six digits
  static constexpr std::size_t kMostSlots = 1 << 12;
  struct Text {
    char letters[15];
    std::uint8_t size;
  };
  struct Slot {
    Word key = 0;  // no fraction's, since a denominator is positive
    Text text = {};
  };

  const Text& find(const Integer& numerator, const Integer& denominator) {
    const Word key = Word(numerator.small()) << kBits | denominator.small();
    Slot& slot = slots_[key * 0x9E3779B97F4A7C15 >> 40 & (slots_.size() - 1)];
    if (slot.key != key) [[unlikely]] {
      std::string text;
      polyconv::put(text, numerator, denominator);
      slot.key = key, slot.text.size = text.copy(slot.text.letters, sizeof slot.text.letters);
    }
    return slot.text;
  }

  std::vector<Slot> slots_;
  std::string line_;
};

// A divisor of the denominator that holds all it shares with any entry. With wide numbers it is
// mostly tiny, so one full gcd serves the whole row.
Integer shared_factor(Row row, const Integer& denominator) {
  if (denominator.is_small()) return denominator;
  spend(4 * row.size() * denominator.limbs() * denominator.limbs());
  Scratch product;
  mpz_set_ui(product, 1);
  for (const Integer& x : row) {
    if (!x || x == denominator) continue;
    mpz_mul(product, product, View(x));
    mpz_tdiv_r(product, product, View(denominator));
  }
  return gcd(Integer(static_cast<mpz_ptr>(product)), denominator);
}

void right_align(std::string& out, std::size_t start, std::size_t width) {
  if (out.size() - start < width) out.insert(start, width - (out.size() - start), ' ');
}

void put_label(std::string& out, std::size_t first_label, std::size_t index) {
  if (!first_label) return;
  const std::size_t start = (out += '(').size();
  put(out, static_cast<std::int64_t>(first_label + index));
  right_align(out, start, 3);
  out += ") ";
}

// The term of variable `index`, whose coefficient is minus the entry.
void put_term(std::string& out, const Integer& entry, const Integer& denominator, std::size_t index,
              std::size_t width) {
  if (!entry) return void(out.append(width, ' '));
  const std::size_t start = (out += entry.sign() < 0 ? '+' : '-').size();
  const Integer size = entry.sign() < 0 ? -entry : entry;
  if (size != denominator) put(out, size, denominator);
  put(out += 'x', static_cast<std::int64_t>(index));
  right_align(out, start, width ? width - 1 : 0);
}

// Rounds to the nearest double, ties to even.
double nearest(const Integer& top, const Integer& bottom) {
  if (top.bit_length() <= 53 && bottom.bit_length() <= 53)
    return static_cast<double>(top.small()) / static_cast<double>(bottom.small());
  if (!top) return 0;
  // The quotient times 2^shift has 56 or 57 bits; its last one records an inexact division.
  const long shift = 56 - (top.bit_length() - bottom.bit_length());
  spend(16 * bottom.limbs());
  Scratch scaled, quotient, rest;
  mpz_mul_2exp(scaled, View(shift > 0 ? top : bottom), std::abs(shift));
  if (shift > 0)
    mpz_tdiv_qr(quotient, rest, scaled, View(bottom));
  else
    mpz_tdiv_qr(quotient, rest, View(top), scaled);

  const std::uint64_t bits = mpz_getlimbn(quotient, 0) | (mpz_size(rest) != 0);
  const long dropped = std::max<long>(std::bit_width(bits) - 53, shift - 1074);
  if (dropped > 60) return 0.0 * top.sign();
  const std::uint64_t below_half = (std::uint64_t{1} << (dropped - 1)) - 1;
  const std::uint64_t kept = (bits + below_half + (bits >> dropped & 1)) >> dropped;
  return top.sign() * std::ldexp(static_cast<double>(kept), std::min(dropped - shift, 2000L));
}

}  // namespace

std::string format_rows(const Matrix& numerators, const Matrix* denominators,
                        const std::string& prefix, const std::string& separator,
                        const std::string& suffix, std::size_t first_label) {
  std::string out;
  FractionCache cache(numerators.entries().size());
  for_each_row(numerators, denominators, [&](std::size_t i, Row row, const Integer& denominator) {
    put_label(out, first_label, i);
    out += prefix;
    if (cache.put(out, row, denominator, separator)) return void(out += suffix);
    const Integer shared = shared_factor(row, denominator);
    std::string over;  // the whole denominator, once it has been needed
    for (std::size_t j = 0; j < row.size(); ++j) {
      if (j)
        for (const char c : separator) out += c;
      if (denominator.is_one() || !row[j] || row[j] == denominator) {
        put(out, row[j], denominator);
      } else if (const Integer common = gcd(row[j], shared); !common.is_one()) {
        put(out, exact_quotient(row[j], common));
        if (common != denominator) put(out += '/', exact_quotient(denominator, common));
      } else {
        if (over.empty()) put(over += '/', denominator);
        put(out, row[j]);
        out += over;
      }
    }
    out += suffix;
  });
  return out;
}

std::vector<std::size_t> column_widths(const Matrix& numerators, const Matrix* denominators) {
  std::vector<std::size_t> widths(numerators.width());
  std::string text;
  for_each_row(numerators, denominators, [&](std::size_t, Row row, const Integer& denominator) {
    for (std::size_t j = 0; j < row.size(); ++j) {
      text.clear();
      j ? put_term(text, row[j], denominator, j, 0) : put(text, row[j], denominator);
      widths[j] = std::max(widths[j], text.size());
    }
  });
  return widths;
}

std::string format_terms(const Matrix& numerators, const Matrix* denominators,
                         const std::string& relation, const std::vector<std::size_t>& widths,
                         std::size_t first_label) {
  require(!widths.empty() && widths.size() == numerators.width(), "one width a column is needed");
  std::string out;
  for_each_row(numerators, denominators, [&](std::size_t i, Row row, const Integer& denominator) {
    put_label(out, first_label, i);
    const std::size_t left = out.size();
    for (std::size_t j = 1; j < row.size(); ++j) put_term(out, row[j], denominator, j, widths[j]);
    if (out.find_first_not_of(' ', left) == out.npos)
      out.replace(left, 4, row.size() > 1 ? "+0x1" : "0");
    const std::size_t right = (((out += ' ') += relation) += ' ').size();
    put(out, row[0], denominator);
    right_align(out, right, widths[0]);
    out += '\n';
  });
  return out;
}

void to_floats(const Matrix& numerators, const Matrix* denominators, double* out) {
  for_each_row(numerators, denominators, [&](std::size_t, Row row, const Integer& denominator) {
    for (const Integer& x : row) *out++ = nearest(x, denominator);
  });
}

}  // namespace polyconv
