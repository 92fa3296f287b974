// A measure fed by hand.
#pragma once

#include "measure/measure.hpp"
#include "support/trial_runs.hpp"

namespace stochres {

/// The deck's first measure, with one observer.
struct Observed {
  explicit Observed(const std::string& deck, std::vector<Source::File> files = {})
      : study(study_of(deck, std::move(files))),
        system(study.settings),
        measure(MeasureType::build(*study.settings.under("measures").front(), system)),
        observer(measure->observe(0, nullptr)) {}

  [[nodiscard]] Step step(double time) const { return std::llround(time / system.clock.dt); }

  void fire(std::size_t unit, const std::vector<double>& times) const {
    for (const double time : times) observer->event(unit, step(time));
  }

  /// After a round trip through a checkpoint.
  [[nodiscard]] TrialTable finish() const {
    Bytes bytes;
    Archive out = Archive::writing(bytes);
    observer->archive(out);
    const auto restored = measure->observe(0, nullptr);
    Archive in = Archive::reading(bytes);
    restored->archive(in);
    const auto experiment = study.experiment(study.coordinates(0));
    TrialTable trials = experiment->blank_trials(experiment->schema(), 0, 1);
    restored->finish({trials, 0});
    Summary summary;
    measure->reduce(trials, summary);
    return trials;
  }

  [[nodiscard]] double result(std::string_view field) const { return finish().field(field).values.front(); }

  Study study;
  System system;
  std::unique_ptr<Measure> measure;
  std::unique_ptr<Observer> observer;
};

}  // namespace stochres
