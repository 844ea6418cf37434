wicker_add_command(solve model_run.cpp)
