// The matrix that Python holds. One that is large and has small entries is kept narrow.
//
// Its methods do what `Matrix`'s do, a piece at a time. Any other use widens it for good. Another
// thread may do that at any moment, so a reader takes `narrow_` once, while it has the GIL.
#pragma once

#include <functional>
#include <memory>

#include "linear/narrow_matrix.h"

namespace polyconv {

class StoredMatrix {
 public:
  using MakePiece = std::function<Matrix(std::size_t first, std::size_t last)>;
  using MapPiece = std::function<Matrix(const Matrix& piece, int threads)>;

  // Fewer entries stay wide. Lower saves little memory, and widens more matrices again.
  static constexpr std::size_t kManyEntries = 1 << 17;

  explicit StoredMatrix(Matrix rows) : width_(rows.width()), wide_(std::move(rows)) {}
  explicit StoredMatrix(NarrowMatrix rows)
      : width_(rows.width()),
        wide_(0, width_),
        narrow_(std::make_shared<NarrowMatrix>(std::move(rows))) {}
  // Making a row takes room for `room` entries, which is at least the width.
  static StoredMatrix of_pieces(std::size_t height, std::size_t width, std::size_t room,
                                int threads, const MakePiece& make);

  std::size_t height() const { return narrow_ ? narrow_->height() : wide_.height(); }
  std::size_t width() const { return width_; }
  std::size_t entry_bytes() const { return narrow_ ? narrow_->entry_bytes() : sizeof(Integer); }
  // The caller must have the GIL.
  Matrix& widened() { return narrow_ ? widen() : wide_; }

  std::vector<Integer> row(std::size_t i) const;
  StoredMatrix take(const Indices& indices) const;
  StoredMatrix slice(std::size_t start, std::size_t stop) const;
  // `map` turns each row into one of this width.
  StoredMatrix map_rows(std::size_t width, int threads, const MapPiece& map) const;
  void put(std::size_t start, const Matrix& other);
  void sort(bool as_generators, int threads);

 private:
  Matrix& widen();

  std::size_t width_;
  Matrix wide_;  // without rows while there is a narrow one
  std::shared_ptr<NarrowMatrix> narrow_;
};

}  // namespace polyconv
