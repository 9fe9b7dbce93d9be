// Reads the tiers of an ELAN file.
#include <map>
#include <unordered_map>

#include "engine/core/base/lists.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/interlinear/elan.hpp"

namespace cotag {
namespace {

// Links each annotation to the one that it belongs to: by reference, or by time.
class ElanLinker {
 public:
  ElanLinker(const Input& input, const Xml& xml) : input_(input) {
    for (const pugi::xml_node slot : xml.root().child("TIME_ORDER").children("TIME_SLOT")) {
      if (slot.attribute("TIME_VALUE"))
        times_[slot.attribute("TIME_SLOT_ID").value()] = slot.attribute("TIME_VALUE").as_llong();
    }
  }

  void add(ElanTier& tier, const std::vector<pugi::xml_node>& nodes) {
    int64_t time = 0;
    for (size_t index = 0; index < nodes.size(); ++index) {
      ElanAnnotation& annotation = tier.annotations[index];
      const std::string_view slot = nodes[index].attribute("TIME_SLOT_REF1").value();
      if (const auto known = times_.find(slot); known != times_.end()) time = known->second;
      annotation.time = time;
      if (const auto end = times_.find(nodes[index].attribute("TIME_SLOT_REF2").value()); end != times_.end())
        annotation.end_time = end->second;
      by_id_[annotation.id] = &annotation;
      if (slot.empty()) continue;
      by_slot_[{&tier, slot}] = &annotation;
      by_time_.emplace(std::pair(&tier, time), &annotation);
    }
    nodes_[&tier] = nodes;
  }

  // A tier's parent must have been linked before it.
  void link(ElanTier& tier) {
    const std::vector<pugi::xml_node>& nodes = nodes_[&tier];
    ElanAnnotation* parent = nullptr;
    size_t rank = 0;
    for (const size_t index : in_order(tier, nodes)) {
      ElanAnnotation& annotation = tier.annotations[index];
      annotation.rank = rank++;
      if (const pugi::xml_attribute reference = nodes[index].attribute("ANNOTATION_REF")) {
        const auto found = by_id_.find(reference.value());
        parent = found != by_id_.end() && found->second->tier == tier.parent ? found->second : nullptr;
        if (parent != nullptr)
          std::tie(annotation.time, annotation.end_time) = std::pair(parent->time, parent->end_time);
      } else {
        parent = parent_in_time(tier, annotation, nodes[index].attribute("TIME_SLOT_REF1").value(), parent);
      }
      if (parent != nullptr) {
        parent->children.push_back(&annotation);
      } else if (!annotation.value.empty()) {
        input_.flaw(annotation.line,
                    "this annotation belongs to none of its parent tier. Open the file in ELAN and save it.");
      }
    }
  }

 private:
  // Annotations are in the order of their times, and each follows the one that it names as its previous.
  static std::vector<size_t> in_order(const ElanTier& tier, const std::vector<pugi::xml_node>& nodes) {
    std::unordered_map<std::string_view, size_t> followers;
    std::vector<size_t> firsts;
    for (size_t index = 0; index < nodes.size(); ++index) {
      const std::string_view previous = nodes[index].attribute("PREVIOUS_ANNOTATION").value();
      if (previous.empty() || !followers.emplace(previous, index).second) firsts.push_back(index);
    }
    std::ranges::stable_sort(firsts, {}, [&](size_t index) { return tier.annotations[index].time; });
    // Those of a broken chain come last.
    for (size_t index = 0; index < nodes.size(); ++index) firsts.push_back(index);
    std::vector<size_t> order;
    std::vector<bool> taken(nodes.size());
    for (size_t index : firsts) {
      while (!taken[index]) {
        taken[index] = true;
        order.push_back(index);
        if (const auto next = followers.find(tier.annotations[index].id); next != followers.end())
          index = next->second;
      }
    }
    return order;
  }

  ElanAnnotation* parent_in_time(const ElanTier& tier, const ElanAnnotation& child, std::string_view slot,
                                 ElanAnnotation* last) const {
    if (const auto same = by_slot_.find({tier.parent, slot}); same != by_slot_.end()) return same->second;
    if (!times_.contains(slot)) return last;
    const auto after = by_time_.upper_bound({tier.parent, child.time});
    return after != by_time_.begin() && std::prev(after)->first.first == tier.parent ? std::prev(after)->second
                                                                                     : nullptr;
  }

