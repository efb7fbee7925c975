// Integer matrices. kernel/pure/matrix.py documents the operations that Python sees.
#pragma once

#include <cstdint>
#include <vector>

#include "numbers/integer.h"
#include "support/buffer.h"
#include "support/checks.h"

namespace polyconv {

using Index = std::uint32_t;
using Indices = std::vector<Index>;

class Matrix {
 public:
  Matrix(std::size_t height, std::size_t width) : width_(width) { resize(height); }
  static Matrix identity(std::size_t width);

  std::size_t height() const { return height_; }
  std::size_t width() const { return width_; }
  Row operator[](std::size_t i) const { return {entries_.data() + i * width_, width_}; }
  MutableRow operator[](std::size_t i) { return {entries_.data() + i * width_, width_}; }
  // With a bounds check, for indices that come from Python.
  Row at(std::size_t i) const;
  Row entries() const { return {entries_.data(), entries_.size()}; }
  bool operator==(const Matrix&) const = default;

  // New rows are zero. Growing invalidates all spans.
  void resize(std::size_t height);
  void reserve(std::size_t height) { entries_.reserve(height * width_); }
  MutableRow append();
  void append(Row row);
  void put(std::size_t start, const Matrix& other);
  // From this or another matrix. The row left behind may hold anything.
  void move_row(Matrix& source, std::size_t from, std::size_t to);

  Matrix without_rows() const { return {0, width_}; }
  Matrix take(const Indices& indices) const;
  Matrix slice(std::size_t start, std::size_t stop) const;
  Matrix take_columns(const Indices& indices) const;
  Matrix scale_columns(Row factors) const;
  Matrix beside(const Matrix& other) const;
  Matrix transposed() const;
  Matrix dots(const Matrix& other, int threads = 1) const;
  Matrix primitive(int threads = 1) const;
  Matrix norms() const;
  std::vector<std::pair<std::size_t, std::size_t>> count_signs() const;

 private:
  std::size_t height_ = 0, width_;
  Buffer<Integer> entries_;
};

// Throws std::out_of_range unless all are below the size.
void check_indices(const Indices& indices, std::size_t size);

Matrix stack(const std::vector<const Matrix*>& parts);

// A linear form, kept as its non-zero terms so that sparse rows evaluate quickly.
class Form {
 public:
  explicit Form(Row row);
  Integer operator()(Row vector) const;
  // Whether the coefficients' sizes sum to under 2^31, so that on 32-bit entries no sum overflows.
  bool is_light() const { return is_light_; }
  // For a light form: its values on so many vectors in a row, written this far apart.
  template <std::size_t kCount, std::signed_integral T>
  requires(sizeof(T) <= 4) void unchecked(const T* vectors, Integer* values,
                                          std::size_t stride) const {
    std::int64_t sums[kCount] = {};
    for (const auto& [column, coefficient] : terms_)
      for (std::size_t k = 0; k < kCount; ++k)
        sums[k] += coefficient * vectors[k * row_.size() + column];
    for (std::size_t k = 0; k < kCount; ++k) values[k * stride] = sums[k];
  }
  std::size_t terms() const { return terms_.size(); }

 private:
  struct Term {
    std::size_t column;
    std::int64_t coefficient;
  };
  Row row_;
  std::vector<Term> terms_;
  bool is_small_ = true, is_light_ = true;
};

}  // namespace polyconv
