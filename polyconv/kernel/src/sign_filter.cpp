#include "sign_filter.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "interrupt.h"

namespace polyconv {
namespace {

constexpr long kNoBits = -(1L << 40);

// Entry j times 2^(sign * shifts[j]), all then divided by the power of two that brings them to 1.
void scale_to_unit(Row row, const std::vector<long>& shifts, int sign, double* out) {
  long top = kNoBits;
  for (std::size_t j = 0; j < row.size(); ++j)
    if (row[j]) top = std::max(top, row[j].bit_length() + sign * shifts[j]);
  for (std::size_t j = 0; j < row.size(); ++j) out[j] = row[j].scaled(top - sign * shifts[j]);
}

}  // namespace

SignFilter::SignFilter(const Matrix& rows)
    : width_(rows.width()),
      tolerance_(0x1p-52 * width_ * (width_ + 3)),
      shifts_(width_, kNoBits),
      entries_(rows.height() * width_),
      weights_(rows.height()) {
  // Where the rows are points, their first entries are their natural scales.
  bool are_points = true;
  for (std::size_t i = 0; i < rows.height(); ++i) are_points &= rows[i][0].sign() > 0;
  for (std::size_t i = 0; i < rows.height(); i += 1 + rows.height() / 1024) {
    const long lead = are_points ? rows[i][0].bit_length() : 0;
    for (std::size_t j = 0; j < width_; ++j)
      if (rows[i][j]) shifts_[j] = std::max(shifts_[j], rows[i][j].bit_length() - lead);
  }
  std::ranges::replace(shifts_, kNoBits, 0);
  for (const long shift : shifts_) factors_.push_back(Integer(1).scaled(-shift));
  for (std::size_t i = 0; i < rows.height(); ++i) {
    scale_to_unit(rows[i], shifts_, -1, &entries_[i * width_]);
    weights_[i] = 1 / std::max(1e-30, are_points ? row(i)[0] : std::sqrt(value(i, row(i))));
    spend(4 * width_);
  }
}

void SignFilter::scale(Row vector, double* out) const { scale_to_unit(vector, shifts_, 1, out); }

void SignFilter::scale(double* vector) const {
  double top = 0;
  for (std::size_t j = 0; j < width_; ++j) top = std::max(top, std::abs(vector[j] *= factors_[j]));
  const auto exponent = std::bit_cast<std::uint64_t>(top) >> 52;
  const double down = std::bit_cast<double>((2045 - exponent) << 52);
  for (std::size_t j = 0; j < width_; ++j) vector[j] *= down;
}

}  // namespace polyconv
