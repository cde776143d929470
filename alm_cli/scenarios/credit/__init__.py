"""Credit: the spread that bonds earn, how it moves, and changes of rating and defaults."""
