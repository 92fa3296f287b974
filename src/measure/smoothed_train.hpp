// A train of events under a sliding Hann window, at evenly spaced nodes, in constant memory.
//
// The window is 1 + cos(phase of the node - phase of the event), so three running sums over the events within it
// give its value, however many there are.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>

#include "core/archive.hpp"

namespace stochres {

class SmoothedTrain {
 public:
  /// Nodes in the full width of the window.
  static constexpr std::size_t nodes = 32;

  /// Adds an event at a time counted in nodes. First, visit(node, sum of the window) is called for each node with
  /// events in its window that no later one can reach. Times must not fall.
  template <class Visit>
  void add(double time, Visit visit) {
    const auto tick = static_cast<std::size_t>(time * ticks);
    advance(tick / ticks, visit);
    const Sums& phase = phases()[tick % (nodes * ticks) * 2 + 1];
    slots_[slot_ % nodes].add(phase, 1);
    window_.add(phase, 1);
  }

  /// Visits the remaining nodes below `end`.
  template <class Visit>
  void finish(std::size_t end, Visit visit) {
    advance(end + nodes / 2 - 1, visit);
  }

  void archive(Archive& io) { io(slot_, slots_, window_); }

 private:
  /// The times of events are resolved to this fraction of the nodes' spacing.
  static constexpr std::size_t ticks = 32;

  struct Sums {
    double count = 0;
    double cosine = 0;
    double sine = 0;

    void add(const Sums& other, double sign) {
      count += sign * other.count;
      cosine += sign * other.cosine;
      sine += sign * other.sine;
    }
    void archive(Archive& io) { io(count, cosine, sine); }
  };

  /// At every half tick. They are multiples of 2^-24, so that the running sums are exact and never drift.
  static const std::array<Sums, 2 * nodes * ticks>& phases() {
    static const auto table = [] {
      std::array<Sums, 2 * nodes * ticks> all;
      const auto rounded = [](double x) { return std::round(x * 0x1p24) * 0x1p-24; };
      for (std::size_t i = 0; i < all.size(); ++i) {
        const double angle = 2 * std::numbers::pi * static_cast<double>(i) / static_cast<double>(all.size());
        all[i] = {1, rounded(std::cos(angle)), rounded(std::sin(angle))};
      }
      return all;
    }();
    return table;
  }

  template <class Visit>
  void advance(std::size_t slot, Visit visit) {
    const auto& table = phases();
    Sums window = window_;
    while (slot_ < slot) {
      ++slot_;
      if (slot_ >= nodes / 2 && window.count > 0) {
        const std::size_t node = slot_ - nodes / 2;
        const Sums& phase = table[node % nodes * 2 * ticks];
        visit(node, window.count + phase.cosine * window.cosine + phase.sine * window.sine);
      }
      window.add(slots_[slot_ % nodes], -1);
      slots_[slot_ % nodes] = {};
    }
    window_ = window;
  }

  std::size_t slot_ = 0;  ///< between this node and the next, events are being added
  std::array<Sums, nodes> slots_{};
  Sums window_;
};

}  // namespace stochres
