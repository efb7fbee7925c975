// The combinatorial adjacency test: two extreme rays are adjacent unless a third, the witness, lies
// on all the rows that they share. Two quick tests go before it, as in the Parma Polyhedra Library
// (Polyhedron::conversion): adjacent rays share at least dimension - 2 rows; and two rays are
// adjacent if either has just one row that the other lacks.
//
// Seen from a source s, a target misses some of the rows that s lies on. A first search keeps as
// candidates the targets that miss few enough. These are then taken by the size of the missed set:
// a witness misses a subset, and if there is one there is one that misses a proper subset. So the
// targets accepted so far, and the witnesses against earlier ones, settle most candidates. Only
// the rest need a search of the other rays.
#include "dd/edges.h"

#include <numeric>

#include "dd/count.h"
#include "dd/tree.h"
#include "support/interrupt.h"
#include "support/parallel.h"
#include "support/vector_path.h"

namespace polyconv {
namespace {

// A ray of a tree that may be a source's neighbour, or a witness against one.
struct Candidate {
  Word signature;  // the missed set, its words or-ed together
  Index position;
  Index missed;
};

inline Candidate as_candidate(const Word* source, const PatternTree& tree, Index position) {
  const Word* tight = tree.tight[position];
  Word signature = source[0] & ~tight[0];
  Index missed = std::popcount(signature);
  for (std::size_t w = 1; w < tree.tight.words(); ++w) {
    signature |= source[w] & ~tight[w];
    missed += std::popcount(source[w] & ~tight[w]);
  }
  return {signature, position, missed};
}

// Lists a set's members, padded to a multiple of kRowsAtOnce with the row that nothing misses.
inline std::size_t list_rows(Indices& rows, const Word* set, const Incidence& incidence) {
  rows.clear();
  for_each_member(set, incidence.words(), [&](Index row) { rows.push_back(row); });
  const std::size_t count = rows.size();
  while (rows.size() % kRowsAtOnce) rows.push_back(incidence.rows());
  return count;
}

// One source, and the targets that miss at most `allowed` of its rows.
struct Query {
  Index ray;
  const Word* tight;
  int allowed;
  Indices rows;
  std::vector<Candidate> candidates;
};

template <class Vector>
void find_candidates(std::span<Query> queries, const PatternTree& tree) {
  static_assert(kSourcesInABatch < 64);
  // Nodes, each with the queries that reach it.
  std::vector<std::pair<Index, Word>> pending = {{0, (Word{1} << queries.size()) - 1}};
  while (!pending.empty()) {
    const Index at = pending.back().first;
    Word passing = 0;
    for_each_member(&pending.back().second, 1, [&](std::size_t q) {
      const int missed = count_missing(queries[q].tight, tree.unions[at], tree.tight.words());
      passing |= Word{missed <= queries[q].allowed} << q;
    });
    pending.pop_back();
    const PatternTree::Node& node = tree.nodes[at];
    if (passing && node.right) {
      pending.emplace_back(node.right, passing);
      pending.emplace_back(at + 1, passing);
    } else if (passing) {
      for_each_member(&passing, 1, [&](std::size_t q) {
        Query& query = queries[q];
        LeafMask near;
        if (!mark_near<Vector>(near, tree.misses(node), query.rows, query.allowed)) return;
        for_each_member(near.words, kLeafRays / 64, [&](std::size_t bit) {
          if (node.first + bit < node.last)
            query.candidates.push_back(as_candidate(query.tight, tree, node.first + bit));
        });
      });
      spend(kLeafRays);
    }
  }
}

// Decides which of a query's candidates are adjacent to its source.
class AdjacencyTest {
 public:
  AdjacencyTest(const PatternTree& targets, const PatternTree& rest)
      : targets_(targets), rest_(rest), words_(targets.tight.words()), shared_(words_) {}

