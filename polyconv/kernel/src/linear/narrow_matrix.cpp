#include "linear/narrow_matrix.h"

#include <limits>

namespace polyconv {
namespace {

// Calls `body` with a number of the type that has this size.
void with_entry_type(std::size_t bytes, auto body) {
  bytes == 1 ? body(std::int8_t()) : (bytes == 2 ? body(std::int16_t()) : body(std::int32_t()));
}

}  // namespace

std::size_t entry_bytes(const Matrix& rows) {
  Word sizes = 0;
  bool is_small = true;
  for (const Integer& x : rows.entries()) {
    sizes |= x.small() ^ x.small() >> 63;
    is_small &= x.is_small();
  }
  return !is_small || sizes >> 31 ? sizeof(Integer) : sizes >> 15 ? 4 : sizes >> 7 ? 2 : 1;
}

NarrowMatrix::NarrowMatrix(std::size_t height, std::size_t width, std::size_t entry_bytes)
    : width_(width), bytes_(entry_bytes) {
  will_fill(height * width_ * bytes_);
  resize(height);
}

void NarrowMatrix::resize(std::size_t height) {
  if (height >= std::numeric_limits<Index>::max()) throw std::bad_alloc();
  data_.resize(height * width_ * bytes_);
  height_ = height;
}

void NarrowMatrix::write(std::size_t start, const Matrix& rows) {
  POLYCONV_ASSERT(rows.width() == width_ && start + rows.height() <= height_ &&
                  polyconv::entry_bytes(rows) <= bytes_);
  with_entry_type(bytes_, [&]<class T>(T) {
    std::byte* out = data_.data() + start * width_ * sizeof(T);
    for (const Integer& x : rows.entries()) {
      const T entry = x.small();
      std::memcpy(out, &entry, sizeof(T));
      out += sizeof(T);
    }
  });
}

void NarrowMatrix::read(std::size_t i, MutableRow out) const {
  const NarrowRow row = (*this)[i];
  with_entry_type(bytes_, [&]<class T>(T) {
    for (std::size_t j = 0; j < out.size(); ++j) std::construct_at(&out[j], row.load<T>(j));
  });
}

}  // namespace polyconv
