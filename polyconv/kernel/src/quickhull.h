// Elimination with the adjacency kept, for rows in nearly general position.
// See kernel/pure/quickhull.py.
#pragma once

#include <deque>

#include "matrix.h"
#include "normals.h"

namespace polyconv {

// The rows are points, and the boundary of their hull is kept as simplices, each with its
// neighbours, its exact normal and the points waiting outside it. So a new point touches only the
// simplices that it sees. A facet with extra points is several simplices.
class Quickhull {
 public:
  // The rows must outlive this, and have full column rank in at least three columns.
  Quickhull(const Matrix& rows, int threads);

  // Adds points until about this many simplices are made. False once there is no more to do.
  // After an exception the hull is unusable.
  bool advance(std::size_t simplices);

  // The points hold a line, so the method does not apply.
  bool is_flat() const { return is_flat_; }
  std::size_t size() const { return states_.size() - unused_.size(); }
  std::size_t waiting() const { return waiting_; }
  std::size_t made() const { return made_; }
  std::size_t coplanar() const { return coplanar_; }

  // The points that are corners of simplices, and whether each is known to be a vertex.
  std::pair<Indices, bool> corner_points();

  // The distinct primitive normals. This ends the hull's life.
  Matrix take_rays();

 private:
  static constexpr Index kNone = -1;

  struct State {
    Index outside = kNone;  // the first waiting point, which is the furthest
    float distance = 0;     // of that point
    Index seen_by = kNone;  // the last point tested against it
    int sign = 0;           // of that test
    bool is_live = false;
  };
  // A ridge of the horizon: `inner` is visible, and its neighbour opposite `slot` is not.
  struct Ridge {
    Index inner, slot, made;
  };

  std::span<Index> corners(Index simplex) { return {&links_[2 * simplex * corners_], corners_}; }
  // The k-th is opposite the k-th corner.
  std::span<Index> neighbours(Index simplex) {
    return {&links_[(2 * simplex + 1) * corners_], corners_};
  }

  Index allocate();
  void start();
  int sign(Index point, Index simplex);
  void find_horizon(Index point, Index first);
  bool leaves_a_facet(Index point);
  void build(Index point, const Ridge& ridge);
  void link(const Ridge& ridge);
  void distribute(const Indices& points, const Indices& simplices);
  void insert(Index simplex);

  const Matrix& rows_;
  const SignFilter filter_;
  const std::size_t corners_;
  const int threads_;
  Buffer<Index> links_;
  Indices unused_, next_;  // `next_` chains the points that wait outside one simplex
  Normals normals_;
  std::vector<State> states_;
  std::deque<Index> agenda_;
  std::size_t waiting_ = 0, made_ = 0, coplanar_ = 0;
  bool is_flat_ = false;

  // Kept between insertions only to save their allocation.
  Indices visible_, fresh_, orphans_;
  std::vector<Ridge> horizon_;
  std::vector<double> columns_;
  std::vector<std::pair<Index, float>> homes_;
};

}  // namespace polyconv
