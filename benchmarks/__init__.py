"""Speed and memory targets. Each module is a command: python -m benchmarks.NAME."""
