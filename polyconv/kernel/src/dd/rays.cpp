#include "dd/rays.h"

#include <cmath>
#include <limits>

#include "support/interrupt.h"
#include "support/parallel.h"
#include "support/vector_path.h"

namespace polyconv {
namespace {

template <class T>
constexpr bool kIsNarrow = !std::is_same_v<T, Integer>;

// The range is symmetric, so sizes fit too.
template <class T>
bool fits(const Integer& x) {
  return x.bit_length() <= std::numeric_limits<T>::digits;
}

// False if the ray does not fit.
template <class T>
bool store(T* out, Row ray) {
  if constexpr (kIsNarrow<T>) {
    if (!std::ranges::all_of(ray, fits<T>)) return false;
    std::ranges::transform(ray, out, &Integer::small);
  } else {
    std::ranges::copy(ray, out);
  }
  return true;
}

template <class To, class From>
Buffer<To> widened(const Buffer<From>& from, std::size_t count) {
  Buffer<To> to;
  will_fill(count * sizeof(To));
  to.resize(count);
  std::copy_n(from.data(), count, to.data());
  return to;
}

// `meet` for values below 2^31 in size, where each sum is below 2^63. False if it does not fit.
template <class T>
inline bool meet_words(T* out, const T* a, std::int64_t at_a, const T* b, std::int64_t at_b,
                       std::span<std::int64_t> sums) {
  std::int64_t most = 0;
  for (std::size_t j = 0; j < sums.size(); ++j) {
    sums[j] = at_a * b[j] - at_b * a[j];
    most = std::max(most, std::abs(sums[j]));
  }
  const ExactDivisor divide = content(sums);
  if (divide(most) > std::numeric_limits<T>::max()) return false;
  for (std::size_t j = 0; j < sums.size(); ++j) out[j] = divide(sums[j]);
  return true;
}

template <class T>
bool meet_any(T* out, const T* a, const Integer& at_a, const T* b, const Integer& at_b,
              std::size_t width) {
  std::vector<Integer> first(a, a + width), second(b, b + width);
  meet(first, first, at_a, second, at_b);
  return store(out, first);
}

// Fills one ray from `out` on for each crossing. False if one does not fit.
template <class T>
bool cross(T* out, const T* rays, std::size_t width, std::span<const Edge> crossings,
           const Integer* values) {
  bool all_fit = true;
  if constexpr (kIsNarrow<T>) {
    std::vector<std::int64_t> sums(width);
    vectorised([&](auto) {
      for (std::size_t i = 0; i < crossings.size() && all_fit; ++i, out += width) {
        const auto [in, off] = crossings[i];
        const T *a = rays + in * width, *b = rays + off * width;
        all_fit = fits<std::int32_t>(values[in]) && fits<std::int32_t>(values[off])
                      ? meet_words(out, a, values[in].small(), b, values[off].small(), sums)
                      : meet_any(out, a, values[in], b, values[off], width);
      }
    });
    spend(2 * width * crossings.size());
  } else {
    for (const auto [in, off] : crossings) {
      meet({out, width}, {rays + in * width, width}, values[in], {rays + off * width, width},
           values[off]);
      out += width;
    }
  }
  return all_fit;
}

bool is_long(Row row) { return !std::ranges::all_of(row, &Integer::is_small); }

// Each entry gets a size below 1, and a relative error below 2^-51 unless it underflows.
void round_row(Row row, double* out) {
  long bits = 0;
  for (const Integer& x : row) bits = std::max(bits, x.bit_length());
  for (const Integer& x : row) *out++ = x.scaled(bits);
}

// A term is off by 2^-50 of its size from the rounded rows, and by 2^-53 from each of at most
// `width` operations. The margin is twice that, and covers underflow.
bool is_surely_positive(const double* a, const double* b, std::size_t width) {
  double sum = 0, size = 0;
  for (std::size_t j = 0; j < width; ++j) sum += a[j] * b[j], size += std::abs(a[j] * b[j]);
  return sum > (width + 8) * 0x1p-52 * size + 0x1p-900;
}

}  // namespace

Rays::Rays(const Matrix& rows) : width_(rows.width()) {
  for (std::size_t i = 0; i < rows.height(); ++i) append(rows[i]);
}

void Rays::append(Row ray) {
  const auto attempt = [&](auto& entries) {
    entries.resize((size_ + 1) * width_);
    return store(entries.data() + size_ * width_, ray);
  };
  spend(width_);
  while (!std::visit(attempt, entries_)) widen();
  ++size_;
}

Matrix Rays::slice(std::size_t first, std::size_t last) const {
  Matrix rows(last - first, width_);
  spend((last - first) * width_);
  std::visit(
      [&](const auto& entries) {
        std::copy(entries.data() + first * width_, entries.data() + last * width_, rows[0].data());
      },
      entries_);
  return rows;
}

std::optional<NarrowMatrix> Rays::take_if_narrow() {
  if (auto* shorts = std::get_if<0>(&entries_))
    return NarrowMatrix(std::exchange(size_, 0), width_, std::move(*shorts));
  if (auto* ints = std::get_if<1>(&entries_))
    return NarrowMatrix(std::exchange(size_, 0), width_, std::move(*ints));
  return std::nullopt;
}

std::vector<Integer> Rays::operator[](std::size_t i) const {
  return std::visit(
      [&](const auto& entries) {
        return std::vector<Integer>(entries.data() + i * width_, entries.data() + (i + 1) * width_);
      },
      entries_);
}

Buffer<Integer> Rays::values(Row row, int threads) const {
  const Form form(row);
  Buffer<Integer> values;
  values.resize(size_);
  const auto evaluate = [&]<class T>(const T* rays, std::size_t first, std::size_t last) {
    if constexpr (!kIsNarrow<T>) {
      for (std::size_t i = first; i < last; ++i) values[i] = form({rays + i * width_, width_});
    } else if (form.is_light()) {
      std::size_t i = first;
      for (; i + 6 <= last; i += 6) form.unchecked<6>(rays + i * width_, &values[i], 1);
      for (; i < last; ++i) form.unchecked<1>(rays + i * width_, &values[i], 1);
    } else {
      std::vector<Integer> ray(width_);
      for (std::size_t i = first; i < last; ++i) {
        std::copy_n(rays + i * width_, width_, ray.data());
        values[i] = form(ray);
      }
    }
  };
  parallel_ranges(threads, size_, form.terms() + 4, [&](std::size_t first, std::size_t last) {
    std::visit([&](const auto& entries) { evaluate(entries.data(), first, last); }, entries_);
    spend((last - first) * form.terms());
  });
  return values;
}

Buffer<Integer> Rays::screened_values(Row row, int threads) {
  const auto* entries = std::get_if<Buffer<Integer>>(&entries_);
  const auto ray = [&](std::size_t i) { return Row(entries->data() + i * width_, width_); };
  if (!entries || !size_ || !(is_long(row) || is_long(ray(size_ - 1)))) return values(row, threads);
  rounded_.resize(size_ * width_, NAN);
  std::vector<double> form(width_);
  round_row(row, form.data());
  Buffer<Integer> values;
  values.resize(size_);
  parallel_ranges(threads, size_, width_ + 4, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) {
      double* const rounded = &rounded_[i * width_];
      if (std::isnan(*rounded)) round_row(ray(i), rounded);
      values[i] = is_surely_positive(form.data(), rounded, width_) ? Integer(1) : dot(row, ray(i));
    }
    spend((last - first) * width_);
  });
  return values;
}

