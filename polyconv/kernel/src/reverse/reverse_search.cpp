#include "reverse/reverse_search.h"

#include <algorithm>
#include <functional>

#include "reverse/arithmetic.h"
#include "reverse/ball_dictionary.h"
#include "reverse/dictionary.h"
#include "reverse/lift.h"

namespace polyconv {
namespace {

// The dictionaries along the current path are cached, within both of these limits. Backing up to
// one costs nothing; a subtree below them is left for later, and then reached by several pivots.
constexpr std::size_t kMostCachedEntries = 1 << 21, kMostCachedDictionaries = 128;
// Where invariants are checked, one dictionary in this many is.
constexpr std::size_t kVisitsBetweenChecks = 7;

// A try of ball arithmetic costs this much credit, which pays for the rounding and for the pivots
// back to the nodes left. Each node that it settles earns some, and each exact visit earns 1.
constexpr std::int64_t kForATry = 16, kForASettledNode = 12, kFirstCredit = 32 * kForATry;

template <class Entries>
struct Node {
  Entries dictionary;
  std::vector<Pivot> children;  // those not yet visited
};

struct Search {
  const Matrix& root;
  std::optional<Lift> lift;
  Index variable;  // whose sign stands for a ray, if there is no lift
  std::vector<Indices> unexplored;
  std::size_t budget;
  Matrix rays;
  std::int64_t credit = kFirstCredit;

  Explored finish() {
    require(root.height() > 0 && root.width() > 1, "the dictionary is empty");
    const std::size_t allowed = budget;
    // Each arithmetic takes up what the one before it left.
    vectorised([&]<class Path>(Path) { run<FloatArithmetic<float, Path>>(); });
    vectorised([&]<class Path>(Path) { run<FloatArithmetic<double, Path>>(); });
    run<Int128Arithmetic>();
    run<Int256Arithmetic>();
    run<IntegerArithmetic>();
    return {std::move(rays), std::move(unexplored), allowed - budget};
  }

  std::size_t most_depth() const {
    const std::size_t fitting = kMostCachedEntries / (root.height() * root.width());
    return std::clamp<std::size_t>(fitting, 2, kMostCachedDictionaries);
  }

  void leave_unexplored(auto& node) {
    for (const Pivot step : node.children)
      unexplored.push_back(node.dictionary.variables().cobasis_after(step));
    node.children.clear();
  }

  // Searches below an exact dictionary in ball arithmetic, and leaves the nodes that are unsure.
  // It spares one unit of the budget, and takes the children unless the entries are too large.
  [[gnu::noinline]] void run_in_balls(const Variables& variables,
                                      const std::function<double(Index, Index)>& entry,
                                      std::vector<Pivot>& children) {
    credit -= kForATry;
    vectorised([&]<class Path>(Path) {
      std::vector<Node<BallDictionary<Path>>> path(1);
      if (!path[0].dictionary.load(variables, entry)) return;
      path[0].children.swap(children);
      Aligned<double> weights;
      for (std::size_t depth = 1; depth && budget > 1;) {
        if (depth == path.size()) path.emplace_back();
        auto &parent = path[depth - 1], &here = path[depth];
        const Pivot step = parent.children.back();
        parent.children.pop_back();
        if (here.dictionary.pivot(parent.dictionary, step) &&
            here.dictionary.find_children(weights, here.children)) {
          const Indices& basic = here.dictionary.variables().basic;
          rays.append()[0] = int{std::ranges::find(basic, variable) != basic.end()};
          --budget, credit += kForASettledNode;
        } else {
          unexplored.push_back(parent.dictionary.variables().cobasis_after(step));
          here.children.clear();
        }
        if (++depth == most_depth()) leave_unexplored(here);
        while (depth && path[depth - 1].children.empty()) --depth;
      }
      for (auto& node : path) leave_unexplored(node);
    });
  }

  // A depth-first search in one arithmetic. It stops when the budget is spent or an entry outgrows
  // the arithmetic, and leaves the roots of the remaining subtrees in `unexplored`.
  template <class Arithmetic>
  void run() {
    if (!budget || unexplored.empty()) return;
    std::vector<Node<Dictionary<Arithmetic>>> path(most_depth());
    if (!path[0].dictionary.load(root)) return;
    std::vector<Integer> slacks(root.height());
    Indices columns(root.height());
    typename Arithmetic::Filter filter(root.width() - 1);
    // The first `depth` nodes of the path have children left.
    for (std::size_t depth = 0; budget && (depth || !unexplored.empty()); --budget) {
      if (!depth) {
        if (!path[0].dictionary.move_to(unexplored.back())) break;
        unexplored.pop_back();
      } else {
        auto& parent = path[depth - 1];
        const Pivot step = parent.children.back();
        if (parent.children.size() == 1) --depth;  // the last child overwrites its parent
        if (!path[depth].dictionary.pivot(parent.dictionary, step)) break;
        parent.children.pop_back();
      }
      auto& here = path[depth];
      if (kChecksInvariants && budget % kVisitsBetweenChecks == 1)
        here.dictionary.check_invariants(root, budget / kVisitsBetweenChecks % root.height());
      filter.set_slacks(here.dictionary[0]);
      if (here.dictionary.is_lexicographic_maximum(filter)) {
        if (lift) {
          here.dictionary.write_slacks(slacks);
          (*lift)(rays.append(), slacks);
        } else {
          rays.append()[0] = int{here.dictionary.is_positive(variable)};
        }
      }
      here.dictionary.find_children(filter, columns, here.children);
      if constexpr (!std::is_floating_point_v<typename Arithmetic::Number>)
        if (!lift && ++credit > 0 && !here.children.empty())
          run_in_balls(here.dictionary.variables(),
                       std::bind_front(&Dictionary<Arithmetic>::over_determinant, &here.dictionary),
                       here.children);
      if (depth + 1 == path.size()) leave_unexplored(here);
      depth += !here.children.empty();
    }
    for (auto& node : path) leave_unexplored(node);
  }
};

}  // namespace

Explored explore(const Matrix& root, const Matrix& lift, std::vector<Indices> cobases,
                 std::size_t budget) {
  require(lift.width() == root.height(), "the lift and the dictionary differ in size");
  return Search{root, Lift(lift), 0, std::move(cobases), budget, Matrix(0, lift.height())}.finish();
}

Explored explore_signs(const Matrix& root, Index variable, std::vector<Indices> cobases,
                       std::size_t budget) {
  for (std::size_t k = 1, n = root.width() - 1; k < root.height() && root.width() > 1; ++k)
    require(root[k][n] == -root[k][n - 1], "the costs are not minus the last basic row's rates");
  return Search{root, std::nullopt, variable, std::move(cobases), budget, Matrix(0, 1)}.finish();
}

}  // namespace polyconv
