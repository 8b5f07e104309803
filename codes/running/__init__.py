"""What every job runs on: worker processes, a budget with its clock, and a cap on memory."""
