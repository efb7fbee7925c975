#include "python.h"

namespace polyconv {

void bind_search(nb::module_ m) { m.attr("watcher") = watcher(); }

}  // namespace polyconv
