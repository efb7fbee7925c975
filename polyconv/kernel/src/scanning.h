// Numbers from text and from floats. See kernel/pure/scanning.py and floats.py.
#pragma once

#include <string_view>
#include <tuple>

#include "matrix.h"

namespace polyconv {

std::tuple<Matrix, Matrix, std::size_t> scan_rows(std::string_view text, std::size_t start,
                                                  std::size_t width, bool labels);

std::tuple<Matrix, Matrix, std::size_t> scan_terms(std::string_view text, std::size_t start,
                                                   std::size_t width, bool equations);

std::pair<Matrix, Matrix> from_floats(const double* entries, std::size_t height, std::size_t width);

}  // namespace polyconv
