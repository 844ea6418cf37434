// The words for each enum of a trade. The first for a value is the usual one, and any others follow it.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include <wicker/trade.hpp>

namespace wicker::tools {

template <class Choice>
struct Spelling {
  std::string_view word;
  Choice choice;
};

constexpr auto spellings_of(Payoff /*kind*/) {
  using enum Payoff;
  return std::to_array<Spelling<Payoff>>({{"basket", basket},
                                          {"spread", basket},
                                          {"arithmetic", basket},
                                          {"geometric", geometric},
                                          {"max", max},
                                          {"maximum", max},
                                          {"bestof", max},
                                          {"min", min},
                                          {"minimum", min},
                                          {"worstof", min},
                                          {"ranked", ranked}});
}

constexpr auto spellings_of(OptionType /*kind*/) {
  using enum OptionType;
  return std::to_array<Spelling<OptionType>>(
      {{"call", call}, {"c", call}, {"put", put}, {"p", put}, {"note", note}});
}

constexpr auto spellings_of(Exercise /*kind*/) {
  using enum Exercise;
  return std::to_array<Spelling<Exercise>>(
      {{"european", european}, {"american", american}, {"bermudan", bermudan}, {"bermuda", bermudan}});
}

constexpr auto spellings_of(Knock /*kind*/) {
  using enum Knock;
  return std::to_array<Spelling<Knock>>({{"out", out}, {"knockout", out}, {"in", in}, {"knockin", in}});
}

constexpr auto spellings_of(Monitoring::Rule /*kind*/) {
  using enum Monitoring::Rule;
  return std::to_array<Spelling<Monitoring::Rule>>(
      {{"continuous", continuous}, {"daily", daily}, {"maturity", maturity}, {"atmaturity", maturity}});
}

template <class Choice>
[[nodiscard]] std::vector<std::string_view> usual_words() {
  constexpr auto spellings = spellings_of(Choice{});
  std::vector<std::string_view> words;
  for (std::size_t k = 0; k < spellings.size(); ++k) {
    if (k == 0 || spellings[k].choice != spellings[k - 1].choice) words.push_back(spellings[k].word);
  }
  return words;
}

}  // namespace wicker::tools
