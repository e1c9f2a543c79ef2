"""What can be painted, the state that it is painted in, and the Device protocol."""
