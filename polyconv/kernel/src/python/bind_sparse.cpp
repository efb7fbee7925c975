#include "lp/sparse/crash.h"
#include "lp/sparse/program.h"
#include "python/python.h"

namespace polyconv::sparse {
namespace {

Vector<Integer> terms_from(nb::handle mapping, std::size_t count) {
  Vector<Integer> terms;
  for (const auto [key, value] : nb::cast<nb::dict>(mapping)) {
    const std::size_t j = nb::cast<std::size_t>(key);
    require(j < count, "there is no such variable");
    if (Integer x = from_python(value)) terms.push_back({static_cast<Index>(j), std::move(x)});
  }
  return terms;
}

// From None, an int or a Fraction.
Bound bound_from(nb::handle number) {
  if (number.is_none()) return {};
  if (PyLong_CheckExact(number.ptr())) return Ratio{from_python(number), 1};
  return Ratio{from_python(number.attr("numerator")), from_python(number.attr("denominator"))};
}

void require_order(const Bound& lower, const Bound& upper) {
  require(!lower || !upper ||
              compare_products(lower->first, upper->second, upper->first, lower->second) <= 0,
          "a lower bound is above its upper bound");
}

Model model_from(std::size_t width, nb::list rows, nb::list lower, nb::list upper) {
  require(lower.size() == width + rows.size() && upper.size() == lower.size(),
          "each variable and each row needs its bounds");
  Compressed<Integer> matrix;
  for (const nb::handle row : rows) {
    for (auto& [j, value] : terms_from(row, width)) matrix.push(j, std::move(value));
    matrix.close();
  }
  std::vector<Bound> least, greatest;
  for (std::size_t j = 0; j < lower.size(); ++j) {
    least.push_back(bound_from(lower[j]));
    greatest.push_back(bound_from(upper[j]));
    require_order(least[j], greatest[j]);
  }
  PythonWatch watch;
  return Model(std::move(matrix), width, std::move(least), std::move(greatest));
}

nb::dict nonzeros(const Rationals& x) {
  nb::dict entries;
  for (std::size_t j = 0; j < x.numerators.size(); ++j)
    if (x.numerators[j]) entries[nb::int_(j)] = to_python(x.numerators[j]);
  return entries;
}

}  // namespace

void bind_sparse(nb::module_ m) {
  using namespace nb::literals;
  m.attr("AT_LOWER") = int{kAtLower}, m.attr("BASIC") = int{kBasic},
  m.attr("AT_UPPER") = int{kAtUpper};
  nb::class_<Answer>(m, "Answer")
      .def_prop_ro("status",
                   [](const Answer& self) {
                     constexpr const char* kNames[] = {"optimal", "infeasible", "unbounded"};
                     return kNames[static_cast<int>(self.outcome)];
                   })
      .def_prop_ro("values", [](const Answer& self) { return nonzeros(self.values); })
      .def(
          "value",
          [](const Answer& self, std::size_t j) {
            return j < self.values.numerators.size() ? self.values.numerators[j] : Integer();
          },
          "variable"_a)
      .def_prop_ro("denominator", [](const Answer& self) { return self.values.denominator; })
      .def_prop_ro("ray", [](const Answer& self) { return nonzeros(self.ray); })
      .def_prop_ro("multipliers", [](const Answer& self) { return nonzeros(self.multipliers); })
      .def_prop_ro("multiplier_denominator",
                   [](const Answer& self) { return self.multipliers.denominator; });
  nb::class_<Separation>(m, "Separation")
      .def_ro("valid", &Separation::valid)
      .def_prop_ro("generators", [](const Separation& self) { return self.generators; })
      .def_ro("handled", &Separation::handled);
  nb::class_<Program>(m, "Program")
      .def(
          "__init__",
          [](Program* self, std::size_t width, nb::list rows, nb::list lower, nb::list upper,
             int threads) { new (self) Program(model_from(width, rows, lower, upper), threads); },
          "width"_a, "rows"_a, "lower"_a, "upper"_a, "threads"_a = 1)
      .def(
          "set_bounds",
          [](Program& self, std::size_t variable, nb::handle lower, nb::handle upper) {
            require(variable < self.model().variables(), "there is no such variable");
            const Bound least = bound_from(lower), greatest = bound_from(upper);
            require_order(least, greatest);
            self.set_bounds(variable, least, greatest);
          },
          "variable"_a, "lower"_a.none(), "upper"_a.none())
      .def(
          "start_at",
          [](Program& self, const std::vector<int>& codes) {
            States states;
            for (const int code : codes) {
              require(code >= 0 && code <= kAtZero, "there is no such state");
              states.push_back(static_cast<State>(code));
            }
            self.start_at(states);
          },
          "states"_a)
      .def(
          "crash_basis",
          [](const Program& self) {
            const States states = crash_basis(self.model());
            return std::vector<int>(states.begin(), states.end());
          },
          Interruptible())
      .def(
          "propose",
          [](Program& self, nb::dict objective, std::size_t pivots) {
            const auto terms = terms_from(objective, self.model().variables());
            return PythonWatch(), self.propose(terms, pivots);
          },
          "objective"_a, "pivots"_a)
      .def(
          "minimise",
          [](Program& self, nb::dict objective) {
            const auto terms = terms_from(objective, self.model().variables());
            return PythonWatch(), self.minimise(terms);
          },
          "objective"_a)
      .def("separate", &Program::separate, "rows"_a, "most_generators"_a, "seconds"_a,
           Interruptible())
      .def_prop_ro("states",
                   [](const Program& self) {
                     return std::vector<int>(self.states().begin(), self.states().end());
                   })
      .def_prop_ro("pivots", &Program::pivots)
      .def_prop_ro("repairs", &Program::repairs);
}

}  // namespace polyconv::sparse
