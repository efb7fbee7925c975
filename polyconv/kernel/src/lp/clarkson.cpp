#include "lp/clarkson.h"

#include <atomic>
#include <mutex>
#include <numeric>

#include "linear/sign_filter.h"
#include "lp/float_vectors.h"
#include "lp/simplex.h"
#include "lp/whitening.h"
#include "lp/working_set.h"
#include "support/interrupt.h"
#include "support/parallel.h"
#include "support/vector_path.h"

namespace polyconv {
namespace {

// With fewer rows the LPs are too quick for a `Whitening` to pay.
constexpr std::size_t kRowsToWhiten = 200;

}  // namespace

class Clarkson::Impl {
 public:
  // The LP reads a first column as constants, and a cone has none.
  Impl(const Matrix& rows, Row interior, int threads)
      : rows_(Matrix(rows.height(), 1).beside(rows)),
        floats_(rows_),
        filter_(rows_),
        interior_(1),
        verdicts_(rows.height()),
        order_(rows.height()) {
    interior_.insert(interior_.end(), interior.begin(), interior.end());
    for (std::size_t i = 0; i < rows.height(); ++i) {
      heights_.push_back(dot(rows[i], interior));
      require(heights_[i].sign() > 0, "the point is not interior");
      spend(rows.width());
    }
    const std::size_t width = rows_.width();
    threads = threads_for(threads, 16 * rows.height() * width * width * width);
    workers_ = std::vector<Worker>(threads, {Simplex(rows_, floats_), WorkingSet(rows_, floats_)});
    const std::size_t blocks = rows.height() / kRowsInABlock;
    blocks_.resize(blocks * kRowsInABlock * width);
    for (Index i = 0; i < blocks * kRowsInABlock; ++i)
      filter_.load(i, &blocks_[(i - i % kRowsInABlock) * width + i % kRowsInABlock], kRowsInABlock);
    std::iota(order_.begin(), order_.end(), 0);
    if (rows.height() < kRowsToWhiten) return;
    order_ = whitening_.emplace(rows_, floats_, heights_).path();  // an LP starts at the last basis
    for (Worker& worker : workers_) worker.credit = 4 * width * rows.height();
  }

  void add_symmetries(const std::vector<Indices>& moves) {
    for (Indices move : moves) {
      std::ranges::sort(move);
      require(move.size() == rows_.height() && std::ranges::adjacent_find(move) == move.end() &&
                  (move.empty() || move.back() < move.size()),
              "a move is not a permutation of the rows");
    }
    moves_.insert(moves_.end(), moves.begin(), moves.end());
    for (Index i = 0; i < rows_.height(); ++i)
      if (verdicts_[i] != kOpen) spread(i);
  }

  void decide(std::size_t count) {
    count = std::min(count, rows_.height() - decided_);
    run_tasks(workers_.size(), count, [&](std::size_t i, std::size_t w) {
      const Index row = order_[decided_ + i];
      if (verdicts_[row] == kOpen && workers_[w].recent.implies(rows_[row])) record_implied(row);
      if (whitening_ && verdicts_[row] == kOpen) guess(row, workers_[w]);
      while (verdicts_[row] == kOpen) test(row, workers_[w]);
    });
    decided_ += count;
  }

  Indices facets() const {
    Indices ascending = facets_;
    std::ranges::sort(ascending);
    return ascending;
  }

 private:
  enum Verdict : char { kOpen, kFacet, kImplied };

  struct alignas(64) Worker {
    Simplex simplex;
    WorkingSet recent;
    std::size_t known = 0;   // how many of the facets its LP holds
    std::size_t credit = 0;  // the rows that it may still read in guesses
  };

  // Tries to show without an LP that the row is a facet. Successes pay for further tries, and so
  // does a small share of each LP.
  void guess(Index row, Worker& worker) {
    const std::size_t pass = rows_.height(), most = rows_.width();
    worker.credit += worker.known / 2;
    if (worker.credit < pass * most) return;
    std::size_t left = most;
    const auto direction = whitening_->exposing(row, left);
    worker.credit -= pass * (most - left);
    if (direction) record(first_hit(*direction), worker);
    if (verdicts_[row] == kFacet) worker.credit += pass * most;
  }

  // Either proves that the known facets imply the row, or finds a facet that the worker lacked.
  void test(Index row, Worker& worker) {
    {
      std::lock_guard lock(mutex_);
      while (worker.known < facets_.size()) worker.simplex.add_row(facets_[worker.known++]);
    }
    if (verdicts_[row] != kOpen) return;
    const Status proposed = worker.simplex.propose(rows_[row]);
    // The first row along any direction is a facet, so a rounded ray can do no harm.
    if (proposed == Status::kUnbounded && record(first_hit(worker.simplex.proposed_ray()), worker))
      return;
    const Answer answer = worker.simplex.certify(rows_[row], proposed);
    if (answer.status != Status::kOptimal) {
      record(first_hit(answer.ray), worker);
      return;
    }
    worker.recent.add(answer, worker.known);
    record_implied(row);
  }

