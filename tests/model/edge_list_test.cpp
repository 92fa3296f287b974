#include <fmt/format.h>
#include <gmock/gmock.h>

#include "model/system.hpp"
#include "support/trial_runs.hpp"

namespace stochres {
namespace {

Study listed_study(const std::string& network, const std::string& file) {
  return study_of(
      "{model: {type: fhn-kanamaru, D: 0.01}, time: {dt: 0.002, duration: 2}, trials: 2, measures: [spread], "
      "network: {" +
          network + "}}",
      {{"e.txt", file}});
}

Network listed(const std::string& file, const std::string& keys = "w: 1") {
  return System(listed_study("type: edges, path: e.txt, " + keys, file).settings).network;
}

/// The units and edges in words, or the fault.
std::string graph_text(const std::string& file, const std::string& keys = "w: 1") {
  try {
    const Network network = listed(file, keys);
    std::string text = fmt::format("{}:", network.units);
    for (const Edge& edge : network.graph(1, 0)) text += fmt::format(" {}-{}*{}", edge.from, edge.to, edge.weight);
    return text;
  } catch (const KeyError& error) {
    return error.what();
  }
}

TEST(EdgeList, ReadsPlainGraphsAsTheyAreSaved) {
  for (const char* file : {
           "0 1\n0 2\n2 3\n",
           "0 1 {}\n0 2 {}\n2 3 {}\n",
           "4,3\n1,3\n2,1\n1,2\n4,4\n",
           "0.0e+00 1.0e+00\n0.0e+00 2.0e+00\n2.0e+00 3.0e+00\n",
           "My graph\nNeuron A;Neuron B\n1;2\n1;3\n3;4\n",
           ",source,target\n0,0,1\n1,0,2\n2,2,3\n",
           "a b\na c\nc d\n",
           "Links from one cell to the next\nsource target\na b\na c\nc d\n",
           "From,To\nNew York,\"Paris, TX\"\nNew York,unit #4\nunit #4,Zürich\n",
           "(0, 0) (0, 1) {}\n(0, 0) (1, 0) {}\n(1, 0) (1, 1) {}\n",
       }) {
    EXPECT_EQ(graph_text(file), "4: 0-1*1 0-2*1 2-3*1") << file;
  }
}

TEST(EdgeList, ReadsWeightsAsTheyAreSaved) {
  for (const char* file : {
           "0 1 2.5\n1 2 1.0\n2 1 1\n0 2 0\n",
           "0 1 2,5\n1 2 1\n",
           "0 1 {'color': 'a, b', 'weight': 2.5}\n1 2 {}\n",
           "a,b,{'weight': np.float64(2.5), 'kind': 1}\nb,c,{'kind': 2}\n",
           ",source,target,weight\n0,a,b,2.5\n1,b,c,1\n",
           "Source,Target,Type,Id,Label,Weight\n0,1,Undirected,0,,2.5\n1,2,Undirected,1,,1\n",
           "# weight source target\n2.5 1 2\n1 2 3\n",
           "Quelle;Ziel;Gewicht\na;b;2,5\nb;c;1\n",
       }) {
    EXPECT_EQ(graph_text(file), "3: 0-1*2.5 1-2*1") << file;
  }
}

TEST(EdgeList, AddsUnitsOnlyWhenAsked) {
  EXPECT_THAT(graph_text("1 2\n2 5\n"),
              testing::HasSubstr("no row has 3; set network.N to 3 for the units that occur, or to 5"));
  EXPECT_EQ(graph_text("1 2\n2 5\n", "N: 3"), "3: 0-1*1 1-2*1");
  EXPECT_EQ(graph_text("1 2\n2 5\n", "N: 6"), "6: 0-1*1 1-4*1");
  EXPECT_EQ(graph_text("a b\n", "N: 3"), "3: 0-1*1");
  EXPECT_EQ(graph_text("0 1\n2 2\n"), "3: 0-1*1");
  EXPECT_EQ(graph_text("0 1\n1 2\n", "N: 2"), "is less than the 3 units that e.txt names");
  EXPECT_EQ(graph_text("source target\nAnna Bo\nBo Carl\nCarl Anna\nAnan Bo\n", "N: 3"),
            "is less than the 4 units that e.txt names; used only once: 'Anan' on line 5");
}

TEST(EdgeList, NamesTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"0 1 2\n1 2 1\n1 0 3\n", "e.txt:3: this edge has the weight 3 here and 2 on line 1"},
      {"0,1\n1,2\n2,3O\n", "e.txt:3: the labels mix numbers and names, such as '3O'"},
      {"O,1\n1,2\n2,3\n", "e.txt:1: the labels mix numbers and names"},
      {"0,1\n1,2.5\n", "e.txt:2: a label is a name or a whole number"},
      {"source,target\na,b\nb,\n", "e.txt:3: a label is missing"},
      {"source,target\na,b\nb,NA\n", "e.txt:3: 'NA' marks a missing label"},
      {"a,Bern\nbern.,a\n", "e.txt:2: 'bern.' and 'Bern' may be one unit or two"},
      {"a,K\u00F6ln\nKo\u0308ln,a\n", "e.txt:2: 'Ko\u0308ln' and 'K\u00F6ln' may be one unit or two"},
      {"Cell A,Cell B\na,b\nb,c\n", "e.txt:1: 'Cell A,Cell B' may be a header or an edge"},
      {"a,b,x\nb,c,1\nc,a,1\n", "e.txt:1: 'a,b,x' names a unit, but is no sound row"},
      {"a\nb,c\nc,a\n", "e.txt:1: 'a' names a unit, but is no sound row"},
      {"source,target,length\n0,1,2\n", "e.txt:1: there are further columns, and none is named weight"},
      {"source,target,weight\n0,1,0,5\n", "e.txt:2: '0,1,0,5' has a stray value in field 4"},
      {"0 1 {'weight': nan}\n", "e.txt:1: expected a finite number as the weight, found 'nan'"},
      {"0 1 1 0\n1 0 0 1\n", "e.txt:1: expected the columns source, target and perhaps weight"},
      {"source,target\n", "e.txt: the table has no rows"},
  };
  for (const auto& [file, fault] : faults) EXPECT_THAT(graph_text(file), testing::StartsWith(fault)) << file;
}

