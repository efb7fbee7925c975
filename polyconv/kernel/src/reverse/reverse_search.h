// Reverse search over lexicographic pivots, with a budget. See kernel/pure/search.py.
#pragma once

#include "linear/matrix.h"

namespace polyconv {

struct Explored {
  Matrix rays;
  std::vector<Indices> unexplored;  // the cobases at the roots of the subtrees that are left
  std::size_t visited;
};

Explored explore(const Matrix& root, const Matrix& lift, std::vector<Indices> cobases,
                 std::size_t budget);

// The same search, which gives for each ray only the sign of one variable.
Explored explore_signs(const Matrix& root, Index variable, std::vector<Indices> cobases,
                       std::size_t budget);

}  // namespace polyconv
