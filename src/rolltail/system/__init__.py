"""The terminal, child processes and MPI launchers."""
