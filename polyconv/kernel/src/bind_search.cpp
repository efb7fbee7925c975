#include "python.h"

namespace polyconv {

void bind_search(nb::module_) {}

}  // namespace polyconv
