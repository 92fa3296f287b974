// A number written as a list or a range.
#pragma once

#include <cstdint>

#include "deck/yaml/node.hpp"
#include "study/study.hpp"

namespace stochres {

bool is_sweep(const DeckNode& node, const Option& option);

/// Rough values are quick to make, and show no more than whether the deck is sound and the study too large.
enum class LongRanges : std::int8_t { exact, rough, were_rough };

/// Reads the axis and rewrites `node` in its plain form. The study has `points` points without it. Throws BadValue.
Axis read_sweep(DeckNode& node, const Option& option, const std::string& key, std::size_t points,
                LongRanges& long_ranges);

/// A column without values, named by its option until the study names its axes.
Column blank_column(const Option& option, const std::string& key);
/// Throws BadValue if an axis of `length` takes a study of `points` points past the limit.
void check_room(const DeckNode& node, double length, std::size_t points);

}  // namespace stochres
