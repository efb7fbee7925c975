// The exact normals of a hull's simplices, in fixed-width integers where a bound allows.
#pragma once

#include "matrix.h"
#include "sign_filter.h"

namespace polyconv {

// A normal is the vector of cofactors of its simplex's rows, never made primitive. So its entries,
// and its value on any row, are minors of the matrix, and Hadamard's inequality bounds them all.
class Normals {
 public:
  Normals(const Matrix& rows, const SignFilter& filter);

  void resize(std::size_t count);
  // Gives the memory back.
  void clear();
  void set(Index simplex, Row normal);
  // Takes the normal away.
  void take(Index simplex, MutableRow out);
  int sign(Index simplex, Row row) const;
  // The normal as the filter wants it.
  const double* rough(Index simplex) const { return &rough_[simplex * width_]; }
  void prefetch(Index simplex) const {
    const mp_limb_t* first = fixed_.data() + simplex * width_ * limbs_;
    for (std::size_t i = 0; i < width_ * limbs_ + 7; i += 8) __builtin_prefetch(first + i);
  }
  // About the cost of `join`, as `spend` counts.
  std::size_t work() const { return 2 * width_ * (4 + (bits_ / 64) * (bits_ / 64)); }

  // The Fourier-Motzkin step. `point` sees `cut` but not its neighbour `kept`; `corner` is the row
  // of `cut` off their ridge. By the Grassmann-Pluecker relation, dividing by the value of `kept`
  // on that corner leaves the cofactors of the ridge and the point.
  void join(Index made, Index cut, Index kept, Row point, Row corner);

 private:
  mp_limb_t* entry(Index simplex, std::size_t j) {
    return &fixed_[(simplex * width_ + j) * limbs_];
  }
  template <class Number>
  Number load(Index simplex, std::size_t j) const {
    return Number::load(&fixed_[(simplex * width_ + j) * limbs_], limbs_);
  }
  template <class Number>
  Number value(Index simplex, Row row) const;

  const SignFilter& filter_;
  const std::size_t width_;
  const long bits_;  // enough for any minor and its sign
  const int limbs_;  // 0 where that is too wide, and `free_` holds the normals
  Buffer<mp_limb_t> fixed_;
  Matrix free_;
  Buffer<double> rough_;
};

}  // namespace polyconv
