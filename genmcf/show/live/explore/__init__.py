"""Live figures in which the reader changes the input: a module and a script each."""
