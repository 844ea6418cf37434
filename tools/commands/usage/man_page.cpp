#include <fmt/format.h>

#include "tools/commands/usage/outline.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

/// Text that roff prints as it is. The leading \& keeps a line from being read as a request.
std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    switch (c) {
      case '\\':
        escaped += "\\e";
        break;
      case '-':
        escaped += "\\-";
        break;
      case '\'':
        escaped += "\\(aq";
        break;
      case '"':
        escaped += "\\(dq";
        break;
      case '\n':
        escaped += "\n\\&";
        break;
      default:
        escaped += c;
    }
  }
  return escaped;
}

std::string man_usage(const OutlineEntry& entry) {
  std::string usage = fmt::format("\\fB{}\\fR", roff(entry.path));
  if (!entry.command->subcommands.empty()) usage += " \\fICOMMAND\\fR";
  if (!entry.arguments.empty()) usage += " [\\fIOPTIONS\\fR]";
  for (const Argument* argument : entry.arguments) {
    if (argument->kind == Argument::Kind::positional)
      usage += fmt::format(" [\\fI{}\\fR]", roff(argument->names));
  }
  return usage + "\n.br\n";
}

std::string man_argument(const Argument& argument) {
  std::string names;
  for (const std::string_view name : split(argument.names, ','))
    names += fmt::format("{}\\fB{}\\fR", names.empty() ? "" : ", ", roff(name));
  return fmt::format(".TP\n{} \\fI{}\\fR\n{}\n", names, roff(argument.value_name), roff(argument.help));
}

std::string man_section(const OutlineEntry& entry) {
  std::string text;
  std::string_view group;
  for (const Argument* argument : entry.arguments) {
    if (argument->group != group) text += fmt::format(".SS \"{}\"\n", roff(argument->group));
    group = argument->group;
    text += man_argument(*argument);
  }
  const std::string& examples = entry.command->examples;
  return examples.empty() ? text : text + fmt::format(".PP\n.EX\n{}\n.EE\n", roff(examples));
}

}  // namespace

std::string man_page(const std::vector<OutlineEntry>& outline) {
  const OutlineEntry& program = outline.front();
  std::string page =
      fmt::format(".TH WICKER 1 \"\" \"wicker {}\"\n.ad l\n.SH NAME\n{} \\- {}\n.SH SYNOPSIS\n",
                  WICKER_VERSION, program.path, roff(program.command->summary));
  for (const OutlineEntry& entry : outline) {
    if (entry.command->run) page += man_usage(entry);
  }
  page +=
      ".SH DESCRIPTION\nEvery command takes \\fB\\-\\-help\\fR, and the program takes "
      "\\fB\\-\\-version\\fR.\n";
  for (const OutlineEntry& entry : outline) {
    if (&entry != &program)
      page += fmt::format(".SH \"{}\"\n{}\n", roff(entry.path), roff(entry.command->summary));
    page += man_section(entry);
  }
  return page + ".SH \"SEE ALSO\"\nThe manual, in \\fIshare/doc/wicker\\fR of the installed tree.\n";
}

}  // namespace wicker::tools
