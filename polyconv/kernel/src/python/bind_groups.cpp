// The submodule `groups`. kernel/pure/groups.py documents it.
#include "groups/cut_set.h"
#include "groups/group.h"
#include "groups/neighbours.h"
#include "python/python.h"

namespace polyconv {

void bind_groups(nb::module_ m) {
  using namespace nb::literals;
  nb::class_<Group>(m, "Group")
      .def(
          "__init__",
          [](Group* self, std::size_t degree, const std::vector<Permutation>& generators) {
            PythonWatch watch;
            new (self) Group(degree, generators);
          },
          "degree"_a, "generators"_a)
      .def("factors", &Group::factors)
      .def("orbits", &Group::orbits, Interruptible())
      .def("classes", &Group::classes, "sets"_a, Interruptible())
      .def("stabiliser", &Group::stabiliser, "points"_a, Interruptible());
  const NamedTuple visited(m, "Visited", {"steps", "faces", "classes"});
  nb::class_<CutSet>(m, "CutSet")
      .def(
          "__init__",
          [](CutSet* self, const Matrix& rows, const Group& group,
             const std::vector<Indices>& classes, std::vector<Integer> inside) {
            PythonWatch watch;
            new (self) CutSet(rows, group, classes, std::move(inside));
          },
          "rows"_a, "group"_a, "classes"_a, "inside"_a, nb::keep_alive<1, 2>(),
          nb::keep_alive<1, 3>())
      .def(
          "visit",
          [visited](const CutSet& self, const Matrix& flag) {
            Visited found = (PythonWatch(), self.visit(flag));
            return visited(std::move(found.steps), found.faces, found.classes);
          },
          "flag"_a);
  m.def("first_met", &first_met, "rows"_a, "start"_a, "directions"_a, Interruptible());
  m.def("one_of_each_orbit", &one_of_each_orbit, "rays"_a, "rows"_a, "moves"_a, Interruptible());
  m.def(
      "orbit",
      [](const std::vector<Integer>& vector, const std::vector<StoredMatrix*>& maps) {
        return orbit(vector, widened(maps));
      },
      "vector"_a, "maps"_a, Interruptible());
}

}  // namespace polyconv
