// A dictionary in ball arithmetic: each entry is a double, with a radius that holds the true value.
//
// It gives no vertex, only the shape of the search tree, and that only where every sign is sure:
// so never at a degenerate vertex. But its pivot is many times as quick as one in 256 bits.
#pragma once

#include <optional>

#include "reverse/variables.h"
#include "support/interrupt.h"
#include "support/simd.h"

namespace polyconv {

// Of doubles, or of vectors of them. A radius is at least 2^-400, and at least 2^-52 of the centre.
template <class T>
struct Ball {
  T centre, radius;
};

// The layout is that of `Dictionary`, with all entries divided by the determinant.
template <class Path>
class BallDictionary {
  using V = Simd<double, sizeof(typename Path::Vector)>;
  using Vector = typename V::Vector;

 public:
  // `entry(k, r)` must be within a relative 2^-49, unless it leaves the range of doubles.
  // False if an entry is too large.
  bool load(const Variables& from, auto entry) {
    take_shape(from);
    Vector radii{};
    for (Index k = 0; k < from.cobasic.size(); ++k) {
      for (Index r = 0; r < stride_; ++r) {
        const double x = r <= from.objective_row() ? entry(k, r) : 0;
        set(k, r, {x, 0x1p-48 * std::abs(x) + kFloor});
      }
      for (std::size_t i = 0; i < stride_; i += V::kCount) radii += lanes(k, i).radius;
    }
    return are_bounded(radii);
  }

  const Variables& variables() const { return variables_; }

  // Becomes another dictionary after a pivot. False as above, or if the pivot entry is unsure.
  bool pivot(const BallDictionary& from, Pivot step) {
    const auto [k, r] = step;
    if (!is_sure(from.at(k, r))) return false;
    take_shape(from.variables_);
    variables_.exchange(step);
    const Ball<double> inverse = reciprocal(from.at(k, r));
    for (std::size_t i = 0; i < stride_; i += V::kCount)
      set_lanes(k, i, product(inverse, from.lanes(k, i)));
    Vector radii{};
    for (Index j = 0; j < variables_.cobasic.size(); ++j) {
      const Ball<double> factor = negated(from.at(j, r));
      for (std::size_t i = 0; j != k && i < stride_; i += V::kCount)
        set_lanes(j, i, plus_product(from.lanes(j, i), factor, lanes(k, i)));
      for (std::size_t i = 0; i < stride_; i += V::kCount) radii += lanes(j, i).radius;
    }
    double more = inverse.radius;
    for (Index j = 0; j < variables_.cobasic.size(); ++j) {
      const Ball<double> x = j == k ? inverse : product(negated(from.at(j, r)), inverse);
      set(j, r, x);
      more += x.radius;
    }
    spend(entries_.size() / 8);
    return are_bounded(radii + more);
  }

  // As `Dictionary::find_children`. False if a sign is unsure, and then `children` means nothing.
  // `weights` is room for the work.
  //
  // The objective must be a constant less the root's last basic variable. Where that one is cobasic
  // all other costs are zero, which no ball could show: every pivot there is a reverse one, and
  // leads to a leaf.
  bool find_children(Aligned<double>& weights, std::vector<Pivot>& children) const {
    if (!weigh(weights)) return false;
    const Index cost = variables_.objective_row(), last = cost - 1;
    if (std::ranges::count(variables_.cobasic.begin() + 1, variables_.cobasic.end(), last))
      return true;
    for (const Index k : variables_.order) {
      if (!is_sure(at(k, cost))) return false;
      if (at(k, cost).centre < 0) continue;
      const std::optional<Index> r = ratio_test(k, weights);
      if (!r || !is_sure(at(k, *r))) return false;
      if (variables_.basic[*r] == last) {
        children.push_back({k, *r});
        continue;
      }
      const Ball<double> rate = negated(product(at(k, cost), reciprocal(at(k, *r))));
      bool is_reverse = true;
      for (const Index j : variables_.order) {
        if (variables_.cobasic[j] > variables_.basic[*r] || !is_reverse) break;
        if (j == k) continue;
        const Ball<double> next = plus_product(at(j, cost), rate, at(j, *r));
        if (!is_sure(next)) return false;
        is_reverse = next.centre > 0;
      }
      if (is_reverse) children.push_back({k, *r});
    }
    return true;
  }

 private:
  // Radii stay within kFloor and its inverse, so that a product of two entries is in range.
  static constexpr double kFloor = 0x1p-400;
  // Twice the rounding of a sum, as a share of it.
  static constexpr double kRounding = 0x1p-52;
  // Covers the few roundings in forming a radius, fused or not. Times kFloor, it covers underflow.
  static constexpr double kUp = 1 + 0x1p-48;

