#include "search.h"

#include <algorithm>
#include <numeric>

#include "interrupt.h"
#include "search_numbers.h"

namespace polyconv {
namespace {

constexpr std::size_t kEntriesKept = 1 << 21;  // in the dictionaries along the current path

struct Pivot {
  Index column, place;
};

template <class Numbers>
struct Dictionary {
  using Number = typename Numbers::Number;

  std::vector<Number> entries;  // column by column; each ends with its cost
  Number determinant{};
  Indices loose;  // the row at each place of a column
  Indices tight;  // the row that each column frees; column 0 holds the vertex, and frees none
  Indices order;  // the columns from 1, by ascending row

  Number* operator[](Index column) { return &entries[column * (loose.size() + 1)]; }
  const Number* operator[](Index column) const { return &entries[column * (loose.size() + 1)]; }

  bool load(const Matrix& root) {
    for (Index k = 0; k < root.height(); ++k)
      for (const Integer& x : root[k]) {
        if (!Numbers::holds(x)) return false;
        entries.push_back(Numbers::from(x));
      }
    loose.resize(root.width() - 1), tight.resize(root.height()), order.resize(root.height() - 1);
    std::iota(loose.begin(), loose.end(), 0);
    std::iota(tight.begin(), tight.end(), loose.back());
    std::iota(order.begin(), order.end(), 1);
    determinant = entries[loose.back()];
    require(Numbers::sign(determinant) > 0, "the determinant must be positive");
    return true;
  }

  Indices basis_after(Pivot step) const {
    Indices rows(tight.begin() + 1, tight.end());
    rows[step.column - 1] = loose[step.place];
    std::ranges::sort(rows);
    return rows;
  }

  // `from` may be this dictionary. False if an entry leaves the range, which spoils it.
  bool pivot(const Dictionary& from, Pivot step) {
    const auto [k, r] = step;
    const std::size_t length = from.loose.size() + 1;
    const bool flips = Numbers::sign(from[k][r]) < 0;
    const auto signed_as_pivot = [flips](const Number& x) { return flips ? -x : x; };
    const Number height = signed_as_pivot(from[k][r]), old = from.determinant;
    if (this != &from) {
      entries.resize(from.entries.size());
      loose = from.loose, tight = from.tight, order = from.order;
    }
    const Numbers numbers{old};
    for (Index j = 0; j < tight.size(); ++j) {
      if (j == k) continue;
      const Number factor = -signed_as_pivot(from[j][r]);
      if (Numbers::sign(factor) || height != old) {
        if (!numbers.combine((*this)[j], height, from[j], factor, from[k], length)) return false;
      } else if (this != &from) {
        std::copy_n(from[j], length, (*this)[j]);
      }
      (*this)[j][r] = factor;
    }
    std::transform(from[k], from[k] + length, (*this)[k], signed_as_pivot);
    (*this)[k][r] = signed_as_pivot(old);
    determinant = height;
    std::swap(tight[k], loose[r]);
    std::ranges::sort(order, {}, [this](Index j) { return tight[j]; });
    spend(entries.size());
    return true;
  }

  bool move_to(const Indices& basis) {
    require(basis.size() == order.size(), "a basis has the wrong size");
    const auto is_wanted = [&](Index row) { return std::ranges::binary_search(basis, row); };
    for (Index r = 0; r < loose.size(); ++r) {
      if (!is_wanted(loose[r])) continue;
      const auto k = std::ranges::find_if(
          order, [&](Index j) { return Numbers::sign((*this)[j][r]) && !is_wanted(tight[j]); });
      require(k != order.end(), "the rows of a basis are dependent");
      if (!pivot(*this, {*k, r})) return false;
    }
    return true;
  }

  // Of two places that column k reaches at once, whether the perturbation puts `a` first.
  bool wins_tie(Index k, Index a, Index b) const {
    for (const Index j : order) {
      if (tight[j] > std::min(loose[a], loose[b])) break;
      if (const int s = Numbers::sign((*this)[j][a], (*this)[k][b], (*this)[j][b], (*this)[k][a]))
        return s < 0;
    }
    return loose[a] > loose[b];
  }

