#include "elimination.h"

#include "edges.h"
#include "faces.h"
#include "interrupt.h"
#include "linear.h"
#include "parallel.h"

namespace polyconv {

Elimination Elimination::of_multipliers(const Matrix& rows, int threads) {
  Elimination cone(0, threads);
  cone.lines_ = Matrix(0, rows.width());
  cone.rays_ = rows;
  cone.dimension_ = rows.height();
  cone.incidence_ = Incidence(rows.height(), rows.height());
  for (std::size_t ray = 0; ray < rows.height(); ++ray) {
    for (std::size_t row = 0; row < rows.height(); ++row)
      if (row != ray) cone.incidence_.set(ray, row);
    spend(rows.height());
  }
  return cone;
}

Elimination Elimination::resume(const Matrix& rows, const Matrix& rays, const Matrix& lines,
                                int threads) {
  require(lines.width() == rows.width() && lines.height() <= rows.width(), "the lines do not fit");
  Elimination cone(0, threads);
  cone.lines_ = lines;
  cone.rays_ = rays;
  cone.dimension_ = rows.width() - lines.height();
  cone.incidence_ = incidence_bits(rays, rows, threads);
  cone.cuts_ = rows.height();
  return cone;
}

Elimination::Sides::Sides(Row values) {
  Indices* const by_sign[] = {&outside, &on, &inside};
  for (Index i = 0; i < values.size(); ++i) by_sign[values[i].sign() + 1]->push_back(i);
}

bool Elimination::cut(Row row) {
  require(row.size() == rays_.width(), "the row and the cone differ in width");
  const Form form(row);
  std::vector<Integer> values(rays_.height());
  parallel_for(threads_, values.size(), form.terms() + 4, [&](std::size_t i) {
    values[i] = form(rays_[i]);
    if (i % 256 == 0) spend(256 * form.terms());
  });
  bool meets_line = false;
  for (std::size_t i = 0; i < lines_.height() && !meets_line; ++i)
    meets_line = bool(form(lines_[i]));
  if (meets_line) fold_line(form, values);
  const bool has_cut = meets_line || cut_rays(values);
  ++cuts_;
  return has_cut;
}

bool Elimination::cut_rays(Row values) {
  const Sides sides(values);
  if (sides.outside.empty()) return false;
  const std::size_t bit = incidence_.add_row();
  try {
    add_crossings(values, sides);
  } catch (...) {
    rays_.resize(values.size());
    incidence_.resize(values.size());
    throw;
  }
  for (const Index ray : sides.on) incidence_.set(ray, bit);
  for (std::size_t ray = values.size(); ray < rays_.height(); ++ray) incidence_.set(ray, bit);
  remove(sides.outside);
  return true;
}

void Elimination::eliminate(std::size_t column) {
  require(column < rays_.width() && !lines_.height(), "no such column, or the cone has lines");
  std::vector<Integer> values(rays_.height());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = rays_[i][column];
  const Sides sides(values);
  add_crossings(values, sides);
  Indices off;
  std::ranges::merge(sides.inside, sides.outside, std::back_inserter(off));
  remove(off);
  dimension_ -= !off.empty();
}

// The row cuts a line in half: every ray slides along it onto the row, and the half is a new ray.
void Elimination::fold_line(const Form& form, Row values) {
  const std::size_t count = rays_.height();
  Matrix lines = lines_, rays(count + 1, rays_.width());
  const std::vector<Integer> pivot = *pivot_out(lines, form);
  const Integer height = form(pivot);
  parallel_for(threads_, count, 4 * pivot.size(), [&](std::size_t i) {
    if (values[i])
      meet(rays[i], pivot, height, rays_[i], values[i]);
    else
      std::ranges::copy(rays_[i], rays[i].begin());
  });
  std::ranges::copy(pivot, rays[count].begin());
  const std::size_t row = incidence_.add_row();
  incidence_.resize(count + 1);
  lines_ = std::move(lines);
  rays_ = std::move(rays);
  ++dimension_;
  for (std::size_t ray = 0; ray < count; ++ray) incidence_.set(ray, row);
  for (std::size_t earlier = 0; earlier < row; ++earlier) incidence_.set(count, earlier);
}

// Appends a ray where each edge from inside to outside passes through zero.
void Elimination::add_crossings(Row values, const Sides& sides) {
  const auto& [inside, on, outside] = sides;
  const bool from_inside = inside.size() < outside.size();
  const std::vector<Edge> edges = find_edges(incidence_, dimension_, from_inside ? inside : outside,
                                             from_inside ? outside : inside, on, threads_);

  const std::size_t before = rays_.height();
  rays_.resize(before + edges.size());
  incidence_.resize(before + edges.size());
  parallel_for(threads_, edges.size(), 16 * rays_.width(), [&](std::size_t e) {
    const auto [from, to] = edges[e];
    const Index in = from_inside ? from : to, out = from_inside ? to : from;
    meet(rays_[before + e], rays_[in], values[in], rays_[out], values[out]);
    for (std::size_t w = 0; w < incidence_.words(); ++w)
      incidence_[before + e][w] = incidence_[in][w] & incidence_[out][w];
  });
}

// The last rays fill the gaps, which ascend.
void Elimination::remove(const Indices& rays) {
  std::size_t count = rays_.height();
  for (auto gap = rays.rbegin(); gap != rays.rend(); ++gap) {
    if (*gap == --count) continue;
    rays_.move_row(count, *gap);
    incidence_.assign(*gap, incidence_[count]);
  }
  rays_.resize(count);
  incidence_.resize(count);
}

}  // namespace polyconv
