#include "normals.h"

#include <numeric>

#include "interrupt.h"
#include "wide.h"

namespace polyconv {
namespace {

constexpr int kMostLimbs = 7;

// The product of bounds on the columns' lengths, over any square set of rows.
long hadamard_bits(const Matrix& rows) {
  std::vector<Integer> highest(rows.width(), 1), lowest(rows.width(), -1);
  for (std::size_t i = 0; i < rows.height(); ++i) {
    for (std::size_t j = 0; j < rows.width(); ++j) {
      if (compare(rows[i][j], highest[j]) > 0) highest[j] = rows[i][j];
      if (compare(rows[i][j], lowest[j]) < 0) lowest[j] = rows[i][j];
    }
    spend(rows.width());
  }
  Integer square = 1;
  for (std::size_t j = 0; j < rows.width(); ++j) {
    const Integer size = compare(highest[j], -lowest[j]) > 0 ? highest[j] : lowest[j];
    square = square * size * size * static_cast<std::int64_t>(rows.width());
  }
  return (square.bit_length() + 1) / 2 + 1;
}

// Calls `body(Wide<N>())` with at least that many limbs.
template <int N = 1, class Body>
auto with_limbs(int limbs, Body body) {
  if constexpr (N < 2 * kMostLimbs)
    if (limbs > N) return with_limbs<(N > kMostLimbs ? 2 * kMostLimbs : N + 1)>(limbs, body);
  return body(Wide<N>());
}

}  // namespace

Normals::Normals(const Matrix& rows, const SignFilter& filter)
    : filter_(filter),
      width_(rows.width()),
      bits_(hadamard_bits(rows)),
      limbs_(bits_ <= 64 * kMostLimbs ? (bits_ + 63) / 64 : 0),
      free_(0, width_) {}

void Normals::resize(std::size_t count) {
  fixed_.resize(count * width_ * limbs_);
  free_.resize(limbs_ ? 0 : count);
  rough_.resize(count * width_);
}

void Normals::clear() {
  fixed_ = {};
  free_ = Matrix(0, width_);
  rough_ = {};
}

void Normals::set(Index simplex, Row normal) {
  filter_.scale(normal, &rough_[simplex * width_]);
  if (!limbs_) return void(std::ranges::copy(normal, free_[simplex].begin()));
  for (std::size_t j = 0; j < width_; ++j) {
    Wide<kMostLimbs> number;
    number.add_product({{1}}, normal[j]);
    number.store(entry(simplex, j), limbs_);
  }
}

void Normals::take(Index simplex, MutableRow out) {
  if (!limbs_) return void(std::ranges::move(free_[simplex], out.begin()));
  with_limbs(limbs_, [&]<class Number>(Number) {
    for (std::size_t j = 0; j < width_; ++j) out[j] = load<Number>(simplex, j).to_integer();
  });
}

template <class Number>
Number Normals::value(Index simplex, Row row) const {
  Number sum;
  for (std::size_t j = 0; j < width_; ++j) sum.add_product(load<Number>(simplex, j), row[j]);
  return sum;
}

int Normals::sign(Index simplex, Row row) const {
  if (!limbs_) return dot(free_[simplex], row).sign();
  return with_limbs(limbs_,
                    [&]<class Number>(Number) { return value<Number>(simplex, row).sign(); });
}

void Normals::join(Index made, Index cut, Index kept, Row point, Row corner) {
  double* const rough = &rough_[made * width_];
  spend(work());
  if (!limbs_) {
    const Row a = free_[cut], b = free_[kept];
    combine(free_[made], dot(b, point), a, -dot(a, point), b, dot(b, corner));
    return filter_.scale(free_[made], rough);
  }
  // Modulo a power of two, exact division is a product with the inverse of the divisor's odd part
  // and then a shift. The shift loses high bits, so it may call for more limbs.
  const auto attempt = [&]<class Number>(Number) -> int {
    const Number divisor = value<Number>(kept, corner);
    const int twos = divisor.trailing_zeros(), needed = (bits_ + twos + 63) / 64;
    if (needed > std::ssize(divisor.limbs)) return needed;
    const Number inverse = (divisor >> twos).inverse();
    const Number s = value<Number>(kept, point) * inverse;
    const Number t = value<Number>(cut, point).negated_if(true) * inverse;
    for (std::size_t j = 0; j < width_; ++j) {
      Number sum = s * load<Number>(cut, j);
      sum.add_product(t, load<Number>(kept, j));
      sum = sum >> twos;
      sum.store(entry(made, j), limbs_);
      rough[j] = sum.to_double();
    }
    return 0;
  };
  for (int limbs = limbs_; limbs;) limbs = with_limbs(limbs, attempt);
  filter_.scale(rough);
}

}  // namespace polyconv
