// The Fourier-Motzkin step on a cone's rays. See kernel/pure/elimination.py.
#pragma once

#include "incidence.h"
#include "matrix.h"

namespace polyconv {

class Elimination {
 public:
  Elimination(std::size_t width, int threads)
      : lines_(Matrix::identity(width)), rays_(0, width), threads_(threads) {}

  const Matrix& rays() const { return rays_; }
  const Matrix& lines() const { return lines_; }

  // Keeps the part where `row` is non-negative. False if that is all of it.
  // After an exception the cone is unusable.
  bool cut(Row row);

 private:
  void fold_line(Row pivot, const Integer& height, Row values);
  void cut_rays(Row values, const Indices& inside, const Indices& on, const Indices& outside);

  Matrix lines_, rays_;
  Incidence incidence_;  // only rows that cut something have a bit
  int threads_;
};

}  // namespace polyconv
