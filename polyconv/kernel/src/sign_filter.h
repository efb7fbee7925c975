// Signs of dot products in floating point, trusted only beyond a proven error bound.
#pragma once

#include "matrix.h"

namespace polyconv {

// Rows and vectors are scaled by powers of two, columns inversely, so that dot products keep their
// signs and no entry exceeds 1 in size. Each entry is then within 2^-52 of its true value (an
// underflow is too), each product within 3 * 2^-52, and each of the w additions, of partial sums
// below w, errs by less than w * 2^-52. So the total error is below w (w + 3) 2^-52.
class SignFilter {
 public:
  explicit SignFilter(const Matrix& rows);

  const double* row(std::size_t i) const { return &entries_[i * width_]; }
  // Turns a row's values into distances that compare with other rows'. It only steers.
  double weight(std::size_t i) const { return weights_[i]; }
  double tolerance() const { return tolerance_; }

  void scale(Row vector, double* out) const;
  // In place, from a non-zero vector's own entries. They, and the rows', must be below 2^500.
  void scale(double* vector) const;

  double value(std::size_t i, const double* vector) const {
    double sum = 0;
    for (std::size_t j = 0; j < width_; ++j) sum += row(i)[j] * vector[j];
    return sum;
  }

 private:
  std::size_t width_;
  double tolerance_;
  std::vector<long> shifts_;
  std::vector<double> factors_, entries_;  // the factors are 2^shifts
  std::vector<float> weights_;
};

}  // namespace polyconv
