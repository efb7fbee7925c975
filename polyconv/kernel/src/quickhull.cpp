#include "quickhull.h"

#include <algorithm>
#include <cmath>

#include "basis.h"
#include "interrupt.h"
#include "parallel.h"
#include "sorting.h"
#include "vector_path.h"

namespace polyconv {
namespace {

// Simplices that a waiting point is tested against at once.
constexpr std::size_t kBlock = 8;

inline std::size_t position(std::span<const Index> list, Index wanted) {
  Index at = 0;
  for (Index k = 0; k < list.size(); ++k) at = list[k] == wanted ? k : at;
  return at;
}

}  // namespace

Quickhull::Quickhull(const Matrix& rows, int threads)
    : rows_((require(rows.width() >= 3, "a hull needs three columns"), rows)),
      filter_(rows),
      corners_(rows.width() - 1),
      threads_(threads),
      next_(rows.height()),
      normals_(rows, filter_) {
  start();
}

Index Quickhull::allocate() {
  if (unused_.empty()) {
    const std::size_t before = states_.size(), after = before + 16 + before / 256;
    normals_.resize(after);
    states_.resize(after);
    links_.resize(2 * corners_ * after);

    for (std::size_t i = after; i-- > before;) unused_.push_back(i);
  }
  const Index simplex = unused_.back();
  unused_.pop_back();
  states_[simplex] = {.is_live = true};
  return simplex;
}

// The first simplex takes, corner by corner, the point furthest from the span of those before.
void Quickhull::start() {
  const std::size_t width = rows_.width();
  Basis basis(width);
  Indices chosen;
  std::vector<double> edge(width);
  for (std::size_t k = 0; k < width; ++k) {
    filter_.scale(basis.edge(k), edge.data());
    Index best = 0;
    double furthest = 0;
    for (Index i = 0; i < rows_.height(); i += 1 + rows_.height() / 4096) {
      const double distance = std::abs(filter_.value(i, edge.data()));
      if (distance > filter_.tolerance() && distance * filter_.weight(i) > furthest)
        furthest = distance * filter_.weight(i), best = i;
    }
    for (; !dot(rows_.at(best), basis.edge(k)); ++best) spend(width);
    basis.pivot(k, basis.values(rows_[best]));
    chosen.push_back(best);
  }
  for (Index k = 0; k < width; ++k) fresh_.push_back(allocate());
  for (Index k = 0; k < width; ++k) {
    normals_.set(fresh_[k], basis.edge(k));
    for (Index slot = 0; slot < corners_; ++slot) {
      corners(fresh_[k])[slot] = chosen[slot + (slot >= k)];
      neighbours(fresh_[k])[slot] = fresh_[slot + (slot >= k)];
    }
  }
  for (Index i = 0; i < rows_.height(); ++i) orphans_.push_back(i);
  waiting_ = rows_.height();
  distribute(orphans_, fresh_);
}

int Quickhull::sign(Index point, Index simplex) {
  const double value = filter_.value(point, normals_.rough(simplex));
  if (std::abs(value) > filter_.tolerance()) return value > 0 ? 1 : -1;
  return normals_.sign(simplex, rows_[point]);
}

// The simplices that a point sees are connected, so a search from one of them finds all.
void Quickhull::find_horizon(Index point, Index first) {
  visible_.assign(1, first);
  horizon_.clear();
  states_[first].seen_by = point;
  states_[first].sign = -1;
  for (std::size_t i = 0; i < visible_.size(); ++i) {
    const Index inner = visible_[i];
    for (const Index other : neighbours(inner)) {
      __builtin_prefetch(&states_[other]);
      __builtin_prefetch(normals_.rough(other));
    }
    for (Index slot = 0; slot < corners_; ++slot) {
      const Index other = neighbours(inner)[slot];
      State& state = states_[other];
      if (state.seen_by != point) {
        state.seen_by = point;
        state.sign = sign(point, other);
        __builtin_prefetch(corners(other).data());
        __builtin_prefetch(&neighbours(other).back());
        if (state.sign < 0) visible_.push_back(other);
      }
      if (state.sign >= 0) horizon_.push_back({inner, slot, kNone});
      coplanar_ += state.sign == 0;
    }
    spend(8 * corners_ * corners_);
  }
}

// If no facet has the point strictly inside, the point's opposite lies in the hull.
bool Quickhull::leaves_a_facet(Index point) {
  for (const Ridge& ridge : horizon_)
    if (states_[neighbours(ridge.inner)[ridge.slot]].sign > 0) return true;
  for (Index simplex = 0; simplex < states_.size(); ++simplex) {
    if (states_[simplex].is_live && sign(point, simplex) > 0) return true;
    spend(corners_);
  }
  return false;
}

void Quickhull::build(Index point, const Ridge& ridge) {
  const auto [inner, slot, made] = ridge;
  const Index outer = neighbours(inner)[slot];
  normals_.join(made, inner, outer, rows_[point], rows_[corners(inner)[slot]]);
  std::ranges::copy(corners(inner), corners(made).begin());
  corners(made)[slot] = point;
  neighbours(made)[slot] = outer;
}

// Each other neighbour of a new simplex stands on the horizon too. It is found by turning about
// the corners that they share, through visible simplices, whose outward links now lead to new ones.
void Quickhull::link(const Ridge& ridge) {
  for (std::size_t k = 0; k < corners_; ++k) {
    if (k == ridge.slot) continue;
    Index at = ridge.inner, behind = corners(at)[ridge.slot], next = neighbours(at)[k];
    while (states_[next].sign < 0) {
      const std::size_t onward = position(corners(next), behind);
      behind = corners(next)[position(neighbours(next), at)];
      at = next;
      next = neighbours(at)[onward];
    }
    neighbours(ridge.made)[k] = next;
  }
  spend(8 * corners_ * corners_);
}

// A point that saw a simplex now gone sees one of the new ones, or else is inside for good.
void Quickhull::distribute(const Indices& points, const Indices& simplices) {
  if (points.empty()) return;
  const std::size_t width = rows_.width(), blocks = (simplices.size() + kBlock - 1) / kBlock;
  columns_.resize(blocks * kBlock * width);
  for (std::size_t s = 0; s < blocks * kBlock; ++s) {
    const double* normal = normals_.rough(simplices[std::min(s, simplices.size() - 1)]);
    for (std::size_t j = 0; j < width; ++j)
      columns_[(s / kBlock * width + j) * kBlock + s % kBlock] = normal[j];
  }
  homes_.resize(points.size());
  const double tolerance = filter_.tolerance();
  const auto find_home = [&](Index point) -> std::pair<Index, float> {
    const double* row = filter_.row(point);
    for (std::size_t block = 0; block < blocks; ++block) {
      double values[kBlock] = {};
      for (std::size_t j = 0; j < width; ++j)
        for (std::size_t s = 0; s < kBlock; ++s)
          values[s] += row[j] * columns_[(block * width + j) * kBlock + s];
      std::size_t lowest = 0;
      for (std::size_t s = 1; s < kBlock; ++s) lowest = values[s] < values[lowest] ? s : lowest;
      if (values[lowest] > tolerance) continue;
      const std::size_t first = block * kBlock, last = std::min(first + kBlock, simplices.size());
      if (values[lowest] < -tolerance)
        return {simplices[std::min(first + lowest, last - 1)],
                -values[lowest] * filter_.weight(point)};
      for (std::size_t s = first; s < last; ++s)
        if (sign(point, simplices[s]) < 0) return {simplices[s], 0};
    }
    return {kNone, 0};
  };
  parallel_ranges(threads_, points.size(), 8 + 2 * blocks * width,
                  [&](std::size_t first, std::size_t last) {
                    vectorised([&](auto) {
                      for (std::size_t i = first; i < last; ++i) {
                        if (i + 8 < last) __builtin_prefetch(filter_.row(points[i + 8]));
                        homes_[i] = find_home(points[i]);
                      }
                    });
                    spend((last - first) * blocks * width);
                  });
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto [home, distance] = homes_[i];
    waiting_ -= home == kNone;
    if (home == kNone) continue;
    State& state = states_[home];
    if (state.outside == kNone) agenda_.push_back(home);
    const bool leads = state.outside == kNone || distance > state.distance;
    Index& place = leads ? state.outside : next_[state.outside];
    next_[points[i]] = std::exchange(place, points[i]);
    if (leads) state.distance = distance;
  }
}