  const Input& input_;
  std::unordered_map<std::string_view, int64_t> times_;
  std::unordered_map<std::string_view, ElanAnnotation*> by_id_;
  std::map<std::pair<const ElanTier*, std::string_view>, ElanAnnotation*> by_slot_;
  std::map<std::pair<const ElanTier*, int64_t>, ElanAnnotation*> by_time_;
  std::map<const ElanTier*, std::vector<pugi::xml_node>> nodes_;
};

}  // namespace

std::vector<pugi::xml_node> tiers_to_replace(const Input& input, const Xml& xml) {
  // The text may have been corrected since its words were found.
  const bool replaces =
      input.gives_back || (input.expects_text() && !has(input.options.tiers, own_tier_prefix));
  std::map<std::string_view, pugi::xml_node> own;
  std::vector<std::string_view> needed;
  for (const pugi::xml_node node : xml.root().children("TIER")) {
    const std::string_view id = node.attribute("TIER_ID").value();
    replaces&& id.starts_with(own_tier_prefix) ? void(own.emplace(id, node))
                                               : needed.push_back(node.attribute("PARENT_REF").value());
  }
  while (!needed.empty()) {
    const auto kept = own.extract(needed.back());
    needed.pop_back();
    if (kept) needed.emplace_back(kept.mapped().attribute("PARENT_REF").value());
  }
  std::vector<pugi::xml_node> nodes;
  nodes.reserve(own.size());
  for (const auto& each : own) nodes.push_back(each.second);
  std::ranges::sort(nodes, {}, Xml::offset);
  return nodes;
}

std::deque<ElanTier> read_elan_tiers(const Input& input, const Xml& xml) {
  constexpr size_t most_tiers = 2000;
  std::deque<ElanTier> tiers;
  std::multimap<std::string, ElanTier*> by_parent;
  ElanLinker linker(input, xml);
  const std::vector<pugi::xml_node> replaced = tiers_to_replace(input, xml);
  for (const pugi::xml_node node : xml.root().children("TIER")) {
    if (contains(replaced, node)) continue;
    ElanTier& tier = tiers.emplace_back();
    tier.id = node.attribute("TIER_ID").value();
    tier.type = node.attribute("LINGUISTIC_TYPE_REF").value();
    tier.participant = xml.value(node, "PARTICIPANT");
    if (tiers.size() > most_tiers || find_invalid_utf8(tier.id + ' ' + tier.type) != npos)
      input.refuse(xml.line(node), "this tier has a damaged name, or comes after {} others. Take it out.",
                   most_tiers);
    tier.role = role_of_tier(tier.id) != TierRole::unknown ? role_of_tier(tier.id) : role_of_tier(tier.type);
    const std::string_view constraint =
        xml.root()
            .find_child_by_attribute("LINGUISTIC_TYPE", "LINGUISTIC_TYPE_ID", tier.type.c_str())
            .attribute("CONSTRAINTS")
            .value();
    std::vector<pugi::xml_node> nodes;
    for (const pugi::xml_node wrapper : node.children("ANNOTATION")) {
      const pugi::xml_node inner = wrapper.first_child();
      if (inner.type() != pugi::node_element) continue;
      nodes.push_back(inner);
      tier.annotations.push_back({&tier, inner.attribute("ANNOTATION_ID").value(),
                                  xml.value(inner.child("ANNOTATION_VALUE")), xml.line(inner)});
      // SayMore's mark for a stretch that has no speech.
      if (tier.annotations.back().value == "%ignore%") tier.annotations.back().value.clear();
      tier.subdivides =
          tier.subdivides || inner.attribute("PREVIOUS_ANNOTATION") || inner.attribute("TIME_SLOT_REF1");
    }
    tier.subdivides = node.attribute("PARENT_REF") && (tier.subdivides || constraint.ends_with("Subdivision"));
    linker.add(tier, nodes);
    by_parent.emplace(node.attribute("PARENT_REF").value(), &tier);
  }
  // From the roots down, so that tiers in a circle get no parent.
  std::vector<ElanTier*> reached{nullptr};
  for (size_t next = 0; next < reached.size(); ++next) {
    const auto [first, end] = by_parent.equal_range(next == 0 ? "" : reached[next]->id);
    for (auto child = first; child != end; ++child) {
      child->second->parent = reached[next];
      if (next > 0) linker.link(*child->second);
      reached.push_back(child->second);
    }
    by_parent.erase(first, end);
  }
  return tiers;
}

}  // namespace cotag
