// The events of a date on a grid. Each acts on the values when time runs backwards, and its transpose acts on
// the masses when time runs forwards. The stage must already look at the date.
#pragma once

#include "pde/events/stage.hpp"

namespace wicker::pde {

/// What an event's transpose needs of the values that it met.
using EventRecord = std::vector<Snapshot>;

/// `squared_width` is that of the smoothing of kinks, and may be 0. `record` may be null.
void apply(const Split& split, Stage& stage, double squared_width, Fields& values, EventRecord* record);
void apply(const Choice& choice, Stage& stage, double squared_width, Fields& values, EventRecord* record);

void transpose(const Split& split, Stage& stage, double squared_width, const EventRecord& record,
               Fields& masses, Findings& findings);
void transpose(const Choice& choice, Stage& stage, double squared_width, const EventRecord& record,
               Fields& masses, Findings& findings);

/// Whether any field jumps at a level, where others only bend.
[[nodiscard]] bool has_jump(const Date& date);

}  // namespace wicker::pde