TEST(EdgeList, ItsStiffnessIsTheLargestEigenvalueOfAStarARingAndACompleteGraph) {
  EXPECT_EQ(listed("0 1 2\n0 2 2\n0 3 2\n").stiffness, 8);
  EXPECT_EQ(listed("0 1\n1 2\n2 3\n3 4\n4 5\n5 0\n").stiffness, 4);
  EXPECT_EQ(listed("0 1\n0 2\n1 2\n2 1\n").stiffness, 3);
  EXPECT_EQ(listed("0 1\n0 2\n1 2\n2 1\n").edges, 3);
}

TEST(EdgeList, AWeightedCompleteGraphRunsAsTheGlobalNetwork) {
  const auto spread = [](const std::string& network) {
    return outcome_of(listed_study(network, "0 1 2\n0 2 2\n0 3 2\n1 2 2\n1 3 2\n2 3 2\n"))["spread"].value;
  };
  const double global = spread("type: global, N: 4, w: 3");
  EXPECT_NEAR(spread("type: edges, path: e.txt, w: 1.5, normalize: N"), global, 1e-10 * global);
}

std::string graph_warnings(const std::string& file, const std::string& keys = "w: 1") {
  std::string text;
  for (const auto& [key, message] : listed(file, keys).warnings)
    text.append(key).append(": ").append(message).append("\n");
  return text;
}

