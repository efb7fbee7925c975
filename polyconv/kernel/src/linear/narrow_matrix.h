// A matrix whose entries all take one, two or four bytes. Large results mostly fit in one.
#pragma once

#include <cstring>

#include "linear/matrix.h"

namespace polyconv {

// The bytes that the largest entry needs: 1, 2, 4, or else `sizeof(Integer)`.
std::size_t entry_bytes(const Matrix& rows);

class NarrowMatrix {
 public:
  struct NarrowRow {
    Integer operator[](std::size_t j) const {
      return bytes == 1 ? load<std::int8_t>(j)
                        : (bytes == 2 ? load<std::int16_t>(j) : load<std::int32_t>(j));
    }
    template <class T>
    int load(std::size_t j) const {
      T entry;
      std::memcpy(&entry, data + j * sizeof(T), sizeof(T));
      return entry;
    }

    const std::byte* data;
    std::size_t bytes;
  };

  NarrowMatrix(std::size_t height, std::size_t width, std::size_t entry_bytes);
  template <std::signed_integral T>
  NarrowMatrix(std::size_t height, std::size_t width, Buffer<T> entries)
      : height_(height), width_(width), bytes_(sizeof(T)), data_(entries.take_bytes()) {
    resize(height);
  }

  std::size_t height() const { return height_; }
  std::size_t width() const { return width_; }
  std::size_t entry_bytes() const { return bytes_; }
  NarrowRow operator[](std::size_t i) const { return {data_.data() + i * width_ * bytes_, bytes_}; }

  void resize(std::size_t height);
  // Overwrites the rows from `start` on. The new ones must fit, in number and in size.
  void write(std::size_t start, const Matrix& rows);
  // `out` must hold zeros.
  void read(std::size_t i, MutableRow out) const;
  // As in `Matrix`. The source's entries must have this size.
  void move_row(const NarrowMatrix& source, std::size_t from, std::size_t to) {
    std::memcpy(&data_[to * width_ * bytes_], source[from].data, width_ * bytes_);
  }
  NarrowMatrix without_rows() const { return {0, width_, bytes_}; }

 private:
  std::size_t height_ = 0, width_, bytes_;
  Buffer<std::byte> data_;
};

}  // namespace polyconv
