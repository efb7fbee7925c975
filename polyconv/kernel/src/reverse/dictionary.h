// A simplex dictionary with integer pivoting and the lexicographic ratio test, as in Avis, "lrs: A
// revised implementation of the reverse search vertex enumeration algorithm" (1999).
#pragma once

#include <algorithm>

#include "reverse/variables.h"
#include "support/interrupt.h"
#include "support/simd.h"

namespace polyconv {

// A variable is the slack of an inequality, and has that inequality's number. The d cobasic ones
// are zero, and have a column each. The n basic ones have a row each, and row n is the objective.
// Column 0 holds the values at the vertex, and column k their rates as its variable rises.
//
// Every entry is multiplied by the determinant, which makes it a minor of the input. So the
// divisions in a pivot are exact, and no gcd is needed.
template <class Arithmetic>
class Dictionary {
 public:
  using Number = typename Arithmetic::Number;
  using Filter = typename Arithmetic::Filter;

  Number* operator[](Index column) { return &entries_[column * stride_]; }
  const Number* operator[](Index column) const { return &entries_[column * stride_]; }

  // Each row of `root` becomes a column. False if an entry is too large for the arithmetic.
  [[gnu::noinline]] bool load(const Matrix& root) {
    stride_ = Arithmetic::padded(root.width() + 1);
    for (Index k = 0; k < root.height(); ++k) {
      for (const Integer& x : root[k]) {
        if (!Arithmetic::holds(x)) return false;
        entries_.push_back(Arithmetic::from(x));
        bound_ = std::max(bound_, std::abs(x.scaled(0)));
      }
      entries_.resize((k + 1) * stride_);
    }
    variables_ = Variables(root.width() - 1, root.height() - 1);
    output_rows_.assign(root.height(), zero_row());
    output_rows_[0] = variables_.basic.back();
    determinant_ = entries_[variables_.basic.back()];
    require(Arithmetic::sign(determinant_) > 0, "the determinant must be positive");
    return true;
  }

  const Variables& variables() const { return variables_; }
  // Within a relative 2^-49, unless it leaves the range of doubles.
  double over_determinant(Index k, Index r) const {
    return Arithmetic::ratio((*this)[k][r], determinant_);
  }

  // Becomes `from`, which may be this dictionary, after a pivot. False if an entry may be too
  // large for the arithmetic, which spoils this dictionary.
  //
  // With p the pivot entry and D the old determinant, entry (i, j) becomes
  // (p a_ij - a_rj a_ik) / D. Signs are turned so that the new determinant, |p|, is positive.
  bool pivot(const Dictionary& from, Pivot step) {
    const auto [k, r] = step;
    const bool flips = Arithmetic::sign(from[k][r]) < 0;
    const Number signed_old = flips ? -from.determinant_ : from.determinant_;
    const Number determinant = flips ? -from[k][r] : from[k][r];
    if (this != &from) {
      entries_.resize(from.entries_.size());
      stride_ = from.stride_, variables_ = from.variables_, output_rows_ = from.output_rows_;
    }
    // Without a flip, the entry that is raised below may be twice the bound.
    Arithmetic arithmetic(from.determinant_, flips ? from.bound_ : 2 * from.bound_);
    Number* const column = (*this)[k];
    if (!arithmetic.combine(column, signed_old, from[k], Number(), from[k], stride_)) return false;
    // Row r passes to the entering variable. With this entry raised for a while, the formula for
    // the other rows gives that one too.
    column[r] = determinant + signed_old;
    for (Index j = 0; j < variables_.cobasic.size(); ++j)
      if (j != k &&
          !arithmetic.combine((*this)[j], determinant, from[j], -from[j][r], column, stride_))
        return false;
    column[r] = signed_old;
    bound_ = arithmetic.bound();
    determinant_ = determinant;
    exchange_variables(step);
    spend(entries_.size());
    return true;
  }

  // Pivots to an ascending cobasis. False as for `pivot`.
  bool move_to(const Indices& cobasis) {
    require(cobasis.size() == variables_.order.size(), "a cobasis has the wrong size");
    const auto is_wanted = [&](Index x) { return std::ranges::binary_search(cobasis, x); };
    for (Index r = 0; r < variables_.basic.size(); ++r) {
      if (!is_wanted(variables_.basic[r])) continue;
      const auto k = std::ranges::find_if(variables_.order, [&](Index j) {
        return Arithmetic::sign((*this)[j][r]) && !is_wanted(variables_.cobasic[j]);
      });
      require(k != variables_.order.end(), "the inequalities of a cobasis are dependent");
      if (!pivot(*this, {*k, r})) return false;
    }
    return true;
  }

  // The pivot along the edge on which a cobasic variable rises.
  Pivot edge(Index variable, Filter& filter) const {
    const auto k = std::ranges::find(variables_.order, variable,
                                     [&](Index j) { return variables_.cobasic[j]; });
    require(k != variables_.order.end(), "the variable is not cobasic");
    return {*k, ratio_test(*k, filter)};
  }

  // Appends the reverse pivots: those that the least-index rule would undo. Only a column along
  // which the objective rises can give one. They are first listed in `columns`, which must have
  // room for all, since that needs no unpredictable branch.
  void find_children(Filter& filter, Indices& columns, std::vector<Pivot>& children) const {
    std::size_t count = 0;
    for (const Index k : variables_.order) {
      columns[count] = k;
      count += Arithmetic::sign((*this)[k][objective_row()]) > 0;
    }
    for (const Index k : std::span(columns.data(), count))
      if (const Pivot step{k, ratio_test(k, filter)}; is_reverse_pivot(step))
        children.push_back(step);
  }

