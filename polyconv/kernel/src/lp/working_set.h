// The few facets that implied the latest rows. Rows are decided along a path, so these mostly imply
// the next one too, and an LP over them alone is far quicker than one over all facets.
#pragma once

#include "lp/simplex.h"

namespace polyconv {

class WorkingSet {
 public:
  WorkingSet(const Matrix& rows, const FloatRows& floats) : rows_(rows), floats_(floats) {}

  // False decides nothing. It stops trying while too few tries succeed.
  bool implies(Row row);
  // Takes in the rows of a proof that came from an LP over so many facets.
  void add(const Answer& proof, std::size_t facets);

 private:
  void use(const Answer& proof);

  const Matrix& rows_;
  const FloatRows& floats_;
  std::optional<Simplex> simplex_;
  Indices members_;  // by their last use, the latest last
  long credit_ = 0;
};

}  // namespace polyconv
