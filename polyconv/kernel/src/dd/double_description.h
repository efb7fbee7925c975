// The double description method. See kernel/pure/double_description.py.
#pragma once

#include "dd/incidence.h"
#include "dd/rays.h"
#include "linear/matrix.h"

namespace polyconv {

class DoubleDescription {
 public:
  DoubleDescription(std::size_t width, int threads)
      : lines_(Matrix::identity(width)), rays_(Matrix(0, width)), threads_(threads) {}

  static DoubleDescription of_multipliers(const Matrix& rows, int threads);

  static DoubleDescription resume(const Matrix& rows, const Matrix& rays, const Matrix& lines,
                                  int threads);

  std::size_t cuts() const { return cuts_; }
  std::size_t size() const { return rays_.size(); }
  int threads() const { return threads_; }
  const Rays& rays() const { return rays_; }
  // Leaves it with no rays.
  Rays take_rays() {
    incidence_ = Incidence(0, incidence_.rows());
    return std::exchange(rays_, Rays(Matrix(0, rays_.width())));
  }
  const Matrix& lines() const { return lines_; }

  // The double description step: keeps the part where `row` is non-negative.
  // False if that is all of it.
  // After an exception, the rays and lines are as they were.
  bool cut(Row row);

  // The Fourier-Motzkin step: keeps the part where a coordinate is zero. There must be no lines.
  void eliminate(std::size_t column);

 private:
  struct Sides {
    explicit Sides(const Buffer<Integer>& values);
    Indices inside, on, outside;
  };

  void cut_line(const Form& form, Buffer<Integer> values);
  bool cut_rays(Row row);
  void combine_adjacent_pairs(Row form, Buffer<Integer>& values, const Sides& sides);
  void remove(const Indices& rays);
  void remember_row(std::size_t bit, Row row);
  void check_invariants() const;

  Matrix lines_;
  Rays rays_;
  Incidence incidence_;        // only rows that cut something have a bit
  std::size_t dimension_ = 0;  // of the space around the cone, modulo the lines
  std::size_t cuts_ = 0;
  int threads_;
  // The row behind each bit, in a build that checks invariants.
  std::vector<std::pair<std::size_t, std::vector<Integer>>> rows_by_bit_;
};

}  // namespace polyconv
