#include <fmt/format.h>
#include <gmock/gmock.h>

#include "core/text.hpp"
#include "deck/decks.hpp"

namespace stochres {
namespace {

using testing::HasSubstr;
using Refusals = std::vector<std::pair<std::string, std::string>>;

/// Each deck has one fault, and must get one complaint.
void expect_refusals(const Refusals& refusals) {
  for (const auto& [deck, expected] : refusals) {
    EXPECT_THAT(split(complaint(deck), '\n'), testing::ElementsAre(HasSubstr("deck.yaml" + expected))) << deck;
  }
}

TEST(BadDeck, Syntax) {
  expect_refusals({
      {"# nothing\n", ":1: the deck is empty"},
      {"a, b\n1, 2\n", ":1: this is no deck"},
      {plain_and("network:\n\tN: 2"), ":5: a tab indents"},
      {plain_and("seed: 1\x04"), ":4: a control character"},
      {plain_and("seed: 1\nseed: 2"), ":5: seed: duplicate key; it is also on line 4"},
      {plain_and("title: \"open\nseed: 2\n"), ":4: title: a quote opens here"},
      {plain_and("title: 'open\nseed: 2 # mind the '"), ":4: title: a quote opens here"},
      {plain_and("title: \"open\nmethod: \"heun\"\n"), ":4: title: a quote opens here"},
      {plain_and("---\nseed: 2"), ":4: a second document"},
      {plain_and("cases: &a [*a]"), ":4: cases: this alias lies inside its own anchor"},
      {plain_and("seed: *a"), ":4: not valid YAML: the referenced anchor is not defined"},
      {plain_and("network: {<<: 5}"), ":4: network.<<: only keys with values"},
      {plain_and("network: {N: [1, 2}"), ":4: this bracket does not match"},
      {plain_and("network: !include a"), ":4: network: unknown tag !include"},
      {plain_and("title: a: b"), ":4: a colon cannot stand here"},
      {plain_and("title: \"a\\0\""), ":4: title: text cannot hold a zero byte"},
      {plain_and("[a]: 1"), ":4: expected the name of a key"},
  });
}

TEST(BadDeck, DecimalCommas) {
  expect_refusals({
      {with_model("D: 0,5"), ":3: model.D: '0,5' looks like a decimal comma"},
      {with_model("D: [1, 2,5]"), ":3: model.D: '2,5' looks like"},
      {with_model("D: [0,05]"), ":3: model.D: '0,05' looks like"},
      {with_model("D: {from: 0, to: 1,5e-3, points: 2}"), ":3: model.D.to: '1,5e-3' looks like"},
      {plain_and("network:\n  w: 0,5"), ":5: network.w: '0,5' looks like"},
      {plain_and("network:\n  w:\n  - 1\n  - -0,5"), ":7: network.w: '-0,5' looks like"},
      {plain_and("trials: 1,000"), ":4: trials: '1,000' looks like"},
  });
  EXPECT_THAT(complaint(with_model("D: [0,5, 1,5]")), testing::AllOf(HasSubstr("'0,5'"), HasSubstr("'1,5'")));
}

TEST(BadDeck, KeysAndValues) {
  expect_refusals({
      {with_model("d: 1"), ":3: model.d: unknown key; did you mean 'D'?"},
      {with_model("D:1"), ":3: model.D:1: unknown key; write 'key: value'"},
      {with_model("D: "), ":3: model.D: the value is empty"},
      {with_model("D: .nan"), ":3: model.D: expected a finite number, found '.nan'"},
      {with_model("D: -1"), ":3: model.D: must be at least 0, not -1"},
      {with_model("initial: {x: 1}"), ":3: model.initial.x: unknown key"},
      {with_model("initial: {u: {uniform: [2, 1]}}"), ":3: model.initial.u: in {uniform"},
      {with_model("initial: 0"), ":3: model.initial: expected keys with values"},
      {timed("model: fhn-kanamru\ncases: [{model.D: 1}]"), ":3: model: unknown type 'fhn-kanamru'; did you mean"},
      {timed("model: {D: 1}"), ":3: model: the key 'type' is missing"},
      {timed(""), ": model: missing"},
      {plain_and("trails: 5"), ":4: trails: unknown key; did you mean 'trials'?"},
      {plain_and("trials: 2.5"), ":4: trials: must be a whole number"},
      {plain_and("seed: [1, 2]"), ":4: seed: takes one number"},
      {plain_and("seed: 9007199254740993"), ":4: seed: a whole number must be below 2^53"},
      {plain_and("method: huen"), ":4: method: unknown value 'huen'; did you mean 'heun'?"},
      {plain_and("independent_points: 2"), ":4: independent_points: expected true or false"},
      {plain_and("network:"), ":4: network: the value is empty"},
      {plain_and("stimulus: {type: sine, amplitude: 1}"), ":4: stimulus.omega: missing"},
      {plain_and("record:\n  variables: u, v"), ":5: record.variables: expected a list in brackets"},
      {"model: fhn-kanamaru\ntime: {dt: 0.01, duration: 9}\nmeasures: []", ":3: measures: missing"},
      {"model: fhn-kanamaru\ntime: {dt: 0.01, duration: 9}\nmeasures: [rate, Rate]", ":3: measures.Rate: this measure"},
  });
}

TEST(BadDeck, AxesAndCases) {
  expect_refusals({
      {with_model("D: []"), ":3: model.D: the axis is empty"},
      {with_model("D: [1, 2,\n  1.0]"), ":4: model.D: the axis has the value 1 twice"},
      {with_model("D: {from: 1, to: 0, step: 1}"), ":3: model.D: the axis is empty"},
      {with_model("D: {from: 0, to: 1, points: 0}"), ":3: model.D: the axis is empty"},
      {with_model("D: {from: 0, to: 1, points: 1}"), ":3: model.D: one point cannot"},
      {with_model("D: {from: 1, to: 1, points: 2}"), ":3: model.D: the points of this range are not distinct"},
      {with_model("D: {from: 0, to: 1, step: 0}"), ":3: model.D: the step cannot be zero"},
      {with_model("D: {from: 0, to: 1}"), ":3: model.D: a range is"},
      {with_model("D: {from: 0, to: 1, point: 3}"), ":3: model.D: point: unknown key; did you mean 'points'?"},
      {with_model("D: {from: 0, to: 1, points: 3, scale: log}"), ":3: model.D: a log axis cannot touch or cross zero"},
      {with_model("D: {from: -1, to: 1, points: 3}"), ":3: model.D: must be at least 0"},
      {plain_and("network: {N: {from: 1, to: 2, points: 3}}"), ":4: network.N: must be a whole number, not 1.5"},
      {plain_and("cases: []"), ":4: cases: the list is empty"},
      {plain_and("cases: [{}]"), ":4: cases: the cases set no key"},
      {plain_and("cases: [{D: 1}]"), ":4: D: unknown key; did you mean 'model.D'?"},
      {plain_and("cases: [{seed: 1}]"), ":4: seed: cases can set only numbers"},
      {plain_and("cases: [{model.D: 1, model: {D: 2}}]"), ":4: model.D: this case sets the key twice"},
      {plain_and("cases:\n- {model.D: 0}\n- {}"), ":6: cases: case 1 is the same as case 0"},
      {plain_and("cases:\n- {model.initial.u: 0}\n- {}"), ":6: cases: this case leaves out model.initial.u"},
      {with_model("D: [1]") + "cases: [{model.D: 2}]", ":4: model.D: is an axis already"},
  });
}

TEST(BadDeck, Limits) {
  std::string bomb = "a0: &a0 [1, 1]\n";
  std::string tower = "a0: &a0 [1]\n";
  for (int i = 1; i < 40; ++i) {
    bomb += fmt::format("a{0}: &a{0} [*a{1}, *a{1}]\n", i, i - 1);
    tower += fmt::format("a{0}: &a{0} [*a{1}]\n", i, i - 1);
  }
  expect_refusals({
      {bomb, ":20: a19: more than the limit of 4000000"},
      {tower, ":32: a31: nested deeper than the limit"},
      {"a: " + std::string(5000, '['), ":1: a: nested deeper than the limit"},
      {with_model("D: {from: 0, to: 1, step: 1e-300}"), ":3: model.D: with this axis the study has 1e+300 points"},
      {with_model("D: [1, 2], tau: {from: 1, to: 2, points: 6e6}"),
       ":3: model.tau: with this axis the study has 12000000"},
  });
}

TEST(BadDeck, AllProblemsComeTogetherInLineOrder) {
  EXPECT_THAT(split(complaint(with_model("D: x, tua: 1") + "seed: -1\nseed: 2", {"network.N=0"}), '\n'),
              testing::ElementsAre(HasSubstr("--set network.N: must be at least 1"), HasSubstr(":3: model.D"),
                                   HasSubstr(":3: model.tua"), HasSubstr(":4: seed"), HasSubstr(":5: seed")));
}

TEST(BadDeck, APointThatCannotBeBuiltIsNamedOnce) {
  const std::string pulses = "stimulus:\n  type: pulses\n  amplitude: 1\n  period: 2\n";
  expect_refusals({
      {with_model("D: [0, 1]") + pulses + "  width: [1, 3, 4]",
       ":8: stimulus.width: is longer than the period, 2 (at D = 0, width = 3, and 3 more points)"},
      {plain_and(pulses + "cases:\n- {stimulus.width: 1}\n- {stimulus.width: 3}"),
       ":10: stimulus.width: is longer than the period, 2 (at width = 3)"},
  });
}

TEST(BadDeck, Overrides) {
  const Refusals refusals{
      {"model.D", "--set model.D: expected KEY=VALUE"},
      {"model..D=1", "--set model..D: expected KEY=VALUE"},
      {"model.D=", "--set model.D: the value is empty"},
      {"model.D=0,5", "--set model.D: '0,5' looks like a decimal comma"},
      {"model.D=[1", "--set model.D: a ']' or a comma is missing"},
      {"modle.D=1", "--set modle.D: modle: unknown key; did you mean 'model'?"},
      {"time.dt.x=1", "--set time.dt.x: 'dt' holds a value, not keys"},
  };
  for (const auto& [assignment, expected] : refusals) {
    EXPECT_THAT(complaint(plain_and(""), {assignment}), testing::StartsWith(expected));
  }
}

}  // namespace
}  // namespace stochres
