// Where each unit of each trial lies in a cohort.
//
// A trial fills `width` neighbouring columns, row by row. Its mean is the sum down each column, and then pairwise
// across them. The width follows from N alone, so a trial's bits depend neither on the other trials nor on the length
// of a vector. Small networks have one column, and the lanes run across trials; large ones fill the lanes by
// themselves. A bundle is the least number of trials that fill whole tiles.
#pragma once

#include <bit>
#include <cstddef>

#include "simulate/kernels.hpp"

namespace stochres {

constexpr std::size_t divide_up(std::size_t a, std::size_t b) { return (a + b - 1) / b; }
constexpr std::size_t round_up(std::size_t a, std::size_t b) { return divide_up(a, b) * b; }

/// The most columns that leave 8 rows and waste at most 1/32 of the cells. Changing it changes every result's bits.
constexpr std::size_t trial_width(std::size_t units) {
  std::size_t width = most_lanes;
  while (width > 1 && (units < 8 * width || 32 * (round_up(units, width) - units) > units)) width /= 2;
  return width;
}

/// The trials of a bundle.
constexpr std::size_t bundle_size(std::size_t units, std::size_t lanes) { return divide_up(lanes, trial_width(units)); }

struct Layout {
  struct Place {
    std::size_t slot;
    std::size_t unit;
    auto operator<=>(const Place&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  Layout(std::size_t slot_count, std::size_t unit_count, std::size_t lane_count)
      : slots(slot_count),
        units(unit_count),
        lanes(lane_count),
        width(trial_width(units)),
        rows(divide_up(units, width)),
        bundle(bundle_size(units, lanes)),
        columns(round_up(slots * width, lanes)),
        cells(columns * rows),
        // An odd number of cache lines, so that the arrays do not compete for the same sets of the cache.
        stride((divide_up(cells, most_lanes) | 1U) * most_lanes) {}

  [[nodiscard]] std::size_t tiles() const { return columns / lanes; }
  [[nodiscard]] std::size_t bundles() const { return divide_up(slots, bundle); }
  [[nodiscard]] std::size_t top_cell(std::size_t column) const {
    const std::size_t lane = column & (lanes - 1);
    return (column - lane) * rows + lane;
  }
  [[nodiscard]] std::size_t cell(std::size_t slot, std::size_t unit) const {
    return top_cell(slot * width + unit % width) + unit / width * lanes;
  }
  /// It is asked at every event, and divisions would be most of its cost.
  [[nodiscard]] Place place(std::size_t cell) const {
    const std::size_t line = cell >> std::countr_zero(lanes);
    const std::size_t column = line / rows * lanes + (cell & (lanes - 1));
    return {column >> std::countr_zero(width), line % rows * width + (column & (width - 1))};
  }

  /// Calls visit(unit, cell) for each unit of a trial, column by column.
  template <class Visit>
  void for_each_unit(std::size_t slot, Visit visit) const {
    for (std::size_t i = 0; i < width; ++i) {
      for (std::size_t unit = i, at = top_cell(slot * width + i); unit < units; unit += width, at += lanes)
        visit(unit, at);
    }
  }

  std::size_t slots;
  std::size_t units;
  std::size_t lanes;  ///< a power of two
  std::size_t width;
  std::size_t rows;
  std::size_t bundle;
  std::size_t columns;
  std::size_t cells;
  std::size_t stride;  ///< between two arrays of cells
};

}  // namespace stochres
