#include "dd/double_description.h"
#include "python/python.h"
#include "quickhull/quickhull.h"

namespace polyconv {
namespace {

StoredMatrix copied(const Rays& rays, int threads) {
  return StoredMatrix::of_pieces(rays.size(), rays.width(), rays.width(), threads,
                                 std::bind_front(&Rays::slice, &rays));
}

StoredMatrix kept(Rays rays, int threads) {
  if (rays.size() * rays.width() >= StoredMatrix::kManyEntries)
    if (auto narrow = rays.take_if_narrow()) return StoredMatrix(std::move(*narrow));
  return copied(rays, threads);
}

}  // namespace

void bind_hulls(nb::module_ m) {
  using namespace nb::literals;
  nb::class_<DoubleDescription>(m, "DoubleDescription")
      .def(nb::init<std::size_t, int>(), "width"_a, "threads"_a = 1)
      .def("__len__", &DoubleDescription::size)
      .def(
          "rays", [](const DoubleDescription& self) { return copied(self.rays(), self.threads()); },
          Interruptible())
      .def(
          "take_rays",
          [](DoubleDescription& self) { return kept(self.take_rays(), self.threads()); },
          Interruptible())
      .def(
          "lines", [](const DoubleDescription& self) { return self.lines(); }, Interruptible())
      .def(
          "cut",
          [](DoubleDescription& self, const Matrix& rows, std::size_t i) {
            return self.cut(rows.at(i));
          },
          "rows"_a, "index"_a, Interruptible())
      .def_static("of_multipliers", &DoubleDescription::of_multipliers, "rows"_a, "threads"_a = 1,
                  Interruptible())
      .def_static("resume", &DoubleDescription::resume, "rows"_a, "rays"_a, "lines"_a,
                  "threads"_a = 1, Interruptible())
      .def_prop_ro("cuts", &DoubleDescription::cuts)
      .def("eliminate", &DoubleDescription::eliminate, "column"_a, Interruptible());

  const NamedTuple corners(m, "Corners", {"rows", "are_facets"});
  const NamedTuple elimination(m, "Elimination", {"rows", "are_facets"});
  nb::class_<Quickhull>(m, "Quickhull")
      .def(
          "__init__",
          [](Quickhull* self, const Matrix& rows, int threads) {
            PythonWatch watch;
            new (self) Quickhull(rows, threads);
          },
          "rows"_a, "threads"_a = 1, nb::keep_alive<1, 2>())
      .def("__len__", &Quickhull::size)
      .def_prop_ro("waiting", &Quickhull::waiting)
      .def_prop_ro("made", &Quickhull::made)
      .def_prop_ro("coplanar", &Quickhull::coplanar)
      .def_prop_ro("is_flat", &Quickhull::is_flat)
      .def("advance", &Quickhull::advance, "simplices"_a, Interruptible())
      .def("corners",
           [corners](Quickhull& self) {
             const Corners found = (PythonWatch(), self.corners());
             return corners(found.points, found.are_vertices);
           })
      .def("eliminate_last",
           [elimination](Quickhull& self) {
             Elimination found = (PythonWatch(), self.eliminate_last());
             return elimination(std::move(found.rows), found.are_facets);
           })
      .def("take_rays", &Quickhull::take_rays, Interruptible());
}

}  // namespace polyconv
