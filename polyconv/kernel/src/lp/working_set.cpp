#include "lp/working_set.h"

#include <algorithm>

namespace polyconv {
namespace {

// It holds one facet in so many, if those make so many bases. More succeed more often, at more
// cost.
constexpr std::size_t kFacetsForAMember = 16, kLeastBases = 8;
// A try is paid for by the full LPs that successes spare, and by a small share of the others.
constexpr long kForASuccess = 24, kForAFailure = -8, kForAFullLp = 1, kMostCredit = 1000;

}  // namespace

bool WorkingSet::implies(Row row) {
  if (credit_ <= 0) return false;
  if (simplex_->propose(row) == Status::kOptimal) {
    if (const Answer proof = simplex_->certify(row, Status::kOptimal);
        proof.status == Status::kOptimal) {
      use(proof);
      credit_ = std::min(credit_ + kForASuccess, kMostCredit);
      return true;
    }
  }
  credit_ += kForAFailure;
  return false;
}

void WorkingSet::add(const Answer& proof, std::size_t facets) {
  const std::size_t most = facets / kFacetsForAMember;
  if (most < kLeastBases * rows_.width()) return;
  if (!simplex_ || members_.size() > most) {
    members_.erase(members_.begin(), members_.begin() + members_.size() / 4);
    simplex_.emplace(rows_, floats_);
    for (const Index row : members_) simplex_->add_row(row);
  }
  use(proof);
  credit_ += kForAFullLp;
}

void WorkingSet::use(const Answer& proof) {
  for (const auto& [row, multiplier] : proof.multipliers) {
    const auto at = std::find(members_.rbegin(), members_.rend(), row);
    if (at == members_.rend())
      simplex_->add_row(row);
    else
      members_.erase(std::prev(at.base()));
    members_.push_back(row);
  }
}

}  // namespace polyconv
