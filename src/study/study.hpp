// A checked deck: settings, the axes that vary them, and the experiment at each point.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/experiment.hpp"
#include "core/input_file.hpp"
#include "core/settings.hpp"
#include "study/adaptive_spec.hpp"

namespace stochres {

/// The values that one key takes along an axis.
struct Column {
  std::string key;    ///< such as "model.D"
  Quantity quantity;  ///< its name in results
  std::vector<double> values;
};

/// One swept key, or the cases, which set several keys at once.
struct Axis {
  std::string name;  ///< that of its column, or "case"
  std::vector<Column> columns;
  bool is_cases = false;
  bool is_logarithmic = false;

  [[nodiscard]] std::size_t size() const { return columns.front().values.size(); }
};

/// The value of each column of each axis, in order. It may lie off the grid.
using Coordinates = std::vector<double>;

/// The text that a study is made from. With it a rank, a merge or a later run needs none of the user's files.
struct Source {
  struct File {
    std::string name;  ///< as the resolved deck writes it
    std::string text;
    void archive(Archive& io) { io(name, text); }
  };
  std::string written;
  std::string resolved;  ///< with overrides and defaults filled in: a deck itself
  std::vector<File> files;
  void archive(Archive& io) { io(written, resolved, files); }
};

/// What the key `study` of a deck stands for.
struct StudyKind {
  std::string name;
  std::unique_ptr<Experiment> (*make)(const Settings&);
  std::vector<std::vector<std::string>> needs;  ///< a deck must have one section of each group
  /// The keys that it acts on, and those that it may pass over because they change nothing that it computes. A deck
  /// that sets any other is refused. `*` stands for one name, `**` for any number, and `network=global` for a section's
  /// type.
  std::vector<std::string> supports;
  std::vector<std::string> ignores;
  bool has_trials = false;  ///< else each point is computed once
  bool uses_petsc = false;
  std::string failure;  ///< what it means that a point did not converge
};

struct Study {
  const StudyKind* kind = nullptr;
  Source source;
  Settings settings;  ///< at the first point
  std::vector<Axis> axes;
  std::vector<std::shared_ptr<const Type>> own_types;  ///< that the settings refer to and no catalogue holds
  AdaptiveSpec adaptive;
  Warnings warnings;  ///< about the deck as a whole; known only where it was read

  [[nodiscard]] const std::string& title() const;

  /// For each point; with `until`, the least.
  [[nodiscard]] std::size_t trials() const;

  /// The number of points. They are numbered with the last axis fastest.
  [[nodiscard]] std::size_t size() const;
  /// A point's position along each axis.
  [[nodiscard]] std::vector<std::size_t> indices(std::size_t point) const;
  /// In the order of the coordinates.
  [[nodiscard]] std::vector<const Column*> columns() const;
  /// The axis that varies a dotted key, or null.
  [[nodiscard]] const Axis* axis_of(std::string_view key) const;
  [[nodiscard]] Coordinates coordinates(std::size_t point) const;
  [[nodiscard]] Settings settings_at(const Coordinates& coordinates) const;
  /// "w = 1, D = 0.01", or "the only point".
  [[nodiscard]] std::string describe(const Coordinates& coordinates) const;

  /// Names a point by all that decides its trials' numbers, whatever the sweep around it.
  [[nodiscard]] std::uint64_t key(const Coordinates& coordinates) const;
  [[nodiscard]] std::unique_ptr<Experiment> experiment(const Coordinates& coordinates) const;
};

/// Why `later` neither repeats nor extends `earlier`, naming the key. An extension keeps every point and trial.
std::optional<std::string> conflict(const Study& earlier, const Study& later);

}  // namespace stochres