  template <class Path>
  void find_adjacent(const Query& query, std::vector<Edge>& edges) {
    if (query.candidates.empty()) return;
    sort_by_size(query);
    witnesses_.clear();
    accepted_.clear();
    for (const Candidate& target : sorted_) {
      if (&sorted_.back() - &target >= 8) __builtin_prefetch(targets_.tight[(&target)[8].position]);
      if (!target.missed) continue;  // the source itself
      if (!accepted_.empty() && accepted_[0].missed < target.missed) {
        for (const Candidate& edge : accepted_) add_witness(edge, targets_);
        accepted_.clear();
      }
      // The quick adjacency test accepts it if either end has just one row of its own.
      if (target.missed > 1) {
        const Word* tight = targets_.tight[target.position];
        for (std::size_t w = 0; w < words_; ++w) shared_[w] = query.tight[w] & tight[w];
        if (count_missing(tight, query.tight, words_) > 1 &&
            (has_known_witness<Path>(target) || find_witness<typename Path::Vector>(query)))
          continue;
      }
      accepted_.push_back(target);
      edges.push_back({query.ray, targets_.rays[target.position]});
    }
    spend(16 * sorted_.size());
  }

 private:
  void sort_by_size(const Query& query) {
    starts_.assign(query.allowed + 2, 0);
    for (const Candidate& target : query.candidates) ++starts_[target.missed + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    sorted_.resize(query.candidates.size());
    for (const Candidate& target : query.candidates) sorted_[starts_[target.missed]++] = target;
  }

  void add_witness(const Candidate& ray, const PatternTree& tree) {
    if (signatures_.size() < witnesses_.size() + 8) signatures_.resize(2 * witnesses_.size() + 8);
    signatures_[witnesses_.size()] = ray.signature;
    witnesses_.push_back(tree.tight[ray.position]);
  }

  template <class Path>
  bool has_known_witness(const Candidate& target) const {
    constexpr std::size_t kLanes = sizeof(typename Path::Vector) / 8;
    for (std::size_t first = 0; first < witnesses_.size(); first += kLanes) {
      for (unsigned hits = Path::disjoint(&signatures_[first], ~target.signature); hits;
           hits &= hits - 1) {
        const std::size_t i = first + std::countr_zero(hits);
        if (i < witnesses_.size() && is_subset(shared_.data(), witnesses_[i], words_)) return true;
      }
    }
    return false;
  }

  // Looks for a witness on the shared rows, and keeps it for later targets.
  template <class Vector>
  bool find_witness(const Query& query) {
    list_rows(rows_, shared_.data(), rest_.tight);
    spend(64 + 4 * rest_.nodes.size() + witnesses_.size() / 4);
    for (Index at = 0; at < rest_.nodes.size();) {
      const PatternTree::Node& node = rest_.nodes[at];
      const bool may_hold = is_subset(shared_.data(), rest_.unions[at], words_);
      at += may_hold ? 1 : node.size();
      LeafMask on;
      if (!may_hold || node.right || !mark_on_all<Vector>(on, rest_.misses(node), rows_)) continue;
      Candidate best = {0, 0, 0};
      for_each_member(on.words, kLeafRays / 64, [&](std::size_t bit) {
        if (node.first + bit >= node.last) return;
        // The source itself misses nothing, which wraps round to the worst score.
        const Candidate third = as_candidate(query.tight, rest_, node.first + bit);
        if (third.missed - 1 < best.missed - 1) best = third;
      });
      if (!best.missed) continue;
      add_witness(best, rest_);
      return true;
    }
    return false;
  }

  const PatternTree &targets_, &rest_;
  const std::size_t words_;
  std::vector<Word> shared_, signatures_;
  std::vector<const Word*> witnesses_;
  std::vector<Candidate> sorted_, accepted_;
  Indices starts_, rows_;
};

// Drops the rays that share fewer than `least` rows with each of the sets.
void keep_near(Indices& rays, const Incidence& incidence, const Incidence& sets, int least,
               int threads) {
  constexpr Index kFar = -1;
  const std::size_t words = incidence.words(), work = 2 + sets.rays() * words;
  parallel_ranges(threads, rays.size(), work, [&](std::size_t first, std::size_t last) {
    vectorised([&](auto) {
      for (std::size_t i = first; i < last; ++i) {
        int most = 0;
        for (std::size_t set = 0; set < sets.rays(); ++set)
          most = std::max(most, count_shared(sets[set], incidence[rays[i]], words));
        rays[i] |= -Index{most < least};
      }
    });
    spend((last - first) * work);
  });
  std::size_t kept = 0;
  for (const Index ray : rays) {
    rays[kept] = ray;
    kept += ray != kFar;
  }
  rays.resize(kept);
}

// The sources' rows, gathered into this many unions.
Incidence gather(const Incidence& incidence, const Indices& sources, std::size_t count) {
  Incidence unions(count, incidence.rows());
  for (std::size_t i = 0; i < sources.size(); ++i)
    for (std::size_t w = 0; w < incidence.words(); ++w)
      unions[i * count / sources.size()][w] |= incidence[sources[i]][w];
  return unions;
}

// The incidence with the sources' rows alone. Two more stand for the rest, so that no target seems
// to have just one row of its own.
Incidence take_rows(const Incidence& incidence, const Indices& sources, const Indices& rows) {
  Incidence part(incidence.rays(), rows.size() + 2);
  for (std::size_t ray = 0; ray < part.rays(); ++ray) {
    part[ray][0] = 3;
    for (std::size_t k = 2; k < part.rows(); ++k)
      part[ray][k / 64] |= Word{incidence.test(ray, rows[k - 2])} << k % 64;
  }
  for (const Index source : sources) part[source][0] ^= 3;
  spend(part.rays() * part.rows());
  return part;
}

struct alignas(64) Worker {
  AdjacencyTest test;
  std::vector<Query> queries;
};

// The sources must be among the targets or the others.
std::vector<Edge> search(const Incidence& incidence, int least, const Indices& sources,
                         Indices targets, Indices others, int threads) {
  if (sources.empty() || targets.empty()) return {};
  const std::size_t rays = targets.size() + others.size();
  const PatternTree target_tree(incidence, std::move(targets), threads);
  const PatternTree other_tree(incidence, std::move(others), threads);
  threads = threads_for(threads, sources.size() * (1024 + rays / 8));

  const std::size_t batch =
      std::clamp<std::size_t>(sources.size() / (8 * threads), 1, kSourcesInABatch);
  std::vector<std::vector<Edge>> found((sources.size() + batch - 1) / batch);
  std::vector<Worker> workers(threads, {{target_tree, other_tree}, std::vector<Query>(batch)});
  run_tasks(threads, found.size(), [&](std::size_t b, std::size_t w) {
    const std::span queries(workers[w].queries.data(), std::min(batch, sources.size() - b * batch));
    std::vector<Edge> edges;
    vectorised([&]<class Path>(Path) {
      for (std::size_t q = 0; q < queries.size(); ++q) {
        Query& query = queries[q];
        query.ray = sources[b * batch + q];
        query.tight = incidence[query.ray];
        query.allowed = static_cast<int>(list_rows(query.rows, query.tight, incidence)) - least;
        query.candidates.clear();
      }
      find_candidates<typename Path::Vector>(queries, target_tree);
      for (const Query& query : queries) workers[w].test.find_adjacent<Path>(query, edges);
    });
    found[b] = std::move(edges);
  });

  std::vector<Edge> edges;
  edges.reserve(std::transform_reduce(found.begin(), found.end(), std::size_t{0}, std::plus(),
                                      std::ranges::size));
  for (const std::vector<Edge>& part : found) edges.insert(edges.end(), part.begin(), part.end());
  return edges;
}

}  // namespace

std::vector<Edge> find_edges(const Incidence& incidence, std::size_t dimension,
                             const Indices& sources, Indices targets, Indices others, int threads) {
  const int least = static_cast<int>(dimension) - 2;
  if (sources.empty()) return {};
  // An edge lies on rows of its source alone, so the other rows need no look.
  if (incidence.words() >= kManyWords) {
    const Incidence all = gather(incidence, sources, 1);
    Indices used;
    for_each_member(all[0], all.words(), [&](std::size_t row) { used.push_back(row); });
    if (used.size() <= 2 * incidence.words())
      return find_edges(take_rows(incidence, sources, used), dimension, sources, std::move(targets),
                        std::move(others), threads);
  }
  // With many rows, a cut is local, and most rays are far from all the sources together.
  const auto narrow = [&](std::size_t count) {
    const Incidence sets = gather(incidence, sources, count);
    keep_near(targets, incidence, sets, least, threads);
    keep_near(others, incidence, sets, least + 1, threads);
  };
  if (incidence.words() > 1) narrow(1);
  if (sources.size() < kFewSources) narrow(sources.size());
  others.insert(others.end(), sources.begin(), sources.end());
  return search(incidence, least, sources, std::move(targets), std::move(others), threads);
}

std::vector<Edge> find_all_edges(const Incidence& incidence, std::size_t dimension, int threads) {
  Indices rays(incidence.rays());
  std::iota(rays.begin(), rays.end(), 0);
  return search(incidence, static_cast<int>(dimension) - 2, rays, rays, {}, threads);
}

}  // namespace polyconv
