#include "sorting.h"

#include <algorithm>
#include <numeric>

#include "interrupt.h"
#include "parallel.h"

namespace polyconv {
namespace {

int compare_rows(Row a, Row b) {
  for (std::size_t j = 0; j < a.size(); ++j)
    if (const int order = compare(a[j], b[j])) return order;
  return 0;
}

int compare_generators(Row a, Row b) {
  if (a[0] == b[0]) return compare_rows(a, b);
  if (!a[0] || !b[0]) return a[0] ? -1 : 1;
  for (std::size_t j = 1; j < a.size(); ++j)
    if (const int order = compare_products(a[j], b[0], b[j], a[0])) return order;
  return 0;
}

}  // namespace

Indices sort_order(const Matrix& matrix, bool as_generators, int threads) {
  require(matrix.width() > 0 || !as_generators, "a generator needs a first column");
  const std::size_t count = matrix.height();
  Indices order(count);
  std::iota(order.begin(), order.end(), 0);
  const auto compare_at = [&](Index a, Index b) {
    if (a % 64 == 0) spend(1024);
    return (as_generators ? compare_generators : compare_rows)(matrix[a], matrix[b]);
  };
  const auto less = [&](Index a, Index b) { return compare_at(a, b) < 0; };

  const std::size_t parts = threads_for(threads, 64 * count);
  const auto part = [&](std::size_t p) {
    return order.begin() + count * std::min(p, parts) / parts;
  };
  run_tasks(threads, parts,
            [&](std::size_t p, std::size_t) { std::stable_sort(part(p), part(p + 1), less); });
  for (std::size_t run = 1; run < parts; run *= 2) {
    run_tasks(threads, (parts + 2 * run - 1) / (2 * run), [&](std::size_t p, std::size_t) {
      std::inplace_merge(part(2 * p * run), part((2 * p + 1) * run), part((2 * p + 2) * run), less);
    });
  }
  const auto same = [&](Index a, Index b) { return compare_at(a, b) == 0; };
  order.erase(std::unique(order.begin(), order.end(), same), order.end());
  return order;
}

}  // namespace polyconv
