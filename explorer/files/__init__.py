"""Tables and matrices on disk. No Qt."""
