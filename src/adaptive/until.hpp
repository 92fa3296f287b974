// How many trials a point needs for its standard errors.
#pragma once

#include <string>
#include <vector>

#include "core/error.hpp"
#include "core/trials.hpp"
#include "study/adaptive_spec.hpp"

namespace stochres {

/// Stored in results: never renumber. A point has the largest of its outputs' values.
enum class TargetStatus : std::int8_t { reached = 0, constant = 1, is_undefined = 2, missed = 3 };

inline std::vector<std::string> target_status_words() { return {"reached", "constant", "undefined", "missed"}; }

struct TargetCheck {
  TargetStatus status = TargetStatus::reached;
  std::size_t trials = 0;  ///< that the point should have; no more than it has if it is done
};

TargetCheck check_targets(const Until& until, const Summary& summary, std::size_t trials);

/// The count for the next round, where `trials` gave an error of `excess` times the wanted one.
std::size_t grown_trials(std::size_t trials, double excess, std::size_t most);

/// These two look at a finished point. The second finds the targets that were met only because every trial gave 0.
void warn_of_missed_targets(const Until& until, const Summary& summary, std::size_t trials, Warnings& warnings);
void warn_of_zero_targets(const Until& until, const Summary& summary, std::size_t trials, Warnings& warnings);

}  // namespace stochres
