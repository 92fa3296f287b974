#include "checkpoint/folder.hpp"
#include "checkpoint/frame.hpp"
#include "support/checkpoint_fixture.hpp"

namespace stochres {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TrialTable numbered_trials(TrialRange range) {
  TrialTable trials{range.first, std::vector<Status>(range.count, Status::ok)};
  trials.add_field("x", 1);
  for (std::size_t i = 0; i < range.count; ++i) trials.field("x").values[i] = static_cast<double>(range.first + i);
  return trials;
}

void append_numbers(RecordSink& recorder, std::size_t first, std::size_t end, double shift = 0) {
  for (std::size_t i = first; i < end; ++i) recorder.append("u", std::vector{static_cast<double>(i) + shift});
}

void flip_bit(const std::string& path, std::size_t byte) {
  std::string bytes = contents_of(path);
  bytes.at(byte) = static_cast<char>(bytes.at(byte) ^ (1 << (byte % 8)));
  set_contents(path, bytes);
}

class CheckpointTest : public StoreTest {
 protected:
  void launch(const std::function<void(Journal&)>& work) { work(Checkpoint(world_, output_).journal()); }
  CheckpointIndex scan() { return Checkpoint(world_, output_).scan(never).value(); }

  std::string work_ = checkpoint_folder(output_);
  std::string first_log_ = log_path(work_, {1, 0});
};

TEST_F(CheckpointTest, KnowsWhatIsMissingAndReadsTheRest) {
  launch([](Journal& journal) { journal.finish(7, numbered_trials({2, 3})); });
  Checkpoint checkpoint(world_, output_);
  CheckpointIndex checkpoint_index = checkpoint.scan(never).value();
  EXPECT_THAT(checkpoint_index.missing(7, {0, 8}), ElementsAre(TrialRange{0, 2}, TrialRange{5, 3}));
  EXPECT_THAT(checkpoint_index.missing(8, {1, 2}), ElementsAre(TrialRange{1, 2}));
  checkpoint_index.add(checkpoint.journal().finish(7, numbered_trials({4, 9})));
  EXPECT_THAT(checkpoint_index.missing(7, {0, 8}), ElementsAre(TrialRange{0, 2}));
  TrialTable trials{1, std::vector<Status>(5, Status::absent)};
  trials.add_field("x", 1);
  checkpoint_index.read(7, trials);
  EXPECT_THAT(trials.field("x").values, ElementsAre(testing::IsNan(), 2, 3, 4, 5));
  EXPECT_THAT(checkpoint_index.damage(), IsEmpty());
}

TEST_F(CheckpointTest, AFlippedBitCostsOneFrameAndATornLogItsTail) {
  launch([](Journal& journal) {
    for (std::size_t i = 0; i < 3; ++i) journal.finish(7, numbered_trials({i, 1}));
  });
  const std::string whole = contents_of(first_log_);
  const std::size_t frame = whole.size() / 3;
  for (std::size_t byte = 0; byte < whole.size(); ++byte) {
    const std::size_t hit = byte / frame;
    set_contents(first_log_, whole);
    flip_bit(first_log_, byte);
    const CheckpointIndex flipped = scan();
    ASSERT_THAT(flipped.missing(7, {0, 3}), ElementsAre(TrialRange{hit, 1})) << byte;
    ASSERT_THAT(flipped.damage(), ElementsAre(HasSubstr(first_log_)));
    set_contents(first_log_, whole.substr(0, byte));
    const CheckpointIndex torn = scan();
    ASSERT_THAT(torn.missing(7, {0, 3}), ElementsAre(TrialRange{hit, 3 - hit})) << byte;
    ASSERT_EQ(torn.damage().empty(), byte % frame == 0);
  }
}

TEST_F(CheckpointTest, FindsTheFrameBehindLongDamage) {
  launch([](Journal& journal) { journal.finish(7, numbered_trials({0, 1})); });
  const std::string frame = contents_of(first_log_);
  for (std::size_t zeros = 65520; zeros < 65545; ++zeros) {
    set_contents(first_log_, std::string(zeros, '\0') + frame);
    ASSERT_THAT(scan().missing(7, {0, 1}), IsEmpty()) << zeros;
  }
}

TEST_F(CheckpointTest, ALostChunkUndoesItsTrialAlone) {
  launch([](Journal& journal) {
    RecordSink recorder(journal, 7, 1);
    append_numbers(recorder, 0, 10'000);
    journal.finish(7, numbered_trials({0, 3}), recorder.flush());
  });
  EXPECT_EQ(scan().rows(7, 1, "u"), 10'000);
  flip_bit(first_log_, 40'000);
  EXPECT_THAT(scan().missing(7, {0, 3}), ElementsAre(TrialRange{1, 1}));
  EXPECT_THAT(scan().damage(), testing::Contains(HasSubstr("records of 1 trial")));
}

TEST_F(CheckpointTest, ARecordGoesOnFromTheSavedRowAndLaterRowsWin) {
  launch([](Journal& journal) {
    RecordSink recorder(journal, 7, 0);
    append_numbers(recorder, 0, 5000);
    journal.save({{7, 0, 0.5, {'s'}, recorder.flush()}});
    append_numbers(recorder, 5000, 20'000, 0.5);
  });
  const SavedTrial saved = scan().saved(7, 0);
  EXPECT_THAT(saved.state, ElementsAre('s'));
  launch([&](Journal& journal) {
    RecordSink recorder(journal, 7, 0, saved.rows);
    append_numbers(recorder, 5000, 12'000);
    journal.finish(7, numbered_trials({0, 1}), recorder.flush());
  });
  const CheckpointIndex checkpoint_index = scan();
  std::vector<double> rows(8001, -1);
  checkpoint_index.read_rows(7, 0, "u", 4000, 1, rows);
  for (std::size_t i = 0; i < 8000; ++i) ASSERT_EQ(rows[i], 4000 + i);
  EXPECT_EQ(rows.back(), -1);
  EXPECT_THAT(checkpoint_index.resumable_trials(7), IsEmpty());
  EXPECT_FALSE(std::filesystem::exists(snapshot_path(work_, {1, 0})));
}

TEST_F(CheckpointTest, PackingKeepsEveryFrameAndItsAgeWhereverItIsCutShort) {
  constexpr std::size_t launches = 70;  // more than one pack takes
  for (std::size_t i = 0; i < launches; ++i) {
    launch([&](Journal& journal) {
      RecordSink recorder(journal, 7, 0);
      append_numbers(recorder, 0, 3, static_cast<double>(i));
      journal.finish(7, numbered_trials({0, 1}), recorder.flush());
      journal.finish(8, numbered_trials({i, 1}));
    });
  }
  const auto expect_all = [&] {
    const CheckpointIndex checkpoint_index = scan();
    std::vector<double> rows(3);
    checkpoint_index.read_rows(7, 0, "u", 0, 1, rows);
    EXPECT_THAT(rows, ElementsAre(launches - 1, launches, launches + 1));
    EXPECT_THAT(checkpoint_index.missing(8, {0, launches}), IsEmpty());
    EXPECT_THAT(checkpoint_index.damage(), IsEmpty());
  };
  const std::string first = contents_of(first_log_);
  for (const int frames : {0, 100, 200}) {
    int seen = 0;
    Checkpoint(world_, output_).pack_logs([&] { return seen++ == frames; });
    expect_all();
  }
  set_contents(first_log_, first);  // as if a kill had come before its removal
  expect_all();
  EXPECT_THAT(Checkpoint(world_, output_).pack_logs(never), IsEmpty());
  expect_all();
  EXPECT_EQ(list_work(work_).size(), 1);
}

TEST_F(CheckpointTest, PackingReportsDamageAndSurvivesAFullDisk) {
  for (std::size_t i = 0; i < 2; ++i)
    launch([&](Journal& journal) { journal.finish(7, numbered_trials({100 * i, 100})); });
  {
    const SizeLimit limit(1500);
    EXPECT_THAT(Checkpoint(world_, output_).pack_logs(never), ElementsAre(HasSubstr("File too large")));
  }
  EXPECT_THAT(scan().missing(7, {0, 200}), IsEmpty());
  flip_bit(first_log_, 40);
  EXPECT_THAT(Checkpoint(world_, output_).pack_logs(never), ElementsAre(HasSubstr(first_log_)));
  EXPECT_THAT(scan().missing(7, {0, 200}), ElementsAre(TrialRange{0, 100}));
}

TEST_F(CheckpointTest, PackedSnapshotsHoldTheFurthestStatesAlone) {
  for (std::size_t i = 0; i < 5; ++i) {
    const char name = static_cast<char>('a' + i);
    launch([&](Journal& journal) { journal.save({{7, i, 0.5, {name}}, {7, i + 1, 0.1, Bytes(1000)}}); });
  }
  Checkpoint checkpoint(world_, output_);
  std::optional<CheckpointIndex> checkpoint_index = checkpoint.scan(never);
  checkpoint.pack_snapshots(checkpoint_index, never);
  EXPECT_EQ(checkpoint_index.value().resumable_trials(7).size(), 6);
  EXPECT_THAT(checkpoint_index.value().saved(7, 3).state, ElementsAre('d'));
  ASSERT_EQ(list_work(work_).size(), 1);
  EXPECT_LT(contents_of(list_work(work_).front().path(work_)).size(), 2000);
}

TEST_F(CheckpointTest, TheFurthestIntactStateWins) {
  launch([](Journal& journal) { journal.save({{7, 0, 0.2, {'a'}}, {7, 1, 0.6, {'b'}}, {7, 2, 0.1, {'c'}}}); });
  launch([](Journal& journal) {
    journal.save({{7, 0, 0.4, {'d'}}, {7, 1, 0.3, {'e'}}, {7, 2, 0.9, {'f'}, {{2, "lost", 5}}}});
  });
  EXPECT_THAT(scan().saved(7, 0).state, ElementsAre('d'));
  EXPECT_THAT(scan().saved(7, 1).state, ElementsAre('b'));
  EXPECT_THAT(scan().saved(7, 2).state, ElementsAre('c'));
  flip_bit(snapshot_path(work_, {2, 0}), 40);
  EXPECT_EQ(scan().resumable_trials(7).front().progress, 0.2);
  EXPECT_FALSE(std::filesystem::exists(snapshot_path(work_, {2, 0})));
}

TEST_F(CheckpointTest, AFullDiskLeavesTheLastCheckpointWhole) {
  launch([&](Journal& journal) {
    journal.finish(7, numbered_trials({0, 1}));
    journal.save({{7, 1, 0.2, {'a'}}});
    const SizeLimit limit(1000);
    EXPECT_THAT([&] { journal.finish(8, numbered_trials({0, 500})); }, fails_with<IoError>(first_log_));
    EXPECT_THAT([&] { journal.save({{7, 1, 0.4, Bytes(2000)}}); }, fails_with<IoError>("cannot write"));
  });
  EXPECT_THAT(scan().damage(), IsEmpty());
  EXPECT_THAT(scan().missing(7, {0, 1}), IsEmpty());
  EXPECT_THAT(scan().saved(7, 1).state, ElementsAre('a'));
}

TEST_F(CheckpointTest, ADamagedManifestLosesNoWorkAndANewerOneIsRefused) {
  launch([](Journal& journal) { journal.finish(7, numbered_trials({0, 1})); });
  Checkpoint(world_, output_).write_manifest({{"written", "resolved"}, {1, 3}, "fma"});
  EXPECT_EQ(Checkpoint(world_, output_).manifest().value().shard, (Shard{1, 3}));
  flip_bit(manifest_path(work_), 50);
  EXPECT_TRUE(Checkpoint(world_, output_).manifest_is_damaged());
  EXPECT_THAT(scan().missing(7, {0, 1}), IsEmpty());
  FrameWriter(manifest_path(work_)).append(FrameKind::manifest, to_bytes(format_version + 1));
  EXPECT_THAT([&] { scan(); }, fails_with<InputError>("format version 2"));
}

TEST_F(CheckpointTest, RefusesASecondRunButNotADeadOne) {
  {
    const Checkpoint first(world_, output_);
    first.write_progress({.points = 5});
    EXPECT_THAT([&] { scan(); }, fails_with<InputError>("another run"));
    EXPECT_TRUE(inspect_checkpoint(output_).value().is_running);
  }
  set_contents(lock_path(work_), "");
  EXPECT_FALSE(inspect_checkpoint(output_).value().is_running);
  EXPECT_EQ(inspect_checkpoint(output_).value().progress.value().points, 5);
  Checkpoint(world_, output_).remove();
  EXPECT_FALSE(inspect_checkpoint(output_));
}

TEST_F(CheckpointTest, ReportsAnUnwritableOutputAndLeavesNothing) {
  EXPECT_THAT([&] { Checkpoint(world_, path("no/x.h5")); }, fails_with<IoError>("no/x.h5: No such file"));
  EXPECT_THAT([&] { Checkpoint(world_, folder_); }, fails_with<IoError>("not a regular file"));
  scan();
  EXPECT_TRUE(std::filesystem::is_empty(folder_));
}

}  // namespace
}  // namespace stochres