void Quickhull::insert(Index simplex) {
  const Index point = std::exchange(states_[simplex].outside, next_[states_[simplex].outside]);
  --waiting_;
  find_horizon(point, simplex);
  if ((is_flat_ = !leaves_a_facet(point))) return;

  fresh_.clear();
  for (Ridge& ridge : horizon_) fresh_.push_back(ridge.made = allocate());
  made_ += fresh_.size();
  const std::size_t work = 16 * corners_ * corners_ + normals_.work();
  parallel_for(threads_, horizon_.size(), work, [&](std::size_t i) {
    if (i + 3 < horizon_.size()) {
      const auto [inner, slot, made] = horizon_[i + 3];
      for (const Index soon : {inner, neighbours(inner)[slot], made}) normals_.prefetch(soon);
      __builtin_prefetch(normals_.rough(made));
      __builtin_prefetch(corners(made).data());
    }
    build(point, horizon_[i]);
  });
  for (const auto [inner, slot, made] : horizon_) {
    const auto beyond = neighbours(std::exchange(neighbours(inner)[slot], made));
    beyond[position(beyond, inner)] = made;
  }
  parallel_for(threads_, horizon_.size(), work, [&](std::size_t i) { link(horizon_[i]); });

  orphans_.clear();
  for (const Index gone : visible_) {
    for (Index orphan = states_[gone].outside; orphan != kNone; orphan = next_[orphan])
      orphans_.push_back(orphan);
    states_[gone] = {};
    unused_.push_back(gone);
  }
  distribute(orphans_, fresh_);
}

