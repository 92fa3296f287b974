#pragma once

#include <sstream>

#include "store/dataset.hpp"
#include "store/result_file.hpp"
#include "store/result_reader.hpp"
#include "store/result_writer.hpp"
#include "support/checkpoint_fixture.hpp"
#include "support/fake_group.hpp"

namespace stochres {

/// These tests hold on any number of ranks.
class ResultTest : public StoreTest {
 protected:
  /// Deals the missing trials out to the ranks, and returns their number.
  std::size_t compute(const ResultGroup& result_group, Checkpoint& checkpoint) const {
    const CheckpointIndex checkpoint_index = checkpoint.scan(never).value();
    int count = 0;
    for (std::size_t i = 0; i < result_group.size(); ++i) {
      for (const TrialRange range : checkpoint_index.missing(result_group.point(i).key, result_group.point(i).trials)) {
        for (std::size_t trial = range.first; trial < range.end(); ++trial) {
          if (count++ % world_.size() != world_.rank()) continue;
          dynamic_cast<const FakeExperiment&>(*result_group.experiment(i)).run(trial, checkpoint.journal());
        }
      }
    }
    return count;
  }

  /// Imports `parts`, computes the rest, and writes the result. Returns the number of trials computed.
  std::size_t run(const ResultGroup& result_group, const std::string& output,
                  const std::vector<std::string>& parts = {}) {
    Checkpoint checkpoint(world_, output);
    for (const std::string& part : parts) EXPECT_TRUE(import_result(world_, part, checkpoint.journal(), never));
    const std::size_t computed = compute(result_group, checkpoint);
    ResultWriter writer(world_, checkpoint, header_);
    failed_ = writer.write(result_group, checkpoint.scan(never).value(), never).value().failed;
    writer.commit({{.ranks = 4, .wall_seconds = 1.5}, {.ranks = 2}});
    checkpoint.remove();
    return computed;
  }

  [[nodiscard]] std::vector<double> numbers(const std::string& dataset) const {
    std::vector<double> values;
    with_result(output_, [&](hid_t file) { values = Dataset(file, dataset).numbers(); });
    return values;
  }

  [[nodiscard]] std::string table(const std::string& group = "") const {
    std::ostringstream text;
    print_table(output_, group, text);
    return text.str();
  }

  ResultHeader header_{.source = {std::string(100'000, '#'), "título: µ", {{"a b.csv", "1,2\n"}, {"empty", ""}}},
                       .title = "A title",
                       .arithmetic = "fma"};
  std::vector<FailedPoint> failed_;
};

}  // namespace stochres
