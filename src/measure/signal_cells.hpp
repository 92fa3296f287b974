// The signal over the measured time, cut into a cell around each node of a SmoothedTrain.
#pragma once

#include <vector>

#include "model/system.hpp"

namespace stochres {

/// It keeps only the cells that were last asked for, so its memory does not grow with the duration. The trials of a
/// batch share it, and ask for the same cells at about the same time.
class SignalCells {
 public:
  struct Cell {
    double share = 0;    ///< of the measured time
    double signal = 0;   ///< the mean of S over it, less the mean over all, times the share
    double squares = 0;  ///< likewise for the square of that difference
    double gain = 0;     ///< from the sum of the window to the rate R
  };

  /// Takes one pass over the stimulus. `reach` is the most cells that are needed at once.
  SignalCells(const System& system, std::size_t units, double window, std::size_t reach);

  static std::size_t most_bytes(std::size_t reach) { return blocks_for(reach) * block_cells * sizeof(Cell); }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] double nodes_per_step() const { return nodes_per_step_; }
  /// The standard deviation of S.
  [[nodiscard]] double deviation() const { return deviation_; }

  /// Makes the cells from `first` to `last` available, until the next call.
  void load(std::size_t first, std::size_t last) {
    for (std::size_t block = first / block_cells; block <= last / block_cells; ++block) {
      if (loaded_[block & (loaded_.size() - 1)] != block) load_block(block);
    }
  }
  const Cell& operator[](std::size_t cell) const { return cells_[cell & mask_]; }

 private:
  static constexpr std::size_t block_cells = 256;

  static std::size_t blocks_for(std::size_t reach);
  [[nodiscard]] std::size_t cell_of(Step step) const;
  /// Calls visit(step, S / amplitude less its first value) for the measured steps from `first` up to `end`.
  template <class Visit>
  void for_each_step(Step first, Step end, Visit visit) const;
  void load_block(std::size_t block);

  const System& system_;
  double units_;  ///< over which the rate is averaged
  double window_;
  double nodes_per_step_;
  double origin_;
  std::size_t size_;
  double mean_ = 0;
  double deviation_ = 0;
  std::vector<std::size_t> loaded_;  ///< the block in each place
  std::size_t mask_;
  std::vector<Cell> cells_;
};

}  // namespace stochres
