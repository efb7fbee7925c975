// Rows are sorted column by column on cached floating-point keys, which is much quicker than
// following pointers in every comparison. Keys decide only what their error bound allows.
#include "linear/sorting.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "support/interrupt.h"
#include "support/parallel.h"
#include "support/prefetch.h"

namespace polyconv {
namespace {

// A key is the quotient of two roundings, so it is within a relative 2^-50 of its entry. Keys that
// differ by this share of either are therefore in their entries' order.
constexpr double kMargin = 0x1p-47;
// Fractions with parts of at most this many bits have equal keys only if they are equal.
constexpr long kExactBits = 25;
// Wider entries might leave the range of doubles, and get no keys.
constexpr long kMostBits = 800;
// Groups this small are sorted by comparisons. More saves filling keys, and follows more pointers.
constexpr std::size_t kFewRows = 8;
constexpr Index kRepeat = -1;

struct Item {
  double key;
  Index row;
};

enum class Keys { kNone, kApproximate, kExact };

// Items that agree before `column`.
struct Group {
  std::span<Item> items;
  std::size_t column;
  Keys keys = Keys::kNone;  // for that column
};

const void* address(Row row, std::size_t j) { return &row[j]; }
const void* address(NarrowMatrix::NarrowRow row, std::size_t j) { return row.data + j * row.bytes; }

template <class Rows>
class Sorter {
 public:
  Sorter(const Rows& matrix, bool as_generators) : matrix_(matrix), divides_(as_generators) {}

  // Sorts a group, or splits it into smaller ones that are still to be sorted.
  void refine(Group group, std::vector<Group>& pending, int threads) const {
    const std::span<Item> items = group.items;
    spend(16 * items.size());
    if (items.size() <= kFewRows || group.column == matrix_.width()) return finish(group);
    if (group.keys == Keys::kNone) group.keys = fill_keys(group, threads);
    if (group.keys == Keys::kNone) return finish(group);
    const std::size_t third = items.size() / 3;
    const double a = items[third / 2].key, b = items[3 * third / 2].key,
                 c = items[5 * third / 2].key;
    const double pivot = std::max(std::min(a, b), std::min(std::max(a, b), c));
    // Approximate keys split only across an empty band on each side of those near the pivot.
    const double near = group.keys == Keys::kApproximate ? 2 * kMargin * std::abs(pivot) : 0;
    const auto is_in_band = [=](const Item& item) {
      const double distance = std::abs(item.key - pivot);
      return (distance > near) & (distance < 2 * near);
    };
    if (near && std::ranges::any_of(items, is_in_band)) return finish(group);
    const std::size_t below = move_forward(items, [=](double key) { return pivot - key > near; });
    const std::size_t at =
        move_forward(items.subspan(below), [=](double key) { return key - pivot <= near; });
    pending.push_back({items.first(below), group.column, group.keys});
    pending.push_back({items.subspan(below + at), group.column, group.keys});
    const std::span<Item> ties = items.subspan(below, at);
    const auto differs = [&](const Item& item) {
      return compare_columns(group.column, group.column + 1, item.row, ties[0].row);
    };
    if (near && std::ranges::any_of(ties.subspan(1), differs)) return finish({ties, group.column});
    pending.push_back({ties, group.column + 1});
  }

  // Exactly, without keys.
  bool is_before(Index first, Index second) const {
    return compare_columns(0, matrix_.width(), first, second) < 0;
  }

 private:
  template <class Test>
  static std::size_t move_forward(std::span<Item> items, Test test) {
    std::size_t count = 0;
    for (Item& item : items) {
      const bool passes = test(item.key);
      std::swap(item, items[count]);
      count += passes;
    }
    return count;
  }

  Keys fill_keys(const Group& group, int threads) const {
    std::atomic<bool> is_approximate = false, is_too_wide = false;
    parallel_ranges(threads, group.items.size(), 8, [&](std::size_t first, std::size_t last) {
      const long bits = fill_keys({group.items.subspan(first, last - first), group.column});
      if (bits > kExactBits) is_approximate = true;
      if (bits > kMostBits) is_too_wide = true;
    });
    return is_too_wide ? Keys::kNone : is_approximate ? Keys::kApproximate : Keys::kExact;
  }

