"""The public functions. They check their arguments, call a method and wrap its result."""
