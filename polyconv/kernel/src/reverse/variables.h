// Which variable each row and column of a dictionary stands for.
#pragma once

#include <algorithm>
#include <numeric>

#include "linear/matrix.h"

namespace polyconv {

// The cobasic variable of the column enters the basis, and the basic variable of the row leaves.
struct Pivot {
  Index column, row;
};

struct Variables {
  Variables() = default;
  // At the root, the n basic ones come first.
  Variables(Index n, Index d) : basic(n), cobasic(d + 1), order(d) {
    std::iota(basic.begin(), basic.end(), 0);
    std::iota(cobasic.begin(), cobasic.end(), n - 1);
    std::iota(order.begin(), order.end(), 1);
  }

  Index objective_row() const { return basic.size(); }

  [[gnu::noinline]] Indices cobasis_after(Pivot step) const {
    Indices variables(cobasic.begin() + 1, cobasic.end());
    variables[step.column - 1] = basic[step.row];
    std::ranges::sort(variables);
    return variables;
  }

  void exchange(Pivot step) {
    const auto [k, r] = step;
    std::swap(cobasic[k], basic[r]);
    auto at = std::ranges::find(order, k);
    for (; at != order.begin() && cobasic[at[-1]] > cobasic[k]; --at) *at = at[-1];
    for (; at + 1 != order.end() && cobasic[at[1]] < cobasic[k]; ++at) *at = at[1];
    *at = k;
  }

  Indices basic;    // the variable of each row
  Indices cobasic;  // the variable of each column from 1
  Indices order;    // the columns from 1, by ascending variable
};

}  // namespace polyconv
