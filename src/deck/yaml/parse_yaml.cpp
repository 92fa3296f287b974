// The tree is built from yaml-cpp's events, because its own nodes hide duplicate keys and cycles.
#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "core/limits.hpp"
#include "core/text.hpp"
#include "deck/yaml/pitfalls.hpp"
#include "deck/yaml/yaml.hpp"
#include "tables/text_file.hpp"

namespace stochres {
namespace {

constexpr std::string_view endless_quote = "a quote opens here and is not closed";

std::string too_deep() { return fmt::format("nested deeper than the limit of {} levels", limits::deck_depth); }

Place line_after(const Place& start, int lines) { return {start.origin, start.line > 0 ? start.line + lines : 0}; }

class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(std::string_view text, Place start, Problems& problems)
      : text_(text),
        start_(std::move(start)),
        problems_(&problems),
        root_(DeckNode::of(DeckNode::Kind::empty, start_)) {}

  DeckNode take_root() { return std::move(root_); }

  void OnDocumentStart(const YAML::Mark& mark) override {
    if (++documents_ == 1) return;
    refuse(mark, text_.substr(std::min(offset(mark), text_.size())).starts_with("---")
                     ? "a second document starts here; a deck is one document"
                     : "this does not continue what comes before it; check the indentation and the brackets");
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    attach({DeckNode::of(DeckNode::Kind::empty, place(mark)), count(mark, 1)}, mark, anchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    check_tag(mark, tag);
    if (opens_endless_quote(text_, offset(mark))) refuse(mark, endless_quote);
    if (value.find('\0') != std::string::npos) refuse(mark, "text cannot hold a zero byte");
    // The escapes of a quoted text can bring back what decoding the file took out.
    DeckNode node = DeckNode::scalar(tag == "?" ? value : decode_text(value, *start_.origin), place(mark));
    attach({std::move(node), count(mark, 1 + value.size() / bytes_per_node)}, mark, anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchored_.find(anchor);
    if (found == anchored_.end()) refuse(mark, "this alias lies inside its own anchor, so it contains itself");
    Subtree copy = found->second;
    count(mark, copy.size);
    if (open_.size() + copy.height > limits::deck_depth) refuse(mark, too_deep());
    if (top_entries_.contains(anchor)) open_.front().tree.node.edit()[top_entries_[anchor]].lends_anchor = true;
    copy.node.place = place(mark);
    attach(std::move(copy), mark, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(DeckNode::Kind::list, mark, tag, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(DeckNode::Kind::map, mark, tag, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  /// A long text counts as several nodes, so that aliases of it are bounded too.
  static constexpr std::size_t bytes_per_node = 64;

  struct Subtree {
    DeckNode node;
    std::size_t size = 0;  ///< with aliases expanded
    std::size_t height = 0;
  };
  struct Collection {
    Subtree tree;
    YAML::Mark mark;
    YAML::anchor_t anchor;
    std::optional<DeckNode> key;  ///< that waits for its value
    std::vector<bool> is_tight;
  };

  static std::size_t offset(const YAML::Mark& mark) { return static_cast<std::size_t>(mark.pos); }
  [[nodiscard]] Place place(const YAML::Mark& mark) const { return line_after(start_, mark.line); }

  [[nodiscard]] std::string path() const {
    std::string dotted;
    for (const Collection& parent : open_) dotted = dotted_key(dotted, parent.key ? excerpt(parent.key->text) : "");
    return dotted;
  }

  [[noreturn]] void refuse(const YAML::Mark& mark, std::string_view cause) const {
    problems_->give_up(place(mark), path(), cause);
  }

  void check_tag(const YAML::Mark& mark, const std::string& tag) const {
    if (tag.size() > 1 && !tag.starts_with("tag:yaml.org,")) refuse(mark, "unknown tag " + excerpt(tag));
  }

  std::size_t count(const YAML::Mark& mark, std::size_t nodes) {
    nodes_ += nodes;
    if (nodes_ <= limits::deck_nodes) return nodes;
    refuse(mark, fmt::format("more than the limit of {} keys and values, with aliases expanded", limits::deck_nodes));
  }

  void open(DeckNode::Kind kind, const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor) {
    check_tag(mark, tag);
    if (open_.size() == limits::deck_depth) refuse(mark, too_deep());
    open_.push_back({{DeckNode::of(kind, place(mark)), count(mark, 1), 1}, mark, anchor, {}, {}});
  }

  void close() {
    Collection done = std::move(open_.back());
    open_.pop_back();
    mend_decimal_commas(done.tree.node, done.is_tight, path(), *problems_);
    if (done.tree.node.is(DeckNode::Kind::map)) settle_keys(done.tree.node, path(), *problems_);
    attach(std::move(done.tree), done.mark, done.anchor);
  }

  void attach(Subtree child, const YAML::Mark& mark, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchored_[anchor] = child;
    if (open_.empty()) {
      root_ = std::move(child.node);
      return;
    }
    Collection& parent = open_.back();
    parent.tree.size += child.size;
    parent.tree.height = std::max(parent.tree.height, child.height + 1);
    if (parent.key) {
      child.node.key = std::move(parent.key->text);
      child.node.place = parent.key->place;
      parent.key.reset();
      if (anchor != YAML::NullAnchor && open_.size() == 1) top_entries_[anchor] = parent.tree.node.items().size();
    } else {
      parent.is_tight.push_back(follows_tight_comma(text_, offset(mark)));
      if (parent.tree.node.is(DeckNode::Kind::map)) {
        if (child.node.text.empty()) refuse(mark, "expected the name of a key");
        parent.key = std::move(child.node);
        return;
      }
    }
    parent.tree.node.add(std::move(child.node));
  }

  std::string_view text_;
  Place start_;
  Problems* problems_;
  DeckNode root_;
  std::vector<Collection> open_;
  std::map<YAML::anchor_t, Subtree> anchored_;
  std::map<YAML::anchor_t, std::size_t> top_entries_;
  std::size_t nodes_ = 0;
  int documents_ = 0;
};

std::string plain_cause(const std::string& message) {
  if (message == YAML::ErrorMsg::END_OF_MAP_FLOW) return "a '}' or a comma is missing here or above";
  if (message == YAML::ErrorMsg::END_OF_SEQ_FLOW) return "a ']' or a comma is missing here or above";
  if (message == YAML::ErrorMsg::FLOW_END) return "this bracket does not match the last one that was opened";
  if (message == YAML::ErrorMsg::END_OF_MAP || message == YAML::ErrorMsg::END_OF_SEQ) {
    return "this does not line up with the lines above; check the indentation";
  }
  if (message == YAML::ErrorMsg::MAP_VALUE) {
    return "a colon cannot stand here; check the indentation and the line above, and quote text that holds a colon";
  }
  if (message == YAML::ErrorMsg::UNKNOWN_TOKEN) {
    return "nothing can begin with ` or @; quote such a text, and delete the fences of pasted Markdown";
  }
  return "not valid YAML: " + excerpt(message);
}

}  // namespace

DeckNode parse_yaml(std::string text, const Place& start, Problems& problems) {
  text += '\n';
  const std::vector<TextFault> faults = check_characters(text);
  for (const TextFault& fault : faults) problems.add(line_after(start, fault.line), "", fault.cause);
  if (!faults.empty()) problems.throw_if_any();

  TreeBuilder builder(text, start, problems);
  try {
    std::istringstream stream(text);
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    const std::optional<int> quote = line_of_endless_quote(text);
    if (quote && *quote <= error.mark.line) problems.give_up(line_after(start, *quote), "", endless_quote);
    problems.give_up(line_after(start, error.mark.line), "", plain_cause(error.msg));
  }
  return builder.take_root();
}

}  // namespace stochres
