// The writing side of a checkpoint: what one rank adds to it in one launch. Nothing here communicates.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "checkpoint/entries.hpp"
#include "core/experiment.hpp"

namespace stochres {

class FrameWriter;

/// Get one from Checkpoint::journal. Every failure is an IoError, and leaves what was written before intact.
class Journal {
 public:
  Journal(std::string folder, std::uint32_t launch, std::uint32_t rank);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal();

  /// Logs finished trials of one point. `rows` joins what RecordSink::flush gave for each of them. They outlive a kill
  /// of this process at once, and the loss of the node after the next sync() or save().
  Receipt finish(std::uint64_t key, const TrialTable& trials, const std::vector<RowCount>& rows = {});

  /// Syncs the log, then replaces this rank's snapshot by `trials`: all that it has in flight, or none.
  void save(const std::vector<SavedTrial>& trials);

  /// Makes the log durable, and visible to other nodes.
  void sync();

  /// For RecordSink.
  void append(const Chunk& chunk);

 private:
  FrameWriter& log();

  std::string folder_;
  std::uint32_t launch_;
  std::uint32_t rank_;
  std::unique_ptr<FrameWriter> log_;
};

/// The sink of one trial. It holds about 32 kB for each record that is in use, and costs nothing otherwise.
class RecordSink final : public Sink {
 public:
  /// A trial that resumes passes SavedTrial::rows.
  RecordSink(Journal& journal, std::uint64_t key, std::size_t trial, const std::vector<RowCount>& rows = {});

  void append(std::string_view record, std::span<const double> row) override;

  /// Logs what is buffered and returns the rows so far. Call it after TrialBatch::save or TrialBatch::finish; appending
  /// may go on.
  [[nodiscard]] std::vector<RowCount> flush();

 private:
  void write(Chunk& chunk);

  Journal* journal_;
  std::uint64_t key_;
  std::size_t trial_;
  std::vector<Chunk> buffers_;
};

}  // namespace stochres
