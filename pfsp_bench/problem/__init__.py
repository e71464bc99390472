"""The flow shop itself: its exact times, its orders, and what an order gives."""
