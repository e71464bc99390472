"""What every algorithm rests on: its parameters, stop rules, threads, first order and result."""
