// Arrays that grow without a copy, so that growing does not double the peak of memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <utility>

#include "support/interrupt.h"
#include "support/system.h"

namespace polyconv {

// For types that may be moved as bytes, and whose default value is all zero bytes.
// Everything past the size is kept zero, so that growing need not touch it.
template <class T>
class Buffer {
 public:
  Buffer() = default;
  Buffer(const Buffer& other) {
    will_fill(other.size_ * sizeof(T));
    resize(other.size_);
    std::copy_n(other.data_, size_, data_);
  }
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer other) noexcept {
    swap(other);
    return *this;
  }
  ~Buffer() {
    std::destroy_n(data_, size_);
    free_block(data_, capacity_ * sizeof(T));
  }

  std::size_t size() const { return size_; }
  T* data() { return data_; }
  const T* data() const { return data_; }
  T& operator[](std::size_t i) { return data_[i]; }
  const T& operator[](std::size_t i) const { return data_[i]; }
  bool operator==(const Buffer& other) const {
    return std::equal(data_, data_ + size_, other.data_, other.data_ + other.size_);
  }

  void reserve(std::size_t capacity) {
    if (capacity <= capacity_) return;
    if (capacity > PTRDIFF_MAX / sizeof(T)) throw std::bad_alloc();
    data_ = static_cast<T*>(grow_block(data_, capacity_ * sizeof(T), capacity * sizeof(T)));
    capacity_ = capacity;
  }
  void resize(std::size_t size) {
    if (size > capacity_) reserve(std::max(size, capacity_ + capacity_ / 2));
    if (size < size_) std::fill(data_ + size, data_ + size_, T());
    size_ = size;
  }

  // The same memory, which this buffer gives up.
  Buffer<std::byte> take_bytes() requires std::is_integral_v<T> {
    Buffer<std::byte> bytes;
    bytes.data_ = reinterpret_cast<std::byte*>(std::exchange(data_, nullptr));
    bytes.size_ = std::exchange(size_, 0) * sizeof(T);
    bytes.capacity_ = std::exchange(capacity_, 0) * sizeof(T);
    return bytes;
  }

 private:
  template <class>
  friend class Buffer;

  void swap(Buffer& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

  T* data_ = nullptr;
  std::size_t size_ = 0, capacity_ = 0;
};

}  // namespace polyconv
