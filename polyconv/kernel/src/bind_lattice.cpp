#include "python.h"

namespace polyconv {

void bind_lattice(nb::module_) {}

}  // namespace polyconv