  void record_implied(Index row) {
    std::lock_guard lock(mutex_);
    verdicts_[row] = kImplied;
    spread(row);
  }

  // Gives a row's verdict to the rest of its orbit.
  void spread(Index row) {
    if (moves_.empty()) return;
    const Verdict verdict = verdicts_[row];
    Indices queue{row};
    for (std::size_t k = 0; k < queue.size(); ++k)
      for (const Indices& move : moves_) {
        const Index image = move[queue[k]];
        if (verdicts_[image] != kOpen) continue;
        verdicts_[image] = verdict;
        if (verdict == kFacet) facets_.push_back(image);
        queue.push_back(image);
      }
  }

  // False if the worker had this facet already.
  bool record(Index facet, const Worker& worker) {
    std::lock_guard lock(mutex_);
    if (verdicts_[facet] == kFacet)
      return std::find(facets_.begin() + worker.known, facets_.end(), facet) != facets_.end();
    verdicts_[facet] = kFacet;
    facets_.push_back(facet);
    spread(facet);
    return true;
  }

  // The start of the next block that has a row which the filter does not prove positive.
  Index past_positive_blocks(const Index start, const std::vector<double>& vector) const {
    const std::size_t width = vector.size();
    std::size_t first = start;
    vectorised([&](auto) {
      for (; first * width < blocks_.size(); first += kRowsInABlock) {
        double sums[kRowsInABlock] = {};
        for (std::size_t j = 0; j < width; ++j)
          add_multiple(sums, vector[j], &blocks_[first * width + j * kRowsInABlock]);
        std::int64_t doubtful = 0;
        for (const double sum : sums) doubtful += sum <= filter_.tolerance();
        if (doubtful) break;
      }
    });
    spend((first - start + kRowsInABlock) * width);
    return first;
  }

  // Scaled to 1 at the interior point, the rows are points whose hull has the facets as vertices.
  // This is the one lowest in a direction, and of several the lexicographically least: a vertex.
  Index first_hit(Row direction) const {
    std::optional<Index> best;
    Integer best_rate;
    std::vector<Integer> hit(rows_.width());  // on the best row; rows positive there come later
    std::vector<double> approximate_hit(rows_.width());
    for (Index i = 0; i < rows_.height(); ++i) {
      if (i % kRowsInABlock == 0 &&
          (i = past_positive_blocks(i, approximate_hit)) == rows_.height())
        break;
      if (verdicts_[i] == kImplied ||
          filter_.value(filter_.stored(i), approximate_hit.data()) > filter_.tolerance())
        continue;
      Integer rate = dot(rows_[i], direction);
      int order = best ? compare_products(rate, heights_[*best], best_rate, heights_[i]) : -1;
      for (std::size_t j = 1; !order && j < rows_.width(); ++j)
        order = compare_products(rows_[i][j], heights_[*best], rows_[*best][j], heights_[i]);
      if (order >= 0) continue;
      best = i, best_rate = std::move(rate);
      combine(hit, heights_[i], direction, -best_rate, interior_);
      filter_.scale(hit, approximate_hit.data());
    }
    return *best;
  }

  const Matrix rows_;
  const FloatRows floats_;
  const SignFilter filter_;
  std::vector<double> blocks_;  // the filter's rows, in whole blocks that are transposed
  std::vector<Integer> interior_;
  std::vector<Integer> heights_;  // each row at the interior point
  std::vector<std::atomic<Verdict>> verdicts_;
  Indices order_;  // in which the rows are decided
  std::optional<Whitening> whitening_;
  std::mutex mutex_;
  Indices facets_;
  std::vector<Indices> moves_;
  std::vector<Worker> workers_;
  std::size_t decided_ = 0;
};

Clarkson::Clarkson(const Matrix& rows, Row interior, int threads) {
  require(interior.size() == rows.width(), "the point and the rows differ in width");
  impl_ = std::make_unique<Impl>(rows, interior, threads);
}

Clarkson::~Clarkson() = default;
void Clarkson::add_symmetries(const std::vector<Indices>& moves) { impl_->add_symmetries(moves); }
void Clarkson::decide(std::size_t count) { impl_->decide(count); }
Indices Clarkson::facets() const { return impl_->facets(); }

}  // namespace polyconv
