#include "faces.h"

#include "edges.h"
#include "interrupt.h"
#include "parallel.h"

namespace polyconv {

std::vector<Indices> incidence_lists(const Matrix& rays, const Matrix& rows, int threads) {
  require(rays.width() == rows.width(), "matrices differ in width");
  std::vector<Indices> lists(rays.height());
  parallel_for(threads, rays.height(), rows.height() * rows.width(), [&](std::size_t ray) {
    const Form form(rays[ray]);
    for (Index row = 0; row < rows.height(); ++row)
      if (!form(rows[row])) lists[ray].push_back(row);
    spend(rows.height() * rows.width());
  });
  return lists;
}

std::vector<Indices> adjacency_lists(const Matrix& rays, const Matrix& rows, std::size_t dimension,
                                     int threads) {
  std::vector<Indices> lists = incidence_lists(rays, rows, threads);
  Incidence incidence(rays.height(), rows.height());
  for (std::size_t ray = 0; ray < lists.size(); ++ray) {
    for (const Index row : lists[ray]) incidence.set(ray, row);
    lists[ray].clear();
  }
  for (const auto [from, to] : find_all_edges(incidence, dimension, threads))
    lists[from].push_back(to);
  for (Indices& list : lists) {
    std::ranges::sort(list);
    spend(16 * list.size());
  }
  return lists;
}

}  // namespace polyconv
