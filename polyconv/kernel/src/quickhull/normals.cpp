#include "quickhull/normals.h"

#include "numbers/wide.h"
#include "quickhull/tuning.h"
#include "support/interrupt.h"
#include "support/parallel.h"

namespace polyconv {
namespace {

// The product of bounds on the columns' lengths, over any square set of rows.
long hadamard_bits(Row sizes) {
  Integer square = 1;
  for (const Integer& size : sizes) square = square * size * size * std::int64_t(sizes.size());
  return (square.bit_length() + 1) / 2 + 1;
}

long widest(Row row) {
  long bits = 0;
  for (const Integer& x : row) bits = std::max(bits, x.bit_length());
  return bits;
}

// Calls `body(Wide<N>())` with at least that many limbs.
template <int N = 1, class Body>
auto with_limbs(int limbs, Body body) {
  if constexpr (N < 2 * kMostLimbs)
    if (limbs > N) return with_limbs<(N > kMostLimbs ? 2 * kMostLimbs : N + 1)>(limbs, body);
  return body(Wide<N>());
}

}  // namespace

Normals::Normals(Row sizes, const SignFilter& filter)
    : filter_(filter),
      width_(sizes.size()),
      bits_(hadamard_bits(sizes)),
      limbs_(bits_ <= 64 * kMostLimbs ? (bits_ + 63) / 64 : 0),
      free_(0, width_) {}

void Normals::resize(std::size_t count) {
  fixed_.resize(count * width_ * limbs_);
  free_.resize(limbs_ ? 0 : count);
  approximations_.resize(count * width_);
}

void Normals::set(Index simplex, Row normal) {
  filter_.scale(normal, &approximations_[simplex * width_]);
  if (!limbs_) return void(std::ranges::copy(normal, free_[simplex].begin()));
  for (std::size_t j = 0; j < width_; ++j) {
    Wide<kMostLimbs> number;
    number.add_product({{1}}, normal[j]);
    number.store(entry(simplex, j), limbs_);
  }
}

void Normals::copy(Index simplex, MutableRow out) const {
  if (!limbs_) return void(std::ranges::copy(free_[simplex], out.begin()));
  with_limbs(limbs_, [&]<class Number>(Number) {
    for (std::size_t j = 0; j < width_; ++j) out[j] = load<Number>(simplex, j).to_integer();
  });
}

// Dividing before the entries become `Integer`s saves allocating each twice.
template <class Number>
void Normals::copy_primitive(Index simplex, MutableRow out) const {
  Scratch scratch;
  const mpz_ptr common = scratch;
  mpz_set_ui(common, 0);
  for (std::size_t j = width_; j-- && mpz_cmp_ui(common, 1);) {
    const Number entry = load<Number>(simplex, j), size = entry.negated_if(entry.is_negative());
    mpz_t view;
    mpz_gcd(common, common, mpz_roinit_n(view, size.limbs, std::size(size.limbs)));
  }
  Number divisor;
  std::copy_n(mpz_limbs_read(common), mpz_size(common), divisor.limbs);
  const int twos = divisor.trailing_zeros();
  const Number inverse = (divisor >> twos).inverse();
  for (std::size_t j = 0; j < width_; ++j)
    out[j] = ((load<Number>(simplex, j) >> twos) * inverse).to_integer();
}

void Normals::make_primitive_if_narrow(const Indices& live) {
  if (limbs_ == 1) return;
  std::vector<Integer> normal(width_);
  long before = 0, after = 0;
  for (std::size_t i = 0; i < live.size(); i += 1 + live.size() / 16) {
    copy(live[i], normal);
    before = std::max(before, widest(normal));
    make_primitive(normal);
    after = std::max(after, widest(normal));
  }
  // Fixed widths beat GMP, so only single words are worth leaving them for.
  if (after <= 62 ? 3 * after > 2 * before : limbs_ || 3 * after > before) return;
  free_.resize(approximations_.size() / width_);
  for (const Index simplex : live) {
    copy(simplex, free_[simplex]);
    make_primitive(free_[simplex]);
  }
  fixed_ = {};
  limbs_ = 0;
  is_primitive_ = true;
}

Matrix Normals::take(const Indices& live, int threads) {
  Matrix rays = std::exchange(free_, Matrix(0, width_));
  for (std::size_t i = 0; !limbs_ && i < live.size(); ++i)
    if (live[i] != i) rays.move_row(rays, live[i], i);
  rays.resize(live.size());
  if (is_primitive_) return rays;
  parallel_for(threads, live.size(), 32 * width_, [&](std::size_t i) {
    if (limbs_)
      with_limbs(limbs_, [&]<class Number>(Number) { copy_primitive<Number>(live[i], rays[i]); });
    else
      make_primitive(rays[i]);
    spend(8 * width_);
  });
  fixed_ = {};
  return rays;
}

template <class Number>
Number Normals::value(Index simplex, Row row) const {
  Number sum;
  for (std::size_t j = 0; j < width_; ++j) sum.add_product(load<Number>(simplex, j), row[j]);
  return sum;
}

Integer Normals::product(Index simplex, Row row) const {
  if (!limbs_) return dot(free_[simplex], row);
  return with_limbs(limbs_,
                    [&]<class Number>(Number) { return value<Number>(simplex, row).to_integer(); });
}

int Normals::sign(Index simplex, Row row) const {
  if (!limbs_) return dot(free_[simplex], row).sign();
  return with_limbs(limbs_,
                    [&]<class Number>(Number) { return value<Number>(simplex, row).sign(); });
}

void Normals::join(Index made, Index cut, Index kept, Row point, Row corner) {
  double* const approximation = &approximations_[made * width_];
  spend(work());
  if (!limbs_) {
    const Row a = free_[cut], b = free_[kept];
    const Integer at_b = dot(b, point);
    if (!is_primitive_)
      combine(free_[made], at_b, a, -dot(a, point), b, dot(b, corner));
    else if (at_b)
      meet(free_[made], b, at_b, a, dot(a, point));
    else
      std::ranges::copy(b, free_[made].begin());
    return filter_.scale(free_[made], approximation);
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
      approximation[j] = sum.to_double();
    }
    return 0;
  };
  for (int limbs = limbs_; limbs;) limbs = with_limbs(limbs, attempt);
  filter_.scale(approximation);
}

}  // namespace polyconv
