"""Running the service: its processes, its health, and the limits on requests."""
