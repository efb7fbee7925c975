// The canonical order of rows. See kernel/pure/matrix.py.
#pragma once

#include "linear/narrow_matrix.h"

namespace polyconv {

// Indices of the distinct rows, in order; of equal rows, the first.
Indices sort_order(const Matrix& matrix, bool as_generators, int threads);

// The same order, without a copy. An exception spoils the matrix.
void sort_rows(Matrix& matrix, bool as_generators, int threads);
void sort_rows(NarrowMatrix& matrix, bool as_generators, int threads);

// Keeps one of equal rows, without sorting.
void remove_repeats(Matrix& matrix, int threads);

}  // namespace polyconv