  // The ratio test.
  Index first_reached(Index k) const {
    const Number *slack = (*this)[0], *slope = (*this)[k];
    Index best = 0, end = loose.size();
    if constexpr (std::is_same_v<Numbers, NarrowNumbers>)
      std::tie(best, end) = Numbers::shortlist(slack, slope, end);
    while (best < end && Numbers::sign(slope[best]) >= 0) ++best;
    require(best < end, "the dictionary is unbounded");
    for (Index r = best + 1; r < end; ++r) {
      if (Numbers::sign(slope[r]) >= 0) continue;
      const int sooner = Numbers::sign(slack[r], slope[best], slack[best], slope[r]);
      if (sooner > 0 || (!sooner && wins_tie(k, r, best))) best = r;
    }
    return best;
  }

  // The pivots that the least-index rule would undo, judged by the costs that they would give.
  void find_children(std::vector<Pivot>& children) const {
    const Index cost = loose.size();
    for (const Index k : order) {
      if (Numbers::sign((*this)[k][cost]) <= 0) continue;
      const Index r = first_reached(k);
      const auto goes_first = [&](Index j) {
        return tight[j] < loose[r] &&
               Numbers::sign((*this)[k][cost], (*this)[j][r], (*this)[j][cost], (*this)[k][r]) < 0;
      };
      if (std::ranges::none_of(order, goes_first)) children.push_back({k, r});
    }
  }

  // True for one basis of each vertex: no later row through it can replace an earlier one.
  bool is_last_basis() const {
    for (Index r = 0; r < loose.size(); ++r) {
      if (Numbers::sign(entries[r])) continue;
      for (const Index j : order) {
        if (tight[j] > loose[r]) break;
        if (Numbers::sign((*this)[j][r])) return false;
      }
    }
    return true;
  }

  void write_vertex(MutableRow slacks) const {
    const Index first = loose.size() - 1;
    for (Index r = 0; r < loose.size(); ++r)
      if (loose[r] >= first) slacks[loose[r] - first] = Numbers::exact(entries[r]);
  }
};

struct Search {
  const Matrix& root;
  std::vector<Indices> bases;
  std::size_t budget;
  Matrix vertices{0, root.height()};

  // Stops when the budget is spent or the numbers are too narrow, and leaves the rest in `bases`.
  template <class Numbers>
  void run() {
    struct Fork {
      Dictionary<Numbers> at;
      std::vector<Pivot> children;
    };
    if (!budget || bases.empty()) return;
    const std::size_t room = kEntriesKept / (root.height() * root.width());
    std::vector<Fork> path(std::clamp<std::size_t>(room, 2, 128));
    const auto put_off = [this](Fork& fork) {
      for (const Pivot step : fork.children) bases.push_back(fork.at.basis_after(step));
      fork.children.clear();
    };
    if (!path[0].at.load(root)) return;
    for (std::size_t depth = 0; budget && (depth || !bases.empty()); --budget) {
      if (!depth) {
        if (!path[0].at.move_to(bases.back())) break;
        bases.pop_back();
      } else {
        Fork& parent = path[depth - 1];
        const Pivot step = parent.children.back();
        if (parent.children.size() == 1) --depth;  // the last child takes its parent's place
        if (!path[depth].at.pivot(parent.at, step)) break;
        parent.children.pop_back();
      }
      Fork& here = path[depth];
      if (here.at.is_last_basis()) here.at.write_vertex(vertices.append());
      here.at.find_children(here.children);
      if (depth + 1 == path.size()) put_off(here);
      depth += !here.children.empty();
    }
    std::ranges::for_each(path, put_off);
  }
};

}  // namespace

std::tuple<Matrix, std::vector<Indices>, std::size_t> explore(const Matrix& root,
                                                              std::vector<Indices> bases,
                                                              std::size_t budget) {
  require(root.height() > 0 && root.width() > 1, "the dictionary is empty");
  Search search{root, std::move(bases), budget};
  search.run<NarrowNumbers>();
  search.run<WideNumbers>();
  search.run<AnyNumbers>();
  return {std::move(search.vertices), std::move(search.bases), budget - search.budget};
}

}  // namespace polyconv