  // Returns the greatest bit length met.
  long fill_keys(const Group& group) const {
    long bits = 0;
    std::uint64_t small_bits = 0;
    for (Item& item : group.items) {
      if (&group.items.back() - &item >= 8)
        __builtin_prefetch(address(matrix_[(&item)[8].row], group.column));
      const auto row = matrix_[item.row];
      const Integer& entry = row[group.column];
      if (entry.is_small() && (!divides_ || (group.column && row[0].is_one()))) {
        item.key = entry.small();
        small_bits |= std::abs(entry.small());
        continue;
      }
      item.key = divides_ && group.column == 0 ? !entry : entry.scaled(0);
      if (divides_ && group.column == 0) continue;
      bits = std::max(bits, entry.bit_length());
      if (!divides_ || !row[0] || row[0].is_one()) continue;
      item.key /= row[0].scaled(0);
      bits = std::max(bits, row[0].bit_length());
    }
    return std::max<long>(bits, std::bit_width(small_bits));
  }

  int compare_columns(std::size_t from, std::size_t to, Index first, Index second) const {
    const auto a = matrix_[first], b = matrix_[second];
    const bool is_plain = !divides_ || a[0] == b[0];
    if (!is_plain && (!a[0] || !b[0])) return a[0] ? -1 : 1;
    for (std::size_t j = from; j < to; ++j) {
      const int order = is_plain ? compare(a[j], b[j]) : compare_products(a[j], b[0], b[j], a[0]);
      if (order) return order;
    }
    return 0;
  }

  // Sorts by comparisons, and marks the repeats.
  void finish(const Group& group) const {
    const std::span<Item> items = group.items;
    if (items.size() < 2) return;
    const auto order_of = [&](const Item& a, const Item& b) {
      if (group.keys != Keys::kNone && std::abs(a.key - b.key) > kMargin * std::abs(a.key))
        return a.key < b.key ? -1 : 1;
      return compare_columns(group.column, matrix_.width(), a.row, b.row);
    };
    std::sort(items.begin(), items.end(), [&](const Item& a, const Item& b) {
      if (a.row % 256 == 0) spend(4096);
      const int order = order_of(a, b);
      return order ? order < 0 : a.row < b.row;
    });
    for (std::size_t i = items.size() - 1; i > 0; --i)
      if (!order_of(items[i - 1], items[i])) items[i].row = kRepeat;
  }

