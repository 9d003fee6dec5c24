"""What each rule does, in a file of its name."""
