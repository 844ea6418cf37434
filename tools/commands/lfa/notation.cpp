#include "tools/commands/lfa/notation.hpp"

#include <cmath>
#include <string>

#include <fmt/format.h>

#include "multigrid/fourier/process/stencil.hpp"
#include "tools/input/text/number.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools::lfa {
namespace {

/// A number, or a fraction such as -1/12.
double read_weight(const std::string& field, std::string_view text) {
  const auto read = [&](std::string_view part) {
    return read_number(part, DecimalMark::point, Field(field));
  };
  const std::size_t slash = text.find('/');
  return slash == std::string_view::npos ? read(text)
                                         : read(text.substr(0, slash)) / read(text.substr(slash + 1));
}

std::vector<std::string_view> entries_of(std::string_view row) {
  return split(row, contains(row, ',') ? ',' : ' ');
}

/// The pieces between separators, of which one may end the text.
std::vector<std::string_view> pieces_of(std::string_view text, char separator) {
  std::vector<std::string_view> pieces = split(text, separator);
  if (pieces.size() > 1 && pieces.back().empty()) pieces.pop_back();
  return pieces;
}

fourier::Stencil read_points(const std::string& field, std::string_view text) {
  fourier::Stencil stencil;
  for (const std::string_view point : pieces_of(text, ';')) {
    const std::vector<std::string_view> sides = split(point, '=');
    if (sides.size() != 2) throw InputError(field, in_quotes(point) + " is not of the form 1,0=-1");
    stencil.push_back({{}, read_weight(field, sides[1])});
    for (const std::string_view entry : entries_of(sides[0])) {
      const double step = read_number(entry, DecimalMark::point, Field(field));
      if (step != std::round(step) || std::abs(step) > 1000) {
        throw InputError(field,
                         "an offset must be a whole number from -1000 to 1000, not " + in_quotes(entry));
      }
      stencil.back().offset.push_back(static_cast<int>(step));
    }
  }
  return stencil;
}

fourier::Stencil read_picture(const std::string& field, std::string_view text) {
  const std::vector<std::string_view> planes = pieces_of(text, '|');
  const std::vector<std::string_view> first_rows = pieces_of(planes.at(0), ';');
  const auto depth = static_cast<int>(planes.size());
  const auto height = static_cast<int>(first_rows.size());
  const auto width = static_cast<int>(entries_of(first_rows.at(0)).size());
  if (depth % 2 == 0 || height % 2 == 0 || width % 2 == 0) {
    throw InputError(field, "needs an odd number of columns, of rows and of planes, so that it has a centre");
  }
  const std::size_t dimension = depth > 1 ? 3 : height > 1 ? 2 : 1;

  fourier::Stencil stencil;
  for (int z = -depth / 2; const std::string_view plane : planes) {
    const std::vector<std::string_view> rows = pieces_of(plane, ';');
    if (std::ssize(rows) != height) throw InputError(field, "its planes differ in their number of rows");
    for (int y = height / 2; const std::string_view row : rows) {
      const std::vector<std::string_view> entries = entries_of(row);
      if (std::ssize(entries) != width) throw InputError(field, "its rows differ in length");
      for (int x = -width / 2; const std::string_view entry : entries) {
        std::vector<int> offset{x++, y, z};
        offset.resize(dimension);
        if (const double weight = read_weight(field, entry); weight != 0) stencil.push_back({offset, weight});
      }
      --y;
    }
    ++z;
  }
  return stencil;
}

}  // namespace

Operator parse_operator(const std::string& field, std::string_view text,
                        const std::vector<double>& coefficients) {
  const std::string name = keyword(text);
  if (name == "laplace" || name == "laplace4" || name == "biharmonic") {
    fourier::Stencil stencil = fourier::laplacian(coefficients, name == "laplace4" ? 4 : 2);
    if (name == "biharmonic") stencil = fourier::compose(stencil, stencil);
    return {stencil, fourier::scaled(stencil, name == "biharmonic" ? 1.0 / 16 : 1.0 / 4)};
  }
  if (name.empty() || is_letter(name.front())) {
    throw InputError(
        field, in_quotes(text) + " is not laplace, laplace4, biharmonic or a stencil such as \"-1,2,-1\"");
  }
  const fourier::Stencil stencil = contains(text, '=') ? read_points(field, text) : read_picture(field, text);
  fourier::checked_dimension(stencil);
  return {stencil};
}

fourier::Relaxation parse_relaxation(std::string_view text, double omega) {
  std::string name = keyword(text);
  const bool jacobi = name.ends_with("jacobi");
  if (jacobi) name.resize(name.size() - std::string_view("jacobi").size());

  if (jacobi ? name.empty() : name == "lexicographic" || name == "lex") return {1, jacobi, omega};
  if (name == "redblack" || name == "rb") return {2, jacobi, omega};
  const std::size_t digits = name.find_first_not_of("0123456789");
  if ((digits == 1 || digits == 2) && (name.substr(digits) == "colour" || name.substr(digits) == "color")) {
    return {std::stoi(name), jacobi, omega};
  }
  throw InputError("relaxation", in_quotes(text) +
                                     " is not jacobi, lexicographic, red-black, red-black-jacobi, "
                                     "N-colour or N-colour-jacobi");
}

}  // namespace wicker::tools::lfa