  // A degenerate vertex has many cobases, and is reported at just this one: no basic variable that
  // is zero can replace a cobasic one of lower index.
  bool is_lexicographic_maximum(const Filter& filter) const {
    return !filter.any_zero([&](Index r) {
      for (const Index j : variables_.order) {
        if (variables_.cobasic[j] > variables_.basic[r]) break;
        if (Arithmetic::sign((*this)[j][r])) return true;
      }
      return false;
    });
  }

  bool is_positive(Index variable) const {
    const auto row = std::ranges::find(variables_.basic, variable) - variables_.basic.begin();
    return row < objective_row() && Arithmetic::sign(entries_[row]) > 0;
  }

  // The values of the last d + 1 variables, which determine the vertex.
  void write_slacks(MutableRow slacks) const {
    for (std::size_t i = 0; i < slacks.size(); ++i)
      slacks[i] = Arithmetic::exact(entries_[output_rows_[i]]);
  }

  // The vertex is feasible, the bound holds, and one column satisfies the root's equations exactly.
  [[gnu::noinline]] void check_invariants(const Matrix& root, Index column) const {
    const Index n = objective_row();
    for (Index r = 0; r < n; ++r) POLYCONV_ASSERT(Arithmetic::sign((*this)[0][r]) >= 0);
    for (const Number& x : entries_)
      POLYCONV_ASSERT(!bound_ || std::abs(Arithmetic::exact(x).scaled(0)) <= bound_);
    POLYCONV_ASSERT(std::ranges::is_sorted(variables_.order, {},
                                           [&](Index j) { return variables_.cobasic[j]; }));

    std::vector<Integer> by_variable(n + variables_.order.size());
    for (Index r = 0; r < n; ++r)
      by_variable[variables_.basic[r]] = Arithmetic::exact((*this)[column][r]);
    if (column) by_variable[variables_.cobasic[column]] = Arithmetic::exact(determinant_);
    for (Index i = 0; i <= n; ++i) {
      Integer sum = column ? Integer() : root[0][i] * Arithmetic::exact(determinant_);
      for (Index k = 1; k < root.height(); ++k) sum = sum + root[k][i] * by_variable[n - 1 + k];
      const Integer held = i < n ? by_variable[i] : Arithmetic::exact((*this)[column][n]);
      POLYCONV_ASSERT(sum == held * root[0][n - 1]);
    }
  }

 private:
  Index objective_row() const { return variables_.objective_row(); }
  Index zero_row() const { return variables_.basic.size() + 1; }

  void exchange_variables(Pivot step) {
    const auto [k, r] = step;
    variables_.exchange(step);
    const Index first_output = variables_.basic.size() - 1;
    if (variables_.basic[r] >= first_output) output_rows_[variables_.basic[r] - first_output] = r;
    if (variables_.cobasic[k] >= first_output)
      output_rows_[variables_.cobasic[k] - first_output] = zero_row();
  }

  // The row whose variable first falls to zero along column k.
  Index ratio_test(Index k, Filter& filter) const {
    const Number *slack = (*this)[0], *slope = (*this)[k];
    const Index none = variables_.basic.size();
    Index best = none;
    filter.for_each_contender(slope, [&](Index r) {
      const auto sooner =
          best == none ? 1 : Arithmetic::sign(slack[r], slope[best], slack[best], slope[r]);
      if (sooner > 0 || (!sooner && is_lexicographically_first(k, r, best))) best = r;
    });
    if (best == none) require(false, "the dictionary is unbounded");
    return best;
  }

  // Breaks a tie between rows a and b in column k. The perturbation's terms are compared from the
  // largest down: those of the cobasic variables, until the own term of a or b decides.
  bool is_lexicographically_first(Index k, Index a, Index b) const {
    for (const Index j : variables_.order) {
      if (variables_.cobasic[j] > std::min(variables_.basic[a], variables_.basic[b])) break;
      const auto sign =
          Arithmetic::sign((*this)[j][a], (*this)[k][b], (*this)[j][b], (*this)[k][a]);
      if (sign) return sign < 0;
    }
    return variables_.basic[a] > variables_.basic[b];
  }

  // After the pivot, the objective falls along the way back. The least-index rule takes that way
  // unless it also falls for an earlier variable, which a 2 by 2 minor tells without pivoting.
  bool is_reverse_pivot(Pivot step) const {
    const auto [k, r] = step;
    const Index cost = objective_row();
    for (const Index j : variables_.order) {
      if (variables_.cobasic[j] > variables_.basic[r]) break;
      if (Arithmetic::sign((*this)[k][cost], (*this)[j][r], (*this)[j][cost], (*this)[k][r]) < 0)
        return false;
    }
    return true;
  }

  Aligned<Number> entries_;  // by column; after the objective come one or more rows of zeros
  std::size_t stride_ = 0;
  double bound_ = 0;  // on the size of the entries; 0 where the arithmetic keeps none
  Number determinant_{};
  Variables variables_;
  Indices output_rows_;  // of the last d + 1 variables; `zero_row` for a cobasic one
};

}  // namespace polyconv
