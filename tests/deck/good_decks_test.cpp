#include <gmock/gmock.h>

#include "deck/decks.hpp"
#include "deck/reading.hpp"
#include "deck/yaml/yaml.hpp"

namespace stochres {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<double> first_axis(const std::string& deck) { return deck_from(deck).study.axes.at(0).columns[0].values; }

TEST(GoodDeck, DefaultsAreFilledIn) {
  const Study study = deck_from(plain_and("")).study;
  EXPECT_EQ(study.size(), 1U);
  EXPECT_EQ(study.trials(), 32U);
  EXPECT_EQ(study.kind->name, "simulate");
  EXPECT_EQ(study.settings["network"].count("N"), 1U);
  EXPECT_EQ(study.settings["stimulus"].type().name, "constant");
  EXPECT_FALSE(study.settings["model.initial"].has("u"));
  EXPECT_EQ(study.settings.find("record"), nullptr);
  EXPECT_THAT(study.source.resolved, testing::StartsWith("time:\n  dt: 0.01\n  duration: 100\n  transient: 0\n"));
  EXPECT_THAT(study.source.resolved, HasSubstr("network:\n  type: global\n  N: 1\n"));
}

TEST(GoodDeck, SpellingsGiveTheSameStudy) {
  const auto clean = fingerprint(
      deck_from(with_model("D: 0.001, gamma: -1") + "network: {type: global, N: 10}\nindependent_points: true").study);
  for (const std::string& text : {
           with_model("D: 1d-3, gamma: \u22121") + "network:\n\u00A0\u00A0N:\u00A0010\nindependent_points: YES",
           "\uFEFF---\r\n" + with_model("D: '1e-3', gamma: -1.") +
               "network: {N: 1e1} # \u00E9\r\nindependent_points: on\r\n...",
           timed("model: {type: FHN-Kanamaru, D: .001, gamma: -1}\n\t\n\t# note\nnetwork: {N:\t10}\n"
                 "independent_points: True\nmethod: Euler"),
           timed("model: {D: 0.001, <<: [{type: fhn-kanamaru, D: 5, gamma: -1}, {gamma: 2}]}\n"
                 "<<: {network: {N: 10}}\nindependent_points: true"),
           "size: &n 10\n" + with_model("D: 0.001, gamma: -1") + "network: {N: *n}\nindependent_points: true",
       }) {
    EXPECT_EQ(fingerprint(deck_from(text).study), clean) << text;
  }
}

TEST(GoodDeck, MeasuresInEveryForm) {
  const std::string head = "model: fhn-kanamaru\ntime: {dt: 0.01, duration: 100}\nmeasures:";
  for (const char* measures : {" [spread, rate]", "\n  spread:\n  Rate: {}", "\n- SPREAD\n- rate: {}"}) {
    const Study study = deck_from(head + measures).study;
    const std::vector<const Options*> found = study.settings.under("measures");
    ASSERT_EQ(found.size(), 2U);
    EXPECT_EQ(found[0]->path() + " " + found[1]->path(), "measures.spread measures.rate");
  }
}

TEST(GoodDeck, Axes) {
  EXPECT_THAT(first_axis(with_model("D: [3,1,2]")), ElementsAre(3, 1, 2));
  EXPECT_THAT(first_axis(with_model("D: [0,0.5,1]")), ElementsAre(0, 0.5, 1));
  EXPECT_THAT(first_axis(with_model("D: [1,2,3,\n  4,5]")), ElementsAre(1, 2, 3, 4, 5));
  EXPECT_THAT(first_axis(with_model("D: [7]")), ElementsAre(7));
  EXPECT_THAT(first_axis(with_model("D: {from: 0.1, to: 0.35, step: 0.1}")), ElementsAre(0.1, 0.2, 0.3));
  EXPECT_THAT(first_axis(with_model("D: {from: 1, to: 0.01, points: 3, scale: LOG}")), ElementsAre(1, 0.1, 0.01));
  EXPECT_THAT(first_axis(plain_and("network: {N: {from: 1, to: 4, points: 9, scale: log}}")), ElementsAre(1, 2, 3, 4));
}

TEST(GoodDeck, AxesAndCasesComeInDeckOrder) {
  const Study study = deck_from("network: {N: 5, w: [1, 2]}\ncases: [{model.beta: 0.5}, {network: {N: 7}}]\n" +
                                with_model("tau: [0.1], initial: {u: [0, 1]}, D: [0.1, 0.2]"))
                          .study;
  EXPECT_EQ(study.size(), 16U);
  EXPECT_EQ(study.describe(study.coordinates(0)), "w = 1, beta = 0.5, N = 5, tau = 0.1, u = 0, D = 0.1");
  EXPECT_EQ(study.describe(study.coordinates(5)), "w = 1, beta = 0.8, N = 7, tau = 0.1, u = 0, D = 0.2");
  EXPECT_TRUE(study.axes[1].columns[1].quantity.is_integer);
  EXPECT_EQ(study.settings["network"]("w"), 1);
}

TEST(GoodDeck, CasesCanGiveARequiredKey) {
  const Study study = deck_from(plain_and("cases: [{time.dt: 0.02}, {time.dt: 0.01}]"), {"time.dt=null"}).study;
  EXPECT_EQ(study.settings["time"]("dt"), 0.02);
  EXPECT_EQ(fingerprint(restore_study(study.source)), fingerprint(study));
}

TEST(GoodDeck, UniformStartsAndLists) {
  const Study study =
      deck_from(with_model("initial: {u: {uniform: [-1, 2]}}") + "record: {variables: u, trials: [01, 2e0]}").study;
  EXPECT_EQ(study.settings.value("model.initial.u").identity(), "uniform from -1 to 2");
  EXPECT_EQ(study.settings["record"].word("trials"), "1,2");
  EXPECT_EQ(study.settings["record"].word("variables"), "u");
}

TEST(GoodDeck, OverridesCreateReplaceAndRemove) {
  const Overrides overrides{"model.D.points=3",   "network.N=4",    "measures.spread={}",
                            "measures.RATE=null", "model.tau=null", "title=a = b"};
  const Study changed = deck_from(with_model("tau: 5, D: {from: 0, to: 1, points: 2}"), overrides).study;
  const Study written = deck_from(
                            "title: a = b\nmodel: {type: fhn-kanamaru, D: [0, 0.5, 1]}\nnetwork: {N: 4}\n"
                            "time: {dt: 0.01, duration: 100}\nmeasures: spread")
                            .study;
  EXPECT_EQ(fingerprint(changed), fingerprint(written));
}

TEST(GoodDeck, AnOverrideLeavesAliasesAlone) {
  const Study study = deck_from(with_model("D: &r {from: 1, to: 2, points: 2}, tau: *r"), {"model.D.points=5"}).study;
  EXPECT_EQ(study.size(), 10U);
}

TEST(GoodDeck, WhatHasNoEffectIsPointedOut) {
  EXPECT_THAT(deck_from(plain_and("cases: [{model.D: 1}]"), {"model.D=2", "model.d=null"}).warnings,
              ElementsAre("--set model.d: the deck has no such key to remove",
                          "--set model.D: has no effect, because every case sets this key"));
  EXPECT_THAT(deck_from("trial: &n 5\n" + plain_and("seed: *n")).warnings,
              testing::Contains(HasSubstr("deck.yaml:1: trial: no key of a deck")));
}

TEST(GoodDeck, TwoValuesThatMayBeOneArePointedOut) {
  EXPECT_THAT(deck_from(with_model("D: [0,5]")).warnings,
              ElementsAre(HasSubstr(":3: model.D: [0,5] is read as two values; write [0, 5] for those, or 0.5")));
  for (const char* keys : {"D: [0, 5]", "D: [0,0.5]", "D: [0,1,2]", "initial: {u: {uniform: [0,1]}}"}) {
    EXPECT_THAT(deck_from(with_model(keys)).warnings, ElementsAre()) << keys;
  }
  EXPECT_THAT(deck_from(plain_and("network: {N: [1,10]}"), {"model.D=[0,5]"}).warnings, ElementsAre());
}

TEST(GoodDeck, AnEnDashIsAMinusOnlyInANumber) {
  const Study study = deck_from(plain_and("title: 1\u20132\nstimulus: {amplitude: \u20131e\u20133}")).study;
  EXPECT_EQ(study.title(), "1\u20132");
  EXPECT_EQ(study.settings.value("stimulus.amplitude").number, -1e-3);
}

TEST(GoodDeck, AFileIsLoadedOnceAndKept) {
  const Type type{.options = {Option::of_kind(Option::Kind::file, "a", ""),
                              Option::of_kind(Option::Kind::file, "b", ""),
                              Option::of_kind(Option::Kind::file, "c", "")}};
  Reading reading;
  reading.load = [](const std::string& name) { return name == "my file" ? "1 2" : throw InputError("not there"); };
  DeckNode node = parse_yaml("a: my file\nb: my file\nc: other", Place::in("deck", 1), reading.problems);
  read_options(reading, node, type, "part", Sweeps::allowed);
  EXPECT_EQ(reading.study.settings.value("part.b").file->text(), "1 2");
  ASSERT_EQ(reading.study.source.files.size(), 1U);
  EXPECT_EQ(reading.study.source.files[0].name, "my file");
  EXPECT_THAT(reading.problems.lines(), ElementsAre("deck:3: part.c: not there"));
}

}  // namespace
}  // namespace stochres
