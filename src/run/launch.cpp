#include "run/launch.hpp"

#include <iostream>

#include "deck/deck.hpp"
#include "parallel/stop_signal.hpp"
#include "run/messages.hpp"
#include "run/optimum_report.hpp"
#include "run/timings.hpp"
#include "run/trial_planner.hpp"
#include "run/trial_worker.hpp"
#include "run/version.hpp"
#include "simulate/compiler/custom_kernels.hpp"
#include "simulate/instruction_set.hpp"
#include "store/result_reader.hpp"

namespace stochres {
namespace {

bool is_signalled() { return stop_signal() != 0; }

/// Its steps are collective, and those that return false or nothing do so on every rank when the launch is to stop.
class Campaign {
 public:
  Campaign(const World& world, const Study& study, const Request& request, const Stopwatch& clock)
      : world_(world),
        portion_(study, request.shard),
        request_(request),
        timekeeper_(clock),
        clock_(clock),
        checkpoint_(world, request.output) {}

  Exit run() {
    const Opening opening =
        world_.from_master([&] { return decide_opening(portion_.study(), request_, checkpoint_.manifest()); });
    if (opening.is_finished) {
      if (opening.resumes) checkpoint_.remove();
      warn(finished_message(request_.output, opening));
      return Exit::finished;
    }
    open(opening);
    std::optional<Ledger> ledger = take_stock(opening);
    if (!ledger || !compute(ledger)) return stop();
    return write(*ledger);
  }

 private:
  void warn(const std::string& text) const {
    if (world_.is_master()) say(text);
  }
  void tell(const std::string& text) const {
    if (!request_.quiet) warn(text);
  }

  void open(const Opening& opening) {
    if (checkpoint_.manifest_is_damaged()) warn("warning: the checkpoint's manifest is damaged; writing it again");
    std::vector<Manifest> earlier;
    for (const Import& import : opening.imports) earlier.push_back(import.manifest);
    if (opening.resumes) earlier = {*checkpoint_.manifest()};  // which has taken those of the imports in
    manifest_ = next_manifest(portion_.study(), request_.shard, world_.size(), own_arithmetic(), earlier);
    if (manifest_.arithmetic == mixed_arithmetic) warn(mixed_arithmetic_message());
    if (opening.discards) checkpoint_.clear();
    world_.together([&] { checkpoint_.write_manifest(manifest_); });
  }

  [[nodiscard]] std::optional<std::string> own_arithmetic() const {
    if (request_.is_merge()) return {};
    return world_.any(arithmetic() != world_.from_master(arithmetic)) ? mixed_arithmetic : arithmetic();
  }

  /// The time limit does not apply here: a launch that only ever got this far would never finish.
  std::optional<Ledger> take_stock(const Opening& opening) {
    std::optional<Ledger> ledger = checkpoint_.scan(is_signalled);
    if (!ledger) return {};
    for (const std::string& damage : ledger->damage()) warn("warning: " + damage);
    bool has_imported = false;
    for (const auto& [path, manifest] : opening.imports) {
      if (opening.resumes && is_imported(manifest, *ledger)) continue;
      if (!request_.is_merge()) tell("extending " + path);
      if (!import_result(world_, path, checkpoint_.journal(), is_signalled)) return {};
      has_imported = true;
    }
    if (has_imported) return checkpoint_.scan(is_signalled);
    return ledger;
  }

  [[nodiscard]] bool is_imported(const Manifest& manifest, const Ledger& ledger) const {
    const Study study = restore_study(manifest.source);
    const Portion portion(study, manifest.shard);
    if (!study.aims.any()) return holds_all(world_, portion, ledger);
    Rounds rounds(portion, ledger);
    const std::optional<Remainder> remainder = replay(rounds);
    return remainder && remainder->trials_left == 0;
  }

  /// Rank 0 repeats the rounds so far. The others get only the number of trials that are left.
  std::optional<Remainder> replay(Rounds& rounds) const {
    Remainder remainder;
    if (!world_.from_master([&] { return rounds.begin(remainder, is_signalled); })) return {};
    remainder.trials_left = world_.from_master([&] { return remainder.trials_left; });
    return remainder;
  }

  /// Computes what the ledger lacks, and brings it up to date.
  bool compute(std::optional<Ledger>& ledger) {
    const bool has_rounds = portion_.study().aims.any();
    if (request_.is_merge() && !has_rounds) return true;
    Rounds rounds(portion_, *ledger);
    std::optional<Remainder> remainder =
        has_rounds ? replay(rounds) : find_remainder(world_, portion_, *ledger, is_signalled);
    if (!remainder) return false;
    const bool has_work = remainder->trials_left > 0;
    if (!request_.is_merge()) {
      tell(start_message(portion_, *remainder, world_.size()));
    } else if (has_work) {
      throw InputError("the shards lack trials that the rounds ask for; merge with the version that ran them");
    }
    if (has_work && !work(std::move(*remainder), *ledger, has_rounds ? &rounds : nullptr)) return false;
    if (has_rounds) portion_.settle(world_.from_master([&] { return rounds.outcomes(); }));
    if (!has_work) return true;
    ledger.reset();  // before the next one takes as much memory again
    ledger = checkpoint_.scan([&] { return must_stop(); });
    return ledger.has_value();
  }