TEST(EdgeList, ReadsWhatROrPandasOrSciPyWrites) {
  const std::string ring = "4: 0-1*2 0-3*3 1-2*1 2-3*1";
  for (const char* file :
       {"\"V1\" \"V2\" \"V3\"\n\"1\" 1 2 2\n\"2\" 2 3 1\n\"3\" 3 4 1\n\"4\" 4 1 3\n",
        "\"to\"\t\"weight\"\t\"from\"\n\"7\"\t1\t2\t2\n\"3\"\t2\t1\t3\n\"9\"\t3\t1\t4\n\"x\"\t4\t3\t1\n",
        "from to weight\n1 a b 2\n2 b c 1\n3 c d 1\n4 d a 3\n",
        "\"1\" 1 2 2\n\"2\" 2 3 1\n\"3\" 3 4 1\n\"4\" 4 1 3\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,2,2\n\"2\",2,3,1\n\"3\",3,4,1\n\"4\",4,1,3\n",
        ",0,1,2\n0,0,1,2.0\n1,1,2,1.0\n2,2,3,1.0\n3,3,0,3.0\n",
        "0,1,2\na,b,2\nb,c,1\nc,d,1\nd,a,3\n",
        "0 1 {'Weight': 2}\n1 2 {}\n2 3 {'colour': 'red', 'WEIGHT': 1}\n3 0 {'Weight': 7, 'weight': 3}\n",
        "% sym posweighted\n% 4 4 4\n1 2 2\n2 3 1\n%a note\n3 4 1\n1 4 3\n",
        "%%MatrixMarket matrix coordinate real symmetric\n%\n4 4 4\n2 1 2\n3 2 1\n4 3 1\n4 1 3\n",
        ("%%MatrixMarket matrix coordinate integer general\n4 4 8\n"
         "2 1 2\n3 2 1\n4 3 1\n4 1 3\n1 2 2\n2 3 1\n3 4 1\n1 4 3\n"),
        "%%MatrixMarket matrix array real symmetric\n4 4\n0\n2\n0\n3\n0\n1\n0\n0\n1\n0\n",
        "%%MatrixMarket matrix array real general\n4 4\n0\n2\n0\n3\n2\n0\n1\n0\n0\n1\n0\n1\n3\n0\n1\n0\n",
        "0 2 0 3\n2 0 1 0\n0 1 0 1\n3 0 1 0\n",
        ",a,b,c,d\na,0,2,0,3\nb,2,0,1,0\nc,0,1,0,1\nd,3,0,1,0\n",
        "cell;a;b;c;d\na;0;2;0;3\nb;2;0;1;0\nc;0;1;0;1\nd;3;0;1;0\n",
        ",1,2,3,4\n1,0,2,0,3\n2,2,0,1,0\n3,0,1,0,1\n4,3,0,1,0\n",
        ",0,1,2,3\n0,0,2,0,3\n1,2,0,1,0\n2,0,1,0,1\n3,3,0,1,0\n",
        "0,1,2,3\n0,2,0,3\n2,0,1,0\n0,1,0,1\n3,0,1,0\n",
        "\"V1\" \"V2\" \"V3\" \"V4\"\n\"1\" 0 2 0 3\n\"2\" 2 0 1 0\n\"3\" 0 1 0 1\n\"4\" 3 0 1 0\n",
        "My ring\n1 2 2\n2 3 1\n3 4 1\n4 1 3\n"}) {
    ASSERT_EQ(graph_text(file), ring) << file;
    EXPECT_EQ(graph_warnings(file), "") << file;
  }
  EXPECT_EQ(graph_text("%%MatrixMarket matrix coordinate pattern symmetric\n5 5 1\n3 2\n"), "5: 1-2*1");
}

