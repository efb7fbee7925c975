// The rays of a cone, in the narrowest integers that hold them all.
#pragma once

#include <optional>
#include <variant>

#include "dd/edges.h"
#include "linear/narrow_matrix.h"

namespace polyconv {

// Degenerate cones have many rays with tiny entries, so narrow ones save most of the memory and
// vectorise. When a new ray does not fit, all widen, and only the rays being made are made again.
class Rays {
 public:
  explicit Rays(const Matrix& rows);

  std::size_t size() const { return size_; }
  std::size_t width() const { return width_; }
  Matrix slice(std::size_t first, std::size_t last) const;
  // Gives them all up without a copy, if they are narrow.
  std::optional<NarrowMatrix> take_if_narrow();
  std::vector<Integer> operator[](std::size_t i) const;

  Buffer<Integer> values(Row form, int threads) const;
  // Likewise, but 1 may stand for any positive value. Long products are dear, and few are needed.
  Buffer<Integer> screened_values(Row form, int threads);
  // Makes the values at the inner ends of these edges exact.
  void complete(Buffer<Integer>& values, Row form, std::span<const Edge> crossings) const;
  // After an exception in these two, the rays are as they were.
  void append(Row ray);
  // For each edge, `meet` of its ends, where a form has these values.
  void append(std::span<const Edge> crossings, const Buffer<Integer>& values, int threads);
  // These never throw.
  void move(std::size_t from, std::size_t to);
  void truncate(std::size_t size);

 private:
  void widen();

  std::size_t size_ = 0, width_;
  std::variant<Buffer<std::int16_t>, Buffer<std::int32_t>, Buffer<Integer>> entries_;
  // The first rays in floating point, each over a power of two. A NaN marks one that has changed.
  std::vector<double> rounded_;
};

}  // namespace polyconv
