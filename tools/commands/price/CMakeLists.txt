wicker_add_command(price)
