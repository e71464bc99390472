"""From a name to a bundled instance, and to what is known of its optimum."""
