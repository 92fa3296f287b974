// The numbers that the trials of one point gave, and what they are reduced to.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/archive.hpp"
#include "core/statistics.hpp"

namespace stochres {

/// Stored in results and checkpoints: add to the values, never renumber.
enum class Status : std::int8_t { absent = -1, ok = 0, diverged = 1, not_converged = 2 };

inline std::vector<std::string> status_words() { return {"ok", "diverged", "not_converged"}; }

class Spill;

/// Values of the wide fields of a table, beyond which they go to disk if it has a folder for that: 32 MB.
inline constexpr std::size_t most_held_values = std::size_t{1} << 22U;

/// Read a field that may be wider than 1 through row() and column(), each in turn, since it may lie on disk.
struct Field {
  std::string name;
  std::size_t width = 1;
  std::vector<double> values;    ///< [trial][width]
  std::shared_ptr<Spill> spill;  ///< in their place

  [[nodiscard]] std::size_t trials() const;
  /// Valid until the next row or column is asked for.
  std::span<double> row(std::size_t trial);
  [[nodiscard]] std::span<const double> row(std::size_t trial) const;
  [[nodiscard]] std::vector<double> column(std::size_t index = 0) const;
  void archive(Archive& io) { io(name, width, values); }
};

/// Consecutive trials of one point, one row each.
struct TrialTable {
  std::size_t first = 0;
  std::vector<Status> status;
  std::vector<Field> fields;

  [[nodiscard]] std::size_t size() const { return status.size(); }
  [[nodiscard]] const Field* find(std::string_view name) const;
  Field& field(std::string_view name);
  [[nodiscard]] const Field& field(std::string_view name) const;
  /// Adds a field whose values are undefined.
  void add_field(const std::string& name, std::size_t width);
  /// Copies row `from` of `other` into row `to`, as far as names and widths match.
  void copy_row(std::size_t to, const TrialTable& other, std::size_t from);
  void archive(Archive& io) { io(first, status, fields); }
};

/// The fields of a table whose names have a prefix, by the rest of their names. The prefix must outlive it.
template <class Table>
class FieldsOf {
 public:
  FieldsOf(Table& trials, std::string_view prefix = "")  // NOLINT(google-explicit-constructor)
      : trials_(&trials), prefix_(prefix) {}

  [[nodiscard]] std::size_t size() const { return trials_->size(); }
  auto& operator[](std::string_view name) const {
    return prefix_.empty() ? trials_->field(name) : trials_->field(std::string(prefix_).append(name));
  }

 private:
  Table* trials_;
  std::string_view prefix_;
};
using Fields = FieldsOf<TrialTable>;
using ConstFields = FieldsOf<const TrialTable>;

/// The row that one trial fills in.
class TrialRow {
 public:
  TrialRow(TrialTable& trials, std::size_t row, std::string_view prefix = "")
      : trials_(&trials), row_(row), prefix_(prefix) {}

  /// As in FieldsOf.
  [[nodiscard]] TrialRow under(std::string_view prefix) const { return {*trials_, row_, prefix}; }
  [[nodiscard]] std::span<double> values(std::string_view field) const {
    return Fields(*trials_, prefix_)[field].row(row_);
  }
  void set(std::string_view field, double value) const { values(field).front() = value; }
  void set_status(Status status) const { trials_->status[row_] = status; }

 private:
  TrialTable* trials_;
  std::size_t row_;
  std::string_view prefix_;
};

/// The outputs of one point by name: one estimate, or one for each value of the output's dimension.
struct Summary {
  Status status = Status::ok;
  std::map<std::string, std::vector<Estimate>, std::less<>> outputs;
};

/// Undefined if the summary lacks the output.
Estimate estimate_of(const Summary& summary, const std::string& output);

}  // namespace stochres
