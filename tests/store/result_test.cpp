#include "store/result_fixture.hpp"

namespace stochres {
namespace {

using testing::ElementsAre;

constexpr double none = undefined;

/// The same bits, so also the same NaN.
void expect_bits(std::span<const double> actual, const std::vector<double>& expected) {
  const std::vector<double> values(actual.begin(), actual.end());
  EXPECT_TRUE(to_bytes(values) == to_bytes(expected)) << testing::PrintToString(values);
}

TEST_F(ResultTest, TablesHaveAxesThenOutputsAndWords) {
  run(fake_group({0, 3}), output_);
  EXPECT_EQ(table(),
            "D,N,x,x_se,parity,status\n"
            "0.1,1,1,0.5773502691896257,even,ok\n"
            "0.1,2,11.5,0.5,odd,ok\n"
            "0.1,3,21,0.5773502691896257,even,ok\n"
            "0.25,1,31,0.5773502691896257,odd,ok\n"
            "0.25,2,nan,nan,nan,diverged\n"
            "0.25,3,51,0.5773502691896257,odd,ok\n");
  EXPECT_EQ(table("crossings"), "D,N,kind\n0.1,1,hopf\n0.1,2,fold\n");
  EXPECT_EQ(table("/records/events/"),
            "D,N,trial,unit,time\n"
            "0.1,3,0,0,20.5\n0.1,3,0,1,120.5\n0.1,3,2,0,22.5\n0.1,3,2,1,122.5\n"
            "0.25,3,0,0,50.5\n0.25,3,0,1,150.5\n0.25,3,2,0,52.5\n0.25,3,2,1,152.5\n");
  EXPECT_THAT([&] { return table("trials"); }, fails_with<InputError>("it has /, /crossings, /records/events"));
  ASSERT_EQ(failed_.size(), 1);
  EXPECT_EQ(failed_.front().point, 4);
}

TEST_F(ResultTest, ShortRowsArePadded) {
  ResultGroup result_group = fake_group({0, 3});
  result_group.point = [](std::size_t i) { return GroupPoint{FakeExperiment::key(i), {0, i == 0 ? 1U : 3U}}; };
  run(result_group, output_);
  expect_bits(std::span<const double>(numbers("trials/x")).first(6), {0, none, none, none, 11, 12});
  EXPECT_THAT(numbers("trials/x_count"), ElementsAre(1, 2, 3, 3, 0, 3));
  EXPECT_THAT(numbers("trials/status"), ElementsAre(0, -1, -1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0));
  expect_bits(std::span<const double>(numbers("records/histogram")).first(6), {0, none, none, 11, 11, none});
  expect_bits(std::span<const double>(numbers("records/u")).subspan(48, 12),
              {40, 40, none, 140, 140, none, 42, 42, none, none, none, none});
  EXPECT_THAT(numbers("records/recorded"), ElementsAre(0, 2));
  EXPECT_THAT(numbers("records/time"), ElementsAre(1, 1.5));
  EXPECT_THAT(numbers("records/bin"), ElementsAre(0, 1, 2));
  EXPECT_THAT(numbers("records/bin_step"), ElementsAre(1, 2, 3, 4, 5, 6));
}

TEST_F(ResultTest, APartialOneSkipsGapsAndKeepsTheTrialsOfAGraphTogether) {
  struct OnThreeGraphs : FakeExperiment {
    using FakeExperiment::FakeExperiment;
    [[nodiscard]] Groups groups() const override { return Groups{3}; }
  };
  ResultGroup result_group = fake_list({0, 3, 5}, {0, 8});
  result_group.is_partial = result_group.counts_trials = true;
  result_group.experiment = [plain = result_group.experiment](std::size_t i) {
    return i == 1 ? std::make_unique<OnThreeGraphs>(3, 2) : plain(i);
  };
  Checkpoint checkpoint(world_, output_);
  on_master(world_, [&] {
    for (const std::size_t point : {0, 3}) {
      for (const std::size_t trial : {0, 1, 4, 5, 6}) FakeExperiment(point, 2).run(trial, checkpoint.journal());
    }
  });
  ResultWriter writer(world_, checkpoint, header_);
  ASSERT_TRUE(writer.write(result_group, checkpoint.scan(never).value(), never));
  writer.commit({});
  EXPECT_THAT(numbers("trial_count"), ElementsAre(5, 4, 0));
  EXPECT_THAT(numbers("status"), ElementsAre(0, 0, -1));
  expect_bits(numbers("x"), {3.2, 33, none});
  expect_bits(std::span<const double>(numbers("trials/x")).subspan(8, 8), {30, 31, none, none, none, 35, 36, none});
  // The graphs have the trials 0 and 6, 1, and 5, whose deviations sum to 0, -2 and 2.
  EXPECT_DOUBLE_EQ(numbers("x_se")[1], std::sqrt(8 * 1.5) / 4);
}

TEST_F(ResultTest, LongRecordsArriveWholeAndSurviveAnImport) {
  constexpr std::size_t samples = 100'003;
  run(fake_group({0, 3}, samples), path("first.h5"));
  EXPECT_EQ(run(fake_group({0, 3}, samples), output_, {path("first.h5")}), 0);
  const std::vector<double> u = numbers("records/u");
  ASSERT_EQ(u.size(), 6 * 2 * samples * 3);
  for (std::size_t i = 0; i < u.size(); ++i) {
    const std::size_t sample = i / 3 % samples;
    const std::size_t trial = i / 3 / samples % 2 * 2;
    const std::size_t point = i / 6 / samples;
    const bool exists = i % 3 <= point % 3 && (point != 4 || trial != 2 || sample == 0);
    ASSERT_TRUE(exists ? u[i] == static_cast<double>(10 * point + trial + 100 * sample) : std::isnan(u[i])) << i;
  }
  const std::vector<double> units = numbers("records/events/unit");
  ASSERT_EQ(units.size(), 4 * samples);
  for (std::size_t i = 0; i < units.size(); ++i) ASSERT_EQ(units[i], i % samples);
}

TEST_F(ResultTest, AnExtendedResultEqualsOneFromScratch) {
  run(fake_group({0, 4}), path("scratch.h5"));
  run(fake_list({4, 0, 1}, {0, 2}), output_);
  EXPECT_EQ(run(fake_group({0, 4}), output_, {output_}), 18);
  EXPECT_TRUE(contents_of(output_) == contents_of(path("scratch.h5")));
}

TEST_F(ResultTest, MergedShardsEqualOneRun) {
  run(fake_group({0, 4}), path("scratch.h5"));
  run(fake_list({0, 2, 4}, {0, 1}), path("0.h5"));
  run(fake_list({0, 2, 4}, {1, 3}), path("1.h5"));
  run(fake_list({5, 3, 1}, {0, 4}), path("2.h5"));
  run(fake_list({}, {0, 4}), path("3.h5"));
  EXPECT_EQ(run(fake_group({0, 4}), output_, {path("3.h5"), path("2.h5"), path("1.h5"), path("0.h5")}), 0);
  EXPECT_TRUE(contents_of(output_) == contents_of(path("scratch.h5")));
}

TEST_F(ResultTest, ASheetMayHaveNoAxesOrLieInAGroup) {
  ResultGroup only = fake_group({0, 2});
  only.axes.clear();
  ResultGroup extra = fake_list({3, 1}, {0, 1});
  extra.group = "optimum/points";
  {
    Checkpoint checkpoint(world_, output_);
    ResultWriter writer(world_, checkpoint, header_);
    for (const ResultGroup& result_group : {only, extra}) {
      compute(result_group, checkpoint);
      EXPECT_TRUE(writer.write(result_group, checkpoint.scan(never).value(), never));
    }
    writer.commit({});
  }
  EXPECT_EQ(table(), "x,x_se,parity,status\n0.5,0.5,even,ok\n");
  EXPECT_EQ(table("optimum/points"), "point,p,x,x_se,parity,status\n0,3,30,nan,odd,ok\n1,1,nan,nan,odd,ok\n");
  EXPECT_EQ(table("optimum/points/crossings"), "point,p,kind\n1,1,fold\n");
  EXPECT_EQ(run(fake_list({0, 1, 3}, {0, 1}), path("again.h5"), {output_}), 0);
}

TEST_F(ResultTest, AStopAtAnyMomentKeepsTheOldResult) {
  run(fake_group({0, 1}), output_);
  const std::string before = contents_of(output_);
  const ResultGroup result_group = fake_group({0, 3});
  Checkpoint checkpoint(world_, output_);
  compute(result_group, checkpoint);
  const CheckpointIndex checkpoint_index = checkpoint.scan(never).value();
  int patience = 0;
  for (;; ++patience) {
    int asked = 0;
    const StopCheck stop = [&] { return world_.rank() == world_.size() - 1 && asked++ >= patience; };
    if (ResultWriter(world_, checkpoint, header_).write(result_group, checkpoint_index, stop)) break;
  }
  world_.barrier();
  EXPECT_GE(patience, 5);
  EXPECT_TRUE(contents_of(output_) == before);
  EXPECT_FALSE(std::filesystem::exists(checkpoint.folder() + "/result.tmp"));
  const StopCheck master_stops = [&] { return world_.is_master(); };
  EXPECT_FALSE(checkpoint.scan(master_stops));
  EXPECT_FALSE(import_result(world_, output_, checkpoint.journal(), master_stops));
}

TEST_F(ResultTest, AFullDiskAtAnyStageIsAnErrorThatNamesTheOutput) {
  const ResultGroup result_group = fake_group({0, 3});
  run(result_group, output_);
  const std::string before = contents_of(output_);
  Checkpoint checkpoint(world_, output_);
  compute(result_group, checkpoint);
  const CheckpointIndex checkpoint_index = checkpoint.scan(never).value();
  const auto write = [&] {
    ResultWriter writer(world_, checkpoint, header_);
    EXPECT_TRUE(writer.write(result_group, checkpoint_index, never));
    writer.commit({{}, {}});
  };
  for (const std::size_t room : {before.size() / 2, before.size() - 20'000, before.size() - 100}) {
    const SizeLimit limit(room);
    EXPECT_THAT(write, fails_with<IoError>("cannot write " + output_));
  }
  EXPECT_TRUE(contents_of(output_) == before);
}

TEST_F(ResultTest, MissingTrialsAndClashingNamesAreErrors) {
  Checkpoint checkpoint(world_, output_);
  compute(fake_list({0, 1, 2, 3, 4}, {0, 1}), checkpoint);
  const CheckpointIndex checkpoint_index = checkpoint.scan(never).value();
  ResultWriter writer(world_, checkpoint, header_);
  ResultGroup result_group = fake_group({0, 1});
  EXPECT_THAT([&] { return writer.write(result_group, checkpoint_index, never); }, fails_with<IoError>("run again"));
  result_group.schema.courses.front().quantity.name = "time";
  EXPECT_THAT([&] { return estimate_result_bytes(result_group); }, fails_with<InputError>("/records/time"));
}

TEST_F(ResultTest, TheEstimateOfTheSizeIsClose) {
  ResultGroup result_group = fake_group({0, 3}, 10'000);
  result_group.schema.listings.clear();
  run(result_group, output_);
  EXPECT_NEAR(estimate_result_bytes(result_group) / static_cast<double>(std::filesystem::file_size(output_)), 1, 0.05);
}

TEST_F(ResultTest, TheReaderGivesBackTheOrigin) {
  header_.shard = {2, 5};
  run(fake_list({3, 4}, {1, 2}), output_);
  const ResultInfo info = read_result_info(output_);
  EXPECT_TRUE(to_bytes(info.manifest) ==
              to_bytes(Manifest{header_.source, {2, 5}, "fma", {{.ranks = 4, .wall_seconds = 1.5}, {.ranks = 2}}}));
  EXPECT_THAT((std::vector{info.points, info.trials, info.diverged, info.not_converged}), ElementsAre(2, 4, 1, 0));
  EXPECT_THAT(numbers("run/restarts"), ElementsAre(1));
}

TEST_F(ResultTest, OtherFilesAreRefusedInPlainWords) {
  run(fake_group({0, 1}), output_);
  on_master(world_, [&] {
    set_contents(path("cut.h5"), contents_of(output_).substr(0, 5000));
    set_contents(path("text.h5"), "model: x\n");
    Handle(H5Fcreate(path("foreign.h5").c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT)).close();
    set_integer(Handle(H5Fcreate(path("new.h5").c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT)), "format_version",
                2);
  });
  testing::internal::CaptureStderr();
  for (const auto& file : std::map<std::string, std::string>{{"cut.h5", "truncated"},
                                                             {"text.h5", "no HDF5 file"},
                                                             {"foreign.h5", "not a stochres result"},
                                                             {"new.h5", "format version 2"},
                                                             {"none.h5", "No such file"},
                                                             {"", "Is a directory"}}) {
    EXPECT_THAT([&] { return read_result_info(path(file.first)); }, fails_with<InputError>(file.second));
  }
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

}  // namespace
}  // namespace stochres
