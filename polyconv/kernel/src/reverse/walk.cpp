#include "reverse/walk.h"

#include <algorithm>

#include "reverse/arithmetic.h"
#include "reverse/dictionary.h"

namespace polyconv {
namespace {

// Goes on from the steps already in `walked`, to the end or until an entry outgrows the arithmetic.
template <class Arithmetic>
void walk_in(const Matrix& root, Indices& cobasis, const Indices& positions, Walked& walked) {
  if (walked.met.size() == positions.size()) return;
  Indices ascending = cobasis;
  std::ranges::sort(ascending);
  Dictionary<Arithmetic> dictionary;
  if (!dictionary.load(root) || !dictionary.move_to(ascending)) return;
  typename Arithmetic::Filter filter(root.width() - 1);
  filter.set_slacks(dictionary[0]);
  while (walked.met.size() < positions.size()) {
    Index& row = cobasis[positions[walked.met.size()]];
    const Pivot step = dictionary.edge(row, filter);
    const Index met = dictionary.variables().basic[step.row];
    if (!dictionary.pivot(dictionary, step)) return;
    walked.met.push_back(row = met);
    filter.set_slacks(dictionary[0]);
    walked.vertices += dictionary.is_lexicographic_maximum(filter);
  }
}

}  // namespace

Walked walk(const Matrix& root, Indices cobasis, const Indices& positions) {
  require(root.height() > 0 && root.width() > 1, "the dictionary is empty");
  for (const Index at : positions) require(at < cobasis.size(), "a position is out of range");
  Walked walked;
  walk_in<FloatArithmetic<double, Portable>>(root, cobasis, positions, walked);
  walk_in<Int128Arithmetic>(root, cobasis, positions, walked);
  walk_in<Int256Arithmetic>(root, cobasis, positions, walked);
  walk_in<IntegerArithmetic>(root, cobasis, positions, walked);
  return walked;
}

}  // namespace polyconv