bool Quickhull::advance(std::size_t simplices) {
  for (const std::size_t goal = made_ + simplices; waiting_ && !is_flat_ && made_ < goal;) {
    const Index simplex = agenda_.front();
    agenda_.pop_front();
    if (states_[simplex].outside != kNone) insert(simplex);
  }
  return waiting_ && !is_flat_;
}

// A simplex with no coplanar neighbour is a whole facet, so its corners are vertices.
std::pair<Indices, bool> Quickhull::corner_points() {
  require(!waiting_ && !is_flat_, "the hull is not finished");
  enum Role : char { kUnused, kCorner, kVertex };
  std::vector<Role> roles(rows_.height());
  for (Index simplex = 0; simplex < states_.size(); ++simplex) {
    if (!states_[simplex].is_live) continue;
    bool is_facet = true;
    for (std::size_t k = 0; k < corners_; ++k)
      is_facet &= sign(corners(simplex)[k], neighbours(simplex)[k]) > 0;
    for (const Index point : corners(simplex))
      roles[point] = std::max(roles[point], is_facet ? kVertex : kCorner);
    spend(8 * corners_ * corners_);
  }
  Indices points;
  for (Index point = 0; point < roles.size(); ++point)
    if (roles[point] != kUnused) points.push_back(point);
  return {std::move(points), !std::ranges::count(roles, kCorner)};
}

Matrix Quickhull::take_rays() {
  Indices live;
  for (Index simplex = 0; simplex < states_.size(); ++simplex)
    if (states_[simplex].is_live) live.push_back(simplex);
  links_ = {};
  waiting_ = 0;
  Matrix rays(live.size(), rows_.width());
  parallel_for(threads_, live.size(), 32 * rays.width(), [&](std::size_t i) {
    normals_.take(live[i], rays[i]);
    make_primitive(rays[i]);
    spend(8 * rays.width());
  });
  normals_.clear();
  remove_repeats(rays);
  return rays;
}

}  // namespace polyconv
