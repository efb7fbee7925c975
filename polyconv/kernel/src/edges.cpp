// Seen from a source ray s, every other ray r misses some of the rows that s lies on. The rows
// that it does not miss define the smallest face holding both. So r is adjacent to s exactly when
// its missed set is minimal among all rays', and no two rays have the same minimal set.
//
// An edge lies on at least dimension - 2 rows, which bounds how many its far end can miss. The
// search first collects the rays within that bound, then sifts them by the size of the missed set.
#include "edges.h"

#include <numeric>

#include "count.h"
#include "interrupt.h"
#include "parallel.h"
#include "tree.h"
#include "vector_path.h"

namespace polyconv {
namespace {

// Fewer sources than this do not repay the building of a tree.
constexpr std::size_t kSourcesForTree = 24;
// Sources that visit a leaf together, while it is in the first cache.
constexpr std::size_t kBatch = 32;

struct Candidate {
  Word signature;  // the missed set, its words or-ed together
  Index ray;
  Index key;  // twice the size of the missed set, plus one for a target
};

// One source, and the rays near it.
struct Query {
  Index ray;
  const Word* tight;
  int allowed;
  Indices rows;  // the members of `tight`, padded for `mark_near`
  std::vector<Candidate> near;

  void reset(const Incidence& incidence, Index source, std::size_t dimension) {
    ray = source;
    tight = incidence[source];
    near.clear();
    rows.clear();
    for_each_member(tight, incidence.words(), [&](Index row) { rows.push_back(row); });
    allowed = static_cast<int>(rows.size() + 2 - dimension);
    while (rows.size() % kRowsAtOnce) rows.push_back(incidence.rows());
  }

  // A ray that is no target matters only if its missed set can lie strictly inside a target's.
  int bound(bool is_target) const { return allowed - !is_target; }

  void note(Index other, const Word* other_tight, std::size_t words, bool is_target) {
    Word signature = tight[0] & ~other_tight[0];
    Index missed = std::popcount(signature);
    for (std::size_t w = 1; w < words; ++w) {
      signature |= tight[w] & ~other_tight[w];
      missed += std::popcount(tight[w] & ~other_tight[w]);
    }
    if (missed) near.push_back({signature, other, 2 * missed + is_target});
  }
};

void collect_by_scan(Query& query, const Incidence& incidence, const Indices& rays,
                     bool are_targets) {
  const int bound = query.bound(are_targets);
  if (bound < 1) return;
  const std::size_t words = incidence.words();
  for (const Index ray : rays)
    if (count_missing(query.tight, incidence[ray], words) <= bound)
      query.note(ray, incidence[ray], words, are_targets);
  spend(rays.size() * words);
}

template <class Vector>
void collect_from_tree(std::span<Query> queries, const PatternTree& tree, bool are_targets) {
  static_assert(kBatch <= 64);
  Word wanted = 0;
  for (std::size_t q = 0; q < queries.size(); ++q)
    wanted |= Word{are_targets || (queries[q].allowed > 1 && !queries[q].near.empty())} << q;
  std::vector<std::pair<Index, Word>> pending;  // a node, and the queries that reach it
  if (!tree.nodes.empty()) pending.emplace_back(0, wanted);

  const std::size_t words = tree.tight.words();
  while (!pending.empty()) {
    const auto [at, reaching] = pending.back();
    pending.pop_back();
    Word passing = 0;
    for_each_member(&reaching, 1, [&, at = at](std::size_t q) {
      const int missed = count_missing(queries[q].tight, tree.unions[at], words);
      passing |= Word{missed <= queries[q].bound(are_targets)} << q;
    });
    const PatternTree::Node& node = tree.nodes[at];
    if (passing && node.right) {
      pending.emplace_back(node.right, passing);
      pending.emplace_back(at + 1, passing);
    } else if (passing) {
      for_each_member(&passing, 1, [&](std::size_t q) {
        Query& query = queries[q];
        Lanes near;
        if (!mark_near<Vector>(near, tree.misses(node), query.rows, query.bound(are_targets)))
          return;
        for_each_member(near.words, kLeafRays / 64, [&](std::size_t lane) {
          const std::size_t i = node.first + lane;
          if (i < node.last) query.note(tree.rays[i], tree.tight[i], words, are_targets);
        });
      });
      spend(kLeafRays);
    }
  }
}

// Keeps the candidates whose missed sets are minimal.
class Sieve {
 public:
  explicit Sieve(const Incidence& incidence) : incidence_(incidence) {}

