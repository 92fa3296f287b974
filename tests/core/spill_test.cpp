#include "core/spill.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>
#include <random>

#include "core/archive.hpp"
#include "core/options.hpp"

namespace stochres {
namespace {

TEST(Spill, BehavesLikeAMatrixInMemory) {
  constexpr std::size_t rows = 37;
  constexpr std::size_t width = 11;
  for (const std::size_t cached : {1, 160, 10'000}) {
    std::seed_seq seed{cached};
    std::mt19937 random(seed);
    Spill spill(std::filesystem::temp_directory_path(), rows, width, cached);
    std::vector<std::vector<double>> matrix(rows, std::vector(width, undefined));
    std::size_t row = 0;
    for (int step = 0; step < 2000; ++step) {
      row = (random() % 4 == 0 ? random() : row + 1) % rows;
      const std::size_t column = random() % width;
      const bool changes = random() % 2 == 0;
      const std::span<double> values = spill.row(row, changes);
      ASSERT_EQ(to_bytes(std::vector(values.begin(), values.end())), to_bytes(matrix[row]));
      if (changes) values[column] = matrix[row][column] = step % 3;
      if (step % 7 != 0) continue;
      const std::vector<double> found = spill.column(column);
      for (std::size_t i = 0; i < rows; ++i) ASSERT_EQ(to_bytes(found[i]), to_bytes(matrix[i][column]));
    }
  }
}

}  // namespace
}  // namespace stochres
