#include "run/remaining_work.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "parallel/sharing.hpp"

namespace stochres {
namespace {

/// Splits a range of unfinished trials into those that are new and those that resume.
void add_demands(const Demand& fresh, const std::vector<Flight>& flights, Remainder& remainder) {
  const auto add = [&](TrialRange trials, const Flight* flight) {
    if (trials.count == 0) return;
    Demand& demand = remainder.demands.emplace_back(fresh);
    demand.block.trials = trials;
    demand.is_saved = flight != nullptr;
    demand.progress = flight != nullptr ? flight->progress : 0;
    remainder.trials_left += trials.count;
    remainder.cost_left += demand.job_cost() * static_cast<double>(trials.count);
  };
  const TrialRange range = fresh.block.trials;
  std::size_t next = range.first;
  auto flight = std::ranges::lower_bound(flights, next, {}, &Flight::trial);
  while (flight != flights.end() && flight->trial < range.end()) {
    const Flight& first = *flight;
    add({next, first.trial - next}, nullptr);
    next = first.trial;
    for (; flight != flights.end() && flight->trial == next && next < range.end() && flight->progress == first.progress;
         ++flight) {
      ++next;
    }
    add({first.trial, next - first.trial}, &first);
  }
  add({next, range.end() - next}, nullptr);
}

}  // namespace

void add_point(const Study& study, const ListedPoint& point, const Ledger& ledger, Remainder& remainder) {
  const std::uint64_t key = study.key(point.coordinates);
  Demand fresh{{point.coordinates, key}, study.experiment(point.coordinates)->workload()};
  remainder.trials += point.trials.count;
  remainder.cost += fresh.job_cost() * static_cast<double>(point.trials.count);
  const std::vector<Flight> flights = ledger.in_flight(key);
  for (const TrialRange range : ledger.missing(key, point.trials)) {
    fresh.block.trials = range;
    add_demands(fresh, flights, remainder);
  }
}

std::optional<Remainder> find_remainder(const World& world, const Portion& portion, const Ledger& ledger,
                                        const StopCheck& stop) {
  Remainder own;
  world.together([&] {
    for (auto [index, end] = share_of(world, portion.size()); index < end && !stop(); ++index) {
      add_point(portion.study(), portion.point(index), ledger, own);
    }
  });
  if (world.any(stop())) return {};
  Remainder all{.trials = world.sum_of(own.trials),
                .trials_left = world.sum_of(own.trials_left),
                .cost = world.sum_of(own.cost),
                .cost_left = world.sum_of(own.cost_left)};
  for (const Bytes& bytes : world.gather(to_bytes(std::exchange(own.demands, {})))) {
    std::ranges::move(from_bytes<std::vector<Demand>>(bytes), std::back_inserter(all.demands));
  }
  return all;
}

bool holds_all(const World& world, const Portion& portion, const Ledger& ledger) {
  bool lacks = false;
  for (auto [index, end] = share_of(world, portion.size()); index < end && !lacks; ++index) {
    const ListedPoint point = portion.point(index);
    lacks = !ledger.missing(portion.study().key(point.coordinates), point.trials).empty();
  }
  return !world.any(lacks);
}

}  // namespace stochres
