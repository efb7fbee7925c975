// Vector instructions are chosen at run time, so one binary serves every processor.
#pragma once

#include <string>
#include <vector>

#include "incidence.h"

namespace polyconv {

enum class VectorPath { kPortable, kAvx2, kAvx512 };

VectorPath vector_path();
std::string vector_path_name();
// The names of the paths that this processor can run, widest last.
std::vector<std::string> vector_paths();
// For tests: the widest path is the default.
void use_vector_path(const std::string& name);

template <int kBytes>
struct VectorOf {
  using Type [[gnu::vector_size(kBytes), gnu::may_alias, gnu::aligned(8)]] = Word;
};

// Each of these inlines the whole body, and so compiles it anew for its own instructions.
template <class Body>
[[gnu::flatten]] void on_portable(Body& body) {
  body(VectorOf<16>());
}

#ifdef __x86_64__
template <class Body>
[[gnu::flatten, gnu::target("avx2,bmi,bmi2,popcnt")]] void on_avx2(Body& body) {
  body(VectorOf<32>());
}

template <class Body>
[[gnu::flatten, gnu::target("avx512f,avx512vl,avx512dq,avx512bw,bmi,bmi2,popcnt")]] void on_avx512(
    Body& body) {
  body(VectorOf<64>());
}
#endif

// Calls `body(VectorOf<bytes>())` on the path in use.
template <class Body>
void vectorised(Body body) {
#ifdef __x86_64__
  if (vector_path() == VectorPath::kAvx512) return on_avx512(body);
  if (vector_path() == VectorPath::kAvx2) return on_avx2(body);
#endif
  on_portable(body);
}

}  // namespace polyconv
