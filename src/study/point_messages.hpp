// Messages about many points, for people to read: each is given once, with its first point and a count.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/error.hpp"

namespace stochres {

/// A warning with the index of its point.
struct PointWarning {
  static constexpr std::int64_t whole_study = -1;

  std::int64_t point = whole_study;
  Warning warning;

  template <class Io>
  void archive(Io& io) {
    io(point, warning);
  }
};

class PointMessages {
 public:
  /// Messages count as one if they have the same key, or if their texts also differ in numbers alone.
  enum class Alike { by_key, by_text };
  struct Entry {
    Warning first;  ///< as it is at the first point
    std::int64_t point;
    std::int64_t last_point;
    std::size_t points;
  };

  explicit PointMessages(Alike alike = Alike::by_text) : alike_(alike) {}

  /// Points must not fall.
  void add(const Warning& message, std::int64_t point);
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }

  /// The message and where it holds among `points` points, such as "... (at D = 1, and 2 more points)".
  static std::string text(const Entry& entry, std::size_t points,
                          const std::function<std::string(std::size_t)>& describe);

 private:
  Alike alike_;
  std::vector<Entry> entries_;
  std::vector<std::string> kinds_;  ///< for each entry
};

}  // namespace stochres