  const Rows& matrix_;
  const bool divides_;
};

void prefetch_row(const Matrix& rows, Index i) { prefetch(rows[i].data(), rows.width()); }
void prefetch_row(const NarrowMatrix& rows, Index i) {
  prefetch(rows[i].data, rows.width() * rows.entry_bytes());
}

// Fills the empty row `start` from the one that `order` names, that one from the next, and so on,
// until the row wanted is one set aside, which is returned. `chain` ends with the row left empty.
template <class Rows, class Test>
Index shift(Rows& matrix, Indices& order, Index start, Indices& chain, Test is_aside) {
  chain.clear();
  Index next = start;
  do {
    chain.push_back(next);
    next = std::exchange(order[next], next);
  } while (!is_aside(next));
  for (std::size_t i = 0; i + 1 < chain.size(); ++i) {
    if (i + 8 < chain.size()) prefetch_row(matrix, chain[i + 8]);
    matrix.move_row(matrix, chain[i + 1], chain[i]);
    spend(matrix.width());
  }
  return next;
}

template <class Rows>
Indices sorted_indices(const Rows& matrix, bool as_generators, int threads) {
  require(matrix.width() > 0 || !as_generators, "a generator needs a first column");
  std::vector<Item> items(matrix.height());
  for (Index i = 0; i < items.size(); ++i) items[i].row = i;
  const Sorter sorter(matrix, as_generators);
  threads = threads_for(threads, 64 * items.size());

  // Large groups are split in rounds, until there are enough to share out whole.
  for (std::vector<Group> groups = {{items, 0}}; !groups.empty();) {
    std::vector<std::vector<Group>> parts(groups.size());
    run_tasks(threads, groups.size(), [&](std::size_t g, std::size_t) {
      std::vector<Group> pending;
      sorter.refine(groups[g], pending, groups.size() == 1 ? threads : 1);
      while (!pending.empty() &&
             (threads == 1 || groups[g].items.size() < items.size() / (4 * threads))) {
        const Group next = pending.back();
        pending.pop_back();
        sorter.refine(next, pending, 1);
      }
      parts[g] = std::move(pending);
    });
    groups.clear();
    for (const auto& part : parts)
      std::ranges::copy_if(part, std::back_inserter(groups),
                           [](const Group& group) { return group.items.size() > 1; });
  }
  Indices order;
  for (const Item& item : items)
    if (item.row != kRepeat) order.push_back(item.row);
  for (std::size_t i = 1; kChecksInvariants && i < order.size(); ++i)
    POLYCONV_ASSERT(sorter.is_before(order[i - 1], order[i]));
  return order;
}

template <class Rows>
void sort_in_place(Rows& matrix, bool as_generators, int threads) {
  Indices order = sorted_indices(matrix, as_generators, threads);
  const std::size_t distinct = order.size(), height = matrix.height();
  if (distinct < height) {  // the repeats go last
    std::vector<bool> is_kept(height);
    for (const Index i : order) is_kept[i] = true;
    for (Index i = 0; i < height; ++i)
      if (!is_kept[i]) order.push_back(i);
  }
  // Setting rows aside cuts the permutation's cycles into chains, which threads follow apart.
  static constexpr Index kSpacing = 128;
  Rows aside = matrix.without_rows();
  aside.resize((height + kSpacing - 1) / kSpacing);
  for (std::size_t k = 0; k < aside.height(); ++k) aside.move_row(matrix, k * kSpacing, k);
  parallel_ranges(threads, aside.height(), kSpacing * matrix.width(),
                  [&](std::size_t first, std::size_t last) {
                    for (Indices chain; first < last; ++first) {
                      const Index end = shift(matrix, order, first * kSpacing, chain,
                                              [](Index from) { return from % kSpacing == 0; });
                      matrix.move_row(aside, end / kSpacing, chain.back());
                    }
                  });
  Indices chain;
  for (Index start = 0; start < height; ++start) {
    if (order[start] == start) continue;
    aside.move_row(matrix, start, 0);
    shift(matrix, order, start, chain, [=](Index from) { return from == start; });
    matrix.move_row(aside, 0, chain.back());
  }
  matrix.resize(distinct);
}

}  // namespace

Indices sort_order(const Matrix& matrix, bool as_generators, int threads) {
  return sorted_indices(matrix, as_generators, threads);
}

void sort_rows(Matrix& matrix, bool as_generators, int threads) {
  sort_in_place(matrix, as_generators, threads);
}

void sort_rows(NarrowMatrix& matrix, bool as_generators, int threads) {
  sort_in_place(matrix, as_generators, threads);
}

void remove_repeats(Matrix& matrix, int threads) {
  const int bits = std::bit_width(2 * matrix.height() + 1);
  Buffer<std::uint64_t> table;  // half of a row's hash above its index plus 1, or 0
  table.resize(std::size_t{1} << bits);
  std::vector<char> is_repeat(matrix.height());
  parallel_for(threads, matrix.height(), 8 * matrix.width(), [&](std::size_t i) {
    const std::uint64_t code = hash_row(matrix[i]), entry = code << 32 | (i + 1);
    for (std::size_t at = code >> (64 - bits); !is_repeat[i]; at = (at + 1) & (table.size() - 1)) {
      const std::uint64_t found = __sync_val_compare_and_swap(&table[at], 0, entry);
      if (!found) break;
      is_repeat[i] =
          found >> 32 == entry >> 32 && std::ranges::equal(matrix[Index(found) - 1], matrix[i]);
    }
    spend(4 * matrix.width());
  });
  std::size_t count = 0;
  for (std::size_t i = 0; i < matrix.height(); ++i)
    if (!is_repeat[i] && count++ != i) matrix.move_row(matrix, i, count - 1);
  matrix.resize(count);
}

}  // namespace polyconv
