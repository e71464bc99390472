"""Tables: what each holds, and their forms as text and files."""