TEST(EdgeList, KeepsItsReadingOfAFileThatCouldBeEitherAndNamesTheKey) {
  const std::string triangle = "0 1 1\n1 0 1\n1 1 0\n";
  EXPECT_EQ(graph_text(triangle), "2: 0-1*1");
  EXPECT_THAT(graph_warnings(triangle), testing::StartsWith("network.format:"));
  EXPECT_EQ(graph_text(triangle, "format: matrix"), "3: 0-1*1 0-2*1 1-2*1");
  EXPECT_EQ(graph_warnings(triangle, "format: list") + graph_warnings(triangle, "format: matrix"), "");
  EXPECT_THAT(graph_text("0 .5 1\n.5 0 1\n1 1 0\n"), testing::HasSubstr("format: matrix"));

  for (const char* file :
       {"0,1,2\n1,2,0.5\n2,3,0.5\n3,1,0.5\n", "0,1,2\n0,2,0.5\n2,1,1.0\n0,3,2.0\n", "0,1\n1,2\n2,3\n3,1\n"}) {
    EXPECT_THAT(graph_warnings(file), testing::StartsWith("network.header:")) << file;
    EXPECT_EQ(listed(file, "header: true").edges + 1, listed(file).edges);
    EXPECT_EQ(graph_text(file, "header: false"), graph_text(file));
    EXPECT_EQ(graph_warnings(file, "header: true") + graph_warnings(file, "header: false"), "");
  }
  EXPECT_THAT(graph_text("0,1,2\n0,1,0.5\n1,2,0.5\n2,3,0.5\n"), testing::HasSubstr("header: true"));
  for (const char* plain : {"0,1\n1,2\n2,3\n", "0,1\n1,2\n2,0\n", "0 1 2\n1 2 1\n2 0 3\n", "0 1\n1 2\n1 3\n"})
    EXPECT_EQ(graph_warnings(plain), "") << plain;
}

TEST(EdgeList, WarnsOfSourcesThatMayBeAnIndex) {
  for (const char* file : {"i j\n1 1 2\n2 2 3\n3 3 4\n4 1 4\n", "u,v\n0,0,1\n1,0,3\n2,1,2\n3,2,3\n"}) {
    EXPECT_THAT(graph_warnings(file), testing::HasSubstr("the first column counts the rows")) << file;
    EXPECT_EQ(graph_text(file, "header: true"), "4: 0-1*1 0-3*1 1-2*1 2-3*1");
    EXPECT_EQ(graph_warnings(file, "header: true") + graph_warnings(file, "format: list"), "");
  }
  EXPECT_THAT(graph_warnings("0 1 0\n0 0 1\n1 0 0\n"), testing::HasSubstr("no edge couples"));
}

TEST(EdgeList, RefusesAMatrixWhoseRowsAreInAnotherOrder) {
  EXPECT_THAT(graph_text(",a,b,c,d\nb,1,0,1,0\na,0,1,0,1\nd,1,0,1,0\nc,0,1,0,1\n"),
              testing::HasSubstr("another order"));
}

TEST(EdgeList, SaysWhereADirectionOrAWeightIsLost) {
  EXPECT_THAT(graph_warnings("pre,post\na,b\nb,a\nb,c\n"), testing::HasSubstr("e.txt:4: pre and post"));
  EXPECT_THAT(graph_warnings("pre_id,post_id\n1,2\n2,3\n"), testing::HasSubstr("pre and post"));
  EXPECT_EQ(graph_warnings("pre,post\na,b\nb,a\n"), "");
  EXPECT_THAT(graph_warnings("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n"),
              testing::HasSubstr("not symmetric"));
  EXPECT_THAT(graph_text("0 1 0 0\n0 0 1 0\n0 0 0 1\n1 0 0 0\n"),
              testing::HasSubstr("e.txt:1: the matrix is not symmetric"));
  EXPECT_THAT(graph_warnings("0 1 {'strength': 2}\n"), testing::HasSubstr("'strength'"));
  EXPECT_THAT(graph_text("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n"),
              testing::HasSubstr("ask for 2 entries"));
}

TEST(EdgeList, RefusesOtherFormatsByName) {
  for (const auto& [file, name] : std::vector<std::pair<std::string, std::string>>{
           {"% made by hand\n*Vertices 2\n1 \"a\"\n2 \"b\"\n*Edges\n1 2\n", "Pajek"},
           {"Creator \"igraph\"\ngraph\n[\n  node\n  [\n", "GML"},
           {"graph [\n  node [\n    id 0\n", "GML"},
           {"<?xml version='1.0'?>\n<graphml>\n", "GraphML"}}) {
    EXPECT_THAT(graph_text(file), testing::HasSubstr("this is a " + name + " file; convert it"));
  }
}

}  // namespace
}  // namespace stochres
