#include "elimination.h"

#include "edges.h"
#include "interrupt.h"
#include "linear.h"
#include "parallel.h"

namespace polyconv {

bool Elimination::cut(Row row) {
  require(row.size() == rays_.width(), "the row and the cone differ in width");
  const Form form(row);
  std::vector<Integer> values(rays_.height());
  parallel_for(threads_, values.size(), form.terms() + 4, [&](std::size_t i) {
    values[i] = form(rays_[i]);
    if (i % 256 == 0) spend(256 * form.terms());
  });
  if (const auto pivot = pivot_out(lines_, form)) {
    fold_line(*pivot, form(*pivot), values);
    return true;
  }
  Indices by_sign[3];
  for (Index i = 0; i < values.size(); ++i) by_sign[1 - values[i].sign()].push_back(i);
  if (by_sign[2].empty()) return false;
  cut_rays(values, by_sign[0], by_sign[1], by_sign[2]);
  return true;
}

// The row cuts a line in half: every ray slides along it onto the row, and the half is a new ray.
void Elimination::fold_line(Row pivot, const Integer& height, Row values) {
  const std::size_t row = incidence_.add_row(), count = rays_.height();
  parallel_for(threads_, count, 4 * pivot.size(), [&](std::size_t i) {
    if (values[i]) meet(rays_[i], pivot, height, rays_[i], values[i]);
    incidence_.set(i, row);
  });
  rays_.append(pivot);
  incidence_.resize(count + 1);
  for (std::size_t earlier = 0; earlier < row; ++earlier) incidence_.set(count, earlier);
}

void Elimination::cut_rays(Row values, const Indices& inside, const Indices& on,
                           const Indices& outside) {
  const bool from_inside = inside.size() < outside.size();
  const std::vector<Edge> edges =
      find_edges(incidence_, rays_.width() - lines_.height(), from_inside ? inside : outside,
                 from_inside ? outside : inside, on, threads_);

  const std::size_t row = incidence_.add_row(), before = rays_.height();
  std::size_t count = before + edges.size();
  rays_.resize(count);
  incidence_.resize(count);
  parallel_for(threads_, edges.size(), 16 * rays_.width(), [&](std::size_t e) {
    const auto [from, to] = edges[e];
    const Index in = from_inside ? from : to, out = from_inside ? to : from;
    meet(rays_[before + e], rays_[in], values[in], rays_[out], values[out]);
    for (std::size_t w = 0; w < incidence_.words(); ++w)
      incidence_[before + e][w] = incidence_[in][w] & incidence_[out][w];
    incidence_.set(before + e, row);
  });
  for (const Index ray : on) incidence_.set(ray, row);

  for (auto gap = outside.rbegin(); gap != outside.rend(); ++gap) {
    if (*gap == --count) continue;
    rays_.move_row(count, *gap);
    incidence_.assign(*gap, incidence_[count]);
  }
  rays_.resize(count);
  incidence_.resize(count);
}

}  // namespace polyconv