void Rays::complete(Buffer<Integer>& values, Row form, std::span<const Edge> crossings) const {
  if (rounded_.empty()) return;
  const Integer* rays = std::get<Buffer<Integer>>(entries_).data();
  for (const auto [in, off] : crossings)
    if (values[in].is_one()) values[in] = dot(form, Row(rays + in * width_, width_));
}

void Rays::append(std::span<const Edge> crossings, const Buffer<Integer>& values, int threads) {
  if (size_ + crossings.size() >= std::numeric_limits<Index>::max()) throw std::bad_alloc();
  const auto attempt = [&](auto& entries) {
    entries.resize((size_ + crossings.size()) * width_);
    std::atomic<bool> all_fit = true;
    parallel_ranges(
        threads, crossings.size(), 4 * width_ + 32, [&](std::size_t first, std::size_t last) {
          if (all_fit && !cross(entries.data() + (size_ + first) * width_, entries.data(), width_,
                                crossings.subspan(first, last - first), values.data()))
            all_fit = false;
        });
    return all_fit.load();
  };
  while (!std::visit(attempt, entries_)) widen();
  size_ += crossings.size();
}

void Rays::widen() {
  if (const auto* shorts = std::get_if<0>(&entries_))
    entries_ = widened<std::int32_t>(*shorts, size_ * width_);
  else
    entries_ = widened<Integer>(std::get<1>(entries_), size_ * width_);
}

void Rays::move(std::size_t from, std::size_t to) {
  if (to * width_ < rounded_.size()) rounded_[to * width_] = NAN;
  std::visit(
      [&](auto& entries) {
        const auto source = entries.data() + from * width_;
        std::move(source, source + width_, entries.data() + to * width_);
      },
      entries_);
}

void Rays::truncate(std::size_t size) {
  rounded_.resize(std::min(rounded_.size(), size * width_));
  std::visit([&](auto& entries) { entries.resize((size_ = size) * width_); }, entries_);
}

}  // namespace polyconv
