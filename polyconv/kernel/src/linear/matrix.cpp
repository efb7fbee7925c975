#include "linear/matrix.h"

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "support/interrupt.h"
#include "support/parallel.h"
#include "support/prefetch.h"

namespace polyconv {
namespace {

template <class Entry>
Matrix tabulate(std::size_t height, std::size_t width, Entry entry) {
  Matrix result(height, width);
  for (std::size_t i = 0; i < height; ++i) {
    const MutableRow row = result[i];
    for (std::size_t j = 0; j < width; ++j) row[j] = entry(i, j);
    spend(width);
  }
  return result;
}

// False if an entry does not fit.
bool to_int32(Row entries, std::vector<std::int32_t>& out) {
  out.resize(entries.size());
  bool all_fit = true;
  for (std::size_t k = 0; k < out.size(); ++k) {
    out[k] = entries[k].small();
    all_fit &= entries[k].is_small() & (out[k] == entries[k].small());
  }
  return all_fit;
}

}  // namespace

void check_indices(const Indices& indices, std::size_t size) {
  for (const Index i : indices)
    if (i >= size) throw std::out_of_range("matrix index out of range");
}

Matrix Matrix::identity(std::size_t width) {
  return tabulate(width, width, [](auto i, auto j) { return Integer(i == j ? 1 : 0); });
}

Row Matrix::at(std::size_t i) const {
  if (i >= height_) throw std::out_of_range("matrix index out of range");
  return (*this)[i];
}

void Matrix::resize(std::size_t height) {
  if (height >= std::numeric_limits<Index>::max()) throw std::bad_alloc();
  entries_.resize(height * width_);
  height_ = height;
}

MutableRow Matrix::append() {
  resize(height_ + 1);
  return (*this)[height_ - 1];
}

void Matrix::append(Row row) { std::ranges::copy(row, append().begin()); }

void Matrix::put(std::size_t start, const Matrix& other) {
  require(&other != this && other.width_ == width_ && start <= height_, "the rows do not fit");
  spend(other.entries_.size());  // before any change, and so that other threads may go on
  resize(start + other.height_);
  std::copy_n(other.entries_.data(), other.entries_.size(), entries_.data() + start * width_);
}

void Matrix::move_row(Matrix& source, std::size_t from, std::size_t to) {
  std::ranges::move(source[from], (*this)[to].begin());
}

Matrix Matrix::take(const Indices& indices) const {
  check_indices(indices, height_);
  Matrix result(indices.size(), width_);
  for (std::size_t i = 0; i < indices.size(); ++i) {
    if (width_ && i + 8 < indices.size()) prefetch((*this)[indices[i + 8]].data(), width_);
    std::ranges::copy((*this)[indices[i]], result[i].begin());
    spend(width_);
  }
  return result;
}

Matrix Matrix::slice(std::size_t start, std::size_t stop) const {
  stop = std::min(stop, height_);
  start = std::min(start, stop);
  return tabulate(stop - start, width_, [&](auto i, auto j) { return (*this)[start + i][j]; });
}

Matrix Matrix::take_columns(const Indices& indices) const {
  check_indices(indices, width_);
  return tabulate(height_, indices.size(), [&](auto i, auto j) { return (*this)[i][indices[j]]; });
}

Matrix Matrix::scale_columns(Row factors) const {
  require(factors.size() == width_, "one factor a column is needed");
  return tabulate(height_, width_, [&](auto i, auto j) { return (*this)[i][j] * factors[j]; });
}

Matrix Matrix::beside(const Matrix& other) const {
  require(other.height_ == height_, "matrices differ in height");
  return tabulate(height_, width_ + other.width_, [&](auto i, auto j) {
    return j < width_ ? (*this)[i][j] : other[i][j - width_];
  });
}

Matrix Matrix::transposed() const {
  return tabulate(width_, height_, [&](auto i, auto j) { return (*this)[j][i]; });
}

Matrix Matrix::dots(const Matrix& other, int threads) const {
  require(other.width_ == width_, "matrices differ in width");
  std::vector<Form> forms;
  std::size_t work = 0;
  for (std::size_t j = 0; j < other.height_; ++j) work += 2 + forms.emplace_back(other[j]).terms();
  Matrix result(height_, other.height_);
  // Rows of short entries go a block at a time, with no check on each product.
  constexpr std::size_t kBlock = 6;
  const bool are_light = std::ranges::all_of(forms, &Form::is_light) && work > 4 * width_;
  parallel_ranges(threads, height_, work, [&](std::size_t i, std::size_t last) {
    for (std::vector<std::int32_t> block; are_light && i + kBlock <= last; i += kBlock) {
      if (!to_int32(entries().subspan(i * width_, kBlock * width_), block)) break;
      for (std::size_t j = 0; j < forms.size(); ++j)
        forms[j].unchecked<kBlock>(block.data(), &result[i][j], forms.size());
      spend(kBlock * work);
    }
    for (; i < last; ++i) {
      for (std::size_t j = 0; j < forms.size(); ++j) result[i][j] = forms[j]((*this)[i]);
      spend(work);
    }
  });
  return result;
}

Matrix Matrix::primitive(int threads) const {
  will_fill(entries_.size() * sizeof(Integer));
  Matrix result(height_, width_);
  parallel_for(threads, height_, 4 * width_, [&](std::size_t i) {
    std::ranges::copy((*this)[i], result[i].begin());
    make_primitive(result[i]);
    spend(4 * width_);
  });
  return result;
}

Matrix Matrix::norms() const {
  return tabulate(height_, 1, [&](auto i, auto) {
    Integer sum;
    for (const Integer& x : (*this)[i]) sum = sum + (x.sign() < 0 ? -x : x);
    return sum;
  });
}

std::vector<std::pair<std::size_t, std::size_t>> Matrix::count_signs() const {
  std::vector<std::pair<std::size_t, std::size_t>> counts(width_);
  for (std::size_t i = 0; i < height_; ++i) {
    for (std::size_t j = 0; j < width_; ++j) {
      counts[j].first += (*this)[i][j].sign() > 0;
      counts[j].second += (*this)[i][j].sign() < 0;
    }
    spend(width_);
  }
  return counts;
}

Matrix stack(const std::vector<const Matrix*>& parts) {
  require(!parts.empty(), "there is nothing to stack");
  std::size_t height = 0;
  for (const Matrix* part : parts) {
    require(part && part->width() == parts[0]->width(), "matrices differ in width");
    height += part->height();
  }
  Matrix result(0, parts[0]->width());
  result.reserve(height);
  for (const Matrix* part : parts) {
    for (std::size_t i = 0; i < part->height(); ++i) {
      result.append((*part)[i]);
      spend(result.width());
    }
  }
  return result;
}

Form::Form(Row row) : row_(row) {
  std::int64_t sizes = 0;
  for (std::size_t j = 0; j < row.size(); ++j) {
    is_small_ &= row[j].is_small();
    is_light_ = is_light_ && is_small_ && !((sizes += std::abs(row[j].small())) >> 31);
    if (row[j]) terms_.push_back({j, row[j].small()});
  }
}

Integer Form::operator()(Row vector) const {
  bool fits = is_small_;
  std::int64_t sum = 0;
  for (const auto& [column, coefficient] : terms_) {
    std::int64_t product;
    if (!fits) break;
    fits = vector[column].is_small() &&
           !__builtin_mul_overflow(coefficient, vector[column].small(), &product) &&
           !__builtin_add_overflow(sum, product, &sum);
  }
  return fits ? Integer(sum) : dot(row_, vector);
}

}  // namespace polyconv
