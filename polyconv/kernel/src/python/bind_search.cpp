#include "python/python.h"
#include "reverse/reverse_search.h"
#include "reverse/walk.h"

namespace polyconv {

void bind_search(nb::module_ m) {
  using namespace nb::literals;
  const NamedTuple explored(m, "Explored", {"rays", "unexplored", "visited"});
  m.def(
      "explore",
      [explored](const Matrix& root, const Matrix& lift, std::vector<Indices> cobases,
                 std::size_t budget) {
        Explored found = (PythonWatch(), explore(root, lift, std::move(cobases), budget));
        return explored(std::move(found.rays), found.unexplored, found.visited);
      },
      "root"_a, "lift"_a, "cobases"_a, "budget"_a);
  m.def(
      "explore_signs",
      [explored](const Matrix& root, Index variable, std::vector<Indices> cobases,
                 std::size_t budget) {
        Explored found = (PythonWatch(), explore_signs(root, variable, std::move(cobases), budget));
        return explored(std::move(found.rays), found.unexplored, found.visited);
      },
      "root"_a, "variable"_a, "cobases"_a, "budget"_a);
  const NamedTuple walked(m, "Walked", {"met", "vertices"});
  m.def(
      "walk",
      [walked](const Matrix& root, Indices cobasis, const Indices& positions) {
        const Walked found = (PythonWatch(), walk(root, std::move(cobasis), positions));
        return walked(found.met, found.vertices);
      },
      "root"_a, "cobasis"_a, "positions"_a);
}

}  // namespace polyconv
