"""What every job runs under: its settings, and a limit on its time."""
