#include "deck/sections/sections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "core/text.hpp"

namespace stochres {
namespace {

/// The line of a key, or of the case that sets it at this point.
Place place_at_point(const Reading& reading, const std::string& key, std::size_t point) {
  const Axis* axis = reading.study.axis_of(key);
  if (axis == nullptr || !axis->is_cases) return reading.place_of(key);
  const auto which = static_cast<std::size_t>(axis - reading.study.axes.data());
  return reading.root.find("cases")->items()[reading.study.indices(point)[which]].place;
}

class PointProblems {
 public:
  void add(const KeyError& error, std::size_t point) {
    const auto found = std::ranges::find(problems_, error.key, &PointProblem::key);
    if (found == problems_.end()) {
      problems_.push_back({error.key, error.what(), point, point, 1});
    } else if (found->last != point) {
      found->last = point;
      ++found->points;
    }
  }

  void report(const Reading& reading, Problems& problems) const {
    const Study& study = reading.study;
    for (const PointProblem& problem : problems_) {
      std::string where;
      if (problem.points < study.size()) {
        const std::size_t more = problem.points - 1;
        where = fmt::format(" (at {}{})", study.describe(study.coordinates(problem.first)),
                            more > 0 ? ", and " + count_text(more, "more point") : "");
      } else if (study.size() > 1) {
        where = fmt::format(" (at all {} points)", study.size());
      }
      problems.add(place_at_point(reading, problem.key, problem.first), problem.key, problem.cause + where);
    }
  }

 private:
  struct PointProblem {
    std::string key;
    std::string cause;  ///< at the first point
    std::size_t first;
    std::size_t last;
    std::size_t points;
  };
  std::vector<PointProblem> problems_;
};

/// Holds every point to the schema of the first one.
class SchemaCheck {
 public:
  void check(const Study& study, const Coordinates& coordinates, Schema schema) {
    if (!first_) {
      first_ = std::move(schema);
      origin_ = coordinates;
    } else if (schema != *first_) {
      if (blamed_.empty()) blamed_ = first_changed_key(study, coordinates);
      throw KeyError(blamed_, "changes which results there are, so it needs a deck for each value");
    }
  }

 private:
  [[nodiscard]] std::string first_changed_key(const Study& study, const Coordinates& coordinates) const {
    const auto changed = std::ranges::mismatch(coordinates, origin_).in1 - coordinates.begin();
    return study.columns().at(static_cast<std::size_t>(changed))->key;
  }

  std::optional<Schema> first_;
  Coordinates origin_;
  std::string blamed_;
};

}  // namespace

void check_points(Reading& reading) {
  const Study& study = reading.study;
  PointProblems errors;
  PointProblems warnings;
  SchemaCheck schemas;
  for (std::size_t point = 0; point < study.size(); ++point) {
    const Coordinates coordinates = study.coordinates(point);
    try {
      const std::unique_ptr<Experiment> experiment = study.experiment(coordinates);
      schemas.check(study, coordinates, experiment->schema());
      for (const KeyError& warning : experiment->warnings()) warnings.add(warning, point);
    } catch (const KeyError& error) {
      const Option* option = study.settings.option(error.key);
      if (option != nullptr && option->kind == Option::Kind::file) {
        // Every further point would parse the file again, and fail again.
        reading.problems.add(reading.place_of(error.key), error.key, error.what());
        break;
      }
      errors.add(error, point);
    } catch (const InputError& error) {
      reading.problems.add(reading.root.place, "", error.what());
      break;
    }
  }
  errors.report(reading, reading.problems);
  warnings.report(reading, reading.warnings);
}

}  // namespace stochres