  static double size(double x) { return std::abs(x); }
  static Vector size(const Vector& x) { return -V::minus_size(x); }
  static Ball<double> negated(Ball<double> x) { return {-x.centre, x.radius}; }
  // An infinity or NaN is never sure, since it spreads to the radius.
  static bool is_sure(Ball<double> x) { return std::abs(x.centre) > 2 * x.radius; }
  static bool are_bounded(const Vector& radii) {
    double sum = 0;
    for (std::size_t i = 0; i < V::kCount; ++i) sum += radii[i];
    return sum < 1 / kFloor;
  }

  // a + f c. The second term of `for_size` covers the rounding of the product.
  template <class T, class F>
  static Ball<T> plus_product(const Ball<T>& a, const Ball<F>& f, const Ball<T>& c) {
    const T centre = a.centre + f.centre * c.centre;
    const F for_radius = kUp * (size(f.centre) + f.radius);
    const F for_size = kUp * (f.radius + kRounding * size(f.centre));
    return {centre, kRounding * size(centre) + kUp * a.radius + for_radius * c.radius +
                        for_size * size(c.centre)};
  }
  template <class T, class F>
  static Ball<T> product(const Ball<F>& f, const Ball<T>& c) {
    return plus_product(Ball<T>{T{}, T{} + kFloor}, f, c);
  }

  // Of a sure number. With a relative radius t below 1/2, 1 / (1 - t) is at most 1 + t (1 + 2 t).
  template <class T>
  static Ball<T> reciprocal(const Ball<T>& x) {
    const T inverse = 1 / x.centre, t = x.radius * size(inverse);
    return {inverse, size(inverse) * (kUp * t * (1 + 2 * t) + kRounding) + kFloor};
  }

  // The reciprocal slacks, and zeros past them. False unless all are surely positive.
  bool weigh(Aligned<double>& weights) const {
    const Index n = variables_.objective_row();
    weights.resize(2 * stride_);
    Vector row{}, margin = Vector{} + 1;
    for (std::size_t i = 0; i < V::kCount; ++i) row[i] = i;
    for (std::size_t i = 0; i < stride_; i += V::kCount, row += double(V::kCount)) {
      const auto [centre, radius] = lanes(0, i);
      const auto is_slack = row < double(n);
      const Ball<Vector> weight = reciprocal<Vector>({is_slack ? centre : 1, radius});
      V::at(&weights[i]) = is_slack ? weight.centre : 0;
      V::at(&weights[stride_ + i]) = is_slack ? weight.radius : 0;
      margin = V::min(margin, is_slack ? centre - 2 * radius : 1);
    }
    return V::least(margin) > 0;
  }

  // The row where slope / slack is surely least. Doubling a radius covers the last rounding.
  std::optional<Index> ratio_test(Index k, const Aligned<double>& weights) const {
    const auto key = [&](std::size_t i) {
      return product(Ball<Vector>{V::at(&weights[i]), V::at(&weights[stride_ + i])}, lanes(k, i));
    };
    Vector least{};
    for (std::size_t i = 0; i < stride_; i += V::kCount) {
      const auto [centre, radius] = key(i);
      least = V::min(least, centre + 2 * radius);
    }
    // A ball lies wholly above the bar only if its row loses.
    const double bar = V::least(least);
    std::optional<Index> winner;
    for (std::size_t i = 0; i < stride_; i += V::kCount) {
      const auto [centre, radius] = key(i);
      const Vector gap = bar - (centre - 2 * radius);
      const unsigned losers = negative_lanes(Path(), reinterpret_cast<const double*>(&gap));
      const unsigned others = ~losers & ((1u << V::kCount) - 1);
      if (!others) continue;
      if (winner || !std::has_single_bit(others)) return std::nullopt;
      winner = i + std::countr_zero(others);
    }
    return bar < 0 ? winner : std::nullopt;
  }

  void take_shape(const Variables& from) {
    variables_ = from;
    stride_ = V::padded(from.objective_row() + 1);
    entries_.resize(2 * stride_ * from.cobasic.size());
  }
  std::size_t place(Index k, std::size_t r) const { return 2 * stride_ * k + r; }
  Ball<double> at(Index k, Index r) const {
    return {entries_[place(k, r)], entries_[place(k, r) + stride_]};
  }
  void set(Index k, Index r, Ball<double> x) {
    entries_[place(k, r)] = x.centre, entries_[place(k, r) + stride_] = x.radius;
  }
  Ball<Vector> lanes(Index k, std::size_t i) const {
    return {V::at(&entries_[place(k, i)]), V::at(&entries_[place(k, i) + stride_])};
  }
  void set_lanes(Index k, std::size_t i, const Ball<Vector>& x) {
    V::at(&entries_[place(k, i)]) = x.centre, V::at(&entries_[place(k, i) + stride_]) = x.radius;
  }

  Variables variables_;
  std::size_t stride_ = 0;
  Aligned<double> entries_;  // for each column, the centres and then the radii
};

}  // namespace polyconv