  bool work(Remainder remainder, Ledger& ledger, Rounds* rounds) {
    const Study& study = portion_.study();
    std::optional<TrialPlanner> planner;
    world_.together([&] {
      if (!world_.is_master()) return;
      planner.emplace(std::move(remainder),
                      TrialPlanner::Setting{checkpoint_, portion_.size(), world_.size(),
                                            request_.walltime - clock_.seconds(), request_.quiet, rounds, &ledger});
    });
    TrialWorker worker({study, ledger, checkpoint_.journal(), study.experiment(study.coordinates(0))->schema()},
                       request_.checkpoint_every, rounds != nullptr && !world_.is_master());
    timekeeper_.turn_to(&Launch::idle_seconds);
    const Shift shift = schedule(world_, planner ? &*planner : nullptr, worker);
    timekeeper_.turn_to(&Launch::write_seconds);
    timekeeper_.add_work(shift, worker.checkpoint_seconds(), worker.unit_steps());
    has_computed_ = true;
    world_.together([&] {
      if (!planner) return;
      planner->note_progress();
      fraction_ = shift.is_complete ? 1 : planner->fraction();
    });
    return shift.is_complete;
  }

  /// A launch that had nothing to compute writes whatever the time, or the study would never be finished.
  [[nodiscard]] bool must_stop() const {
    return is_signalled() || (has_computed_ && clock_.seconds() > request_.walltime);
  }

  Exit write(const Ledger& ledger) {
    timekeeper_.turn_to(&Launch::write_seconds);
    const Study& study = portion_.study();
    ResultWriter writer(world_, checkpoint_,
                        {study.source, request_.shard, study.title(), study.kind->name, program_version(),
                         program_commit(), world_.from_master(instruction_set), manifest_.arithmetic});
    std::vector<Failure> failures;
    const auto write_sheet = [&](const Sheet& sheet, const std::function<ListedPoint(std::size_t)>& point) {
      const auto failed = writer.write(sheet, ledger, [&] { return must_stop(); });
      if (!failed) return false;
      for (const FailedPoint& each : *failed) failures.emplace_back(point(each.point).coordinates, each.status);
      return true;
    };
    if (!write_sheet(portion_.sheet(), [&](std::size_t index) { return portion_.point(index); })) return stop();
    if (study.aims.optimum) {
      write_optima(writer, portion_);
      const std::vector<ListedPoint> added = added_points(portion_);
      const Sheet sheet = list_sheet(study, added, "optimum/points");
      if (!write_sheet(sheet, [&](std::size_t index) { return added[index]; })) return stop();
    }
    manifest_.launches.back() = timekeeper_.combine(world_);
    writer.commit(manifest_.launches);
    checkpoint_.remove();
    report();
    for (const std::string& line : optimum_messages(portion_)) tell(line);
    for (const std::string& line : shortfall_messages(portion_)) warn(line);
    for (const std::string& line : failure_messages(study, failures)) warn(line);
    tell("wrote " + request_.output);
    return failures.empty() ? Exit::finished : Exit::incomplete;
  }

  Exit stop() {
    manifest_.launches.back() = timekeeper_.combine(world_);
    world_.together([&] { checkpoint_.write_manifest(manifest_); });
    report();
    warn(stop_message(static_cast<int>(world_.max_of<std::uint64_t>(stop_signal())), fraction_));
    return Exit::stopped;
  }

  void report() const {
    if (world_.is_master() && !request_.quiet) std::cerr << timing_table(manifest_.launches.back());
  }

  const World& world_;
  Portion portion_;
  const Request& request_;
  Timekeeper timekeeper_;
  const Stopwatch& clock_;
  Checkpoint checkpoint_;
  Manifest manifest_;
  bool has_computed_ = false;
  double fraction_ = undefined;
};

}  // namespace

Exit run_campaign(const World& world, const Study& study, const Request& request, const Stopwatch& clock) {
  // A first look without the lock, which would need a folder that can be written.
  const Opening opening = world.from_master(
      [&] { return inspect_checkpoint(request.output) ? Opening{} : decide_opening(study, request, {}); });
  if (opening.is_finished) {
    if (world.is_master()) say(finished_message(request.output, opening));
    return Exit::finished;
  }
  // Rank 0 goes first, so that the others find a custom model compiled.
  for (const bool is_first : {true, false}) {
    world.together([&] {
      if (!request.is_merge() && world.is_master() == is_first) load_kernels(study.settings);
    });
  }
  return Campaign(world, study, request, clock).run();
}

}  // namespace stochres
