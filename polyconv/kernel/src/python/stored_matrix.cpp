#include "python/stored_matrix.h"

#include "linear/sorting.h"
#include "python/python.h"

namespace polyconv {
namespace {

// A wide piece should stay in the processor's cache, yet repay what its maker sets up.
constexpr std::size_t kEntriesInAPiece = 1 << 13, kLeastRowsInAPiece = 64;

template <class RowAt>
Matrix read_rows(const NarrowMatrix& rows, std::size_t first, std::size_t last, RowAt row_at) {
  Matrix result(last - first, rows.width());
  for (std::size_t i = first; i < last; ++i) {
    rows.read(row_at(i), result[i - first]);
    spend(rows.width());
  }
  return result;
}

Matrix read_rows(const NarrowMatrix& rows, std::size_t first, std::size_t last) {
  return read_rows(rows, first, last, std::identity());
}

using PieceTask = std::function<void(std::size_t first, std::size_t last)>;

void for_each_piece(std::size_t height, std::size_t room, int threads, const PieceTask& task) {
  const std::size_t length = std::max(kEntriesInAPiece / room, kLeastRowsInAPiece);
  parallel_for(threads, (height + length - 1) / length, kEntriesInAPiece,
               [&](std::size_t k) { task(k * length, std::min(height, (k + 1) * length)); });
}

// Null if an entry needs more than four bytes. One that needs more than `bytes` starts it anew.
std::shared_ptr<NarrowMatrix> narrowed(std::size_t height, std::size_t width, std::size_t room,
                                       std::size_t bytes, int threads,
                                       const StoredMatrix::MakePiece& make) {
  while (bytes < sizeof(Integer)) {
    auto rows = std::make_shared<NarrowMatrix>(height, width, bytes);
    std::atomic<std::size_t> needed = 0;
    for_each_piece(height, room, threads, [&](std::size_t first, std::size_t last) {
      if (needed) return;
      const Matrix piece = make(first, last);
      if (const std::size_t least = entry_bytes(piece); least > bytes)
        needed = least;
      else
        rows->write(first, piece);
    });
    if (!needed) return rows;
    bytes = needed;
  }
  return nullptr;
}

}  // namespace

StoredMatrix StoredMatrix::of_pieces(std::size_t height, std::size_t width, std::size_t room,
                                     int threads, const MakePiece& make) {
  if (height * room < kManyEntries) return StoredMatrix(make(0, height));
  StoredMatrix result(Matrix(0, width));
  if (width && (result.narrow_ = narrowed(height, width, room, 1, threads, make))) return result;
  will_fill(height * width * sizeof(Integer));
  result.wide_.resize(height);
  for_each_piece(height, room, threads, [&](std::size_t first, std::size_t last) {
    Matrix piece = make(first, last);
    for (std::size_t i = first; i < last; ++i)
      std::ranges::move(piece[i - first], result.wide_[i].begin());
  });
  return result;
}

Matrix& StoredMatrix::widen() {
  const auto rows = narrow_;
  Matrix wide = (PythonWatch(), will_fill(rows->height() * width() * sizeof(Integer)),
                 read_rows(*rows, 0, rows->height()));
  if (narrow_) wide_ = std::move(wide), narrow_ = nullptr;
  return wide_;
}

std::vector<Integer> StoredMatrix::row(std::size_t i) const {
  check_indices({Index(std::min(i, height()))}, height());
  if (!narrow_) return {wide_[i].begin(), wide_[i].end()};
  std::vector<Integer> entries(width());
  narrow_->read(i, entries);
  return entries;
}

StoredMatrix StoredMatrix::take(const Indices& indices) const {
  const auto rows = narrow_;
  if (!rows) return StoredMatrix(wide_.take(indices));
  check_indices(indices, rows->height());
  return of_pieces(indices.size(), width(), width(), 1, [&](std::size_t first, std::size_t last) {
    return read_rows(*rows, first, last, [&](std::size_t i) { return indices[i]; });
  });
}

StoredMatrix StoredMatrix::slice(std::size_t start, std::size_t stop) const {
  const auto rows = narrow_;
  if (!rows) return StoredMatrix(wide_.slice(start, stop));
  stop = std::min(stop, rows->height());
  start = std::min(start, stop);
  return of_pieces(stop - start, width(), width(), 1, [&](std::size_t first, std::size_t last) {
    return read_rows(*rows, start + first, start + last);
  });
}

StoredMatrix StoredMatrix::map_rows(std::size_t new_width, int threads, const MapPiece& map) const {
  const auto rows = narrow_;
  if (!rows) return StoredMatrix(map(wide_, threads));
  return of_pieces(
      rows->height(), new_width, std::max(width(), new_width), threads,
      [&](std::size_t first, std::size_t last) { return map(read_rows(*rows, first, last), 1); });
}

// A matrix turns narrow as it grows large, if it can. After an exception it is as it was.
void StoredMatrix::put(std::size_t start, const Matrix& other) {
  require(&other != &wide_ && other.width() == width() && start <= height(), "the rows do not fit");
  const std::size_t end = start + other.height();
  auto rows = narrow_;
  if (!rows && (height() * width() >= kManyEntries || end * width() < kManyEntries))
    return wide_.put(start, other);
  spend(other.entries().size());
  if (const std::size_t bytes = polyconv::entry_bytes(other);
      !rows || bytes > rows->entry_bytes()) {
    const auto kept = [&, old = rows](std::size_t first, std::size_t last) {
      return old ? read_rows(*old, first, last) : wide_.slice(first, last);
    };
    if (!(rows = narrowed(start, width(), width(), bytes, 1, kept))) {
      Matrix wide = kept(0, start);
      wide.put(start, other);
      wide_ = std::move(wide), narrow_ = nullptr;
      return;
    }
  }
  rows->resize(end);
  rows->write(start, other);
  if (!narrow_) wide_ = Matrix(0, width());
  narrow_ = rows;
}

void StoredMatrix::sort(bool as_generators, int threads) {
  if (const auto rows = narrow_)
    sort_rows(*rows, as_generators, threads);
  else
    sort_rows(wide_, as_generators, threads);
}

}  // namespace polyconv
