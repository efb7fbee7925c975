// The Fourier-Motzkin step on a cone's rays. See kernel/pure/elimination.py.
#pragma once

#include "incidence.h"
#include "matrix.h"

namespace polyconv {

class Elimination {
 public:
  Elimination(std::size_t width, int threads)
      : lines_(Matrix::identity(width)), rays_(0, width), threads_(threads) {}

  static Elimination of_multipliers(const Matrix& rows, int threads);

  const Matrix& rays() const { return rays_; }
  const Matrix& lines() const { return lines_; }

  // Keeps the part where `row` is non-negative. False if that is all of it.
  // After an exception the cone is unusable.
  bool cut(Row row);

  // Keeps the part where a coordinate is zero. There must be no lines.
  void eliminate(std::size_t column);

 private:
  struct Sides {
    explicit Sides(Row values);
    Indices inside, on, outside;
  };

  void fold_line(Row pivot, const Integer& height, Row values);
  void add_crossings(Row values, const Sides& sides);
  void remove(const Indices& rays);

  Matrix lines_, rays_;
  Incidence incidence_;        // only rows that cut something have a bit
  std::size_t dimension_ = 0;  // of the space around the cone, modulo the lines
  int threads_;
};

}  // namespace polyconv
