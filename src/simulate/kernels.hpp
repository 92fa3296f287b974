// The plain data and functions between the kernels and the rest of the program.
//
// A batch of trials is a table of cells, one for each unit, cut into tiles as wide as a vector or a few. Cells are
// numbered by tile, then row, then lane. Layout says which unit lies where.
#pragma once

#include <cstddef>
#include <cstdint>

namespace stochres {

/// Draws are made for so many steps at once, and a trial can be put aside only between two such blocks.
inline constexpr std::size_t block_steps = 8;
/// Arrays of cells are padded to a multiple of it.
inline constexpr std::size_t most_lanes = 16;

struct Draws {
  std::uint32_t* streams;  ///< [word of the state][cell]
  float* values;           ///< [step][cell]
  std::size_t cells;
  std::size_t stride;  ///< between two rows of either
  float variance;      ///< of normal draws; exponential ones have mean 1
};

/// The lanes of one row of a tile in which the watched variable crossed its level.
struct Hit {
  std::size_t cell;
  std::uint64_t lanes;
};

/// One pass over all cells.
template <class Real>
struct StepArgs {
  std::size_t tiles;
  std::size_t rows;
  std::size_t stride;  ///< between two arrays of cells
  Real dt;
  Real time;
  Real wave;           ///< S is this times the amplitude
  Real inverse_units;  ///< 1 / N

  // For each column.
  const Real* constants;  ///< [tile][constant][lane]
  const Real* amplitude;
  const Real* gain;        ///< K = gain (neighbourhood - x)
  const Real* full;        ///< 1 if the last row holds a unit, else 0
  const Real* refractory;  ///< in steps
  Real* means;  ///< in: of the trial, as the neighbourhood of all its units; out: this column's share of the new one

  // For each cell.
  Real* state;                ///< [variable][cell]
  Real* guess;                ///< Heun's predictor, likewise
  const Real* neighbourhood;  ///< null where it is the mean
  const float* noise;         ///< [source][step of the block][cell], from the present step on
  const Real* side;           ///< a hit is side x > level, so that one test serves rising and falling
  const Real* level;
  Real* wait;    ///< steps for which a unit is still held after a reset
  Real* before;  ///< the watched variable at the start of Heun's step

  Hit* hits;  ///< room for one for each row of each tile
};

/// Each returns the number of hits.
template <class Real>
struct Steppers {
  std::size_t lanes;  ///< of a tile
  std::size_t (*euler)(const StepArgs<Real>&);
  std::size_t (*predict)(const StepArgs<Real>&);
  std::size_t (*correct)(const StepArgs<Real>&);
};

/// The kernels of one model, and what they expect.
struct ModelKernels {
  Steppers<double> in_double;
  Steppers<float> in_single;
  std::size_t sources;
  std::size_t watched;
  bool resets;
  bool bridges;  ///< then one more source follows, of exponential draws
};

/// Replaces the shares in each group of `width` columns by their sum.
template <class Real>
using Fold = void (*)(Real* means, std::size_t columns, std::size_t width);

inline constexpr std::size_t quartet = 4;
inline constexpr std::size_t quartet_subsets = 1U << quartet;

/// Sums over neighbours by the method of the Four Russians. Units form quartets in their order. A quartet's 16 subsets
/// are summed once, and each unit adds the subset that it is linked to, quartet after quartet, and then its own term.
template <class Real>
struct SubsetSumArgs {
  /// A panel is so many units, whose sums are in registers at once.
  static constexpr std::size_t panel = 64;

  std::size_t slots;
  std::size_t units;
  std::size_t quartets;
  bool is_contiguous;          ///< whether the cells of each quartet follow each other
  const std::uint32_t* cells;  ///< [trial][unit], filled up to whole quartets
  const Real* own;             ///< likewise: the weight of the unit itself
  /// [trial][panel][block][unit][quartet of the block], and one lane more. A block has a quartet for each byte of a
  /// lane, so that a vector loaded at an offset has that quartet's subsets in the lowest bits of its lanes.
  const std::uint8_t* subsets;
};

template <class Real>
struct SubsetSumKernels {
  void (*tabulate)(const Real* x, const std::uint32_t* cells, std::size_t quartets, Real* table);
  /// Null where vectors are too short to look the sums up.
  void (*sum)(const SubsetSumArgs<Real>&, const Real* x, Real* neighbourhood);
  std::size_t cost;  ///< of one quartet for a panel, in look-ups by plain loads
};

/// All that is compiled for one instruction set.
struct Kernels {
  const char* name;
  std::int64_t target;  ///< Highway's bit for it
  bool fuses;           ///< whether a * b + c is rounded once
  std::size_t double_lanes;
  void (*normal)(const Draws&);
  void (*exponential)(const Draws&);
  Fold<double> fold_in_double;
  Fold<float> fold_in_single;
  SubsetSumKernels<double> subset_sums_in_double;
  SubsetSumKernels<float> subset_sums_in_single;
  const ModelKernels* models;  ///< in the order of AllEquations
};

}  // namespace stochres