  void sift(const Query& query, std::vector<Edge>& edges) {
    if (query.near.empty()) return;
    sort_by_size(query);
    signatures_.clear();
    rays_.clear();
    std::size_t smaller = 0;  // minimal sets of a smaller size than the candidate's
    Index size = 0;
    for (const Candidate& candidate : sorted_) {
      if (candidate.key / 2 != size) size = candidate.key / 2, smaller = rays_.size();
      if (holds_one(query, candidate, smaller)) continue;
      signatures_.push_back(candidate.signature);
      rays_.push_back(candidate.ray);
      if (candidate.key % 2) edges.push_back({query.ray, candidate.ray});
      if (rays_.size() % 64 == 0) spend(16 * smaller);
    }
    spend(16 * sorted_.size());
  }

 private:
  void sort_by_size(const Query& query) {
    starts_.assign(2 * query.allowed + 3, 0);
    for (const Candidate& candidate : query.near) ++starts_[candidate.key + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    sorted_.resize(query.near.size());
    for (const Candidate& candidate : query.near) sorted_[starts_[candidate.key]++] = candidate;
  }

  // Whether the candidate misses all that one of the first `count` minimal rays misses.
  bool holds_one(const Query& query, const Candidate& candidate, std::size_t count) const {
    constexpr std::size_t kChunk = 32;
    const Word outside = ~candidate.signature;
    for (std::size_t first = 0; first < count; first += kChunk) {
      const std::size_t last = std::min(count, first + kChunk);
      Word any = 0;
      for (std::size_t i = first; i < last; ++i) any |= (signatures_[i] & outside) == 0;
      if (!any) continue;
      if (incidence_.words() == 1) return true;
      for (std::size_t i = first; i < last; ++i)
        if (!(signatures_[i] & outside) && covers(rays_[i], query.tight, candidate.ray))
          return true;
    }
    return false;
  }

  bool covers(Index third, const Word* tight, Index other) const {
    Word missed = 0;
    for (std::size_t w = 0; w < incidence_.words(); ++w)
      missed |= tight[w] & incidence_[other][w] & ~incidence_[third][w];
    return !missed;
  }

  const Incidence& incidence_;
  std::vector<std::size_t> starts_;
  std::vector<Candidate> sorted_;
  std::vector<Word> signatures_;
  Indices rays_;
};

}  // namespace

std::vector<Edge> find_edges(const Incidence& incidence, std::size_t dimension,
                             const Indices& sources, const Indices& targets, const Indices& others,
                             int threads) {
  if (sources.empty() || targets.empty()) return {};
  Indices rest = sources;
  rest.insert(rest.end(), others.begin(), others.end());
  const bool use_trees = sources.size() >= kSourcesForTree;
  const PatternTree target_tree(incidence, use_trees ? targets : Indices(), threads);
  const PatternTree rest_tree(incidence, use_trees ? rest : Indices(), threads);

  const std::size_t batches = (sources.size() + kBatch - 1) / kBatch;
  std::vector<std::vector<Edge>> found(batches);
  threads = threads_for(threads, sources.size() * (256 + incidence.rays() / 8));
  std::vector buffers(threads, std::vector<Query>(std::min(kBatch, sources.size())));
  run_tasks(threads, batches, [&](std::size_t batch, std::size_t worker) {
    const std::span queries(buffers[worker].data(),
                            std::min(kBatch, sources.size() - batch * kBatch));
    vectorised([&]<class Path>(Path) {
      for (std::size_t q = 0; q < queries.size(); ++q)
        queries[q].reset(incidence, sources[batch * kBatch + q], dimension);
      if (use_trees) {
        collect_from_tree<typename Path::Type>(queries, target_tree, true);
        collect_from_tree<typename Path::Type>(queries, rest_tree, false);
      } else {
        for (Query& query : queries) {
          collect_by_scan(query, incidence, targets, true);
          if (!query.near.empty()) collect_by_scan(query, incidence, rest, false);
        }
      }
      Sieve sieve(incidence);
      for (const Query& query : queries) sieve.sift(query, found[batch]);
    });
  });

  std::vector<Edge> edges;
  for (const std::vector<Edge>& part : found) edges.insert(edges.end(), part.begin(), part.end());
  return edges;
}

}  // namespace polyconv
