"""What drivers import. wiring, machine, ticks and start must also run on MicroPython."""
