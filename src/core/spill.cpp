#include "core/spill.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "core/options.hpp"

namespace stochres {
namespace {

/// Between memory and the file, in either direction. What was never written reads as zeros, and so as undefined.
void recode(std::span<double> values) {
  for (double& value : values) {
    value = std::bit_cast<double>(std::bit_cast<std::uint64_t>(value) ^ std::bit_cast<std::uint64_t>(undefined));
  }
}

std::span<char> bytes_of(std::span<double> values) {
  return {reinterpret_cast<char*>(values.data()), values.size_bytes()};
}

}  // namespace

Spill::Spill(const std::string& folder, std::size_t rows, std::size_t width, std::size_t cached)
    : file_(File::Unnamed{folder}),
      rows_(rows),
      width_(width),
      strip_width_(std::clamp<std::size_t>(cached / 4 * 3 / rows, 1, width)),
      most_block_rows_(std::max<std::size_t>(cached / 4 / width, 1)) {}

Spill::Strip Spill::strip_of(std::size_t column) const {
  const std::size_t first = column / strip_width_ * strip_width_;
  return {first, std::min(strip_width_, width_ - first)};
}

void Spill::read(Strip strip, std::size_t first_row, std::span<double> values) const {
  on_access();
  const std::size_t found =
      file_.read((strip.first * rows_ + first_row * strip.width) * sizeof(double), bytes_of(values));
  std::ranges::fill(values.subspan(found / sizeof(double)), 0);
  recode(values);
}

void Spill::load_block(std::size_t first, std::size_t count) {
  block_first_ = first;
  block_.resize(count * width_);
  std::vector<double> part;
  for (std::size_t column = 0; column < width_; column += strip_width_) {
    const Strip strip = strip_of(column);
    part.resize(count * strip.width);
    read(strip, first, part);
    for (std::size_t i = 0; i < count; ++i)
      std::copy_n(&part[i * strip.width], strip.width, &block_[i * width_ + column]);
  }
}

void Spill::store_block() {
  if (!is_changed_) return;
  const std::size_t count = block_.size() / width_;
  std::vector<double> part;
  for (std::size_t column = 0; column < width_; column += strip_width_) {
    const Strip strip = strip_of(column);
    part.resize(count * strip.width);
    for (std::size_t i = 0; i < count; ++i)
      std::copy_n(&block_[i * width_ + column], strip.width, &part[i * strip.width]);
    recode(part);
    file_.write((column * rows_ + block_first_ * strip.width) * sizeof(double), bytes_of(part));
  }
  is_changed_ = false;
  strip_.reset();
}

std::span<double> Spill::row(std::size_t index, bool will_change) {
  const std::size_t held = block_.size() / width_;
  if (index < block_first_ || index >= block_first_ + held) {
    store_block();
    // Blocks grow for as long as the rows come in turn.
    const std::size_t count = index == block_first_ + held ? std::min(2 * held + 1, most_block_rows_) : 1;
    load_block(index, std::min(count, rows_ - index));
  }
  is_changed_ = is_changed_ || will_change;
  return std::span(block_).subspan((index - block_first_) * width_, width_);
}

std::vector<double> Spill::column(std::size_t index) {
  store_block();
  const Strip strip = strip_of(index);
  if (!strip_ || strip_->first != strip.first) {
    strip_values_.resize(rows_ * strip.width);
    read(strip, 0, strip_values_);
    strip_ = strip;
  }
  std::vector<double> values(rows_);
  for (std::size_t i = 0; i < rows_; ++i) values[i] = strip_values_[i * strip.width + index - strip.first];
  return values;
}

}  // namespace stochres
