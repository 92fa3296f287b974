#include "adaptive/lines.hpp"

#include <algorithm>
#include <utility>

namespace stochres {
namespace {

bool is_searched(const Study& study, const Axis& axis) {
  return study.adaptive.optimum && std::ranges::count(study.adaptive.optimum->over, axis.columns.front().key) > 0;
}

}  // namespace

Study across_lines(const Study& study) {
  Study across;
  for (const Axis& axis : study.axes) {
    if (!is_searched(study, axis)) across.axes.push_back(axis);
  }
  return across;
}

std::size_t line_count(const Study& study) {
  std::size_t lines = 1;
  for (const Axis& axis : study.axes) lines *= is_searched(study, axis) ? 1 : axis.size();
  return lines;
}

std::size_t line_of(const Study& study, std::size_t point) {
  const std::vector<std::size_t> along = study.indices(point);
  std::size_t line = 0;
  for (std::size_t i = 0; i < along.size(); ++i) {
    if (!is_searched(study, study.axes[i])) line = line * study.axes[i].size() + along[i];
  }
  return line;
}

std::vector<std::size_t> points_of_line(const Study& study, std::size_t line) {
  std::vector<std::size_t> points{0};
  std::size_t stride = line_count(study);
  for (const Axis& axis : study.axes) {
    std::size_t first = 0;
    std::size_t end = axis.size();
    if (!is_searched(study, axis)) {
      stride /= axis.size();
      first = line / stride % axis.size();
      end = first + 1;
    }
    for (const std::size_t point : std::exchange(points, {})) {
      for (std::size_t index = first; index < end; ++index) points.push_back(point * axis.size() + index);
    }
  }
  return points;
}

}  // namespace stochres
