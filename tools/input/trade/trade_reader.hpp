#pragma once

#include <functional>
#include <map>
#include <string>

#include <wicker/trade.hpp>

#include "tools/input/text/number.hpp"
#include "tools/input/text/text_stream.hpp"
#include "tools/input/trade/correlation_table.hpp"
#include "tools/input/value.hpp"

namespace wicker::tools {

/// Gives meaning to the fields of a trade: synonyms, any letter case, numbers and dates as text, lists in one
/// string, and correlations that are labelled or in a file. It checks forms only; wicker::price checks
/// values.
///
/// A labelled correlation is {"names": [...], "matrix": [[...]]}, or {"A": {"A": 1, "B": 0.3}, "B": ...}.
class TradeReader {
 public:
  using Opener = std::function<TextStream(const std::string& path)>;
  /// A correlation file is looked for relative to `folder`, or for one in `overrides`, to the working folder.
  /// The `overrides` replace the same fields of every trade.
  explicit TradeReader(std::string folder = "", Value::Object overrides = {}, Opener open = TextStream::open);

  /// Throws InputError. `presumed` is the decimal mark to use where the trade's own numbers show none.
  [[nodiscard]] Trade read(const Value& fields, DecimalMark presumed = DecimalMark::likely_point);

  /// The id of a trade, even of one that cannot be read. Empty when there is none.
  [[nodiscard]] std::string id_of(const Value& fields) const;

 private:
  const CorrelationTable& correlation_file(const std::string& path, bool from_override);

  std::string folder_;
  Value::Object overrides_;
  Opener open_;
  std::map<std::string, CorrelationTable> files_;  ///< The last few, since a book names the same ones often.
};

}  // namespace wicker::tools
