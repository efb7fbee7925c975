#include "python.h"

namespace polyconv {

void bind_groups(nb::module_) {}

}  // namespace polyconv
