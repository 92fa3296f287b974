// Fills the datasets of a sheet through MPI-IO. Everything here is collective.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "parallel/sharing.hpp"
#include "store/layout.hpp"
#include "store/result_writer.hpp"

namespace stochres {

/// Each rank looks at its share of the points. Empty if any was asked to stop.
std::optional<SheetSurvey> survey_sheet(const World& world, const Sheet& sheet, const Ledger& ledger,
                                        const StopCheck& stop);

class SheetWriter {
 public:
  /// Opens a file whose datasets exist.
  SheetWriter(const World& world, const std::string& path, const Ledger& ledger, StopCheck stop);

  /// `own` is this rank's share of the points. Returns those of all ranks that are not ok, or nothing after a stop.
  std::optional<std::vector<FailedPoint>> write_points(const Sheet& sheet, std::span<const SheetPoint> own,
                                                       const std::vector<PointVariable>& variables);
  /// False after a stop.
  bool write_record(const RecordTable& table);
  /// Syncs what every node has written.
  void close();

 private:
  /// For each variable, its values in consecutive items: points or rows.
  using Batch = std::vector<std::vector<double>>;
  /// Fills the batch with the first of the items, at least one, and returns their number.
  using Gather = std::function<std::size_t(Share items, Batch& batch)>;

  bool write_batches(const std::vector<const Variable*>& variables, std::size_t items, const Gather& gather);
  [[nodiscard]] ReducedPoint reduce(const Sheet& sheet, std::size_t index, const SheetPoint& point) const;
  void gather_rows(const RecordTable& table, Share rows, Batch& batch) const;

  const World* world_;
  const Ledger* ledger_;
  StopCheck stop_;
  std::optional<Handle> file_;
  std::optional<Handle> transfer_;
};

}  // namespace stochres
