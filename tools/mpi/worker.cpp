#include "tools/mpi/worker.hpp"

#include "tools/book/wire.hpp"
#include "tools/mpi/crew.hpp"

namespace wicker::tools {

void serve(Messenger& messenger) {
  const int cores = messenger.cores()[static_cast<std::size_t>(messenger.rank())];
  auto crew = std::make_unique<Crew>(Session{}, cores);
  Patience patience;
  while (true) {
    const std::optional<Message> message = messenger.poll();
    if (!message) {
      if (const std::optional<Task> task = crew->collect(patience.sleep())) {
        messenger.send(0, Tag::answer, wire::pack(task->ticket, task->bytes, task->seconds));
        patience.reset();
      }
      continue;
    }
    patience.reset();
    if (message->tag == Tag::session) {
      Session session;
      wire::unpack(message->bytes, session.settings, session.trade);
      crew = std::make_unique<Crew>(session, cores);
    } else if (message->tag == Tag::task) {
      Task task;
      wire::unpack(message->bytes, task.ticket, task.bytes);
      crew->give(std::move(task));
    } else if (message->tag == Tag::cancel) {
      crew->cancel();
    } else {
      return;
    }
  }
}

}  // namespace wicker::tools
